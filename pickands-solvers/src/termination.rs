//! How every back end turns its last point into an answer.

use pickands_core::Real;
use pickands_core::solver::{Budget, Candidate, Problem, Solution, SolverError, Stop};

/// Judges the candidates of one solve.
pub struct TerminationCheck<'a, T: Real> {
    pub problem: &'a Problem<T>,
    pub target: &'a [T],
    pub budget: Budget,
}

impl<T: Real> TerminationCheck<'_, T> {
    /// The solution, if the caller set a tolerance and the candidate meets it. A check is dear,
    /// so the candidate is made only if the method's own `estimate` of its residual meets it.
    pub fn early(
        &self,
        estimate: f64,
        candidate: impl FnOnce() -> Candidate<T>,
    ) -> Option<Solution<T>> {
        let tolerance = self.budget.tolerance().filter(|&tolerance| estimate <= tolerance)?;
        let solution = self.last(candidate(), None).ok()?;
        (solution.residuals.largest().as_f64() <= tolerance).then_some(solution)
    }

    /// The answer of a run that has ended by itself, or for the reason `stop`.
    pub fn last(
        &self,
        candidate: Candidate<T>,
        stop: Option<Stop>,
    ) -> Result<Solution<T>, SolverError> {
        match stop {
            Some(stop) => candidate.stopped(self.problem, self.target, stop),
            None => candidate.converged(self.problem, self.target, self.budget.tolerance()),
        }
    }
}
