//! An augmented Lagrangian whose inner problems argmin solves.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use argmin::core::{CostFunction, Executor, Gradient, State};
use argmin::solver::{linesearch::MoreThuenteLineSearch, quasinewton::LBFGS};
use pickands_core::Real;
use pickands_core::internal::{add_scaled, dot, dot_columns};
use pickands_core::solver::{
    Cone, PreparedSolver, Problem, ProjectionSolver, Solution, SolverError,
};

use crate::dense::{Columns, largest, norm};
use crate::named::Solver;
use crate::reduced::Reduced;
use crate::sparse::{SparseRows, add_outer, product};

const NAME: &str = Solver::Argmin.name();
const MAX_FACETS: usize = 200_000;
const TOLERANCE: f64 = 1e-11;
const FIRST_PENALTY: f64 = 1e-2;
const LARGEST_PENALTY: f64 = 1e6;
/// Keeps the preconditioner definite, as a share of the largest curvature.
const DAMPING: f64 = 1e-12;
/// The steps of L-BFGS before its preconditioner is renewed, which are also its memory.
const STEPS_A_RUN: usize = 12;
const RUNS_A_ROUND: usize = 40;
/// A line search that needs more evaluations than this for each step is lost in rounding.
const EVALUATIONS_A_STEP: usize = 60;
/// After this many rounds that do not lower the least error, rounding is all that is left.
const IDLE_ROUNDS: usize = 20;

/// An augmented Lagrangian whose inner problems are solved by argmin's L-BFGS, with its
/// More-Thuente line search.
///
/// It takes linear constraints and dominance blocks, but no semi-definite block of size 2 or
/// more. It works in `f64` whatever the problem's type, and is the slowest back end.
///
/// ```
/// use std::sync::Arc;
/// use pickands_core::{BernsteinSieve, DependenceFunction, Projector};
/// use pickands_solvers::Argmin;
///
/// let projector = Projector::new(Arc::new(BernsteinSieve::dominance(2, 13)?), &Argmin::default())?;
/// let complete: Vec<f64> = projector.design().iter().map(|w: &[f64]| w[0].max(w[1])).collect();
/// let fit = projector.project_values(&complete, None)?;
/// assert!((fit.function.extremal_coefficient() - 1.2255859375).abs() < 1e-6);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Argmin {
    max_iterations: Option<usize>,
}

impl Argmin {
    /// Caps the number of L-BFGS steps over all inner problems. The default is 20,000.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self { max_iterations: Some(max_iterations) }
    }
}

impl<T: Real> ProjectionSolver<T> for Argmin {
    fn name(&self) -> &str {
        NAME
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let blocks = problem.constraints().blocks();
        if blocks.iter().any(|block| block.size() > 1 && block.cone() != Cone::DiagonallyDominant) {
            let why = "takes no semi-definite blocks, which the bernstein sieve has from 3 columns";
            return Err(Solver::Argmin.refusal(why));
        }
        let facets =
            blocks.iter().map(|block| block.size() as f64 * (block.size() as f64 - 1.0).exp2());
        if facets.sum::<f64>() > MAX_FACETS as f64 {
            return Err(
                Solver::Argmin.refusal("must list every row, and these blocks have too many")
            );
        }
        let reduced = Reduced::new(problem, usize::MAX);
        reduced.check_convexity()?;
        let (mut rows, inequalities) =
            (reduced.equalities.rows.clone(), &reduced.inequalities.rows);
        for (terms, &offset) in inequalities.iter().zip(inequalities.offsets()) {
            rows.push(terms.iter().copied(), offset);
        }
        let max_iterations = self.max_iterations.unwrap_or(20_000);
        Ok(Box::new(Prepared { hessian: reduced.hessian(), reduced, rows, max_iterations }))
    }
}

struct Prepared<T: Real> {
    reduced: Reduced<T, f64>,
    hessian: Columns<f64>,
    /// The equalities, then the inequalities.
    rows: SparseRows<f64>,
    max_iterations: usize,
}

