use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use crate::solver::{DesignMatrix, PreparedSolver, Problem, ProjectionSolver, Solution};
use crate::{DependenceFunction, Error, FittedFunction, Points, Real, Sieve};

/// Projects functions on a sieve, by least squares at design points.
///
/// Building one does all the work that depends on the sieve, the design and the solver alone.
/// It can then be shared by any number of fits and threads, and its clones share that work.
///
/// It trusts no solver: each answer must meet the optimality conditions of this very problem.
#[derive(Clone)]
pub struct Projector<T: Real = f64> {
    sieve: Arc<dyn Sieve<T>>,
    design: Arc<Points<T>>,
    /// The root of each design point's weight; empty if all are 1.
    scales: Arc<[T]>,
    problem: Arc<Problem<T>>,
    solver: Arc<dyn PreparedSolver<T>>,
    tolerance: Option<f64>,
}

/// The member of a sieve nearest to a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Projection<T: Real = f64> {
    /// The member.
    pub function: FittedFunction<T>,
    /// Its coefficients: the solver's, made feasible to rounding.
    pub coefficients: Vec<T>,
    /// The mean over the design of (member - function)^2, times any weight.
    pub mean_squared_residual: T,
    /// What the solver returned, with the objective, residuals and status that the projector found.
    pub solution: Solution<T>,
}

impl<T: Real> Projector<T> {
    /// A projector on the sieve's default design.
    ///
    /// # Errors
    /// As for [`with_design`](Self::with_design).
    pub fn new(sieve: Arc<dyn Sieve<T>>, solver: &dyn ProjectionSolver<T>) -> Result<Self, Error> {
        let design = sieve.default_design()?;
        Self::with_design(sieve, design, solver)
    }

    /// A projector that fits at `design`.
    ///
    /// # Errors
    /// If the design does not suit the sieve, the problem is past the [`limits`](crate::limits),
    /// or the solver does not take it.
    pub fn with_design(
        sieve: Arc<dyn Sieve<T>>,
        design: Points<T>,
        solver: &dyn ProjectionSolver<T>,
    ) -> Result<Self, Error> {
        Self::with_weights(sieve, design, &[], solver)
    }

    /// A projector that fits at `design`, where each squared residual counts with its weight. No
    /// weights means that all are 1.
    ///
    /// # Errors
    /// Unless there is one positive weight for each point, or as for
    /// [`with_design`](Self::with_design).
    pub fn with_weights(
        sieve: Arc<dyn Sieve<T>>,
        design: Points<T>,
        weights: &[T],
        solver: &dyn ProjectionSolver<T>,
    ) -> Result<Self, Error> {
        for &weight in weights {
            Error::check_length("design weights", design.len(), weights.len())?;
            let is_valid = weight > T::zero() && weight.is_finite();
            Error::check_range("a design weight", weight, is_valid, "positive and finite")?;
        }
        let scales: Arc<[T]> = weights.iter().map(|weight| weight.sqrt()).collect();
        let dimension = sieve.dimension();
        Error::check_length("weights", dimension, design.dimension())?;
        sieve.check_design(&design)?;
        let matrix = DesignMatrix::from_fn(design.len(), sieve.coefficient_count(), |q, row| {
            sieve.basis_unchecked(&design.as_flat()[q * dimension..][..dimension], row);
            if let Some(&scale) = scales.get(q) {
                row.iter_mut().for_each(|entry| *entry *= scale);
            }
        })?;
        let problem = Arc::new(Problem::least_squares(matrix, sieve.constraints()?)?);
        let tolerance = solver.stopping().tolerance();
        let solver = solver.prepare(Arc::clone(&problem))?.into();
        Ok(Self { sieve, design: Arc::new(design), scales, problem, solver, tolerance })
    }

    /// The sieve.
    pub fn sieve(&self) -> &Arc<dyn Sieve<T>> {
        &self.sieve
    }

    /// The design points.
    pub fn design(&self) -> &Points<T> {
        &self.design
    }

    /// The least-squares problem, whose [target](Self::target) comes from a function's values at
    /// the design.
    pub fn problem(&self) -> &Arc<Problem<T>> {
        &self.problem
    }

    /// The problem's target for these values at the design: each times the root of its weight.
    pub fn target(&self, values: &[T]) -> Vec<T> {
        let scales = self.scales.iter().copied().chain(core::iter::repeat(T::one()));
        values.iter().zip(scales).map(|(&value, scale)| value * scale).collect()
    }

    /// The member nearest to `function`.
    ///
    /// # Errors
    /// If the dimensions differ, a value is not finite, or the solver fails.
    pub fn project(&self, function: &dyn DependenceFunction<T>) -> Result<Projection<T>, Error> {
        self.project_values(&function.values(&self.design)?, None)
    }

    /// The member nearest to `values` at the design points. An earlier projection of similar
    /// values by this projector may speed the solver.
    ///
    /// # Errors
    /// Unless there is one finite value for each design point, or if the solver fails or its
    /// answer is not optimal.
    pub fn project_values(
        &self,
        values: &[T],
        warm_start: Option<&Projection<T>>,
    ) -> Result<Projection<T>, Error> {
        let values = &self.target(values)[..];
        self.problem.check_target(values)?;
        let solution = self.solver.solve(values, warm_start.map(|earlier| &earlier.solution))?;
        Error::check_length("coefficients", self.sieve.coefficient_count(), solution.x.len())?;
        let solution = solution.verified(&self.problem, values, self.tolerance)?.finished()?;
        let mut coefficients = solution.x.clone();
        self.problem.constraints().pull_inside(&mut coefficients);
        self.sieve.repair(&mut coefficients);
        let fitted =
            self.problem.design().map(|matrix| matrix.times(&coefficients)).unwrap_or_default();
        let squares: T =
            fitted.iter().zip(values).map(|(&fitted, &value)| (fitted - value).powi(2)).sum();
        Ok(Projection {
            function: self.sieve.function(&coefficients)?,
            coefficients,
            mean_squared_residual: squares / T::of_count(values.len()),
            solution,
        })
    }
}

impl<T: Real> fmt::Debug for Projector<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Projector")
            .field("sieve", &self.sieve.name())
            .field("design_points", &self.design.len())
            .finish_non_exhaustive()
    }
}
