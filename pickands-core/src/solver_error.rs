use alloc::string::String;

/// Why a solver gave no solution.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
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
        /// The largest of the [`Residuals`](crate::solver::Residuals).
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
    /// The method ran out of time.
    #[error(
        "the {solver} solver did not converge within its time limit, in {iterations} iterations"
    )]
    TimeLimit {
        /// The method.
        solver: &'static str,
        /// The steps that it took.
        iterations: usize,
    },
    /// The caller [cancelled](crate::solver::Stopping::with_cancel) the solve.
    #[error("the solve was cancelled")]
    Cancelled,
    /// The library behind the method reported an error.
    #[error("the {solver} solver failed: {cause}")]
    Failed {
        /// The method.
        solver: &'static str,
        /// What the library said.
        cause: String,
    },
}
