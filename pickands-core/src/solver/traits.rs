use alloc::{boxed::Box, sync::Arc};

use super::stopping::{Budget, Stop, Stopping};
use super::{problem::Problem, solution::Solution};
use crate::{Real, solver_error::SolverError};

/// A method for solving a [`Problem`].
pub trait ProjectionSolver<T: Real = f64>: Send + Sync {
    /// Its name in studies, such as `interior-point`.
    fn name(&self) -> &str;

    /// Does all the work that does not depend on the target, once for many solves.
    ///
    /// # Errors
    /// [`SolverError::Unsupported`] if the problem is of a kind that this method does not take.
    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError>;

    /// The rules that its solves are under, for records to name. A projector takes an answer of
    /// less than [reduced accuracy](super::Status::ReducedAccuracy) only within this tolerance.
    fn stopping(&self) -> Stopping {
        Stopping::default()
    }
}

/// A solver that holds one [`Problem`], ready for any target, from any thread.
pub trait PreparedSolver<T: Real = f64>: Send + Sync {
    /// Solves the problem for `target`. `warm_start` is a solution of the same problem for a
    /// nearby target, which a method is free to ignore.
    ///
    /// # Errors
    /// If the target is not valid, or no solution was reached.
    fn solve(
        &self,
        target: &[T],
        warm_start: Option<&Solution<T>>,
    ) -> Result<Solution<T>, SolverError>;

    /// Solves within a budget. A run that meets its iteration cap or time limit gives its last
    /// iterate, with a [`Status`](super::Status) that says so.
    ///
    /// The default heeds only a cancellation that comes before the solve.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), or if the solve is cancelled.
    fn solve_within(
        &self,
        target: &[T],
        warm_start: Option<&Solution<T>>,
        budget: &Budget,
    ) -> Result<Solution<T>, SolverError> {
        match budget.stop(0) {
            Some(Stop::Cancelled) => Err(SolverError::Cancelled),
            _ => self.solve(target, warm_start),
        }
    }
}
