//! Each solver on the problems that the product repeats most: set-up, cold solves and refits.

use std::sync::Arc;

use criterion::Criterion;
use pickands::solver::Solver;
use pickands::{
    BernsteinSieve, PilotEstimator, Points, Projector, Sample, Sieve, SpectralSieve, StandardPilot,
};
use pickands_benches::logistic_sample;

const GENERAL: [Solver; 2] = [Solver::GoldfarbIdnani, Solver::InteriorPoint];

fn pilot_values(sample: &Sample, design: &Points) -> Vec<f64> {
    StandardPilot::Madogram.estimate(sample).unwrap().values(design).unwrap()
}

fn measure(
    criterion: &mut Criterion,
    size: &str,
    sieve: Arc<dyn Sieve>,
    sample: &Sample,
    solvers: &[Solver],
) {
    let mut group = criterion.benchmark_group(format!("{}, {size}", sieve.name()));
    // A bootstrap resample in which a third of the rows come twice, and a third not at all.
    let rows: Vec<usize> = (0..sample.rows()).map(|row| row - usize::from(row % 3 == 2)).collect();
    let resample = sample.select_rows(&rows).unwrap();
    for solver in solvers {
        let prepare = || Projector::new(Arc::clone(&sieve), solver).unwrap();
        let projector = prepare();
        let [values, resampled] = [sample, &resample].map(|s| pilot_values(s, projector.design()));
        let cold = || projector.project_values(&values, None).unwrap();
        let fit = cold();
        let refit = || projector.project_values(&resampled, Some(&fit)).unwrap();
        group.bench_function(format!("{}, set-up", solver.name()), |b| b.iter(prepare));
        group.bench_function(format!("{}, cold", solver.name()), |b| b.iter(cold));
        group.bench_function(format!("{}, refit", solver.name()), |b| b.iter(refit));
    }
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let with_argmin = [Solver::GoldfarbIdnani, Solver::InteriorPoint, Solver::Argmin];
    for (is_dominance, dimension, degree, solvers) in [
        (true, 3, 8, &with_argmin[..]),
        (true, 3, 14, &GENERAL),
        (true, 3, 23, &GENERAL),
        (true, 5, 7, &[Solver::InteriorPoint]),
        (false, 2, 8, &GENERAL),
        (false, 2, 45, &GENERAL),
        (false, 3, 4, &GENERAL),
        (false, 3, 16, &[Solver::InteriorPoint]),
    ] {
        let build = if is_dominance { BernsteinSieve::dominance } else { BernsteinSieve::new };
        let sieve = Arc::new(build(dimension, degree).unwrap());
        let sample = logistic_sample(dimension, 100, 0.5);
        measure(&mut criterion, &format!("d = {dimension}, k = {degree}"), sieve, &sample, solvers);
    }
    for (dimension, rows) in [(2, 100), (3, 100), (3, 2000), (7, 228), (92, 228)] {
        let sample = logistic_sample(dimension, rows, 0.5);
        let sieve = SpectralSieve::new(&SpectralSieve::atoms_for(&sample).unwrap(), 0.0).unwrap();
        let size = format!("d = {dimension}, n = {rows}");
        measure(&mut criterion, &size, Arc::new(sieve), &sample, &[Solver::Nnls]);
    }
    criterion.final_summary();
}
