//! Every solver on every sieve that it takes, the fast ones on larger problems, and the default fit.

use std::sync::Arc;
use std::time::Duration;

use criterion::Criterion;
use pickands::models::Model;
use pickands::solver::{Solver, SolverError};
use pickands::{
    BernsteinSieve, CoreError, Margins, PilotEstimator, Projector, Real, Sample, Sieve,
    SpectralSieve, StandardPilot, Ties,
};

const GENERAL: &[Solver] = &[Solver::GoldfarbIdnani, Solver::InteriorPoint];

/// A sieve for a sample, by its name, and a degree that the spectral one ignores.
fn sieve_for<T: Real>(name: &str, degree: usize, sample: &Sample<T>) -> Arc<dyn Sieve<T>> {
    match name {
        "bernstein" => Arc::new(BernsteinSieve::new(sample.dimension(), degree).unwrap()),
        "dominance" => Arc::new(BernsteinSieve::dominance(sample.dimension(), degree).unwrap()),
        _ => Arc::new(
            SpectralSieve::new(&SpectralSieve::atoms_for(sample).unwrap(), T::zero()).unwrap(),
        ),
    }
}

fn draws(dimension: usize, rows: usize) -> Vec<Vec<f64>> {
    pickands::simulate(&Model::logistic(dimension, 0.5).unwrap(), 1).take(rows).collect()
}

/// Set-up, a cold solve and a refit, by each of `solvers` that takes the sieve.
fn measure<T: Real>(
    criterion: &mut Criterion,
    (name, dimension, degree, rows): (&str, usize, usize, usize),
    solvers: &[Solver],
) {
    let narrowed = |row: Vec<f64>| row.into_iter().map(T::of).collect::<Vec<T>>();
    let data: Vec<Vec<T>> = draws(dimension, rows).into_iter().map(narrowed).collect();
    let sample = Sample::from_rows(&data, Margins::Ranks, Ties::Average).unwrap();
    let sieve = sieve_for(name, degree, &sample);
    let size = if name == "spectral" { format!("n = {rows}") } else { format!("k = {degree}") };
    let float = std::any::type_name::<T>();
    let mut group =
        criterion.benchmark_group(format!("{}, d = {dimension}, {size}, {float}", sieve.name()));
    // A bootstrap resample in which a third of the rows come twice, and a third not at all.
    let picked: Vec<usize> = (0..rows).map(|row| row - usize::from(row % 3 == 2)).collect();
    let resample = sample.select_rows(&picked).unwrap();
    for solver in solvers {
        let prepare = || Projector::new(Arc::clone(&sieve), solver);
        let projector = match prepare() {
            Err(CoreError::Solver(SolverError::Unsupported { .. })) => continue,
            prepared => prepared.unwrap(),
        };
        let [values, resampled] = [&sample, &resample].map(|sample| {
            StandardPilot::Madogram.estimate(sample).unwrap().values(projector.design()).unwrap()
        });
        let cold = || projector.project_values(&values, None).unwrap();
        group.bench_function(format!("{}, set-up", solver.name()), |b| b.iter(prepare));
        group.bench_function(format!("{}, cold", solver.name()), |b| b.iter(cold));
        group.bench_function(format!("{}, refit", solver.name()), |b| {
            let fit = cold();
            b.iter(|| projector.project_values(&resampled, Some(&fit)).unwrap());
        });
    }
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    // `argmin` is `argmin:lbfgs` again.
    let every: Vec<Solver> =
        Solver::ALL.iter().copied().filter(|&solver| solver != Solver::Argmin).collect();
    for problem in [
        ("bernstein", 2, 16, 100),
        ("bernstein", 3, 8, 100),
        ("bernstein", 4, 4, 100),
        ("dominance", 3, 8, 100),
        ("spectral", 2, 0, 50),
    ] {
        measure::<f64>(&mut criterion, problem, &every);
        measure::<f32>(&mut criterion, problem, &every);
    }
    for (problem, solvers) in [
        (("dominance", 3, 14, 100), GENERAL),
        (("dominance", 3, 23, 100), GENERAL),
        (("dominance", 5, 7, 100), &[Solver::InteriorPoint]),
        (("bernstein", 2, 8, 100), GENERAL),
        (("bernstein", 2, 45, 100), GENERAL),
        (("bernstein", 3, 4, 100), GENERAL),
        (("bernstein", 3, 16, 100), &[Solver::InteriorPoint]),
    ] {
        measure::<f64>(&mut criterion, problem, solvers);
    }
    for (dimension, rows) in [(2, 100), (3, 100), (3, 2000), (7, 228), (92, 228)] {
        measure::<f64>(&mut criterion, ("spectral", dimension, 0, rows), &[Solver::Nnls]);
    }
    let mut group = criterion.benchmark_group("default fit");
    for (dimension, rows) in [(2, 100), (3, 200), (7, 228)] {
        let data = draws(dimension, rows);
        group.bench_function(format!("d = {dimension}, n = {rows}"), |b| {
            b.iter(|| pickands::fit(&data).unwrap())
        });
    }
    group.finish();
    criterion.final_summary();
}
