//! The way in for a solver from outside: it solves a listed problem, and the rest is done here.

mod relaxation;
mod solver;

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use pickands_core::Real;
use pickands_core::solver::{
    Budget, Candidate, Listed, Multipliers, PreparedSolver, Problem, ProjectionSolver, Solution,
    SolverError, Status, Stop,
};

use crate::reduced::Reduced;
use crate::termination::TerminationCheck;
use relaxation::Relaxation;
pub use solver::{Cones, Iterate, ListedSolver};

const MAX_ROUNDS: usize = 200;
/// After this many rounds that do not lower the least residual, more cuts will not.
const IDLE_ROUNDS: usize = 8;
/// A block that is missed by less than this gets no more cuts.
const NEGLIGIBLE: f64 = 1e-10;
/// A solver that is asked for all that it can do may go on until rounding spoils its iterate, as
/// where no feasible point is inside the cones. It is then asked for these.
const MODEST_TOLERANCES: [f64; 3] = [1e-10, 1e-8, 1e-6];

/// A [`ListedSolver`] as a solver of every sieve, in `f32` and `f64`.
///
/// It scales the objective to unit curvature, takes the multipliers back and checks the answer.
/// Where the solver lacks a block's cone it solves again, with more cuts, until the block holds;
/// iterations are summed over those rounds.
#[derive(Debug, Default)]
pub struct FromListed<S>(Arc<S>);

impl<S: ListedSolver> FromListed<S> {
    /// Wraps `solver`.
    pub fn new(solver: S) -> Self {
        Self(Arc::new(solver))
    }
}

impl<S> Clone for FromListed<S> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: Real, S: ListedSolver> ProjectionSolver<T> for FromListed<S> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let reduced = Reduced::<T, f64>::new(Arc::clone(&problem), 1);
        reduced.check_convexity()?;
        let length =
            problem.design().map_or(problem.constraints().variables(), |design| design.rows());
        let mut listed = problem.listed(&vec![T::zero(); length], self.0.bounds())?;
        listed.hessian.values.iter_mut().for_each(|value| *value /= reduced.curvature);
        Ok(Box::new(Prepared {
            solver: self.0.clone(),
            problem,
            listed,
            curvature: reduced.curvature,
        }))
    }
}

struct Prepared<T: Real> {
    solver: Arc<dyn ListedSolver>,
    problem: Arc<Problem<T>>,
    listed: Listed,
    curvature: f64,
}

impl<T: Real> PreparedSolver<T> for Prepared<T> {
    fn solve(
        &self,
        target: &[T],
        warm_start: Option<&Solution<T>>,
    ) -> Result<Solution<T>, SolverError> {
        self.solve_within(target, warm_start, &Budget::default())?.finished()
    }

    fn solve_within(
        &self,
        target: &[T],
        _: Option<&Solution<T>>,
        budget: &Budget,
    ) -> Result<Solution<T>, SolverError> {
        let mut listed = self.listed.clone();
        let linear_term = self.problem.linear_term(target)?;
        listed.linear = linear_term.iter().map(|a| -a.as_f64() / self.curvature).collect();
        let termination =
            TerminationCheck { problem: &self.problem, target, budget: budget.clone() };
        let mut relaxation = Relaxation::new(self.problem.constraints(), self.solver.cones());
        let (mut iterations, mut tolerance, mut idle) = (0, budget.tolerance(), 0);
        let mut best =
            Err(SolverError::Inaccurate { solver: self.solver.name(), residual: f64::INFINITY });
        let mut modest = MODEST_TOLERANCES.into_iter();
        for _ in 0..MAX_ROUNDS {
            let found =
                self.round(&mut listed, &mut relaxation, &budget.for_round(iterations, tolerance));
            let (x, mut candidate) = found?;
            iterations = iterations.saturating_add(candidate.iterations);
            candidate.iterations = iterations;
            let outcome = termination.last(candidate.clone(), None);
            let residual = residual_of(&outcome);
            let is_enough = budget.tolerance().is_some_and(|tolerance| residual <= tolerance);
            let is_optimal = outcome.as_ref().is_ok_and(|found| found.status == Status::Optimal);
            match budget.stop(iterations) {
                Some(Stop::Cancelled) => return Err(SolverError::Cancelled),
                stop if is_enough || (is_optimal && stop.is_some()) => return outcome,
                Some(stop) => return termination.last(candidate, Some(stop)),
                None => {}
            }
            idle = if residual < 0.9 * residual_of(&best) { 0 } else { idle + 1 };
            if residual < residual_of(&best) {
                best = outcome;
            }
            let has_cut = relaxation.cut_off(&x, NEGLIGIBLE.max(T::epsilon().as_f64()));
            // The solver's own measure of error is not ours, so it may have to do better.
            if budget.tolerance().is_some() && tolerance.is_some() && (!has_cut || idle > 0) {
                tolerance = tolerance.map(|old| old / 100.0).filter(|&new| new > 1e-12);
            } else if !has_cut && best.is_err() && budget.tolerance().is_none() {
                let Some(next) = modest.next() else { break };
                tolerance = Some(next);
            } else if !has_cut || idle >= IDLE_ROUNDS || (is_optimal && idle > 0) {
                break;
            }
        }
        let mut solution = best?;
        solution.iterations = iterations;
        Ok(solution)
    }
}

impl<T: Real> Prepared<T> {
    /// Solves under the present cuts. The point comes in `f64` too.
    fn round(
        &self,
        listed: &mut Listed,
        relaxation: &mut Relaxation<T>,
        budget: &Budget,
    ) -> Result<(Vec<f64>, Candidate<T>), SolverError> {
        let (solver, bounds) = (self.solver.name(), self.solver.bounds());
        let constraints = relaxation
            .constraints()
            .map_err(|error| SolverError::Failed { solver, cause: alloc::format!("{error}") })?;
        listed.constrain(&constraints, bounds);
        let Iterate { mut x, mut multipliers, iterations } = self.solver.solve(listed, budget)?;
        if x.len() != listed.linear.len() {
            let (expected, found) = (listed.linear.len(), x.len());
            return Err(SolverError::WrongLength { what: "variables", expected, found });
        }
        x.truncate(constraints.variables());
        multipliers.iter_mut().for_each(|multiplier| *multiplier *= self.curvature);
        let multipliers =
            relaxation.gather(Multipliers::from_listed(&constraints, bounds, &multipliers)?);
        let point = x.iter().map(|&x| T::of(x)).collect();
        Ok((x, Candidate::new(solver, point, multipliers, iterations)))
    }
}

fn residual_of<T: Real>(outcome: &Result<Solution<T>, SolverError>) -> f64 {
    match outcome {
        Ok(solution) => solution.residuals.largest().as_f64(),
        Err(SolverError::Inaccurate { residual, .. }) => *residual,
        Err(_) => f64::INFINITY,
    }
}
