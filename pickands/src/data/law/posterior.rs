//! Draws of the chance that a column passes a level, from the posterior of its fitted law.
//!
//! The prior is flat in the location and the log scale, and normal with deviation 0.5 in the shape.
//! Resampling would not do: on a short record it is too sure that the tail is light.

use std::f64::consts::PI;

use pickands_core::nalgebra::{Matrix3, Vector3};
use rand::{Rng, RngExt};
use rand_distr::{Exp1, StandardNormal};

use super::gpd::survival;
use super::laws::{Law, Laws};

const SHAPE_DEVIATION: f64 = 0.5;
/// The steps of each round of a random walk. Each learns its stride from the one before, and the
/// last is kept.
const ROUNDS: [usize; 4] = [300, 500, 1200, 8000];
const FEWEST_BINS: usize = 128;

/// (location, ln scale, shape), for values in units of the fitted law's location and scale.
type Parameters = Vector3<f64>;

/// Ascending draws for a column with these `values`, of which each counts as `weight` independent
/// ones. `None` if its law was not fitted.
pub(crate) fn exceedance_draws(
    laws: &Laws,
    column: usize,
    (values, weight): (&[f64], f64),
    level: f64,
    rng: &mut impl Rng,
) -> Option<Vec<f64>> {
    let (estimate, level) = (laws.exceedance(column, level)?, laws.sign(column) * level);
    let mut draws: Vec<f64> = match laws.laws[column].as_ref()? {
        Law::Gev(gev) => {
            let standard = |x: f64| (x - gev.location()) / gev.scale();
            let data = Binned::new(values.iter().copied().map(standard).collect(), weight, true);
            let chance = |at: Parameters| -(-tail(standard(level), at)).exp_m1();
            data.walk(gev.shape(), rng).into_iter().map(chance).collect()
        }
        Law::Gpd(gpd) => {
            let standard = |x: f64| (x - gpd.threshold) / gpd.scale;
            let excesses = values.iter().copied().map(standard).filter(|&excess| excess > 0.0);
            let walk = Binned::new(excesses.collect(), weight, false).walk(gpd.shape, rng);
            let counted = estimate.max(gpd.rate);
            let error = ((1.0 - counted) / (counted * weight * values.len() as f64)).sqrt();
            let chance = |at: Parameters| {
                let rate = counted * (error * rng.sample::<f64, _>(StandardNormal)).exp();
                (rate * tail(standard(level).max(0.0), at)).min(1.0)
            };
            walk.into_iter().map(chance).collect()
        }
        Law::Uniform | Law::Known(_) => return None,
    };
    draws.sort_unstable_by(f64::total_cmp);
    Some(draws)
}

/// A Pareto law's survival function, which is also -ln of a GEV law's distribution function.
fn tail(x: f64, at: Parameters) -> f64 {
    survival((x - at.x) / at.y.exp(), at.z)
}

/// Values with their weights. Those of a long record are joined in bins, which narrow to single
/// values at both ends.
struct Binned {
    bins: Vec<(f64, f64)>,
    total: f64,
    is_gev: bool,
}

impl Binned {
    fn new(mut values: Vec<f64>, weight: f64, is_gev: bool) -> Self {
        values.sort_unstable_by(f64::total_cmp);
        let rows = values.len() as f64;
        let count = FEWEST_BINS.max((1.6 * rows.sqrt()) as usize);
        let edge = |bin: usize| {
            (rows * (1.0 - (PI * bin as f64 / count as f64).cos()) / 2.0).round() as usize
        };
        let parts =
            (0..count).map(|bin| &values[edge(bin)..edge(bin + 1)]).filter(|part| !part.is_empty());
        let bins = parts
            .map(|part| (part.iter().sum::<f64>() / part.len() as f64, weight * part.len() as f64));
        Self { bins: bins.collect(), total: weight * rows, is_gev }
    }

    fn log_density(&self, at: Parameters) -> f64 {
        let (shape, precision) = (if at.z == 0.0 { 1e-12 } else { at.z }, (-at.y).exp());
        let term = |&(x, weight): &(f64, f64)| {
            let gumbel = (shape * (x - at.x) * precision).ln_1p() / shape;
            weight * ((1.0 + shape) * gumbel + if self.is_gev { (-gumbel).exp() } else { 0.0 })
        };
        let prior = (shape / SHAPE_DEVIATION).powi(2) / 2.0;
        let density = -self.bins.iter().map(term).sum::<f64>() - self.total * at.y - prior;
        if shape > -1.0 && density.is_finite() { density } else { f64::NEG_INFINITY }
    }

    /// Metropolis' random walk. A Pareto law's location stays at its threshold.
    fn walk(&self, shape: f64, rng: &mut impl Rng) -> Vec<Parameters> {
        let start = [shape, 0.0].map(|shape| Vector3::new(0.0, 0.0, shape));
        let mut at = start[usize::from(!self.log_density(start[0]).is_finite())];
        let mut height = self.log_density(at);
        let free = Matrix3::from_diagonal(&Vector3::new(f64::from(self.is_gev), 1.0, 1.0));
        let (mut stride, mut visited) = (free * (0.7 / self.total.sqrt()), Vec::new());
        for steps in ROUNDS {
            visited.clear();
            for _ in 0..steps {
                let next = at + stride * Vector3::from_fn(|_, _| rng.sample(StandardNormal));
                let next_height = self.log_density(next);
                if next_height > height - rng.sample::<f64, _>(Exp1) {
                    (at, height) = (next, next_height);
                }
                visited.push(at);
            }
            let mean = visited.iter().sum::<Parameters>() / steps as f64;
            let scatter: Matrix3<f64> =
                visited.iter().map(|at| (at - mean) * (at - mean).transpose()).sum();
            let covariance = scatter / steps as f64 + Matrix3::identity() * (1e-3 / self.total);
            stride = covariance.cholesky().map_or(stride, |factor| free * factor.l() * 1.3);
        }
        visited
    }
}
