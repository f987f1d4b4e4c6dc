//! Prints how often the test of max-stability rejects simulated samples at the 5% level.
//! The argument is the number of samples of each kind (default 1,000).

use pickands::models::Model;
use pickands::{Error, Margins, Sample, TestOptions, Ties, simulate, test_max_stability};
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

const ROWS: usize = 100;
const DIMENSION: usize = 3;

type Rows = Vec<Vec<f64>>;

fn rejected_percent(samples: u64, draw: impl Fn(u64) -> Rows + Sync) -> Result<f64, Error> {
    let rejects = |seed| {
        let mut options = TestOptions::default();
        options.seed = seed;
        let sample = Sample::from_rows(&draw(seed), Margins::Ranks, Ties::Average)?;
        Ok(f64::from(test_max_stability(&sample, &options, &())?.p_value <= 0.05))
    };
    Ok(100.0 * (0..samples).into_par_iter().map(rejects).sum::<Result<f64, Error>>()?
        / samples as f64)
}

/// Rows made from one shared draw and one for each column.
fn one_factor<D: rand_distr::Distribution<f64> + Copy>(
    seed: u64,
    law: D,
    join: fn(f64, f64) -> f64,
) -> Rows {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut row = || {
        let shared = rng.sample(law);
        (0..DIMENSION).map(|_| join(shared, rng.sample(law))).collect()
    };
    (0..ROWS).map(|_| row()).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let samples = std::env::args().nth(1).map_or(Ok(1000), |count| count.parse())?;
    println!("| Samples | Rejected | Rounded to 0.25 | Rounded to 1 |\n|---|---|---|---|");
    for alpha in [0.3, 0.5, 0.7, 0.9, 1.0] {
        let model = Model::logistic(DIMENSION, alpha)?;
        print!("| logistic, alpha = {alpha} |");
        for step in [1e-12, 0.25, 1.0] {
            let on_gumbel_scale =
                |row: Vec<f64>| row.iter().map(|z| (z.ln() / step).round()).collect();
            print!(
                " {:.1}% |",
                rejected_percent(samples, |seed| simulate(&model, seed)
                    .take(ROWS)
                    .map(on_gumbel_scale)
                    .collect())?
            );
        }
        println!();
    }
    let gaussian = |seed| {
        one_factor(seed, StandardNormal, |shared, own| 0.7f64.sqrt() * shared + 0.3f64.sqrt() * own)
    };
    println!("| Gaussian, correlation 0.7 | {:.1}% | | |", rejected_percent(samples, gaussian)?);
    // Marshall and Olkin's construction, up to an increasing map.
    let clayton = |seed| one_factor(seed, Exp1, |shared, own| shared / own);
    println!("| Clayton(1) | {:.1}% | | |", rejected_percent(samples, clayton)?);
    Ok(())
}
