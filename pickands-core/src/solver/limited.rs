use alloc::{boxed::Box, sync::Arc};
use core::fmt;

use super::stopping::{Budget, Stopping};
use super::traits::{PreparedSolver, ProjectionSolver};
use super::{problem::Problem, solution::Solution};
use crate::{Real, solver_error::SolverError};

/// A solver whose every solve is under the rules of a [`Stopping`]. It keeps the solver's name.
///
/// A projection fails if its solve meets the iteration cap or the time limit;
/// [`solve_within`](PreparedSolver::solve_within) gives the last iterate instead.
#[derive(Clone)]
pub struct Limited<T: Real = f64> {
    solver: Arc<dyn ProjectionSolver<T>>,
    stopping: Stopping,
}

impl<T: Real> Limited<T> {
    /// `solver` under `stopping`, and under any limits that it has already.
    pub fn new(solver: Arc<dyn ProjectionSolver<T>>, stopping: &Stopping) -> Self {
        Self { stopping: stopping.and(&solver.stopping()), solver }
    }
}

impl<T: Real> ProjectionSolver<T> for Limited<T> {
    fn name(&self) -> &str {
        self.solver.name()
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let solver = self.solver.prepare(problem)?;
        Ok(Box::new(Prepared { solver, stopping: self.stopping.clone() }))
    }

    fn stopping(&self) -> Stopping {
        self.stopping.clone()
    }
}

struct Prepared<T: Real> {
    solver: Box<dyn PreparedSolver<T>>,
    stopping: Stopping,
}

impl<T: Real> PreparedSolver<T> for Prepared<T> {
    fn solve(
        &self,
        target: &[T],
        warm_start: Option<&Solution<T>>,
    ) -> Result<Solution<T>, SolverError> {
        self.solver.solve_within(target, warm_start, &self.stopping.start())?.finished()
    }

    fn solve_within(
        &self,
        target: &[T],
        warm_start: Option<&Solution<T>>,
        budget: &Budget,
    ) -> Result<Solution<T>, SolverError> {
        self.solver.solve_within(target, warm_start, &budget.and(&self.stopping.start()))
    }
}

impl<T: Real> fmt::Debug for Limited<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limited")
            .field("solver", &self.name())
            .field("stopping", &self.stopping)
            .finish()
    }
}
