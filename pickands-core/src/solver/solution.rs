use alloc::vec::Vec;

use super::kkt::{Multipliers, Residuals};
use super::{kkt_cache::KktCache, problem::Problem, stopping::Stop};
use crate::{Real, solver_error::SolverError};

/// How well a [`Solution`] meets the optimality conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Status {
    /// Every residual is within the square root of the float type's epsilon: 1.5e-8 for `f64`.
    Optimal,
    /// Every residual is within the cube root of epsilon: 6e-6 for `f64`.
    ReducedAccuracy,
    /// Not optimal, but every residual is within the tolerance that the caller set.
    WithinTolerance,
    /// No solution: the last iterate of a run that met its iteration cap.
    IterationLimit,
    /// No solution: the last iterate of a run that met its time limit.
    TimeLimit,
}

impl Status {
    /// `optimal`, `reduced-accuracy`, `within-tolerance`, `iteration-limit` or `time-limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::ReducedAccuracy => "reduced-accuracy",
            Self::WithinTolerance => "within-tolerance",
            Self::IterationLimit => "iteration-limit",
            Self::TimeLimit => "time-limit",
        }
    }

    /// Whether the run converged, and was not cut short by a limit.
    pub fn is_finished(self) -> bool {
        !matches!(self, Self::IterationLimit | Self::TimeLimit)
    }
}

/// A point whose optimality has been checked, with how it was found.
///
/// Serde writes one but reads none: read `x` and the multipliers, and [check](Self::checked) them.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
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
    #[cfg_attr(feature = "serde", serde(skip))]
    kkt_cache: KktCache<T>,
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
        multipliers: Multipliers<T>,
        iterations: usize,
    ) -> Result<Self, SolverError> {
        Candidate { solver, x, multipliers, iterations }.converged(problem, target, None)
    }

    /// Checks what a solver returned, as every projector does. The objective, residuals and
    /// status become those that the point and its multipliers have for this problem and target,
    /// whatever was claimed. The mark of a run that was cut short stays.
    ///
    /// # Errors
    /// As for [`Candidate::converged`].
    pub fn verified(
        mut self,
        problem: &Problem<T>,
        target: &[T],
        tolerance: Option<f64>,
    ) -> Result<Self, SolverError> {
        let mut kkt_cache = core::mem::take(&mut self.kkt_cache);
        (self.objective, self.residuals) =
            kkt_cache.assess(problem, target, &self.x, &mut self.multipliers)?;
        if self.status.is_finished() { self.graded(tolerance) } else { Ok(self) }
    }

    /// Passes on a solution, but not the last iterate of a run that was cut short.
    ///
    /// # Errors
    /// [`SolverError::IterationLimit`] or [`SolverError::TimeLimit`].
    pub fn finished(self) -> Result<Self, SolverError> {
        let Self { solver, iterations, .. } = self;
        match self.status {
            Status::IterationLimit => Err(SolverError::IterationLimit { solver, iterations }),
            Status::TimeLimit => Err(SolverError::TimeLimit { solver, iterations }),
            _ => Ok(self),
        }
    }

    fn graded(self, tolerance: Option<f64>) -> Result<Self, SolverError> {
        let residual = self.residuals.largest();
        let status = if residual <= T::epsilon().sqrt() {
            Status::Optimal
        } else if tolerance.is_some_and(|tolerance| residual.as_f64() <= tolerance) {
            Status::WithinTolerance
        } else if residual <= T::epsilon().cbrt() {
            Status::ReducedAccuracy
        } else {
            return Err(SolverError::Inaccurate {
                solver: self.solver,
                residual: residual.as_f64(),
            });
        };
        Ok(Self { status, ..self })
    }
}

/// Where a method stands, not yet checked.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Candidate<T: Real = f64> {
    /// The name of the method.
    pub solver: &'static str,
    /// The point.
    pub x: Vec<T>,
    /// Its multipliers.
    pub multipliers: Multipliers<T>,
    /// The method's count of its steps.
    pub iterations: usize,
}

impl<T: Real> Candidate<T> {
    /// The candidate with these fields.
    pub fn new(
        solver: &'static str,
        x: Vec<T>,
        multipliers: Multipliers<T>,
        iterations: usize,
    ) -> Self {
        Self { solver, x, multipliers, iterations }
    }

    /// As [`Solution::checked`], but residuals within `tolerance` pass too.
    ///
    /// # Errors
    /// [`SolverError::Inaccurate`] if the residuals are too large, or an error for a slice of the
    /// wrong length.
    pub fn converged(
        self,
        problem: &Problem<T>,
        target: &[T],
        tolerance: Option<f64>,
    ) -> Result<Solution<T>, SolverError> {
        self.measured(problem, target, Status::Optimal)?.graded(tolerance)
    }

    /// The last iterate of a run that was cut short, with its residuals and the reason.
    ///
    /// # Errors
    /// [`SolverError::Cancelled`] if that was the reason; the limit's error if the point is not
    /// finite; or an error for a slice of the wrong length.
    pub fn stopped(
        self,
        problem: &Problem<T>,
        target: &[T],
        stop: Stop,
    ) -> Result<Solution<T>, SolverError> {
        let status = match stop {
            Stop::IterationLimit => Status::IterationLimit,
            Stop::TimeLimit => Status::TimeLimit,
            Stop::Cancelled => return Err(SolverError::Cancelled),
        };
        let iterate = self.measured(problem, target, status)?;
        if iterate.x.iter().all(|x| x.is_finite()) { Ok(iterate) } else { iterate.finished() }
    }

    fn measured(
        self,
        problem: &Problem<T>,
        target: &[T],
        status: Status,
    ) -> Result<Solution<T>, SolverError> {
        let Self { solver, x, mut multipliers, iterations } = self;
        let mut kkt_cache = KktCache::default();
        let (objective, residuals) = kkt_cache.assess(problem, target, &x, &mut multipliers)?;
        let ridge = T::zero();
        Ok(Solution {
            solver,
            x,
            multipliers,
            objective,
            residuals,
            status,
            iterations,
            ridge,
            kkt_cache,
        })
    }
}
