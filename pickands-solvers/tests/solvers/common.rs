use std::sync::Arc;

use pickands_core::solver::{Constraints, Problem, ProjectionSolver, Row, Solution, SolverError};
use pickands_core::{Points, Projection, Projector, Real, Sieve};
use pickands_solvers::Solver;

/// The back ends that take semi-definite blocks, and `auto`.
pub const CONIC: &[Solver] = &[
    Solver::Auto,
    Solver::GoldfarbIdnani,
    #[cfg(feature = "interior-point")]
    Solver::InteriorPoint,
];

/// Those that take any linear constraints.
pub fn general() -> Vec<Solver> {
    CONIC.iter().copied().chain(cfg!(feature = "argmin").then_some(Solver::Argmin)).collect()
}

pub fn every_solver() -> Vec<Solver> {
    general().into_iter().chain([Solver::Nnls]).collect()
}

pub fn row<T: Real>(coefficients: &[f64], bound: f64) -> Row<T> {
    Row::new(coefficients.iter().map(|&a| T::of(a)).enumerate(), T::of(bound))
}

pub fn orthant<T: Real>(variables: usize) -> Constraints<T> {
    let mut constraints = Constraints::new(variables).unwrap();
    (0..variables).for_each(|i| constraints.bound(i, T::zero(), T::infinity()).unwrap());
    constraints
}

pub fn solve<T: Real>(
    solver: &dyn ProjectionSolver<T>,
    problem: &Problem<T>,
    target: &[T],
) -> Result<Solution<T>, SolverError> {
    solver.prepare(Arc::new(problem.clone()))?.solve(target, None)
}

pub fn projector<T: Real>(sieve: impl Sieve<T> + 'static, solver: Solver) -> Projector<T> {
    Projector::new(Arc::new(sieve), &solver).unwrap()
}

pub fn values_at<T: Real>(points: &Points<T>, function: impl Fn(&[f64]) -> f64) -> Vec<T> {
    let value = |w: &[T]| T::of(function(&w.iter().map(|w| w.as_f64()).collect::<Vec<_>>()));
    points.iter().map(value).collect()
}

pub fn project<T: Real>(
    projector: &Projector<T>,
    function: impl Fn(&[f64]) -> f64,
) -> Projection<T> {
    projector.project_values(&values_at(projector.design(), function), None).unwrap()
}

pub fn complete_dependence(w: &[f64]) -> f64 {
    w.iter().copied().fold(0.0, f64::max)
}

pub fn logistic(alpha: f64, w: &[f64]) -> f64 {
    w.iter().map(|w| w.powf(1.0 / alpha)).sum::<f64>().powf(alpha)
}

/// The named columns of a CSV file of numbers.
pub fn columns(text: &str, names: &str) -> Vec<Vec<f64>> {
    let lines: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    let column = |name| {
        let index = lines[0].iter().position(|&header| header == name).unwrap();
        lines[1..].iter().map(|cells| cells[index].parse().unwrap()).collect()
    };
    names.split(',').map(column).collect()
}

#[track_caller]
pub fn assert_close<T: Real>(
    found: &[T],
    expected: &[T],
    tolerance: f64,
    context: impl std::fmt::Debug,
) {
    assert_eq!(found.len(), expected.len(), "{context:?}");
    for (index, (&found, &expected)) in found.iter().zip(expected).enumerate() {
        let error = (found - expected).abs().as_f64();
        assert!(error <= tolerance, "{context:?}: entry {index} is {found}, not {expected}");
    }
}
