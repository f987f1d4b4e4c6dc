//! Runs and their profile.

use pickands_core::solver::Stopping;
use pickands_solvers::comparison::{Profile, Run};
use pickands_solvers::{Instance, Solver};

use crate::common::*;

#[test]
fn a_profile_counts_solved_runs_against_the_fastest_of_each_problem() {
    let [spectral, bernstein, ..] = small_sieves().map(|sieve| {
        let (problem, target) = rough_problem(&sieve);
        Instance::new(sieve.name(), problem, target)
    });
    let (free, capped) = (Stopping::default(), Stopping::default().with_max_iterations(2));
    let runs = [
        (&spectral, Solver::Nnls, &free, 2.0, "optimal"),
        (&spectral, Solver::GoldfarbIdnani, &free, 10.0, "optimal"),
        (&spectral, Solver::Auto, &capped, 1.0, "iteration-limit"),
        (&bernstein, Solver::Nnls, &free, 1.0, "unsupported"),
        (&bernstein, Solver::GoldfarbIdnani, &free, 3.0, "optimal"),
        (&bernstein, Solver::Auto, &free, 6.0, "optimal"),
    ]
    .map(|(instance, solver, stopping, seconds, status)| {
        let mut run = Run::new(instance, &solver, stopping);
        assert_eq!(run.status(), status);
        run.seconds = seconds;
        run
    });
    let profile = Profile::new(&runs);
    let expected = [("nnls", vec![1.0]), ("goldfarb-idnani", vec![1.0, 5.0]), ("auto", vec![2.0])];
    assert_eq!(profile.problems, 2);
    assert_eq!(profile.ratios, expected.map(|(name, ratios)| (name.to_string(), ratios)));
}
