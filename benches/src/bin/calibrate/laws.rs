//! Laws to draw from, most of them not max-stable.

use pickands::models::{Model, Sampler};
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Copy, Debug)]
pub enum Law {
    /// With this alpha.
    Logistic(f64),
    /// Four rows in ten are tiny in every column, and the others logistic with alpha = 0.8.
    Dry,
    /// With 4 degrees of freedom and correlation 0.5.
    Student,
    /// With this correlation.
    Gaussian(f64),
    /// With parameter 1.
    Clayton,
    /// The logistic with alpha = 0.5, with its signs changed.
    Inverted,
}

impl Law {
    pub fn rows(self, dimension: usize, count: usize, seed: u64) -> Vec<Vec<f64>> {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let alpha = match self {
            Self::Logistic(alpha) => alpha,
            Self::Inverted => 0.5,
            _ => 0.8,
        };
        let logistic = Model::logistic(dimension, alpha).expect("alpha is in range");
        let row = |_| {
            let mut row = vec![0.0; dimension];
            let mut normals = |correlation: f64, divisor: f64, rng: &mut Xoshiro256PlusPlus| {
                let shared = correlation.sqrt() * rng.sample::<f64, _>(StandardNormal);
                row.fill_with(|| {
                    (shared + (1.0 - correlation).sqrt() * rng.sample::<f64, _>(StandardNormal))
                        / divisor
                });
            };
            match self {
                Self::Gaussian(correlation) => normals(correlation, 1.0, rng),
                Self::Student => normals(
                    0.5,
                    (rng.sample::<f64, _>(Exp1) + rng.sample::<f64, _>(Exp1)).sqrt(),
                    rng,
                ),
                Self::Dry if rng.random_bool(0.4) => row.fill_with(|| 1e-6 * rng.random::<f64>()),
                Self::Dry | Self::Logistic(_) => logistic.sample_unchecked(rng, &mut row),
                Self::Inverted => {
                    logistic.sample_unchecked(rng, &mut row);
                    row.iter_mut().for_each(|z| *z = z.recip());
                }
                Self::Clayton => {
                    // Marshall and Olkin's construction, up to an increasing map.
                    let shared: f64 = rng.sample(Exp1);
                    row.fill_with(|| shared / rng.sample::<f64, _>(Exp1));
                }
            }
            row
        };
        (0..count).map(row).collect()
    }

    /// The chances that any and all columns pass their levels, for each return period, from two
    /// million rows.
    pub fn chances<const N: usize>(self, dimension: usize, periods: [f64; N]) -> [[f64; 2]; N] {
        const ROWS: usize = 2_000_000;
        let rows = self.rows(dimension, ROWS, u64::MAX);
        // Every column has the same law.
        let mut pooled = rows.concat();
        periods.map(|period| {
            let rank = (pooled.len() as f64 * (1.0 - 1.0 / period)) as usize;
            let level = *pooled.select_nth_unstable_by(rank, f64::total_cmp).1;
            let counts = rows.iter().map(|row| row.iter().filter(|&&x| x > level).count());
            [1, dimension].map(|least| {
                counts.clone().filter(|&count| count >= least).count() as f64 / ROWS as f64
            })
        })
    }
}
