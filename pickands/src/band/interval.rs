use std::f64::consts::SQRT_2;

use super::check_level;
use crate::spread::degrees_of_freedom;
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
    /// Theta with a Student interval from the pilot's variance, cut to [1, d] and widened to hold
    /// the fit.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn extremal_interval(&self, level: f64) -> Result<Interval, Error> {
        check_level(level)?;
        let (centre, d) = (Points::centre(self.dimension())?, self.dimension() as f64);
        let w = centre.as_flat();
        let squares: Vec<f64> = self.spread()?.deviations(w).iter().map(|x| x * x).collect();
        let quantile = student_quantile(level, degrees_of_freedom(&squares));
        let margin = quantile * squares.iter().sum::<f64>().sqrt();
        let fit = self.value_unchecked(w);
        let pilot = self.pilot().value_unchecked(w);
        // A side that would stop short of the fit is measured from the fit instead.
        let lower = if pilot - margin < fit { pilot - margin } else { fit - margin }.max(w[0]);
        let upper = if pilot + margin > fit { pilot + margin } else { fit + margin }.min(1.0);
        let (lower, upper) = (lower.min(1.0), upper.max(w[0]));
        Ok(Interval { estimate: d * fit, lower: d * lower, upper: d * upper })
    }
}

/// The two-sided quantile, by Fisher's expansion about the normal one.
fn student_quantile(level: f64, degrees: f64) -> f64 {
    let z = two_sided_quantile(level);
    let s = z * z;
    let terms = [
        (s + 1.0) / 4.0,
        ((5.0 * s + 16.0) * s + 3.0) / 96.0,
        (((3.0 * s + 19.0) * s + 17.0) * s - 15.0) / 384.0,
    ];
    z * (1.0 + terms.iter().rev().fold(0.0, |sum, term| (sum + term) / degrees))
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
        for (degrees, tabled) in [(5.0, 2.5706), (10.0, 2.2281), (60.0, 2.0003)] {
            assert!((super::student_quantile(0.95, degrees) - tabled).abs() < 3e-3);
        }
    }
}
