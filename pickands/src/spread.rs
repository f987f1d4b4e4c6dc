//! The sampling error of a pilot, as vectors whose inner products are its covariances.

use std::sync::Arc;

use pickands_core::internal::dot;

use crate::random::{self, Purpose};
use crate::{CoreError, Error, Pilot, PilotEstimator, Points, Sample, parallel};

/// A subsample of this size gives a standard error to within about 2%.
const MAX_ROWS: usize = 4096;
const HALF_SAMPLES: usize = 200;
const VARIANCE_POINTS: usize = 64;
/// On a line the midpoint rule is as good with far fewer, which counts when every pair is fitted.
const VARIANCE_POINTS_ON_A_LINE: u32 = 12;
/// Fixed, so that no point estimate depends on the user's seed.
const SEED: u64 = 0;

pub(crate) struct Spread {
    source: Source,
    scale: f64,
    /// The length of every vector of deviations.
    pub length: usize,
    /// V: the pilot's variance, averaged over the simplex.
    pub mean_variance: f64,
    /// The degrees of freedom of V.
    pub degrees: f64,
}

enum Source {
    Influence(Arc<dyn Pilot>),
    /// For a pilot with no influence values: its estimates on random halves of the rows. Leaving
    /// out fewer would fail for a pilot that is not smooth, such as a median.
    Jackknife(Vec<Box<dyn Pilot>>),
}

impl Spread {
    pub fn new(
        estimator: &dyn PilotEstimator,
        sample: &Sample,
        pilot: &Arc<dyn Pilot>,
    ) -> Result<Self, Error> {
        // A column that is nearly constant may be wholly so in the subsample.
        let subsample = (sample.rows() > MAX_ROWS)
            .then(|| random_rows(0, sample.rows(), MAX_ROWS))
            .and_then(|rows| sample.select_rows(&rows).ok());
        let (part, pilot) = match &subsample {
            Some(part) => (part, estimator.estimate(part)?.into()),
            None => (sample, Arc::clone(pilot)),
        };
        let (rows, share) = (part.rows(), part.rows() as f64 / sample.rows() as f64);
        let (source, scale, length) =
            match pilot.influence(Points::centre(part.dimension())?.as_flat())? {
                Some(values) if values.len() != rows => {
                    return Err(Error::Invalid(format!(
                        "the pilot gave {} influence values for {rows} rows",
                        values.len()
                    )));
                }
                Some(_) => (Source::Influence(pilot), share.sqrt() / rows as f64, rows),
                None => {
                    let kept = rows.div_ceil(2);
                    let scale =
                        (share * kept as f64 / ((rows - kept) * (HALF_SAMPLES - 1)) as f64).sqrt();
                    (Source::Jackknife(on_subsamples(estimator, part, kept)?), scale, HALF_SAMPLES)
                }
            };
        let mut spread = Self { source, scale, length, mean_variance: 0.0, degrees: 0.0 };
        let squares = spread.mean_squares(&variance_points(part.dimension())?);
        spread.mean_variance = squares.iter().sum();
        spread.degrees = degrees_of_freedom(&squares);
        if !spread.mean_variance.is_finite() {
            return Err(Error::Invalid("the pilot's variance is not finite".into()));
        }
        Ok(spread)
    }

    pub fn deviations(&self, w: &[f64]) -> Vec<f64> {
        let mut deviations = match &self.source {
            Source::Influence(pilot) => pilot.influence_unchecked(w).unwrap_or_default(),
            Source::Jackknife(pilots) => {
                let values: Vec<f64> =
                    pilots.iter().map(|pilot| pilot.value_unchecked(w)).collect();
                let mean = values.iter().sum::<f64>() / values.len() as f64;
                values.iter().map(|value| mean - value).collect()
            }
        };
        deviations.iter_mut().for_each(|deviation| *deviation *= self.scale);
        deviations
    }

    /// Each squared deviation, averaged over `points`.
    fn mean_squares(&self, points: &Points) -> Vec<f64> {
        let mut squares = vec![0.0; self.length];
        for w in points.iter() {
            let terms = squares.iter_mut().zip(self.deviations(w));
            terms.for_each(|(sum, deviation)| *sum += deviation * deviation / points.len() as f64);
        }
        squares
    }

    fn variance(&self, w: &[f64]) -> f64 {
        let deviations = self.deviations(w);
        dot(&deviations, &deviations)
    }

    pub fn variances(&self, points: &Points) -> Vec<f64> {
        let tasks: Vec<&[f64]> = points.as_flat().chunks(32 * points.dimension()).collect();
        let of_task = |task: usize| {
            tasks[task].chunks(points.dimension()).map(|w| self.variance(w)).collect::<Vec<_>>()
        };
        parallel::map(tasks.len(), of_task).concat()
    }
}

/// Satterthwaite's degrees of freedom of a variance that is the sum of `squares`. Influence values
/// have long tails, so these are far fewer than the rows.
pub(crate) fn degrees_of_freedom(squares: &[f64]) -> f64 {
    let (count, total) = (squares.len() as f64, squares.iter().sum::<f64>());
    let scatter: f64 = squares.iter().map(|square| (square / total - 1.0 / count).powi(2)).sum();
    (2.0 / scatter).min(count - 1.0).max(2.0)
}

fn variance_points(dimension: usize) -> Result<Points, CoreError> {
    if dimension > 2 {
        return Points::quasi_random(dimension, VARIANCE_POINTS, 0);
    }
    let count = VARIANCE_POINTS_ON_A_LINE;
    Points::from_weights(2, (0..count).map(|at| [2 * at + 1, 2 * (count - at) - 1].map(f64::from)))
}

fn random_rows(draw: usize, total: usize, count: usize) -> Vec<usize> {
    random::choose(&mut random::stream(SEED, Purpose::Subsample, draw as u64), total, count)
}

fn on_subsamples(
    estimator: &dyn PilotEstimator,
    sample: &Sample,
    rows: usize,
) -> Result<Vec<Box<dyn Pilot>>, Error> {
    parallel::try_map(HALF_SAMPLES, "jackknife", &(), |draw| {
        Ok(estimator.estimate(&sample.select_rows(&random_rows(draw, sample.rows(), rows))?)?)
    })
}
