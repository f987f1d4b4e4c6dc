//! Tolerances, caps, time limits and cancelling, for every back end.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use pickands_core::solver::{Limited, ProjectionSolver, Solution, SolverError, Status, Stopping};
use pickands_core::{Error, Projector};
use pickands_solvers::{GoldfarbIdnani, Solver};

use crate::common::*;
use crate::kkt;

/// Each solver on a spectral problem and, if it takes one, a semi-definite one that needs cuts.
fn for_each_case(check: impl Fn(Backend, &dyn Fn(Stopping) -> Result<Solution, SolverError>)) {
    let [spectral, .., semidefinite] = small_sieves();
    for (sieve, solvers) in [(spectral, every_solver()), (semidefinite, general())] {
        let (problem, target) = rough_problem(&sieve);
        for solver in solvers {
            let prepared = solver.prepare(Arc::clone(&problem)).unwrap();
            check(solver, &|stopping| {
                let solution = prepared.solve_within(&target, None, &stopping.start())?;
                // The residuals must be those of the point that is kept.
                let (own, other) =
                    (solution.residuals.largest(), kkt::violation(&problem, &target, &solution));
                assert!(other <= 100.0 * own + 1e-12, "{solver:?}: {own} for {other}");
                Ok(solution)
            });
        }
    }
}

#[test]
fn a_capped_run_keeps_its_last_iterate_and_says_so() {
    for_each_case(|solver, run| {
        let capped = |cap| run(Stopping::default().with_max_iterations(cap)).unwrap();
        let (early, later, whole) = (capped(4), capped(6), capped(1_000_000));
        assert_eq!((early.status, early.iterations), (Status::IterationLimit, 4), "{solver:?}");
        assert_eq!((later.status, later.iterations), (Status::IterationLimit, 6), "{solver:?}");
        assert!(early.x != later.x && early.residuals.largest() > 1e-6, "{solver:?}");
        assert_eq!(whole, run(Stopping::default()).unwrap());
        assert!(matches!(early.finished(), Err(SolverError::IterationLimit { iterations: 4, .. })));
    });
}

#[cfg(feature = "std")]
#[test]
fn a_run_out_of_time_keeps_its_last_iterate_and_says_so() {
    use std::time::Duration;

    for_each_case(|solver, run| {
        let within = |limit| run(Stopping::default().with_time_limit(limit)).unwrap();
        assert_eq!(within(Duration::MAX).status, Status::Optimal, "{solver:?}");
        let late = within(Duration::ZERO);
        assert_eq!(late.status, Status::TimeLimit, "{solver:?}");
        assert!(matches!(late.finished(), Err(SolverError::TimeLimit { .. })));
    });
}

#[test]
fn a_tolerance_is_met_and_saves_steps() {
    for_each_case(|solver, run| {
        let whole = run(Stopping::default()).unwrap();
        for tolerance in [0.1, 1e-3, 1e-6, 1e-300] {
            let found = run(Stopping::default().with_tolerance(tolerance).unwrap()).unwrap();
            let residual = found.residuals.largest();
            let expected =
                if residual <= 1.49e-8 { Status::Optimal } else { Status::WithinTolerance };
            assert!(residual <= tolerance.max(1.49e-8), "{solver:?}: {residual} for {tolerance}");
            assert_eq!(found.status, expected, "{solver:?}");
            assert!(tolerance < 0.1 || found.iterations < whole.iterations, "{solver:?}");
        }
    });
    for tolerance in [0.0, -1.0, 0.2, f64::NAN] {
        assert!(matches!(
            Stopping::default().with_tolerance(tolerance),
            Err(Error::OutOfRange { .. })
        ));
    }
}

#[test]
fn a_solve_ends_soon_after_it_is_cancelled() {
    for_each_case(|solver, run| {
        let asked = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&asked);
        let at_the_fifth = move || counter.fetch_add(1, Ordering::Relaxed) >= 4;
        assert_eq!(run(Stopping::default().with_cancel(at_the_fifth)), Err(SolverError::Cancelled));
        assert!((5..=6).contains(&asked.load(Ordering::Relaxed)), "{solver:?}");
    });
}

#[test]
fn a_projection_takes_a_tolerance_but_no_unfinished_run() {
    let [.., sieve, _] = small_sieves();
    let (problem, target) = rough_problem(&sieve);
    let project = |solver: Limited| {
        Projector::new(Arc::clone(&sieve), &solver)?.project_values(&target, None)
    };
    let limited = |stopping: Stopping| Limited::new(Arc::new(Solver::GoldfarbIdnani), &stopping);

    let loose = project(limited(Stopping::default().with_tolerance(1e-3).unwrap())).unwrap();
    assert_eq!(loose.solution.status, Status::WithinTolerance);
    let distance =
        |x: &[f64]| problem.constraints().most_violated(x).map_or(0.0, |worst| worst.distance);
    assert!(distance(&loose.solution.x) > 1e-5 && distance(&loose.coefficients) < 1e-14);

    let cap = |cap| Stopping::default().with_max_iterations(cap);
    let own_cap = Arc::new(GoldfarbIdnani::default().with_max_iterations(2));
    for solver in [
        limited(cap(2)),
        Limited::new(Arc::new(limited(cap(2))), &cap(9)),
        Limited::new(own_cap, &cap(9)),
    ] {
        let expected = SolverError::IterationLimit { solver: "goldfarb-idnani", iterations: 2 };
        assert_eq!(project(solver).unwrap_err(), Error::Solver(expected));
    }
}
