use alloc::vec::Vec;

use super::kkt::{Multipliers, Residuals};
use super::{problem::Problem, receipt::Receipt};
use crate::{Real, solver_error::SolverError};

/// How well a [`Solution`] meets the optimality conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Every residual is within the square root of the float type's epsilon: 1.5e-8 for `f64`.
    Optimal,
    /// Every residual is within the cube root of epsilon: 6e-6 for `f64`.
    ReducedAccuracy,
}

impl Status {
    /// `optimal` or `reduced-accuracy`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::ReducedAccuracy => "reduced-accuracy",
        }
    }

    fn earned<T: Real>(solver: &'static str, residual: T) -> Result<Self, SolverError> {
        match residual {
            _ if residual <= T::epsilon().sqrt() => Ok(Self::Optimal),
            _ if residual <= T::epsilon().cbrt() => Ok(Self::ReducedAccuracy),
            _ => Err(SolverError::Inaccurate { solver, residual: residual.as_f64() }),
        }
    }
}

/// A minimiser whose optimality has been checked, with how it was found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution<T: Real = f64> {
    /// The name of the method.
    pub solver: &'static str,
    /// The minimiser.
    pub x: Vec<T>,
    /// Its multipliers.
    pub multipliers: Multipliers<T>,
    /// x'Dx/2 - a'x.
    pub objective: T,
    /// The residuals of the problem as posed, with no ridge.
    pub residuals: Residuals<T>,
    /// What the residuals amount to.
    pub status: Status,
    /// The method's count of its steps.
    pub iterations: usize,
    /// What the method added to the diagonal of a numerically singular D; 0 if nothing.
    pub ridge: T,
    receipt: Receipt<T>,
}

impl<T: Real> Solution<T> {
    /// Checks a candidate against the Karush-Kuhn-Tucker conditions. The multiplier of a fixed
    /// variable follows from the others, and is filled in here.
    ///
    /// # Errors
    /// [`SolverError::Inaccurate`] if the residuals are too large for any [`Status`], or an error
    /// for a slice of the wrong length.
    pub fn checked(
        solver: &'static str,
        problem: &Problem<T>,
        target: &[T],
        x: Vec<T>,
        mut multipliers: Multipliers<T>,
        iterations: usize,
    ) -> Result<Self, SolverError> {
        let mut receipt = Receipt::default();
        let (objective, residuals) = receipt.assess(problem, target, &x, &mut multipliers)?;
        let status = Status::earned(solver, residuals.largest())?;
        Ok(Self {
            solver,
            x,
            multipliers,
            objective,
            residuals,
            status,
            iterations,
            ridge: T::zero(),
            receipt,
        })
    }

    /// Checks what a solver returned. The objective, residuals and status become those that the
    /// point and its multipliers have for this problem and target, whatever the solver claimed.
    pub(crate) fn verified(
        mut self,
        problem: &Problem<T>,
        target: &[T],
    ) -> Result<Self, SolverError> {
        let mut receipt = core::mem::take(&mut self.receipt);
        (self.objective, self.residuals) =
            receipt.assess(problem, target, &self.x, &mut self.multipliers)?;
        self.status = Status::earned(self.solver, self.residuals.largest())?;
        Ok(self)
    }
}
