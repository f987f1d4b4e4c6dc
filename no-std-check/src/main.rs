//! Runs the default method with its band, without `std`, in both precisions.
//!
//! Each line holds the float's bytes, the dimension, the rows, theta with its limits, and the band
//! at one point. A test of `pickands` compares them with its own.
#![no_std]
#![no_main]

extern crate alloc;

mod system;

use alloc::{format, string::String, sync::Arc, vec::Vec};

use pickands_core::estimation::{BandOptions, Estimator, Method};
use pickands_core::rand::SeedableRng;
use pickands_core::{Error, Margins, Points, Real, Sample, Ties};
use pickands_models::{Model, Sampler};
use pickands_solvers::Solver;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The last has too few rows for the madogram, so it takes the focused pilot.
const SIZES: [(usize, usize); 4] = [(2, 100), (3, 100), (7, 228), (7, 60)];

fn line<T: Real>(draws: &[f64], dimension: usize) -> Result<String, Error> {
    let values: Vec<T> = draws.iter().map(|&draw| T::of(draw)).collect();
    let sample = Sample::from_row_major(&values, dimension, Margins::Ranks, Ties::Average)?;
    let estimate =
        Estimator::new(&Method::default(), dimension, Arc::new(Solver::Auto))?.estimate(&sample)?;
    let theta = estimate.extremal_interval(0.95)?;
    let band = estimate.band(&Points::quasi_random(dimension, 1, 0)?, &BandOptions::default())?;
    let (bytes, rows) = (size_of::<T>(), sample.rows());
    Ok(format!(
        "{bytes} {dimension} {rows} {} {} {} {} {}\n",
        theta.estimate, theta.lower, theta.upper, band.lower[0], band.upper[0]
    ))
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    // Without `std` nobody can say that the system allows more than the build does.
    let mut has_failed = pickands_core::uses_simd()
        && cfg!(all(target_arch = "x86_64", not(target_feature = "avx2")));
    for (dimension, rows) in SIZES {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
        let Ok(draws) = Model::logistic(dimension, 0.6).and_then(|model| model.sample(rng, rows))
        else {
            return 1;
        };
        for outcome in [line::<f64>(&draws, dimension), line::<f32>(&draws, dimension)] {
            has_failed |= outcome.is_err();
            system::print(&outcome.unwrap_or_else(|error| format!("{error}\n")));
        }
    }
    i32::from(has_failed)
}
