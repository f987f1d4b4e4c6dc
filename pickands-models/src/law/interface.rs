use alloc::vec::Vec;

use rand::Rng;

use super::set_rates::{ForEachSet, SetRates};

pub(crate) trait Law: Send + Sync {
    /// A(w), up to rounding, at a point with two or more positive weights.
    fn value(&self, w: &[f64]) -> f64;

    /// A bound on the relative error of a value at this many positive weights.
    fn relative_error(&self, _variables: usize) -> f64 {
        1e-8
    }

    /// The rates of the events that pass these levels, which are all positive.
    fn set_rates(&self, z: &[f64], for_each: ForEachSet<'_>) -> SetRates;

    /// One row on the unit Frechet scale. `scratch` is kept between rows to save allocation.
    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], scratch: &mut Vec<f64>);
}