impl<T: Real> PreparedSolver<T> for Prepared<T> {
    fn solve(&self, target: &[T], _: Option<&Solution<T>>) -> Result<Solution<T>, SolverError> {
        let reduced = &self.reduced;
        let linear_term = reduced.linear_term(target)?;
        let mut x = reduced.interior_point().unwrap_or_else(|| vec![0.0; reduced.free.len()]);
        let mut multipliers = vec![0.0; self.rows.len()];
        let (mut penalty, mut iterations, mut last_error) = (FIRST_PENALTY, 0, f64::INFINITY);
        let (mut idle, mut least_error) = (0, f64::INFINITY);
        while idle < IDLE_ROUNDS {
            let mut inner = Inner::new(self, &linear_term, &x, &multipliers, penalty);
            let size = largest(&x).max(1.0);
            for _ in 0..RUNS_A_ROUND {
                if iterations >= self.max_iterations {
                    return Err(SolverError::IterationLimit { solver: NAME, iterations });
                }
                let steps = STEPS_A_RUN.min(self.max_iterations - iterations);
                let (step, taken) = inner.minimise(steps, 0.1 * TOLERANCE * size);
                iterations += taken.max(1);
                let Some(step) = step else { break };
                add_scaled(&mut x, 1.0, &step);
                inner = Inner::new(self, &linear_term, &x, &multipliers, penalty);
            }
            let mut change = inner.multipliers_after(&vec![0.0; x.len()]);
            let updated = change.clone();
            add_scaled(&mut change, -1.0, &multipliers);
            multipliers = updated;
            let error = largest(&change) / penalty / size;
            if !(error > TOLERANCE) {
                break;
            }
            if error > 0.1 * last_error {
                if self.is_refuted_by(change) {
                    return Err(SolverError::Infeasible);
                }
                penalty = (10.0 * penalty).min(LARGEST_PENALTY);
            }
            idle = if error < 0.999 * least_error { 0 } else { idle + 1 };
            (last_error, least_error) = (error, least_error.min(error));
        }
        let mut all = reduced.no_multipliers();
        let origins = reduced.equalities.origins.iter().chain(&reduced.inequalities.origins);
        origins
            .zip(multipliers)
            .for_each(|(&origin, value)| reduced.credit(&mut all, origin, value));
        reduced.solution(NAME, target, &x, all, iterations)
    }
}

impl<T: Real> Prepared<T> {
    /// Whether the growth of the multipliers combines the rows into one that nothing meets.
    fn is_refuted_by(&self, mut growth: Vec<f64>) -> bool {
        growth[self.reduced.equalities.rows.len()..].iter_mut().for_each(|g| *g = g.max(0.0));
        let mut combined = vec![0.0; self.hessian.count()];
        self.rows.add_transposed(&growth, &mut combined);
        let size = largest(self.rows.offsets()).max(1.0);
        let shortfall = -dot(self.rows.offsets(), &growth);
        shortfall > size * (1e6 * largest(&combined)).max(1e-9 * largest(&growth))
    }
}

/// The change of the augmented Lagrangian from a point, in variables u = L' step, where L L' is
/// its Hessian there. Without that change of variables, L-BFGS crawls on a Bernstein basis.
struct Inner<'a> {
    hessian: &'a Columns<f64>,
    rows: &'a SparseRows<f64>,
    equalities: usize,
    penalty: f64,
    /// The objective's gradient at the point.
    gradient: Vec<f64>,
    /// Each multiplier less the penalty times its slack.
    shifted: Vec<f64>,
    factor: Columns<f64>,
    evaluations_left: core::cell::Cell<usize>,
}

