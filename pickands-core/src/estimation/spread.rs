//! The sampling error of a pilot, as vectors whose inner products are its covariances.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::cell::OnceCell;

use once_cell::race::OnceBox;

use super::workers::{self, Workers};
use crate::pilot::{Completed, Groups, run_length};
use crate::simd::vector::dot;
use crate::student::degrees_of_freedom;
use crate::{
    Error, Pilot, PilotEstimator, PilotFault, Points, Real, Sample, StandardPilot, random,
};

/// A subsample of this size gives a standard error to within about 2%.
pub(super) const MAX_ROWS: usize = 4096;
/// It must also hold this many rows above the pilot's focus, and this many runs.
const ROWS_ABOVE_FOCUS: f64 = 1024.0;
const RUNS: usize = 256;
const HALF_SAMPLES: usize = 200;
const VARIANCE_POINTS: usize = 64;
/// On a line the midpoint rule is as good with far fewer, which counts when every pair is fitted.
const VARIANCE_POINTS_ON_A_LINE: u32 = 12;
/// Fixed, so that no point estimate depends on the user's seed.
const SEED: u64 = 0;

pub(super) struct Spread<T: Real> {
    source: Source<T>,
    scale: f64,
    imputed: Completed<T>,
    /// The rows in a run.
    pub run: usize,
    dimension: usize,
    /// A raw pilot's interval for theta does without it.
    overall: OnceBox<Overall>,
}

/// The error over the whole simplex.
pub(super) struct Overall {
    /// The length of every vector of deviations.
    pub length: usize,
    /// V: the pilot's variance, averaged over the simplex.
    pub mean_variance: f64,
    /// The degrees of freedom of V.
    pub degrees: f64,
}

enum Source<T: Real> {
    Influence(Arc<dyn Pilot<T>>, Groups),
    /// For a pilot with no influence values: its estimates on random halves of the rows. Leaving
    /// out fewer would fail for a pilot that is not smooth, such as a median.
    Jackknife(Vec<Box<dyn Pilot<T>>>),
}

impl<T: Real> Spread<T> {
    pub fn new(
        estimator: &dyn PilotEstimator<T>,
        sample: &Sample<T>,
        imputed: &Completed<T>,
        workers: &dyn Workers,
    ) -> Result<Self, Error> {
        let centre = Points::centre(sample.dimension())?;
        let known = OnceCell::new();
        let influence = || known.get_or_init(|| imputed.influence_unchecked(centre.as_flat()));
        let run = run_length(sample, || {
            let by_madogram = || {
                StandardPilot::Madogram.estimate(sample).ok()?.influence_unchecked(centre.as_flat())
            };
            influence().clone().or_else(by_madogram).into_iter().flatten().map(T::as_f64).collect()
        });
        let focus = estimator.focus().unwrap_or(1.0);
        let most = MAX_ROWS.max((ROWS_ABOVE_FOCUS * focus) as usize).max(RUNS * run);
        let mut times: Vec<usize> = sample.source_rows().collect();
        // A column that is nearly constant may be wholly so in the subsample.
        let chosen = (sample.rows() > most).then(|| random_rows(0, &times, run, most));
        let subsample = chosen.and_then(|rows| Some((sample.select_rows(&rows).ok()?, rows)));
        let (part, pilot) = match &subsample {
            Some((part, rows)) => {
                times = part.source_rows().map(|at| times[rows[at]]).collect();
                (part, estimator.estimate(part)?.into())
            }
            None => (sample, Arc::clone(imputed.first())),
        };
        let (rows, share) = (part.rows(), part.rows() as f64 / sample.rows() as f64);
        let length = match subsample {
            Some(_) => pilot.influence(centre.as_flat())?.map(|values| values.len()),
            None => influence().as_ref().map(Vec::len),
        };
        let (source, scale) = match length {
            Some(values) if values != rows => {
                return Err(PilotFault::InfluenceLength { values, rows }.into());
            }
            Some(_) => {
                let groups = Groups::of_runs(times.into_iter(), run);
                (Source::Influence(pilot, groups), libm::sqrt(share) / rows as f64)
            }
            None => {
                let kept = rows.div_ceil(2);
                let half = |draw| {
                    estimator.estimate(&part.select_rows(&random_rows(draw, &times, run, kept))?)
                };
                let halves = workers::map(workers, HALF_SAMPLES, half)
                    .into_iter()
                    .collect::<Result<_, _>>()?;
                let variance = share * kept as f64 / ((rows - kept) * (HALF_SAMPLES - 1)) as f64;
                (Source::Jackknife(halves), libm::sqrt(variance))
            }
        };
        let (imputed, dimension) = (imputed.clone(), part.dimension());
        let spread = Self { source, scale, imputed, run, dimension, overall: OnceBox::new() };
        // Someone else's pilot may be at fault anywhere, and that is told at once.
        if estimator.standard().is_none() || !spread.variance(centre.as_flat()).is_finite() {
            spread.overall()?;
        }
        Ok(spread)
    }

