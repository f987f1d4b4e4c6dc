//! The unit simplex: its points, and the multi-indices that label lattices and polynomials.

pub(crate) mod design;
mod multi_index;
mod points;

pub use multi_index::MultiIndices;
pub use points::Points;

use crate::{Error, Real};

pub(crate) fn check_point<T: Real>(w: &[T], dimension: usize) -> Result<(), Error> {
    let total = checked_total(w, dimension)?;
    let slack = (T::epsilon() * T::of_count(8 * dimension)).max(T::of(1e-9));
    Error::check_range(
        "the sum of a point's weights",
        total,
        (total - T::one()).abs() <= slack,
        "1",
    )
}

fn checked_total<T: Real>(w: &[T], dimension: usize) -> Result<T, Error> {
    Error::check_length("weights", dimension, w.len())?;
    for &weight in w {
        let is_valid = weight >= T::zero() && weight.is_finite();
        Error::check_range("a weight", weight, is_valid, "finite and not negative")?;
    }
    Ok(w.iter().copied().sum())
}

/// Removes rounding that would put a valid function outside [max w, 1].
pub(crate) fn clamp_to_bounds<T: Real>(value: T, w: &[T]) -> T {
    w.iter().copied().fold(value, T::max).min(T::one())
}