impl<'a> Inner<'a> {
    fn new<T: Real>(
        prepared: &'a Prepared<T>,
        linear_term: &[f64],
        x: &[f64],
        multipliers: &[f64],
        penalty: f64,
    ) -> Self {
        let Prepared { hessian, rows, reduced, .. } = prepared;
        let (size, equalities) = (x.len(), reduced.equalities.rows.len());
        let mut gradient = times(hessian, x);
        add_scaled(&mut gradient, -1.0, linear_term);
        let mut shifted = vec![0.0; rows.len()];
        rows.values(x, &mut shifted);
        shifted.iter_mut().zip(multipliers).for_each(|(slack, m)| *slack = m - penalty * *slack);
        let mut factor = hessian.widened(size);
        for (index, terms) in rows.iter().enumerate() {
            if index < equalities || shifted[index] > 0.0 {
                add_outer(factor.span_mut(0..size), hessian.stride(), terms, penalty);
            }
        }
        (0..size).for_each(|j| factor.column_mut(j)[j] += DAMPING * penalty.max(1.0));
        if !factor.cholesky() {
            factor = Columns::zeros(size, size);
            (0..size).for_each(|j| factor.column_mut(j)[j] = penalty.max(1.0).sqrt());
        }
        let evaluations_left = (STEPS_A_RUN * EVALUATIONS_A_STEP).into();
        Self { hessian, rows, equalities, penalty, gradient, shifted, factor, evaluations_left }
    }

    /// A step that lowers the function, unless the gradient is within `tolerance` or rounding
    /// hides the way down; and the number of L-BFGS steps taken.
    fn minimise(&self, steps: usize, tolerance: f64) -> (Option<Vec<f64>>, usize) {
        let start = vec![0.0; self.gradient.len()];
        let run = || -> Result<_, argmin::core::Error> {
            if norm(&Gradient::gradient(&self, &start)?) <= tolerance {
                return Ok((None, 0));
            }
            let solver = LBFGS::new(MoreThuenteLineSearch::new(), STEPS_A_RUN)
                .with_tolerance_grad(tolerance)?
                .with_tolerance_cost(0.0)?;
            let executor = Executor::new(self, solver).ctrlc(false);
            let state =
                executor.configure(|state| state.param(start).max_iters(steps as u64)).run()?.state;
            let best = state.get_best_param().filter(|_| state.get_best_cost() < 0.0);
            Ok((best.map(|u| self.step(u)), state.get_iter() as usize))
        };
        run().unwrap_or((None, 0))
    }

    fn step(&self, u: &[f64]) -> Vec<f64> {
        let mut step = u.to_vec();
        self.factor.solve_lower_transposed(&mut step);
        step
    }

    fn multipliers_after(&self, step: &[f64]) -> Vec<f64> {
        let moved = self
            .rows
            .iter()
            .zip(&self.shifted)
            .map(|(terms, s)| s - self.penalty * product(terms, step));
        moved
            .enumerate()
            .map(|(i, value)| if i < self.equalities { value } else { value.max(0.0) })
            .collect()
    }
}

impl CostFunction for &Inner<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, u: &Vec<f64>) -> Result<f64, argmin::core::Error> {
        let left = self.evaluations_left.get().checked_sub(1);
        self.evaluations_left.set(left.ok_or_else(|| argmin::core::Error::msg("no progress"))?);
        let step = self.step(u);
        let mut change = dot(&self.gradient, &step) + dot(&times(self.hessian, &step), &step) / 2.0;
        for (index, (terms, &before)) in self.rows.iter().zip(&self.shifted).enumerate() {
            let rise = product(terms, &step);
            let after = before - self.penalty * rise;
            // Written as a difference, so that it keeps its digits when the step is tiny.
            change += if index < self.equalities || before.min(after) > 0.0 {
                -rise * (before + after) / 2.0
            } else {
                (after.max(0.0).powi(2) - before.max(0.0).powi(2)) / (2.0 * self.penalty)
            };
        }
        Ok(change)
    }
}

impl Gradient for &Inner<'_> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, u: &Vec<f64>) -> Result<Vec<f64>, argmin::core::Error> {
        let step = self.step(u);
        let mut gradient = times(self.hessian, &step);
        add_scaled(&mut gradient, 1.0, &self.gradient);
        let pulls: Vec<f64> = self.multipliers_after(&step).iter().map(|value| -value).collect();
        self.rows.add_transposed(&pulls, &mut gradient);
        self.factor.solve_lower(&mut gradient);
        Ok(gradient)
    }
}

fn times(matrix: &Columns<f64>, x: &[f64]) -> Vec<f64> {
    let (mut padded, mut product) = (x.to_vec(), vec![0.0; x.len()]);
    padded.resize(matrix.stride(), 0.0);
    dot_columns(&mut product, matrix.span(0..x.len()), &padded);
    product
}
