use alloc::vec::Vec;

use libm::{exp, sqrt};
use pickands_core::internal::{Derivatives, PairPoint};
use rand::Rng;

use super::extremal_functions::{ExtremalFunctions, draw_by_extremal_functions};
use super::interface::Law;
use super::set_rates::{ForEachSet, SetRates};
use super::spectral_mean::{self, Gaussian};
use super::variates::normal;
use crate::ModelError;
use crate::numeric::elliptical::{Elliptical, HalfSpace};
use crate::numeric::factor::{cholesky_rows, dot, minus_multiple};
use crate::numeric::special::{normal_density, normal_lower_tail};

/// As a share of the largest variogram: enough to outweigh rounding in 200 variables.
const NUGGET: f64 = 1e-12;

/// The spectral function is log-normal.
pub(crate) struct HuslerReiss {
    gamma: Vec<Vec<f64>>,
    /// Points whose squared distances are gamma, in units of `scale`. The first is the origin.
    sites: Vec<Vec<f64>>,
    scale: f64,
}

impl HuslerReiss {
    pub(crate) fn new(gamma: Vec<Vec<f64>>) -> Result<Self, ModelError> {
        Self::with_nugget(gamma, 0.0)
    }

    /// For a variogram that is valid by construction, but may be singular, as that of a very
    /// smooth field is.
    pub(crate) fn of_valid(gamma: Vec<Vec<f64>>) -> Result<Self, ModelError> {
        Self::new(gamma.clone()).or_else(|_| Self::with_nugget(gamma, NUGGET))
    }

    fn with_nugget(gamma: Vec<Vec<f64>>, nugget: f64) -> Result<Self, ModelError> {
        let largest = gamma.iter().flatten().copied().fold(0.0, f64::max);
        let unit = |i: usize, k: usize| if i == k { 0.0 } else { gamma[i][k] / largest + nugget };
        let covariance = |i, k| (unit(0, i + 1) + unit(0, k + 1) - unit(i + 1, k + 1)) / 2.0;
        let mut sites =
            cholesky_rows(gamma.len() - 1, covariance).ok_or(ModelError::NotDefinite {
                parameter: "gamma (4 lambda^2)",
                allowed: "strictly conditionally negative definite; for 3 variables, each \
                          lambda must be less than the sum of the other two",
            })?;
        sites.insert(0, alloc::vec![0.0; gamma.len() - 1]);
        Ok(Self { gamma, sites, scale: sqrt(largest) })
    }
}

impl Gaussian for HuslerReiss {
    fn law(&self) -> Elliptical {
        Elliptical::Normal
    }

    fn stays_below(&self, anchor: usize, variable: usize, log_ratio: f64) -> HalfSpace {
        let spread = sqrt(self.gamma[variable][anchor]);
        let direction = minus_multiple(&self.sites[variable], 1.0, &self.sites[anchor]);
        HalfSpace::new(direction, log_ratio / spread + spread / 2.0)
    }

    fn loadings(&self, variable: usize) -> &[f64] {
        &self.sites[variable][..variable]
    }

    fn height(&self, anchor: usize, variable: usize, normal: f64, shared: &[f64]) -> f64 {
        exp(self.scale * (normal - shared[shared.len() - 1]) - self.gamma[anchor][variable] / 2.0)
    }
}

impl Law for HuslerReiss {
    fn value(&self, w: &[f64]) -> f64 {
        spectral_mean::of_largest(self, w)
    }

    fn relative_error(&self, variables: usize) -> f64 {
        spectral_mean::relative_error(self, variables)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Derivatives {
        let spread = sqrt(self.gamma[0][1]);
        let [first, second] = [at.log_ratio, -at.log_ratio].map(|ln| spread / 2.0 + ln / spread);
        let mixed = normal_density(first) * spread.recip() * at.z[1].recip();
        Derivatives::of_slopes(at, [first, second].map(normal_lower_tail), Some(mixed))
    }

    fn set_rates(&self, z: &[f64], for_each: ForEachSet<'_>) -> SetRates {
        SetRates::from_joint_rates(z, for_each, |set| spectral_mean::of_least(self, z, set))
    }

    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], scratch: &mut Vec<f64>) {
        draw_by_extremal_functions(self, rng, z, scratch);
    }
}

/// Shared: a standard normal vector, then the Gaussian process at the anchor.
impl ExtremalFunctions for HuslerReiss {
    fn shared_len(&self) -> usize {
        self.sites.len()
    }

    fn draw_shared(&self, anchor: usize, rng: &mut dyn Rng, shared: &mut [f64]) {
        let last = shared.len() - 1;
        shared[..last].fill_with(|| normal(rng));
        shared[last] = dot(&self.sites[anchor][..anchor], shared);
    }

    fn coordinate(&self, anchor: usize, variable: usize, _: &mut dyn Rng, shared: &[f64]) -> f64 {
        self.height(anchor, variable, dot(self.loadings(variable), shared), shared)
    }
}