    pub fn overall(&self) -> Result<&Overall, Error> {
        self.overall.get_or_try_init(|| {
            let squares = self.mean_squares(&variance_points(self.dimension)?);
            let mean_variance: f64 = squares.iter().sum();
            if !mean_variance.is_finite() {
                return Err(PilotFault::Variance.into());
            }
            let degrees = degrees_of_freedom(&squares);
            Ok(Box::new(Overall { length: squares.len(), mean_variance, degrees }))
        })
    }

    pub fn deviations(&self, w: &[T]) -> Vec<f64> {
        let mut deviations = match &self.source {
            Source::Influence(pilot, groups) => groups.influence(&**pilot, w),
            Source::Jackknife(pilots) => {
                let values: Vec<f64> =
                    pilots.iter().map(|pilot| pilot.value_unchecked(w).as_f64()).collect();
                let mean = values.iter().sum::<f64>() / values.len() as f64;
                values.iter().map(|value| mean - value).collect()
            }
        };
        deviations.iter_mut().for_each(|deviation| *deviation *= self.scale);
        deviations.extend(self.imputed.between(w));
        deviations
    }

    pub fn variance(&self, w: &[T]) -> f64 {
        let deviations = self.deviations(w);
        dot(&deviations, &deviations)
    }

    /// Each squared deviation, averaged over `points`.
    fn mean_squares(&self, points: &Points<T>) -> Vec<f64> {
        let mut squares = Vec::new();
        for deviations in points.iter().map(|w| self.deviations(w)) {
            squares.resize(deviations.len(), 0.0);
            let terms = squares.iter_mut().zip(deviations);
            terms.for_each(|(sum, deviation)| *sum += deviation * deviation / points.len() as f64);
        }
        squares
    }
}

pub(super) fn variance_points<T: Real>(dimension: usize) -> Result<Points<T>, Error> {
    if dimension > 2 {
        return Points::quasi_random(dimension, VARIANCE_POINTS, 0);
    }
    let count = VARIANCE_POINTS_ON_A_LINE;
    let point = |at| [2 * at + 1, 2 * (count - at) - 1].map(|part: u32| T::of(part.into()));
    Points::from_weights(2, (0..count).map(point))
}

/// About `count` of the rows at these times, in whole runs.
fn random_rows(draw: usize, times: &[usize], run: usize, count: usize) -> Vec<usize> {
    let rng = &mut random::stream(SEED, random::SUBSAMPLE, draw as u64);
    if run == 1 {
        return random::choose(rng, times.len(), count);
    }
    let runs = times.iter().max().map_or(0, |last| last / run + 1);
    let mut is_chosen = vec![false; runs];
    let wanted = (runs as u64 * count as u64).div_ceil(times.len() as u64) as usize;
    random::choose(rng, runs, wanted).into_iter().for_each(|at| is_chosen[at] = true);
    (0..times.len()).filter(|&row| is_chosen[times[row] / run]).collect()
}
