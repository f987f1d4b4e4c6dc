//! argmin's solvers by type, its observers and its errors.

use std::sync::{Arc, Mutex};

use pickands_core::solver::{ProjectionSolver, Solution, SolverError, Status};
use pickands_solvers::argmin::core::observers::{Observe, ObserverMode};
use pickands_solvers::argmin::core::{Error, KV, State};
use pickands_solvers::argmin::solver::gradientdescent::SteepestDescent;
use pickands_solvers::argmin::solver::linesearch::MoreThuenteLineSearch;
use pickands_solvers::argmin::solver::quasinewton::{DFP, LBFGS};
use pickands_solvers::argmin::solver::trustregion::{Steihaug, TrustRegion};
use pickands_solvers::{ArgminWith, Solver};

use crate::common::*;

type Search = MoreThuenteLineSearch<Vec<f64>, Vec<f64>, f64>;

fn run(solver: &dyn ProjectionSolver) -> Result<Solution, SolverError> {
    let [.., sieve, _] = small_sieves();
    let (problem, target) = rough_problem(&sieve);
    solve(solver, &problem, &target)
}

fn descent() -> ArgminWith {
    ArgminWith::new("descent", || Ok(SteepestDescent::new(Search::new())))
}

#[test]
fn solvers_chosen_by_type_reach_the_optimum() {
    let expected = run(&Solver::GoldfarbIdnani).unwrap().objective;
    let dfp = ArgminWith::with_matrix("dfp", || DFP::new(Search::new()).with_tolerance_grad(0.0));
    let region = ArgminWith::with_matrix("region", || {
        Ok(TrustRegion::new(Steihaug::new().with_max_iters(20)))
    });
    for solver in [&descent() as &dyn ProjectionSolver, &dfp, &region] {
        let solution = run(solver).unwrap();
        assert_eq!((solution.solver, solution.status), (solver.name(), Status::Optimal));
        assert_close(&[solution.objective], &[expected], 1e-9, solver.name());
    }
}

/// Keeps the costs that it sees, and fails when it has `room` of them.
struct Log {
    costs: Arc<Mutex<Vec<f64>>>,
    room: usize,
}

impl<I: State<Float = f64>> Observe<I> for Log {
    fn observe_iter(&mut self, state: &I, _: &KV) -> Result<(), Error> {
        let mut costs = self.costs.lock().unwrap();
        costs.push(state.get_cost());
        if costs.len() == self.room { Err(Error::msg("the log is full")) } else { Ok(()) }
    }
}

#[test]
fn an_observer_sees_each_step_and_its_error_ends_the_solve() {
    let observed = |room, mode| {
        let costs = Arc::new(Mutex::new(Vec::new()));
        let outcome = run(&descent().with_observer(Log { costs: Arc::clone(&costs), room }, mode));
        (outcome, costs.lock().unwrap().clone())
    };
    let (solution, costs) = observed(usize::MAX, ObserverMode::Always);
    let iterations = solution.unwrap().iterations;
    // A run that starts at its minimum takes no step, but counts as one.
    assert!(iterations / 2 < costs.len() && costs.len() <= iterations && costs[0] < 0.0);
    assert!(observed(usize::MAX, ObserverMode::Never).1.is_empty());
    let failure = SolverError::Failed { solver: "descent", cause: "the log is full".into() };
    assert_eq!(observed(3, ObserverMode::Always).0, Err(failure));
}

#[test]
fn argmins_own_errors_come_through() {
    let refused =
        ArgminWith::new("refused", || LBFGS::new(Search::new(), 5).with_tolerance_grad(-1.0));
    assert!(matches!(run(&refused), Err(SolverError::Failed { solver: "refused", .. })));
}
