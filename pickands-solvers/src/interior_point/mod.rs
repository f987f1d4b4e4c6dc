//! A primal-dual interior-point method on the normal equations.

mod cones;
mod factor;
mod form;
mod newton;
mod path;
mod point;

use alloc::{boxed::Box, sync::Arc};

use pickands_core::solver::{
    Budget, PreparedSolver, Problem, ProjectionSolver, Solution, SolverError, Status, Stop,
};
use pickands_core::{Real, limits};

use crate::named::Solver;
use crate::reduced::Reduced;
use crate::termination::TerminationCheck;
use form::Form;
use path::{Ending, Path};
use point::Point;

const NAME: &str = Solver::InteriorPoint.name();
/// Up to this size, a dominance block has no more facets than it would have lifted rows.
const LISTED_SIZE: usize = 2;

/// A primal-dual interior-point method that works with blocks as they are: the fast path for all
/// but small Bernstein problems.
///
/// It takes every kind of constraint, and works in `f64` whatever the problem's type. An
/// iteration costs about one Cholesky factorisation of D, and a few dozen are enough.
///
/// ```
/// use std::sync::Arc;
/// use pickands_core::{BernsteinSieve, DependenceFunction, Projector};
/// use pickands_solvers::InteriorPoint;
///
/// let projector = Projector::new(Arc::new(BernsteinSieve::new(2, 13)?), &InteriorPoint::default())?;
/// let complete: Vec<f64> = projector.design().iter().map(|w: &[f64]| w[0].max(w[1])).collect();
/// let fit = projector.project_values(&complete, None)?;
/// assert!((fit.function.extremal_coefficient() - 1.2255859375).abs() < 1e-7);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InteriorPoint {
    max_iterations: Option<usize>,
}

impl InteriorPoint {
    /// Caps the number of Newton steps. The default is 200.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self { max_iterations: Some(max_iterations) }
    }
}

impl<T: Real> ProjectionSolver<T> for InteriorPoint {
    fn name(&self) -> &str {
        NAME
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let constraints = problem.constraints();
        let sides = constraints.blocks().iter().map(|block| block.entries().len());
        let entries = sides
            .chain([constraints.equalities().len()])
            .fold(0, |sum: usize, side| sum.saturating_add(side.saturating_mul(side)));
        if entries > limits::MAX_MATRIX_ENTRIES {
            return Err(
                Solver::InteriorPoint.refusal("has no room for blocks or equalities of this size")
            );
        }
        let reduced = Reduced::new(problem, LISTED_SIZE);
        reduced.check_convexity()?;
        let form = Form::new(&reduced);
        Ok(Box::new(Prepared { reduced, form, max_iterations: self.max_iterations }))
    }
}

struct Prepared<T: Real> {
    reduced: Reduced<T, f64>,
    form: Form,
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
        warm_start: Option<&Solution<T>>,
        budget: &Budget,
    ) -> Result<Solution<T>, SolverError> {
        let linear_term = self.reduced.linear_term(target)?;
        // An earlier solution says nothing of the variables that lifting adds.
        let near = warm_start
            .filter(|earlier| earlier.x.len() == self.reduced.places.len())
            .filter(|_| self.form.lifted.is_empty())
            .map(|earlier| self.reduced.free_part(&earlier.x));
        let budget = budget.capped(self.max_iterations, 200);
        let termination = TerminationCheck { problem: &self.reduced.problem, target, budget };
        let candidate = |point: &Point, iterations| {
            let multipliers = self.form.multipliers(&self.reduced, &point.y, &point.z);
            self.reduced.candidate(NAME, &point.v, multipliers, iterations)
        };
        let mut is_enough =
            |point: &Point, estimate| termination.early(estimate, || candidate(point, 0)).is_some();
        let path = Path::new(&self.form, &linear_term);
        let (best, iterations, ending) =
            path.follow(near.as_deref(), &termination.budget, &mut is_enough);
        let solution = || termination.last(candidate(&best, iterations), None);
        match ending {
            Ending::Finished => solution(),
            Ending::Infeasible => Err(SolverError::Infeasible),
            Ending::Stopped(Stop::Cancelled, _) => Err(SolverError::Cancelled),
            Ending::Stopped(stop, last) => match solution() {
                Ok(solution) if solution.status == Status::Optimal => Ok(solution),
                _ => termination.last(candidate(&last, iterations), Some(stop)),
            },
        }
    }
}
