use alloc::vec::Vec;

use pickands_core::internal::{Derivatives, PairPoint};
use rand::Rng;

use super::set_rates::{ForEachSet, SetRates};

pub(crate) trait Law: Send + Sync {
    /// A(w), up to rounding, at a point with two or more positive weights.
    fn value(&self, w: &[f64]) -> f64;

    /// A bound on the relative error of a value at this many positive weights.
    fn relative_error(&self, _variables: usize) -> f64 {
        1e-8
    }

    /// The derivatives of l, for a law of two variables.
    fn pair_derivatives(&self, at: PairPoint) -> Derivatives;

    /// The log density of the copula of three or more variables at exp(-z), if it is known.
    fn log_density(&self, _z: &[f64]) -> Option<f64> {
        None
    }

    /// The rates of the events that pass these levels, which are all positive.
    fn set_rates(&self, z: &[f64], for_each: ForEachSet<'_>) -> SetRates;

    /// One row on the unit Frechet scale. `scratch` is kept between rows to save allocation.
    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], scratch: &mut Vec<f64>);
}
