//! An augmented Lagrangian whose inner problems argmin solves.

mod by_type;
mod cones;
mod form;
mod local;
mod rounds;
mod square;
mod subproblem;

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use argmin::solver::conjugategradient::{NonlinearConjugateGradient, beta::PolakRibierePlus};
use argmin::solver::quasinewton::{BFGS, LBFGS};
use argmin::solver::{linesearch::MoreThuenteLineSearch, newton::NewtonCG};
use argmin_math::ArgminEye;
use pickands_core::Real;
use pickands_core::solver::{PreparedSolver, Problem, ProjectionSolver, SolverError};

pub use by_type::ArgminWith;
use square::Square;
use subproblem::STEPS_A_RUN;
pub use subproblem::{Subproblem, SubproblemState};

use crate::named::Solver;

type LineSearch = MoreThuenteLineSearch<Vec<f64>, Vec<f64>, f64>;

/// An augmented Lagrangian whose inner problems are solved by argmin's L-BFGS, with its
/// More-Thuente line search. [`Solver`] names three other inner solvers, and [`ArgminWith`] takes
/// any.
///
/// It takes every kind of constraint, and works in `f64` whatever the problem's type.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Argmin {
    inner: Solver,
    max_iterations: Option<usize>,
}

impl Default for Argmin {
    fn default() -> Self {
        Self::named(Solver::Argmin)
    }
}

impl Argmin {
    pub(crate) fn named(inner: Solver) -> Self {
        Self { inner, max_iterations: None }
    }

    /// Caps the number of L-BFGS steps over all inner problems. The default is 20,000.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self { max_iterations: Some(max_iterations), ..self }
    }
}

impl<T: Real> ProjectionSolver<T> for Argmin {
    fn name(&self) -> &str {
        self.inner.name()
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let (name, cap) = (self.inner.name(), self.max_iterations);
        match self.inner {
            Solver::ArgminBfgs => bfgs(name).prepare_capped(problem, cap),
            Solver::ArgminNonlinearCg => nonlinear_cg(name).prepare_capped(problem, cap),
            Solver::ArgminNewtonCg => newton_cg(name).prepare_capped(problem, cap),
            _ => lbfgs(name).prepare_capped(problem, cap),
        }
    }
}

/// Along a flat direction the first step may be 1e12 times too long, which argmin's least step
/// would not undo.
fn line_search() -> Result<LineSearch, argmin::core::Error> {
    LineSearch::new().with_bounds(0.0, f64::INFINITY)
}

// argmin's own tolerances are off, since each run is under ours.

fn lbfgs(name: &'static str) -> ArgminWith {
    ArgminWith::new(name, || {
        LBFGS::new(line_search()?, STEPS_A_RUN).with_tolerance_grad(0.0)?.with_tolerance_cost(0.0)
    })
}

fn bfgs(name: &'static str) -> ArgminWith<Square> {
    let make = || BFGS::new(line_search()?).with_tolerance_grad(0.0)?.with_tolerance_cost(0.0);
    ArgminWith::around(name, make, Square::eye)
}

fn nonlinear_cg(name: &'static str) -> ArgminWith {
    ArgminWith::new(name, || {
        // Directions are conjugate only after a nearly exact line search.
        let search = line_search()?.with_c(1e-4, 0.1)?;
        Ok(NonlinearConjugateGradient::new(search, PolakRibierePlus::new()))
    })
}

fn newton_cg(name: &'static str) -> ArgminWith<Vec<Vec<f64>>> {
    let make = || NewtonCG::new(line_search()?).with_tolerance(f64::MIN_POSITIVE);
    // argmin's conjugate gradients stop when the residual's square is below about the gradient's
    // length. Unless that is large they take one step, and the method is steepest descent.
    ArgminWith::with_matrix(name, make).magnified(1e8)
}
