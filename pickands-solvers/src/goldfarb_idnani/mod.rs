//! The dual active-set method of Goldfarb and Idnani (1983).

mod active;
mod factor;
mod oracle;

use alloc::{boxed::Box, sync::Arc};

use pickands_core::Real;
use pickands_core::internal::add_scaled;
use pickands_core::solver::{
    Budget, Candidate, PreparedSolver, Problem, ProjectionSolver, Solution, SolverError, Stop,
};

use crate::dense::largest;
use crate::named::Solver;
use crate::reduced::Reduced;
use crate::termination::TerminationCheck;
use active::{ActiveSet, Enforced};
use factor::Factor;
use oracle::{Cut, Oracle};

const NAME: &str = Solver::GoldfarbIdnani.name();
/// Up to this size, a dominance block's facets are few enough to list.
const LISTED_SIZE: usize = 2;

/// The dual active-set method of Goldfarb and Idnani (1983): the fastest for small problems.
///
/// It takes every kind of constraint. Blocks give their most violated row when asked, which for
/// a semi-definite block is the cut of its least eigenvector. It works from a QR factor of the
/// design; where that is numerically singular it adds a ridge, centred on the interior point,
/// and reports it in [`Solution::ridge`]. A warm start begins with the earlier active rows.
///
/// ```
/// use std::sync::Arc;
/// use pickands_core::solver::{Constraints, Problem, ProjectionSolver, Row};
/// use pickands_solvers::GoldfarbIdnani;
///
/// // The point of the half-plane x + y >= 1 that is nearest to the origin.
/// let mut constraints = Constraints::<f64>::new(2)?;
/// constraints.add_inequality(Row::new([(0, 1.0), (1, 1.0)], 1.0))?;
/// let problem = Problem::quadratic(vec![1.0, 0.0, 0.0, 1.0], constraints)?;
/// let solution = GoldfarbIdnani::default().prepare(Arc::new(problem))?.solve(&[0.0, 0.0], None)?;
/// assert!((solution.x[0] - 0.5).abs() < 1e-15);
/// assert!((solution.multipliers.inequalities[0] - 0.5).abs() < 1e-15);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GoldfarbIdnani {
    max_iterations: Option<usize>,
}

impl GoldfarbIdnani {
    /// Caps the number of rows added and dropped. The default is 10,000 and 1,000 for each
    /// variable.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self { max_iterations: Some(max_iterations) }
    }
}

impl<T: Real> ProjectionSolver<T> for GoldfarbIdnani {
    fn name(&self) -> &str {
        NAME
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let reduced = Reduced::new(problem, LISTED_SIZE);
        let factor = Factor::new(&reduced)?;
        Ok(Box::new(Prepared { reduced, factor, max_iterations: self.max_iterations }))
    }
}

struct Prepared<T: Real> {
    reduced: Reduced<T, T>,
    factor: Factor<T>,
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
        let reduced = &self.reduced;
        let mut linear_term = reduced.linear_term(target)?;
        if let Some(centre) = reduced.interior_point() {
            add_scaled(&mut linear_term, self.factor.ridge, &centre);
        }
        let mut set = ActiveSet::new(&self.factor, &linear_term);
        let mut oracle = Oracle::new(reduced);
        let equalities = || (0..reduced.equalities.rows.len()).map(|i| Cut::equality(reduced, i));
        equalities().for_each(|cut| set.impose(cut));
        if let Some(earlier) = warm_start {
            oracle.binding_at(earlier).into_iter().for_each(|cut| set.impose(cut));
        }
        set.settle();
        let far = T::epsilon().sqrt() * largest(&set.x).max(T::one());
        if equalities().any(|cut| cut.slack(&set.x).abs() > far) {
            return Err(SolverError::Infeasible);
        }
        let budget = budget.capped(self.max_iterations, 10_000 + 1_000 * reduced.free.len());
        let termination = TerminationCheck { problem: &reduced.problem, target, budget };
        let mut solution = self.iterate(&mut set, &mut oracle, &termination)?;
        solution.ridge = self.factor.ridge * reduced.curvature;
        Ok(solution)
    }
}

impl<T: Real> Prepared<T> {
    fn candidate(&self, set: &ActiveSet<T>) -> Candidate<T> {
        let mut multipliers = self.reduced.no_multipliers();
        for (cut, &multiplier) in set.cuts.iter().zip(&set.multipliers) {
            cut.credit(&self.reduced, &mut multipliers, multiplier);
        }
        self.reduced.candidate(NAME, &set.x, multipliers, set.steps)
    }

    /// Enforces violated rows until a freshly settled point has none.
    fn iterate(
        &self,
        set: &mut ActiveSet<T>,
        oracle: &mut Oracle<T>,
        termination: &TerminationCheck<T>,
    ) -> Result<Solution<T>, SolverError> {
        let mut tolerance = T::of(4.0) * T::epsilon();
        let mut is_settled = true;
        loop {
            // Equalities, warm starts and settling take their steps without asking.
            if let Some(cap) = termination.budget.max_iterations().filter(|&cap| set.steps > cap) {
                set.steps = cap;
                return termination.last(self.candidate(set), Some(Stop::IterationLimit));
            }
            let size = largest(&set.x).max(T::one());
            // A row that is missed by no more than the active ones are is met to rounding.
            let cut = oracle.most_violated(&set.x, tolerance * size);
            match cut {
                None if is_settled => return termination.last(self.candidate(set), None),
                None => {
                    // Each return to work must ask less, or rounding could keep it going for ever.
                    tolerance *= T::of(2.0);
                    set.settle();
                    is_settled = true;
                }
                Some(cut) => {
                    let violation = -cut.slack(&set.x) / size;
                    if let Some(solution) =
                        termination.early(violation.as_f64(), || self.candidate(set))
                    {
                        return Ok(solution);
                    }
                    let drift = || {
                        set.cuts
                            .iter()
                            .fold(T::zero(), |most, cut| most.max(cut.slack(&set.x).abs()))
                    };
                    if !is_settled
                        && violation < T::epsilon().sqrt()
                        && violation * size <= T::of(2.0) * drift()
                    {
                        tolerance *= T::of(1.25);
                        set.settle();
                        is_settled = true;
                        continue;
                    }
                    match set.enforce(cut, &termination.budget) {
                        Enforced::Holds => is_settled = false,
                        Enforced::Stopped(stop) => {
                            return termination.last(self.candidate(set), Some(stop));
                        }
                        Enforced::RuledOut if is_settled && !(violation <= T::epsilon().sqrt()) => {
                            return Err(SolverError::Infeasible);
                        }
                        Enforced::RuledOut => {
                            if is_settled {
                                tolerance = T::of(2.0) * tolerance.max(violation);
                            }
                            set.settle();
                            is_settled = true;
                        }
                    }
                }
            }
        }
    }
}
