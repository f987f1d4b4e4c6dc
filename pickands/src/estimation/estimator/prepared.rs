use std::sync::Arc;

use pickands_core::estimation;

use super::estimate::Estimate;
use super::method::Method;
use crate::runtime::parallel::Threads;
use crate::solver::Solver;
use crate::{Error, PilotEstimator, Points, Sample};

/// A [`Method`] made ready for one dimension. What does not depend on the data is prepared once,
/// and shared by every estimate, replicate, thread and clone.
///
/// ```
/// use pickands::{DependenceFunction, Estimator, Margins, Method, Sample, SieveChoice, Ties};
///
/// let mut method = Method::default();
/// method.sieve = SieveChoice::Bernstein { degree: Some(2) };
/// let estimator = Estimator::new(&method, 2)?;
///
/// let rising: Vec<[f64; 2]> = (0..50).map(|row| [f64::from(row); 2]).collect();
/// let estimate = estimator.estimate(&Sample::from_rows(&rising, Margins::Ranks, Ties::Average)?)?;
/// // No quadratic gets nearer to complete dependence than 1 - w1 w2.
/// assert!((estimate.extremal_coefficient() - 1.5).abs() < 1e-6);
/// # Ok::<(), pickands::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Estimator(estimation::Estimator);

impl Estimator {
    /// Checks the method's sizes. Matrices are built when they are first needed.
    ///
    /// # Errors
    /// If a degree, smoothing or grid is out of range, or past the [`limits`](crate::limits).
    pub fn new(method: &Method, dimension: usize) -> Result<Self, Error> {
        Points::<f64>::new(dimension)?;
        method.check()?;
        let estimator =
            estimation::Estimator::new(&method.clone().into(), dimension, Arc::new(Solver::Auto))?;
        Ok(estimator.into())
    }

    /// The same prepared problems, for another pilot.
    #[must_use]
    pub fn with_pilot(&self, pilot: Arc<dyn PilotEstimator>) -> Self {
        Self(self.0.clone().with_pilot(pilot))
    }

    /// Prepares a given sieve's problem now. Call it before many threads use the estimator at
    /// once, or each may prepare its own copy.
    pub fn prepare(&self) {
        self.0.prepare();
    }

    pub(crate) fn in_core(&self) -> &estimation::Estimator {
        &self.0
    }

    /// Computes the pilot and projects it.
    ///
    /// # Errors
    /// If the sample has another dimension, the pilot refuses it, or the solver fails.
    pub fn estimate(&self, sample: &Sample) -> Result<Estimate, Error> {
        Ok(Estimate(self.0.estimate(sample)?))
    }
}

/// From now on it works on this crate's threads.
impl From<estimation::Estimator> for Estimator {
    fn from(estimator: estimation::Estimator) -> Self {
        Self(estimator.with_workers(Arc::new(Threads)))
    }
}

impl From<Estimator> for estimation::Estimator {
    fn from(estimator: Estimator) -> Self {
        estimator.0
    }
}
