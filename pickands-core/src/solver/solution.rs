use alloc::{string::String, vec::Vec};

use super::{Multipliers, Problem, Residuals};
use crate::Real;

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
}

impl<T: Real> Solution<T> {
    /// Checks a candidate against the Karush-Kuhn-Tucker conditions. It is the only way to make
    /// a `Solution`, so no solver can pass off a wrong answer. The multiplier of a fixed variable
    /// follows from the others, and is filled in here.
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
        let (objective, residuals) = problem.assess(target, &x, &mut multipliers)?;
        let status = match residuals.largest() {
            residual if residual <= T::epsilon().sqrt() => Status::Optimal,
            residual if residual <= T::epsilon().cbrt() => Status::ReducedAccuracy,
            residual => {
                return Err(SolverError::Inaccurate { solver, residual: residual.as_f64() });
            }
        };
        Ok(Self {
            solver,
            x,
            multipliers,
            objective,
            residuals,
            status,
            iterations,
            ridge: T::zero(),
        })
    }
}

/// Why a solver gave no solution.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolverError {
    /// No point meets all the constraints.
    #[error("the constraints contradict each other: the problem is infeasible")]
    Infeasible,
    /// The method ran out of steps.
    #[error("the {solver} solver did not converge in {iterations} iterations")]
    IterationLimit {
        /// The method.
        solver: &'static str,
        /// The steps that it took.
        iterations: usize,
    },
    /// The method stopped at a point that is not optimal.
    #[error("the {solver} solver stopped short of the optimum, with a residual of {residual:.1e}")]
    Inaccurate {
        /// The method.
        solver: &'static str,
        /// The largest of the [`Residuals`].
        residual: f64,
    },
    /// The method does not take this kind of problem.
    #[error("the {solver} solver {reason}")]
    Unsupported {
        /// The method.
        solver: &'static str,
        /// What it cannot do, and which methods can.
        reason: String,
    },
    /// D has a negative eigenvalue.
    #[error("the objective is not convex")]
    NotConvex,
    /// A value of the target is NaN or infinite.
    #[error("value {} of the target is not finite", index + 1)]
    NotFinite {
        /// Its position.
        index: usize,
    },
    /// A slice has the wrong length.
    #[error("expected {expected} {what}, found {found}")]
    WrongLength {
        /// What was counted.
        what: &'static str,
        /// The length needed.
        expected: usize,
        /// The length given.
        found: usize,
    },
}
