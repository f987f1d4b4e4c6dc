//! argmin's trust-region method, with a stopping rule; it has none of its own.

use argmin::core::{
    CostFunction, Error as SearchError, Executor, Gradient, Hessian, IterState, KV, Problem,
    Solver, State, TerminationReason, TerminationStatus,
};
use argmin::solver::trustregion::{Steihaug, TrustRegion};

use crate::Error;

const MAX_STEPS: u64 = 300;
/// A search has stalled if this many steps gain too little.
const PATIENCE: usize = 8;

pub(super) type Matrix = Vec<Vec<f64>>;
type SearchState = IterState<Vec<f64>, Vec<f64>, (), Matrix, (), f64>;

/// A smooth function to minimise. Derivatives are asked for in turn, at a point whose cost was.
pub(super) trait Objective {
    /// The relative accuracy to which each step's equations are solved.
    const STEP_ACCURACY: f64;

    fn cost(&self, x: &[f64]) -> Result<f64, Error>;

    fn gradient(&self, x: &[f64]) -> Result<Vec<f64>, Error>;

    fn hessian(&self, x: &[f64]) -> Result<Matrix, Error>;

    /// Whether a point with these derivatives is a minimum.
    fn is_flat(&self, gradient: &[f64], hessian: &Matrix) -> bool;

    /// The least fall from `cost` that is worth several steps.
    fn least_gain(&self, cost: f64) -> f64;
}

/// The best point found, and whether the search ended before its limit of steps.
pub(super) fn minimise<O: Objective>(
    objective: &O,
    start: Vec<f64>,
) -> Result<(Vec<f64>, bool), Error> {
    let run = || -> Result<SearchState, SearchError> {
        let step = Steihaug::new().with_epsilon(O::STEP_ACCURACY)?.with_max_iters(100);
        let method = TrustRegion::new(step).with_radius(0.5)?.with_max_radius(2.0)?;
        let solver = UntilStalled { method, objective, costs: Vec::new() };
        let executor = Executor::new(Adapter(objective), solver).ctrlc(false);
        Ok(executor.configure(|state| state.param(start.clone()).max_iters(MAX_STEPS)).run()?.state)
    };
    let state = run().map_err(|error| {
        error
            .downcast()
            .unwrap_or_else(|error| Error::Invalid(format!("the search failed: {error}")))
    })?;
    let converged = state.get_termination_reason() == Some(&TerminationReason::SolverConverged);
    Ok((state.best_param.unwrap_or(start), converged))
}

struct Adapter<'a, O>(&'a O);

impl<O: Objective> CostFunction for Adapter<'_, O> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, x: &Vec<f64>) -> Result<f64, SearchError> {
        Ok(self.0.cost(x)?)
    }
}

impl<O: Objective> Gradient for Adapter<'_, O> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, x: &Vec<f64>) -> Result<Vec<f64>, SearchError> {
        Ok(self.0.gradient(x)?)
    }
}

impl<O: Objective> Hessian for Adapter<'_, O> {
    type Param = Vec<f64>;
    type Hessian = Matrix;

    fn hessian(&self, x: &Vec<f64>) -> Result<Matrix, SearchError> {
        Ok(self.0.hessian(x)?)
    }
}

struct UntilStalled<'a, S, O> {
    method: S,
    objective: &'a O,
    costs: Vec<f64>,
}

impl<P, S: Solver<P, SearchState>, O: Objective> Solver<P, SearchState> for UntilStalled<'_, S, O> {
    fn name(&self) -> &str {
        self.method.name()
    }

    fn init(
        &mut self,
        problem: &mut Problem<P>,
        state: SearchState,
    ) -> Result<(SearchState, Option<KV>), SearchError> {
        self.method.init(problem, state)
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<P>,
        state: SearchState,
    ) -> Result<(SearchState, Option<KV>), SearchError> {
        self.costs.push(state.cost);
        self.method.next_iter(problem, state)
    }

    fn terminate(&mut self, state: &SearchState) -> TerminationStatus {
        let derivatives = state.grad.as_ref().zip(state.hessian.as_ref());
        let is_flat = derivatives.is_none_or(|(slope, bend)| self.objective.is_flat(slope, bend));
        let has_stalled = |&cost: &f64| cost - state.cost <= self.objective.least_gain(cost);
        if is_flat || self.costs.iter().nth_back(PATIENCE - 1).is_some_and(has_stalled) {
            return TerminationStatus::Terminated(TerminationReason::SolverConverged);
        }
        TerminationStatus::NotTerminated
    }
}
