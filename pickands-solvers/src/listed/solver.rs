use alloc::vec::Vec;

use pickands_core::solver::{Bounds, Budget, Listed, SolverError};

/// The cones that a [`ListedSolver`] takes. Cuts stand in for the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cones {
    /// Equalities and inequalities.
    Linear,
    /// Those, and second-order cones.
    SecondOrder,
    /// Those, and semi-definite cones.
    Semidefinite,
}

/// A solver of [`Listed`] problems. [`FromListed`](crate::FromListed) makes it a solver of every sieve.
pub trait ListedSolver: Send + Sync + 'static {
    /// Its name in reports.
    fn name(&self) -> &'static str;

    /// The cones that it takes.
    fn cones(&self) -> Cones;

    /// Where it wants the bounds.
    fn bounds(&self) -> Bounds {
        Bounds::AsRows
    }

    /// Solves a convex problem, or gives its last iterate when the budget is spent. Without a
    /// tolerance it should be as accurate as it can: `optimal` takes residuals of 1e-8.
    ///
    /// # Errors
    /// [`SolverError::Infeasible`], or [`SolverError::Failed`] with the library's own error.
    fn solve(&self, listed: &Listed, budget: &Budget) -> Result<Iterate, SolverError>;
}

/// Where a [`ListedSolver`] ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Iterate {
    /// A value for each listed variable.
    pub x: Vec<f64>,
    /// One for each row and then, if the bounds are [apart](Bounds::Apart), for each variable.
    pub multipliers: Vec<f64>,
    /// The steps taken.
    pub iterations: usize,
}

impl Iterate {
    /// The iterate with these fields.
    pub fn new(x: Vec<f64>, multipliers: Vec<f64>, iterations: usize) -> Self {
        Self { x, multipliers, iterations }
    }
}
