//! Non-negative least squares with equalities.

mod passive;
mod square;
mod stacked;

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use pickands_core::Real;
use pickands_core::internal::{add_scaled, dot_columns};
use pickands_core::solver::{
    Budget, Candidate, DesignMatrix, Multipliers, PreparedSolver, Problem, ProjectionSolver,
    Solution, SolverError, Status,
};

use crate::dense::{Columns, largest, norm};
use crate::named::Solver;
use crate::termination::TerminationCheck;
use passive::PassiveSet;
use square::Square;
use stacked::Stacked;

const NAME: &str = Solver::Nnls.name();
/// How many columns are set aside to work among after each pass over the whole design.
const CANDIDATES: usize = 48;
/// How many passes in a row may fail to make progress before the point is taken as it is.
const PATIENCE: usize = 4;

/// Lawson and Hanson's active-set method for non-negative least squares, with exact equalities.
///
/// It is the method for the spectral sieve, whose matrix is rank deficient and whose solution is
/// sparse. It takes least-squares problems whose only constraints are x >= 0 and equalities.
///
/// ```
/// use std::sync::Arc;
/// use pickands_core::{DependenceFunction, Projector, SpectralSieve};
/// use pickands_solvers::Nnls;
///
/// let sieve = SpectralSieve::new(&SpectralSieve::fixed_atoms(3)?, 0.0)?;
/// let projector = Projector::new(Arc::new(sieve), &Nnls::default())?;
/// let complete: Vec<f64> = projector.design().iter().map(|w: &[f64]| w[0].max(w[1]).max(w[2])).collect();
/// let fit = projector.project_values(&complete, None)?;
/// assert!((fit.function.extremal_coefficient() - 1.0).abs() < 1e-9);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Nnls {
    max_iterations: Option<usize>,
}

impl Nnls {
    /// Caps the number of columns taken in and of passes over the design, together. The default
    /// is 1,000 and 30 for each variable.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self { max_iterations: Some(max_iterations) }
    }

    /// The design of a problem that this method takes.
    pub(crate) fn design_of<T: Real>(
        problem: &Problem<T>,
    ) -> Result<&DesignMatrix<T>, SolverError> {
        let constraints = problem.constraints();
        let is_orthant = constraints.lower().iter().all(|&lower| lower == T::zero())
            && constraints.upper().iter().all(|upper| upper.is_infinite())
            && constraints.inequalities().is_empty()
            && constraints.blocks().is_empty();
        problem.design().filter(|_| is_orthant).ok_or_else(|| {
            Solver::Nnls.refusal(
                "takes only least squares under x >= 0 and equalities, as in the spectral sieve",
            )
        })
    }
}

impl<T: Real> ProjectionSolver<T> for Nnls {
    fn name(&self) -> &str {
        NAME
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let prepared = |problem: Arc<Problem<T>>| -> Result<_, SolverError> {
            let stacked = Stacked::new(&problem, Self::design_of(&problem)?);
            Ok(Prepared { problem, stacked, max_iterations: self.max_iterations })
        };
        let Some((square, short)) = Square::of(&problem, Self::design_of(&problem)?) else {
            return Ok(Box::new(prepared(problem)?));
        };
        Ok(Box::new(Tall { square, short: prepared(Arc::new(short))?, whole: prepared(problem)? }))
    }
}

struct Prepared<T: Real> {
    problem: Arc<Problem<T>>,
    stacked: Stacked<T>,
    max_iterations: Option<usize>,
}

/// Solves the square problem, and the whole one only if that answer is not optimal for it.
struct Tall<T: Real> {
    square: Square<T>,
    short: Prepared<T>,
    whole: Prepared<T>,
}

