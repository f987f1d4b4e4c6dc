//! Inputs and timing shared by the benchmarks.

mod peak;

use std::hint::black_box;
use std::time::Instant;

pub use peak::peak_operations;
use pickands::models::Model;
use pickands::{Margins, Sample, Ties};

/// A simulated logistic sample, ranked.
pub fn logistic_sample(dimension: usize, rows: usize, alpha: f64) -> Sample {
    let model = Model::logistic(dimension, alpha).expect("valid parameters");
    let draws: Vec<Vec<f64>> = pickands::simulate(&model, 1).take(rows).collect();
    Sample::from_rows(&draws, Margins::Ranks, Ties::Average).expect("a valid sample")
}

/// The least time in seconds of `runs` runs of `work` on `threads` threads, and its result.
pub fn best_time<R: Send>(runs: usize, threads: usize, work: impl Fn() -> R + Sync) -> (f64, R) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads");
    let timed = |_| {
        let start = Instant::now();
        let result = black_box(work());
        (start.elapsed().as_secs_f64(), result)
    };
    pool.install(|| {
        (0..runs).map(timed).min_by(|a, b| a.0.total_cmp(&b.0)).expect("at least one run")
    })
}
