//! Evaluating each sieve's basis.

use criterion::{Criterion, Throughput};
use pickands::{BernsteinSieve, Points, Sieve, SpectralSieve};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut sieves: Vec<(String, Box<dyn Sieve>)> = Vec::new();
    for (d, k) in [(2, 45), (3, 23), (7, 7)] {
        sieves.push((
            format!("bernstein, d = {d}, k = {k}"),
            Box::new(BernsteinSieve::new(d, k).unwrap()),
        ));
    }
    let atoms = Points::quasi_random(7, 2000, 1).unwrap();
    for s in [0.0, 0.4] {
        sieves.push((
            format!("spectral, d = 7, s = {s}"),
            Box::new(SpectralSieve::new(&atoms, s).unwrap()),
        ));
    }
    let mut group = criterion.benchmark_group("basis");
    for (name, sieve) in sieves {
        let points = Points::quasi_random(sieve.dimension(), 64, 0).unwrap();
        let mut values = vec![0.0; sieve.coefficient_count()];
        group.throughput(Throughput::Elements((points.len() * values.len()) as u64));
        group.bench_function(name, |b| {
            b.iter(|| {
                points
                    .iter()
                    .for_each(|w| sieve.basis_unchecked(w, std::hint::black_box(&mut values)))
            })
        });
    }
    group.finish();
    criterion.final_summary();
}
