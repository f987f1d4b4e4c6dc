//! The mathematics of each family, in `f64`, for parameters that have been checked.

mod atoms;
mod dirichlet;
mod extremal_t;
mod husler_reiss;
mod logistic;
mod negative_logistic;

use alloc::vec::Vec;

use rand::Rng;

pub(crate) use atoms::Atoms;
pub(crate) use dirichlet::Dirichlet;
pub(crate) use extremal_t::{ExtremalT, marginal_slant};
pub(crate) use husler_reiss::HuslerReiss;
pub(crate) use logistic::LogisticSum;
pub(crate) use negative_logistic::NegativeLogistic;

pub(crate) trait Law: Send + Sync {
    /// A(w), up to rounding, at a point with two or more positive weights.
    fn value(&self, w: &[f64]) -> f64;

    /// One row on the unit Frechet scale. `scratch` is kept between rows to save allocation.
    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], scratch: &mut Vec<f64>);
}

/// The variables that have a positive weight. A is that of their margin.
fn support(w: &[f64]) -> Vec<usize> {
    (0..w.len()).filter(|&i| w[i] > 0.0).collect()
}

/// (sum x^(1/alpha))^alpha without underflow, and the maximum at alpha = 0.
fn logistic_norm(alpha: f64, x: impl Iterator<Item = f64> + Clone) -> f64 {
    if alpha == 1.0 {
        return x.sum();
    }
    let largest = x.clone().fold(0.0, f64::max);
    if alpha == 0.0 || largest == 0.0 {
        return largest;
    }
    let power = |x: f64| if x == largest { 1.0 } else { libm::exp(libm::log(x / largest) / alpha) };
    let total: f64 = x.filter(|&x| x > 0.0).map(power).sum();
    largest * libm::exp(alpha * libm::log(total))
}

/// The chance that any of some independent events happens, accurate when it is tiny.
fn chance_of_any(chances: impl Iterator<Item = f64>) -> f64 {
    chances.fold(0.0, |any, chance| any + (1.0 - any) * chance)
}
