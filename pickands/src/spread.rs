//! The sampling error of a pilot, as vectors whose inner products are its covariances.

use std::sync::Arc;

use pickands_core::internal::dot;

use crate::random::{self, Purpose};
use crate::{CoreError, Error, Pilot, PilotEstimator, Points, Sample, parallel};

/// A subsample of this size gives a standard error to within about 2%.
const MAX_ROWS: usize = 4096;
const JACKKNIFE_GROUPS: usize = 100;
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
}

enum Source {
    Influence(Arc<dyn Pilot>),
    /// For a pilot with no influence values: its estimates with each group of rows left out.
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
            .then(|| shuffled_rows(sample.rows(), MAX_ROWS))
            .and_then(|rows| sample.select_rows(&rows).ok());
        let (part, pilot) = match &subsample {
            Some(part) => (part, estimator.estimate(part)?.into()),
            None => (sample, Arc::clone(pilot)),
        };
        let (rows, share) = (part.rows(), part.rows() as f64 / sample.rows() as f64);
        let mut spread = match pilot.influence(Points::centre(part.dimension())?.as_flat())? {
            Some(values) if values.len() != rows => {
                return Err(Error::Invalid(format!(
                    "the pilot gave {} influence values for {rows} rows",
                    values.len()
                )));
            }
            Some(_) => Self {
                source: Source::Influence(pilot),
                scale: share.sqrt() / rows as f64,
                length: rows,
                mean_variance: 0.0,
            },
            None => {
                let groups = rows.min(JACKKNIFE_GROUPS);
                let scale = (share * (groups - 1) as f64 / groups as f64).sqrt();
                Self {
                    source: Source::Jackknife(leave_out_groups(estimator, part, groups)?),
                    scale,
                    length: groups,
                    mean_variance: 0.0,
                }
            }
        };
        let variances = spread.variances(&variance_points(part.dimension())?);
        spread.mean_variance = variances.iter().sum::<f64>() / variances.len() as f64;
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

    pub fn variance(&self, w: &[f64]) -> f64 {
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

fn variance_points(dimension: usize) -> Result<Points, CoreError> {
    if dimension > 2 {
        return Points::quasi_random(dimension, VARIANCE_POINTS, 0);
    }
    let count = VARIANCE_POINTS_ON_A_LINE;
    Points::from_weights(2, (0..count).map(|at| [2 * at + 1, 2 * (count - at) - 1].map(f64::from)))
}

fn shuffled_rows(total: usize, count: usize) -> Vec<usize> {
    random::choose(&mut random::stream(SEED, Purpose::Subsample, 0), total, count)
}

fn leave_out_groups(
    estimator: &dyn PilotEstimator,
    sample: &Sample,
    groups: usize,
) -> Result<Vec<Box<dyn Pilot>>, Error> {
    let shuffled = shuffled_rows(sample.rows(), sample.rows());
    parallel::try_map(groups, "jackknife", &(), |group| {
        let kept = shuffled.iter().enumerate().filter(|(place, _)| place % groups != group);
        let rows: Vec<usize> = kept.map(|(_, &row)| row).collect();
        Ok(estimator.estimate(&sample.select_rows(&rows)?)?)
    })
}
