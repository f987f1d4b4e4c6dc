//! The method of multipliers.

use alloc::{boxed::Box, rc::Rc, string::ToString, sync::Arc, vec};

use pickands_core::Real;
use pickands_core::internal::add_scaled;
use pickands_core::solver::{Budget, PreparedSolver, Problem, Solution, SolverError, Status};

use super::form::Form;
use super::local::Local;
use super::subproblem::{Minimiser, minimise};
use crate::dense::largest;
use crate::reduced::Reduced;
use crate::termination::TerminationCheck;

/// Up to this size, a dominance block's facets are few enough to list.
const LISTED_SIZE: usize = 2;
const TOLERANCE: f64 = 1e-11;
const FIRST_PENALTY: f64 = 1e-2;
/// Multipliers carry the rounding of x times the penalty, so it passes this only if rounds stall.
const CALM_PENALTY: f64 = 1e6;
const LARGEST_PENALTY: f64 = 1e16;
const RUNS_A_ROUND: usize = 40;
/// After this many rounds that do not lower the least error, rounding is all that is left.
const IDLE_ROUNDS: usize = 20;

pub fn prepare<T: Real>(
    name: &'static str,
    minimiser: Box<Minimiser>,
    max_iterations: Option<usize>,
    problem: Arc<Problem<T>>,
) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
    let reduced = Reduced::new(problem, LISTED_SIZE);
    reduced.check_convexity()?;
    Ok(Box::new(Prepared {
        name,
        minimiser,
        form: Arc::new(Form::new(&reduced)),
        reduced,
        max_iterations,
    }))
}

struct Prepared<T: Real> {
    name: &'static str,
    minimiser: Box<Minimiser>,
    reduced: Reduced<T, f64>,
    form: Arc<Form>,
    max_iterations: Option<usize>,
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
        let Self { name, reduced, form, .. } = self;
        let linear_term = reduced.linear_term(target)?;
        let budget = budget.capped(self.max_iterations, 20_000);
        let termination = TerminationCheck { problem: &reduced.problem, target, budget };
        let candidate = |x: &[f64], multipliers: &[f64], iterations| {
            reduced.candidate(name, x, form.multipliers(reduced, multipliers), iterations)
        };
        let failure = |cause| SolverError::Failed { solver: name, cause };

        let mut x = reduced.interior_point().unwrap_or_else(|| vec![0.0; reduced.free.len()]);
        let (mut multipliers, stay) = (vec![0.0; form.rows.len()], vec![0.0; x.len()]);
        let (mut penalty, mut iterations, mut last_error) = (FIRST_PENALTY, 0, f64::INFINITY);
        let (mut idle, mut least_error, mut complaint) = (0, f64::INFINITY, None);
        let mut best: Option<Solution<T>> = None;
        while idle < IDLE_ROUNDS {
            let near =
                |x: &[f64]| Rc::new(Local::new(form, &linear_term, x, &multipliers, penalty));
            let (mut local, size) = (near(&x), largest(&x).max(1.0));
            for _ in 0..RUNS_A_ROUND {
                if let Some(stop) = termination.budget.stop(iterations) {
                    let last = candidate(&x, &local.multipliers_after(&stay), iterations);
                    return termination.last(last, Some(stop));
                }
                let run = minimise(
                    &*self.minimiser,
                    &local,
                    0.1 * TOLERANCE * size,
                    &termination.budget,
                    iterations,
                )
                .map_err(|error| failure(error.to_string()))?;
                iterations += run.iterations.max(1);
                complaint = run.complaint;
                let Some(step) = run.step else { break };
                add_scaled(&mut x, 1.0, &step);
                local = near(&x);
                if largest(&step) <= 4.0 * f64::EPSILON * size {
                    break;
                }
            }
            let mut change = local.multipliers_after(&stay);
            let updated = change.clone();
            add_scaled(&mut change, -1.0, &multipliers);
            multipliers = updated;
            let error = largest(&change) / penalty / size;
            if let Some(solution) =
                termination.early(error, || candidate(&x, &multipliers, iterations))
            {
                return Ok(solution);
            }
            let (is_feasible, has_stalled) = (!(error > TOLERANCE), error > 0.5 * last_error);
            if is_feasible && penalty <= CALM_PENALTY {
                break;
            }
            if error > 0.1 * last_error && form.is_refuted_by(change) {
                return Err(SolverError::Infeasible);
            }
            if penalty < CALM_PENALTY {
                penalty *= if error > 0.1 * last_error { 10.0 } else { 1.0 };
            } else if is_feasible || has_stalled {
                match termination.last(candidate(&x, &multipliers, iterations), None) {
                    Ok(solution) if solution.status == Status::Optimal => return Ok(solution),
                    found => best = better(best, found.ok()),
                }
                penalty =
                    if is_feasible { CALM_PENALTY } else { LARGEST_PENALTY.min(10.0 * penalty) };
            }
            idle = if error < 0.999 * least_error { 0 } else { idle + 1 };
            (last_error, least_error) = (error, least_error.min(error));
        }
        let last = termination.last(candidate(&x, &multipliers, iterations), None);
        let Some(mut solution) = better(best, last.clone().ok()) else {
            return last.map_err(|error| complaint.map_or(error, failure));
        };
        solution.iterations = iterations;
        Ok(solution)
    }
}

fn better<T: Real>(a: Option<Solution<T>>, b: Option<Solution<T>>) -> Option<Solution<T>> {
    a.into_iter()
        .chain(b)
        .reduce(|a, b| if b.residuals.largest() < a.residuals.largest() { b } else { a })
}
