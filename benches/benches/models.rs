//! Values of A, and exact draws, for each family in three dimensions.

use criterion::{Criterion, Throughput};
use pickands::models::{Model, ModelSpec, Sampler};
use pickands::{DependenceFunction, Points};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

const MODELS: [&str; 8] = [
    "logistic:alpha=0.5",
    "paper-asymmetric-logistic:alpha=0.5",
    "negative-logistic:theta=1.5",
    "dirichlet:alpha=0.5,1,2",
    "paper-husler-reiss-weak",
    "extremal-t:corr=0.6,nu=2.5",
    "paper-skew-t-mild",
    "max-linear:coefficients=0.5,0.5/0.2,0.8/1,0",
];
const COUNT: usize = 64;

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let points = Points::quasi_random(3, COUNT, 0).unwrap();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for text in MODELS {
        let model: Model = text.parse::<ModelSpec>().unwrap().build(Some(3)).unwrap();
        let mut group = criterion.benchmark_group(model.name());
        group.throughput(Throughput::Elements(COUNT as u64));
        group.bench_function("values", |b| b.iter(|| model.values(&points)));
        group.bench_function("draws", |b| b.iter(|| model.sample(&mut rng, COUNT)));
        group.finish();
    }
    criterion.final_summary();
}
