use std::sync::Arc;

use pickands_core::solver::{DesignMatrix, Problem, Status};
use pickands_core::{BernsteinSieve, Projector, SpectralSieve};
use pickands_solvers::Solver;

use crate::common::*;

fn refusal(sieve: BernsteinSieve, solver: Solver) -> String {
    Projector::<f64>::new(Arc::new(sieve), &solver).unwrap_err().to_string()
}

#[test]
fn names_lead_back_to_their_solvers() {
    for name in [
        "auto",
        "goldfarb-idnani",
        "interior-point",
        "argmin",
        "nnls",
        "clarabel",
        "argmin:lbfgs",
        "argmin:bfgs",
        "argmin:nonlinear-cg",
        "argmin:newton-cg",
    ] {
        assert_eq!(Solver::from_name(name).map(|solver| solver.name()), Some(name));
    }
    assert_eq!(Solver::from_name("simplex"), None);
}

#[test]
fn auto_picks_by_kind_and_size() {
    let chosen = |projector: Projector| project(&projector, |w| logistic(0.5, w)).solution.solver;
    let large = if cfg!(feature = "interior-point") { "interior-point" } else { "goldfarb-idnani" };
    assert_eq!(
        chosen(projector(BernsteinSieve::new(2, 5).unwrap(), Solver::Auto)),
        "goldfarb-idnani"
    );
    assert_eq!(chosen(projector(BernsteinSieve::new(3, 11).unwrap(), Solver::Auto)), large);
    let spectral = SpectralSieve::new(&SpectralSieve::fixed_atoms(3).unwrap(), 0.5).unwrap();
    assert_eq!(chosen(projector(spectral, Solver::Auto)), "nnls");
}

/// Two equalities so nearly parallel that heavy rows cannot tell them apart.
#[test]
fn auto_falls_back_when_its_first_choice_falls_short() {
    let mut constraints = orthant(2);
    constraints.add_equality(row(&[1.0, 1.0], 2.0)).unwrap();
    constraints.add_equality(row(&[1.0, 1.00001], 2.00001)).unwrap();
    let design = DesignMatrix::from_fn(2, 2, |i, row| row[i] = 1.0).unwrap();
    let problem = Problem::least_squares(design, constraints).unwrap();
    let first = solve(&Solver::Nnls, &problem, &[2.0, 0.0]);
    assert!(!first.is_ok_and(|solution| solution.status == Status::Optimal));
    let solution = solve(&Solver::Auto, &problem, &[2.0, 0.0]).unwrap();
    assert_close(&solution.x, &[1.0, 1.0], 1e-6, solution.solver);
}

#[test]
fn a_refusal_names_solvers_that_take_the_problem() {
    let message = refusal(BernsteinSieve::new(3, 4).unwrap(), Solver::Nnls);
    assert!(message.starts_with("the nnls solver"), "{message}");
    assert!(message.contains("goldfarb-idnani"), "{message}");
}

#[cfg(not(feature = "interior-point"))]
#[test]
fn a_solver_that_is_not_built_names_its_feature() {
    let message = refusal(BernsteinSieve::new(2, 4).unwrap(), Solver::InteriorPoint);
    assert!(message.contains("feature `interior-point`"), "{message}");
}
