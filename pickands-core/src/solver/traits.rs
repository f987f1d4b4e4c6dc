use alloc::{boxed::Box, sync::Arc};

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
}
