use std::f64::consts::SQRT_2;

use super::{check_level, limits_around};
use crate::{DependenceFunction, Error, Estimate, Points};

/// An estimate with its confidence limits.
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

impl Estimate {
    /// Theta with a normal interval from the pilot's variance, cut to [1, d] and widened to hold
    /// the fit.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn extremal_interval(&self, level: f64) -> Result<Interval, Error> {
        check_level(level)?;
        let (centre, d) = (Points::centre(self.dimension())?, self.dimension() as f64);
        let w = centre.as_flat();
        let margin = two_sided_quantile(level) * self.spread()?.variance(w).sqrt();
        let fit = self.value_unchecked(w);
        let (lower, upper) = limits_around(self.pilot().value_unchecked(w), margin, fit, w);
        Ok(Interval { estimate: d * fit, lower: d * lower, upper: d * upper })
    }
}

/// The z with P(|N(0, 1)| <= z) = `level`, by bisection.
fn two_sided_quantile(level: f64) -> f64 {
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
    }
}
