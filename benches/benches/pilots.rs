//! Every pilot, the madogram's plain twin, and threads over points.

use criterion::{Criterion, Throughput};
use pickands::{DependenceFunction, PilotEstimator, Points, StandardPilot, values_in_parallel};
use pickands_benches::logistic_sample;
use pickands_core::internal::plain_madogram;

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let sample = logistic_sample(7, 20_000, 0.5);
    let points = Points::quasi_random(7, 4096, 0).unwrap();
    let mut group = criterion.benchmark_group("pilots");
    group.throughput(Throughput::Elements((sample.rows() * points.len()) as u64));
    for name in ["madogram", "pickands", "cfg", "hall-tajvidi", "power"] {
        let pilot = StandardPilot::from_name(name).unwrap();
        group.bench_function(name, |b| b.iter(|| pilot.estimate(&sample).unwrap().values(&points)));
    }
    group.bench_function("madogram, plain twin", |b| b.iter(|| plain_madogram(&sample, &points)));
    group.bench_function("madogram, all threads", |b| {
        b.iter(|| values_in_parallel(&StandardPilot::Madogram.estimate(&sample).unwrap(), &points));
    });
    group.finish();
    criterion.final_summary();
}
