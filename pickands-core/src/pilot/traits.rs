use alloc::{boxed::Box, sync::Arc, vec::Vec};

use super::kind::StandardPilot;
use crate::{DependenceFunction, Error, Real, Sample, simplex};

/// A method that turns a [`Sample`] into a raw estimate of A.
pub trait PilotEstimator<T: Real = f64>: Send + Sync {
    /// A short name for reports.
    fn name(&self) -> &str;

    /// The numbers that tell it from another method of the same name. Saved fits record them, and
    /// the shards of a study must agree on them.
    fn parameters(&self) -> Vec<(&'static str, f64)> {
        Vec::new()
    }

    /// The return period, in rows, of the threshold at which the method measures dependence, if it
    /// rests on the largest values alone. Fits record it, and intervals and risks allow for it.
    fn focus(&self) -> Option<f64> {
        None
    }

    /// For a method that leaves its focus to the data or to the question: the method to use once
    /// that is chosen. The `focus` is `None` where the data are max-stable and need none.
    fn at_focus(&self, _focus: Option<f64>) -> Option<Arc<dyn PilotEstimator<T>>> {
        None
    }

    /// Whether it can take [`Margins::Ecdf`](crate::Margins::Ecdf), which reach 1.
    fn takes_ecdf(&self) -> bool {
        false
    }

    /// The built-in pilot that this is, for serde and for the fast path of many pairs.
    #[doc(hidden)]
    fn standard(&self) -> Option<StandardPilot> {
        None
    }

    /// Does the work that does not depend on the point, and returns the estimate.
    ///
    /// # Errors
    /// If the method cannot take this sample.
    fn estimate(&self, sample: &Sample<T>) -> Result<Box<dyn Pilot<T>>, Error>;
}

/// A raw estimate of A. For one that has no influence values, `impl Pilot for Mine {}` is enough.
pub trait Pilot<T: Real = f64>: DependenceFunction<T> {
    /// The influence value phi of each row of the sample at `w` (see [`Sample::source_rows`]), or `None` if the method has
    /// none. They sum to 0, and mean(phi^2) / n estimates the variance of the pilot at `w`. The
    /// caller vouches that `w` is a point of the simplex.
    fn influence_unchecked(&self, _w: &[T]) -> Option<Vec<T>> {
        None
    }

    /// The influence values at `w`, as above.
    ///
    /// # Errors
    /// If `w` is not a point of the simplex.
    fn influence(&self, w: &[T]) -> Result<Option<Vec<T>>, Error> {
        simplex::check_point(w, self.dimension())?;
        Ok(self.influence_unchecked(w))
    }

    /// The same values, for a pilot on which most rows have one and the same influence.
    #[doc(hidden)]
    fn sparse_influence(&self, _w: &[T]) -> Option<SparseInfluence<'_>> {
        None
    }
}

/// Influence values of some rows, and the one that all others share.
#[derive(Debug)]
pub struct SparseInfluence<'a> {
    pub(crate) rows: &'a [u32],
    pub(crate) values: Vec<f64>,
    pub(crate) rest: f64,
}
