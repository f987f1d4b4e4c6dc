use std::sync::Arc;

use pickands_core::solver::{
    Constraints, PreparedSolver, Problem, ProjectionSolver, Row, Solution, SolverError,
};
use pickands_core::{BernsteinSieve, Points, Projection, Projector, Real, Sieve, SpectralSieve};
use pickands_solvers::{FromListed, Solver};

use crate::own_solver::Mine;

/// The back ends that `auto` uses for blocks, and itself.
pub const CONIC: &[Solver] = &[
    Solver::Auto,
    Solver::GoldfarbIdnani,
    #[cfg(feature = "interior-point")]
    Solver::InteriorPoint,
];

/// One of ours, or the example's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Backend {
    Named(Solver),
    Example,
}

impl<T: Real> ProjectionSolver<T> for Backend {
    fn name(&self) -> &str {
        match self {
            Self::Named(solver) => solver.name(),
            Self::Example => "mine",
        }
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        match self {
            Self::Named(solver) => solver.prepare(problem),
            Self::Example => FromListed::new(Mine).prepare(problem),
        }
    }
}

impl PartialEq<Solver> for Backend {
    fn eq(&self, other: &Solver) -> bool {
        *self == Self::Named(*other)
    }
}

/// Those that take every problem.
pub fn general() -> Vec<Backend> {
    let argmin =
        [Solver::Argmin, Solver::ArgminBfgs, Solver::ArgminNonlinearCg, Solver::ArgminNewtonCg];
    let named = CONIC
        .iter()
        .copied()
        .chain(argmin.into_iter().filter(|_| cfg!(feature = "argmin")))
        .chain(cfg!(feature = "clarabel").then_some(Solver::Clarabel));
    named.map(Backend::Named).chain([Backend::Example]).collect()
}

pub fn every_solver() -> Vec<Backend> {
    general().into_iter().chain([Backend::Named(Solver::Nnls)]).collect()
}

/// A small sieve with each kind of constraint that the listed form treats apart.
pub fn small_sieves() -> [Arc<dyn Sieve>; 6] {
    [
        Arc::new(SpectralSieve::new(&Points::lattice(3, 5).unwrap(), 0.2).unwrap()),
        Arc::new(BernsteinSieve::new(2, 9).unwrap()),
        Arc::new(BernsteinSieve::dominance(3, 5).unwrap()),
        Arc::new(BernsteinSieve::dominance(5, 3).unwrap()),
        Arc::new(BernsteinSieve::new(3, 5).unwrap()),
        Arc::new(BernsteinSieve::new(4, 4).unwrap()),
    ]
}

/// A sieve's problem, with a target that is not convex, so that constraints bind.
pub fn rough_problem(sieve: &Arc<dyn Sieve>) -> (Arc<Problem>, Vec<f64>) {
    let projector = Projector::new(Arc::clone(sieve), &Solver::Auto).unwrap();
    let rough = |w: &[f64]| logistic(0.4, w) + 0.02 * (17.0 * w[0] - 9.0 * w[1]).sin();
    (Arc::clone(projector.problem()), values_at(projector.design(), rough))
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

pub fn projector<T: Real>(
    sieve: impl Sieve<T> + 'static,
    solver: impl ProjectionSolver<T>,
) -> Projector<T> {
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
