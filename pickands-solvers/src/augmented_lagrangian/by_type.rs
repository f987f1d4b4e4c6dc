use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::fmt;
use std::sync::{Mutex, PoisonError};

use argmin::core::observers::{Observe, ObserverMode};
use argmin::core::{Error, Executor, KV, Solver, TerminationStatus};
use pickands_core::Real;
use pickands_core::solver::{PreparedSolver, Problem, ProjectionSolver, SolverError};

use super::rounds;
use super::subproblem::{Subproblem, SubproblemState, Supervised};

type Matrix = Vec<Vec<f64>>;
type Observers<H> = [(SharedObserver<H>, ObserverMode)];
type Execute<H> =
    dyn Fn(&Subproblem, &Observers<H>) -> Result<TerminationStatus, Error> + Send + Sync;

/// The augmented Lagrangian of [`Argmin`](crate::Argmin), around any argmin solver of smooth
/// problems, with any observers.
///
/// A solve is many short runs, each on a new [`Subproblem`] with a new solver. An error of the
/// solver or an observer ends the solve with [`SolverError::Failed`]. So does a line search that
/// gives up far from the minimum, if the solve then falls short.
///
/// ```
/// use std::sync::Arc;
/// use pickands_core::{BernsteinSieve, DependenceFunction, Projector};
/// use pickands_solvers::ArgminWith;
/// use pickands_solvers::argmin::solver::{gradientdescent::SteepestDescent, linesearch::MoreThuenteLineSearch};
///
/// let solver = ArgminWith::new("descent", || Ok(SteepestDescent::new(MoreThuenteLineSearch::new())));
/// let projector = Projector::new(Arc::new(BernsteinSieve::new(2, 2)?), &solver)?;
/// let complete: Vec<f64> = projector.design().iter().map(|w: &[f64]| w[0].max(w[1])).collect();
/// let fit = projector.project_values(&complete, None)?;
/// assert!((fit.function.extremal_coefficient() - 1.5).abs() < 1e-8);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone)]
pub struct ArgminWith<H = ()> {
    name: &'static str,
    execute: Arc<Execute<H>>,
    observers: Vec<(SharedObserver<H>, ObserverMode)>,
}

impl ArgminWith {
    /// Around the solvers that `make` gives, which use costs and gradients: L-BFGS, conjugate
    /// gradients or steepest descent. `name` stands in reports.
    pub fn new<S: Solver<Subproblem, SubproblemState>>(
        name: &'static str,
        make: impl Fn() -> Result<S, Error> + Send + Sync + 'static,
    ) -> Self {
        Self::around(name, make, |_| ())
    }
}

impl ArgminWith<Matrix> {
    /// As [`new`](ArgminWith::new), for solvers whose state has a matrix: BFGS, DFP, Newton-CG or
    /// a trust region. The first inverse Hessian is the identity.
    pub fn with_matrix<S: Solver<Subproblem, SubproblemState<Matrix>>>(
        name: &'static str,
        make: impl Fn() -> Result<S, Error> + Send + Sync + 'static,
    ) -> Self {
        let identity =
            |size| (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect();
        Self::around(name, make, identity)
    }
}

impl<H: Clone + 'static> ArgminWith<H> {
    pub(super) fn around<S: Solver<Subproblem, SubproblemState<H>>>(
        name: &'static str,
        make: impl Fn() -> Result<S, Error> + Send + Sync + 'static,
        identity: fn(usize) -> H,
    ) -> Self {
        let execute = move |subproblem: &Subproblem, observers: &Observers<H>| {
            let size = subproblem.variables();
            let mut executor =
                Executor::new(subproblem.clone(), Supervised(make()?, subproblem.clone()))
                    .configure(|state| state.param(vec![0.0; size]).inv_hessian(identity(size)))
                    .ctrlc(false);
            for (observer, mode) in observers {
                executor = executor.add_observer(observer.clone(), *mode);
            }
            Ok(executor.run()?.state.termination_status)
        };
        Self { name, execute: Arc::new(execute), observers: Vec::new() }
    }

    /// Adds an observer of every run, in every thread. Each run counts its iterations from 0.
    #[must_use]
    pub fn with_observer(
        mut self,
        observer: impl Observe<SubproblemState<H>> + Send + 'static,
        mode: ObserverMode,
    ) -> Self {
        self.observers.push((SharedObserver(Arc::new(Mutex::new(observer))), mode));
        self
    }

    /// Shows the solver subproblems whose first gradient has length `factor`.
    pub(super) fn magnified(self, factor: f64) -> Self {
        let plain = self.execute;
        let execute = move |subproblem: &Subproblem, observers: &Observers<H>| {
            subproblem.magnify(factor);
            plain(subproblem, observers)
        };
        Self { execute: Arc::new(execute), ..self }
    }

    pub(super) fn prepare_capped<T: Real>(
        &self,
        problem: Arc<Problem<T>>,
        max_iterations: Option<usize>,
    ) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let Self { name, execute, observers } = self.clone();
        let minimiser = Box::new(move |subproblem: &Subproblem| execute(subproblem, &observers));
        rounds::prepare(name, minimiser, max_iterations, problem)
    }
}

impl<T: Real, H: Clone + 'static> ProjectionSolver<T> for ArgminWith<H> {
    fn name(&self) -> &str {
        self.name
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        self.prepare_capped(problem, None)
    }
}

impl<H> fmt::Debug for ArgminWith<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArgminWith").field("name", &self.name).finish_non_exhaustive()
    }
}

/// An executor owns its observers, and the user's must outlive each run.
#[derive(Clone)]
struct SharedObserver<H>(Arc<Mutex<dyn Observe<SubproblemState<H>> + Send>>);

impl<H> Observe<SubproblemState<H>> for SharedObserver<H> {
    fn observe_init(
        &mut self,
        name: &str,
        state: &SubproblemState<H>,
        values: &KV,
    ) -> Result<(), Error> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).observe_init(name, state, values)
    }

    fn observe_iter(&mut self, state: &SubproblemState<H>, values: &KV) -> Result<(), Error> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).observe_iter(state, values)
    }

    fn observe_final(&mut self, state: &SubproblemState<H>) -> Result<(), Error> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).observe_final(state)
    }
}