impl<T: Real> PreparedSolver<T> for Tall<T> {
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
        let problem = &self.whole.problem;
        let short = self.short.solve_within(&self.square.target(problem, target)?, None, budget);
        let judged = short.and_then(|Solution { x, multipliers, iterations, .. }| {
            let candidate = Candidate::new(NAME, x, multipliers, iterations);
            candidate.converged(problem, target, budget.tolerance())
        });
        match judged {
            Ok(solution)
                if matches!(solution.status, Status::Optimal | Status::WithinTolerance) =>
            {
                Ok(solution)
            }
            _ => self.whole.solve_within(target, None, budget),
        }
    }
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
        self.problem.check_target(target)?;
        let (design, stacked) = (Nnls::design_of(&self.problem)?, &self.stacked);
        let stacked_target = [target, &stacked.bounds].concat();
        let rounding = T::epsilon() * norm(&stacked_target);
        let mut set = PassiveSet::new(&stacked_target);
        let mut columns = Columns::zeros(stacked_target.len(), CANDIDATES);
        let (mut iterations, mut idle, mut least_shortfall) = (0, 0, T::infinity());
        let budget = budget.capped(self.max_iterations, 1_000 + 30 * design.columns());
        let termination = TerminationCheck { problem: &self.problem, target, budget };
        let candidate = |set: &PassiveSet<T>, slopes: &[T], iterations| {
            Candidate::new(
                NAME,
                self.point(set),
                self.multipliers(set, slopes, target.len()),
                iterations,
            )
        };
        // No slope of the problem's own check is much more than this.
        let steep = largest(target).max(largest(self.problem.hessian_diagonal()).sqrt()).powi(2)
            * T::of_count(2 * target.len());
        loop {
            let slopes = stacked.slopes(design, &set.residual);
            if let Some(stop) = termination.budget.stop(iterations) {
                return termination.last(candidate(&set, &slopes, iterations), Some(stop));
            }
            iterations += 1;
            let estimate = slopes.iter().copied().fold(T::zero(), T::max) / steep;
            if let Some(solution) =
                termination.early(estimate.as_f64(), || candidate(&set, &slopes, iterations))
            {
                return Ok(solution);
            }
            let before = norm(&set.residual);
            let noise = T::epsilon() * T::of(4.0) * before + rounding / T::of(256.0);
            let chosen = self.steepest(&slopes, &set.members, noise);
            let mut shortfalls = stacked.shortfalls(&self.point(&set));
            let is_exact = norm(&shortfalls) <= T::of(16.0) * rounding;
            if (chosen.is_empty() && is_exact) || idle == PATIENCE {
                if !is_exact && stacked.is_refuted_by(&shortfalls) {
                    return Err(SolverError::Infeasible);
                }
                return termination.last(candidate(&set, &slopes, iterations), None);
            }
            stacked.gather(design, &chosen, &mut columns);
            self.work_among(
                &chosen,
                &columns,
                noise,
                &mut set,
                &mut iterations,
                &termination.budget,
            );
            let has_fallen = norm(&set.residual) < before * (T::one() - T::of(4.0) * T::epsilon());

            // The method of multipliers: aim each heavy row past its bound by what it lacks.
            shortfalls = stacked.shortfalls(&self.point(&set));
            let shortfall = norm(&shortfalls);
            let is_closer = shortfall < T::of(0.99) * least_shortfall;
            least_shortfall = if has_fallen { shortfall } else { shortfall.min(least_shortfall) };
            idle = if has_fallen || is_closer { 0 } else { idle + 1 };
            if shortfall > T::of(4.0) * rounding {
                add_scaled(&mut set.residual[target.len()..], T::one(), &shortfalls);
            }
            set.refresh();
            set.settle();
        }
    }
}

impl<T: Real> Prepared<T> {
    /// The columns outside the set that promise most, by ascending index.
    fn steepest(&self, slopes: &[T], members: &[usize], noise: T) -> Vec<usize> {
        let mut scores: Vec<T> =
            slopes.iter().zip(&self.stacked.lengths).map(|(&slope, &size)| slope / size).collect();
        members.iter().for_each(|&j| scores[j] = T::zero());
        let mut chosen: Vec<usize> = (0..scores.len()).filter(|&j| scores[j] > noise).collect();
        if chosen.len() > CANDIDATES {
            chosen.select_nth_unstable_by(CANDIDATES, |&a, &b| {
                scores[b].as_f64().total_cmp(&scores[a].as_f64()).then(a.cmp(&b))
            });
            chosen.truncate(CANDIDATES);
            chosen.sort_unstable();
        }
        chosen
    }

    /// Lawson and Hanson's steps, in which each of the `chosen` columns may enter once.
    fn work_among(
        &self,
        chosen: &[usize],
        columns: &Columns<T>,
        noise: T,
        set: &mut PassiveSet<T>,
        iterations: &mut usize,
        budget: &Budget,
    ) {
        let mut slopes = vec![T::zero(); chosen.len()];
        let mut waiting: Vec<usize> = (0..chosen.len()).collect();
        while budget.stop(*iterations).is_none() {
            dot_columns(&mut slopes, columns.span(0..chosen.len()), &set.residual);
            let mut best = (None, noise);
            for (place, &slot) in waiting.iter().enumerate() {
                let score = slopes[slot] / self.stacked.lengths[chosen[slot]];
                if score > best.1 {
                    best = (Some(place), score);
                }
            }
            let Some(place) = best.0 else { return };
            let slot = waiting.remove(place);
            if set.admit(chosen[slot], columns.column(slot)) {
                *iterations += 1;
                set.settle();
            }
        }
    }

    fn point(&self, set: &PassiveSet<T>) -> Vec<T> {
        let mut x = vec![T::zero(); self.stacked.lengths.len()];
        set.members.iter().zip(&set.coefficients).for_each(|(&j, &value)| x[j] = value);
        x
    }

    fn multipliers(&self, set: &PassiveSet<T>, slopes: &[T], rows: usize) -> Multipliers<T> {
        let mut multipliers = Multipliers::zeros(self.problem.constraints());
        let count = T::of_count(rows);
        multipliers.bounds = slopes.iter().map(|&slope| (-slope / count).max(T::zero())).collect();
        set.members.iter().for_each(|&j| multipliers.bounds[j] = T::zero());
        let heavy = set.residual[rows..].iter().zip(&self.stacked.weights);
        multipliers.equalities = heavy.map(|(&rest, &weight)| rest * weight / count).collect();
        multipliers
    }
}
