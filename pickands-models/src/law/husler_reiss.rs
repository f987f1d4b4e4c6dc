use alloc::vec::Vec;

use libm::{exp, log, sqrt};
use rand::Rng;

use super::{Law, support};
use crate::ModelError;
use crate::numeric::elliptical::{Elliptical, HalfSpace};
use crate::numeric::factor::{cholesky_rows, dot, minus_multiple};
use crate::sampler::{ExtremalFunctions, draw_by_extremal_functions, normal};

/// The spectral function is log-normal.
pub(crate) struct HuslerReiss {
    gamma: Vec<Vec<f64>>,
    /// Points whose squared distances are gamma, in units of `scale`. The first is the origin.
    sites: Vec<Vec<f64>>,
    scale: f64,
}

impl HuslerReiss {
    pub(crate) fn new(gamma: Vec<Vec<f64>>) -> Result<Self, ModelError> {
        let largest = gamma.iter().flatten().copied().fold(0.0, f64::max);
        let unit = |i: usize, k: usize| gamma[i][k] / largest;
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

impl Law for HuslerReiss {
    fn value(&self, w: &[f64]) -> f64 {
        let variables = support(w);
        let term = |&j: &usize| {
            let half_space = |&i: &usize| {
                let spread = sqrt(self.gamma[i][j]);
                let bound = (log(w[j]) - log(w[i])) / spread + spread / 2.0;
                HalfSpace::new(minus_multiple(&self.sites[i], 1.0, &self.sites[j]), bound)
            };
            let region = variables.iter().filter(|&&i| i != j).map(half_space).collect();
            w[j] * Elliptical::Normal.probability(region)
        };
        variables.iter().map(term).sum()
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
        let increment = dot(&self.sites[variable][..variable], shared) - shared[shared.len() - 1];
        exp(self.scale * increment - self.gamma[anchor][variable] / 2.0)
    }
}
