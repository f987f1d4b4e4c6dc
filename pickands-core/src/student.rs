//! Intervals from deviations whose squares add up to a variance.

use alloc::vec::Vec;
use core::f64::consts::SQRT_2;

use crate::Error;
use crate::simd::vector::{dot, sum};

/// An estimate with its confidence limits. They are `f64` whatever the data's type.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Interval {
    /// The estimate.
    pub estimate: f64,
    /// The lower limit.
    pub lower: f64,
    /// The upper limit.
    pub upper: f64,
}

impl Interval {
    #[doc(hidden)]
    pub fn new(estimate: f64, lower: f64, upper: f64) -> Self {
        Self { estimate, lower, upper }
    }
}

/// Refuses a confidence level that is not strictly between 0 and 1.
pub fn check_level(level: f64) -> Result<(), Error> {
    Error::check_range(
        "the level",
        level,
        level > 0.0 && level < 1.0,
        "between 0 and 1, such as 0.95",
    )
}

/// Half the width of Student's interval.
pub fn margin(deviations: &[f64], level: f64) -> f64 {
    let squares: Vec<f64> = deviations.iter().map(|x| x * x).collect();
    margin_of_squares(&squares, two_sided_quantile(level))
}

/// The same from the deviations' squares, and the level's normal quantile.
pub(crate) fn margin_of_squares(squares: &[f64], z: f64) -> f64 {
    widened(z, degrees_of_freedom(squares)) * libm::sqrt(sum(squares))
}

/// Theta from the fit and the pilot at the centre, and the pilot's margin there.
pub(crate) fn theta_interval(dimension: usize, fit: f64, pilot: f64, margin: f64) -> Interval {
    let d = dimension as f64;
    let lower = if pilot - margin < fit.min(1.0) { pilot } else { fit.min(1.0) } - margin;
    let upper = if pilot + margin > fit.max(1.0 / d) { pilot } else { fit.max(1.0 / d) } + margin;
    let cut = |value: f64| d * value.max(1.0 / d).min(1.0);
    Interval { estimate: d * fit, lower: cut(lower), upper: cut(upper) }
}

/// Satterthwaite's degrees of freedom of a variance that is the sum of `squares`. Influence values
/// have long tails, so these are far fewer than the rows.
pub(crate) fn degrees_of_freedom(squares: &[f64]) -> f64 {
    let (count, total) = (squares.len() as f64, sum(squares));
    let scatter = (dot(squares, squares) / total / total - 1.0 / count).max(0.0);
    (2.0 / scatter).min(count - 1.0).max(2.0)
}

/// The two-sided quantile.
pub fn student_quantile(level: f64, degrees: f64) -> f64 {
    widened(two_sided_quantile(level), degrees)
}

/// Fisher's expansion about the normal quantile.
fn widened(z: f64, degrees: f64) -> f64 {
    let s = z * z;
    let terms = [
        (s + 1.0) / 4.0,
        ((5.0 * s + 16.0) * s + 3.0) / 96.0,
        (((3.0 * s + 19.0) * s + 17.0) * s - 15.0) / 384.0,
    ];
    z * (1.0 + terms.iter().rev().fold(0.0, |sum, term| (sum + term) / degrees))
}

/// The z with P(|N(0, 1)| <= z) = `level`, by bisection.
pub(crate) fn two_sided_quantile(level: f64) -> f64 {
    let (mut low, mut high) = (0.0, 10.0);
    for _ in 0..55 {
        let middle = (low + high) / 2.0;
        if libm::erfc(middle / SQRT_2) > 1.0 - level { low = middle } else { high = middle }
    }
    high
}

#[cfg(test)]
mod tests {
    #[test]
    fn quantile_is_the_tabled_one() {
        assert!((super::two_sided_quantile(0.95) - 1.959_963_984_540_054).abs() < 1e-13);
        for (degrees, tabled) in [(5.0, 2.5706), (10.0, 2.2281), (60.0, 2.0003)] {
            assert!((super::student_quantile(0.95, degrees) - tabled).abs() < 3e-3);
        }
    }
}
