//! The posterior of a fitted marginal distribution.
//!
//! The prior is flat in the location and the log scale, and normal with deviation 0.5 in the shape.
//! Resampling would not do: on a short record it is too sure that the tail is light.

use std::f64::consts::PI;

use pickands_core::nalgebra::{Matrix3, Vector3};
use rand::{Rng, RngExt};
use rand_distr::{Exp1, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::gpd::{excess, survival};
use super::laws::{Law, Laws};

const SHAPE_DEVIATION: f64 = 0.5;
/// The steps of each round of a random walk. Each learns its stride from the one before, and the
/// last is kept.
const ROUNDS: [usize; 4] = [300, 500, 1200, 8000];
const FEWEST_BINS: usize = 128;

/// (location, ln scale, shape), for values in units of the fitted law's location and scale.
type Parameters = Vector3<f64>;

/// Draws of one column's parameters. Values have the sign of the fit's sample.
#[derive(Clone, Debug)]
pub(crate) struct Posterior {
    law: Law,
    draws: Vec<Parameters>,
    /// The independent rows that the data are worth.
    rows: f64,
    /// Goes on where the draws ended.
    rng: Xoshiro256PlusPlus,
}

impl Posterior {
    /// For a column that was fitted to these `values`, of which each counts as `weight` independent
    /// ones, from data that are worth so many independent `rows`. `None` if it was not fitted.
    pub fn new(
        laws: &Laws,
        column: usize,
        (values, weight, rows): (&[f64], f64, f64),
        mut rng: Xoshiro256PlusPlus,
    ) -> Option<Self> {
        let law = laws.laws[column].clone()?;
        let draws = match &law {
            Law::Gev(gev) => {
                let standard = values.iter().map(|x| (x - gev.location()) / gev.scale());
                Binned::new(standard.collect(), weight, true).walk(gev.shape(), &mut rng)
            }
            Law::Gpd(gpd) => {
                let standard = values.iter().map(|x| (x - gpd.threshold) / gpd.scale);
                let excesses = standard.filter(|&excess| excess > 0.0);
                Binned::new(excesses.collect(), weight, false).walk(gpd.shape, &mut rng)
            }
            Law::Uniform | Law::Known(_) => return None,
        };
        Some(Self { law, draws, rows, rng })
    }

    /// For each draw, how many times too small a counted share of the rows is.
    fn count_errors(&self, share: f64) -> impl Iterator<Item = f64> {
        let (error, mut rng) = (((1.0 - share) / (share * self.rows)).sqrt(), self.rng.clone());
        std::iter::repeat_with(move || (error * rng.sample::<f64, _>(StandardNormal)).exp())
    }

    /// Ascending draws of the probability that the column exceeds `level`.
    pub fn exceedances(&self, level: f64) -> Vec<f64> {
        let draws = self.draws.iter().copied();
        ascending(match &self.law {
            Law::Gpd(gpd) => {
                let counted = gpd.exceedance(level).max(gpd.rate);
                let excess = ((level - gpd.threshold) / gpd.scale).max(0.0);
                let chance = |(at, error): (_, f64)| (counted * error * tail(excess, at)).min(1.0);
                draws.zip(self.count_errors(counted)).map(chance).collect()
            }
            Law::Gev(gev) => {
                let standard = (level - gev.location()) / gev.scale();
                draws.map(|at| -(-tail(standard, at)).exp_m1()).collect()
            }
            Law::Uniform | Law::Known(_) => Vec::new(),
        })
    }

    /// Ascending draws of the level that the column exceeds with this probability.
    pub fn levels(&self, exceedance: f64) -> Vec<f64> {
        // Neighbouring steps of the walk are much alike.
        let draws = self.draws.iter().copied().step_by(4);
        let standard = |rarity: f64, at: Parameters| at.x + at.y.exp() * excess(rarity, at.z);
        ascending(match &self.law {
            Law::Gpd(gpd) => {
                let level = |(at, error): (_, f64)| match exceedance / error {
                    share if share < gpd.rate => {
                        gpd.threshold + gpd.scale * standard((gpd.rate / share).ln(), at)
                    }
                    share => gpd.level(share),
                };
                draws.zip(self.count_errors(exceedance.max(gpd.rate))).map(level).collect()
            }
            Law::Gev(gev) => {
                let rarity = -(-(-exceedance).ln_1p()).ln();
                draws.map(|at| gev.location() + gev.scale() * standard(rarity, at)).collect()
            }
            Law::Uniform | Law::Known(_) => Vec::new(),
        })
    }
}

fn ascending(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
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
