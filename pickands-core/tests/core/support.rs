use pickands_core::{DependenceFunction, Real, StandardPilot};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub const PILOTS: [StandardPilot; 7] = [
    StandardPilot::Madogram,
    StandardPilot::Pickands,
    StandardPilot::PickandsUncorrected,
    StandardPilot::Cfg,
    StandardPilot::CfgUncorrected,
    StandardPilot::HallTajvidi,
    StandardPilot::POWER,
];

pub fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A(w) = sum_k max_i B_ik w_i: a Pickands function with kinks, and an easy exact sampler.
pub struct MaxLinear(pub Vec<Vec<f64>>);

impl MaxLinear {
    pub fn random(dimension: usize, seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut row = || {
            let raw: Vec<f64> = (0..12).map(|_| rng.random::<f64>().powi(4)).collect();
            raw.iter().map(|entry| entry / raw.iter().sum::<f64>()).collect()
        };
        Self((0..dimension).map(|_| row()).collect())
    }

    /// Rows with unit Frechet margins.
    pub fn draw(&self, rows: usize, seed: u64) -> Vec<Vec<f64>> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut row = || {
            let factors: Vec<f64> =
                self.0[0].iter().map(|_| -1.0 / rng.random::<f64>().ln()).collect();
            self.0
                .iter()
                .map(|loadings| {
                    loadings.iter().zip(&factors).map(|(b, z)| b * z).fold(0.0, f64::max)
                })
                .collect()
        };
        (0..rows).map(|_| row()).collect()
    }
}

impl<T: Real> DependenceFunction<T> for MaxLinear {
    fn dimension(&self) -> usize {
        self.0.len()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        let factor =
            |k: usize| self.0.iter().zip(w).map(|(row, w)| row[k] * w.as_f64()).fold(0.0, f64::max);
        T::of((0..self.0[0].len()).map(factor).sum())
    }
}
