//! Maximum likelihood for the GEV distribution. Derivatives are in (location / scale, ln scale,
//! shape), which makes them free of the data's units.

use core::f64::consts::LN_2;

use libm::{exp, log, pow, tgamma};
use nalgebra::{Matrix3, Vector3};

use super::gev::Gev;
use super::gev_moments::{sorted_values, weighted_moments};
use crate::{Error, Real};

const MAX_STEPS: usize = 200;
/// The gain in mean log-likelihood that a Newton step must promise to be worth taking.
const CONVERGED_GAIN: f64 = 1e-13;

impl Gev {
    /// The maximum-likelihood fit, by damped Newton steps from the L-moment estimate.
    ///
    /// # Errors
    /// If there are fewer than 5 values, one is not finite, or the likelihood has no maximum with
    /// a shape above -1, as can happen in small or heavily tied samples.
    pub fn fit<T: Real>(values: &[T]) -> Result<Self, Error> {
        let sorted = sorted_values(values)?;
        Self::from_l_moments(&sorted).and_then(|start| start.climb(&sorted)).ok_or_else(|| {
            Error::Unsupported("the GEV likelihood of these values has no maximum".into())
        })
    }

    /// Hosking, Wallis and Wood (1985), with the shape shrunk until every value is in the support.
    fn from_l_moments(sorted: &[f64]) -> Option<Self> {
        let median = sorted[sorted.len() / 2];
        let weighted = weighted_moments(sorted, median);
        let spread = 2.0 * weighted[1] - weighted[0];
        let c = spread / (3.0 * weighted[2] - weighted[0]) - LN_2 / log(3.0);
        let first = (7.859 * c + 2.9554 * c * c).clamp(-0.95, 0.9);
        (0..60).map(|halvings| first * pow(0.5, f64::from(halvings))).find_map(|k| {
            let k = if k.abs() < 1e-8 { 1e-8 } else { k };
            let scale = spread * k / ((1.0 - pow(2.0, -k)) * tgamma(1.0 + k));
            let location = median + weighted[0] - scale * (1.0 - tgamma(1.0 + k)) / k;
            Self::new(location, scale, -k)
                .ok()
                .filter(|start| start.log_likelihood(sorted).is_finite())
        })
    }

    fn climb(mut self, values: &[f64]) -> Option<Self> {
        let mut height = self.log_likelihood(values);
        for _ in 0..MAX_STEPS {
            let (slope, information) = (self.mean_score(values), self.information(values));
            let step_with = |damping: f64| {
                Some((information + Matrix3::identity() * damping).cholesky()?.solve(&slope))
            };
            if step_with(0.0).is_some_and(|step| step.dot(&slope) < CONVERGED_GAIN) {
                return Some(self);
            }
            let dampings =
                core::iter::once(0.0).chain((-6..24).map(|power| pow(3.0, f64::from(power))));
            let higher =
                dampings.filter_map(step_with).map(|step| self.moved(step)).find_map(|next| {
                    let next_height = next.log_likelihood(values);
                    (next.shape > -1.0 && next_height > height).then_some((next, next_height))
                });
            match higher {
                Some(found) => (self, height) = found,
                // Rounding in a long sum can hide the last gains.
                None => {
                    return step_with(0.0)
                        .filter(|step| step.dot(&slope) < 1e4 * CONVERGED_GAIN)
                        .map(|_| self);
                }
            }
        }
        None
    }

    pub(super) fn moved(self, step: Vector3<f64>) -> Self {
        Self {
            location: self.location + self.scale * step.x,
            scale: self.scale * exp(step.y),
            shape: self.shape + step.z,
        }
    }

    /// The Gumbel value of `x`, and its gradient in the parameters.
    pub(super) fn gumbel_with_gradient(self, x: f64) -> (f64, Vector3<f64>) {
        let (z, y) = ((x - self.location) / self.scale, self.to_gumbel(x));
        let stretch = self.shape * z;
        let in_z = 1.0 / (1.0 + stretch);
        let in_shape = if stretch.abs() < 1e-4 {
            z * z * (-0.5 + stretch * (2.0 / 3.0 - 0.75 * stretch))
        } else {
            (z * in_z - y) / self.shape
        };
        (y, Vector3::new(-in_z, -z * in_z, in_shape))
    }

    pub(super) fn score(self, x: f64) -> Vector3<f64> {
        let (y, gradient) = self.gumbel_with_gradient(x);
        gradient * (exp(-y) - 1.0 - self.shape) - Vector3::new(0.0, 1.0, y)
    }

    fn mean_score(self, values: &[f64]) -> Vector3<f64> {
        values.iter().map(|&x| self.score(x)).sum::<Vector3<f64>>() / values.len() as f64
    }

    /// The observed information of one value, by differences of the score.
    pub(super) fn information(self, values: &[f64]) -> Matrix3<f64> {
        const STEP: f64 = 1e-6;
        let score_after = |step: Vector3<f64>| {
            let mut score = self.moved(step).mean_score(values);
            score.x /= exp(step.y);
            score
        };
        let columns = [0, 1, 2].map(|i| {
            (score_after(Vector3::ith(i, -STEP)) - score_after(Vector3::ith(i, STEP)))
                / (2.0 * STEP)
        });
        let information = Matrix3::from_columns(&columns);
        (information + information.transpose()) / 2.0
    }
}
