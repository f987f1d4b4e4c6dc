//! One short run of an argmin solver on the augmented Lagrangian.

use alloc::{rc::Rc, string::String, string::ToString, vec, vec::Vec};
use core::cell::{Cell, RefCell};
use core::fmt;

use argmin::core::{
    ArgminError, CostFunction, Error, Gradient, Hessian, IterState, KV, Problem, Solver, State,
    TerminationReason, TerminationStatus,
};
use pickands_core::solver::Budget;

use super::local::Local;
use crate::dense::norm;

/// The steps of a run, after which the preconditioner is renewed. They are also L-BFGS's memory.
pub const STEPS_A_RUN: usize = 12;
/// A line search that needs more evaluations than this for each step is lost in rounding.
const EVALUATIONS_A_STEP: usize = 60;
/// Past this a gradient's square may overflow, and argmin's conjugate gradients never end.
const STEEPEST: f64 = 1e100;

/// The state of an argmin solver on a [`Subproblem`]. `H` is its matrix, if it has one.
pub type SubproblemState<H = ()> = IterState<Vec<f64>, Vec<f64>, (), H, (), f64>;

/// What an argmin solver minimises for [`ArgminWith`](crate::ArgminWith): a convex function of
/// `Vec<f64>` with a continuous gradient. At the start, which is 0, its cost is 0, its gradient has
/// length 1 and its Hessian is near the identity.
#[derive(Clone)]
pub struct Subproblem(Rc<Shared>);

struct Shared {
    local: Rc<Local>,
    budget: Budget,
    /// The steps of earlier runs.
    earlier: usize,
    tolerance: f64,
    /// What the local variables are multiplied by; the cost is by its square.
    scale: Cell<f64>,
    steps: Cell<usize>,
    evaluations: Cell<usize>,
    latest_slope: Cell<f64>,
    /// Whether an evaluation was refused, which is then the cause of whatever argmin reports.
    is_halted: Cell<bool>,
    best: RefCell<(f64, Option<Vec<f64>>)>,
}

/// Runs some argmin solver on a subproblem, and says how it ended.
pub type Minimiser = dyn Fn(&Subproblem) -> Result<TerminationStatus, Error> + Send + Sync;

#[derive(Default)]
pub struct Run {
    /// A step that lowers the function, unless the gradient is within the tolerance or rounding
    /// hides the way down.
    pub step: Option<Vec<f64>>,
    pub iterations: usize,
    /// Why the solver gave up, if it did so without a step and far from the minimum.
    pub complaint: Option<String>,
}

/// Line searches give up near every minimum, so that is no error. Any other of argmin's is.
pub fn minimise(
    minimiser: &Minimiser,
    local: &Rc<Local>,
    tolerance: f64,
    budget: &Budget,
    earlier: usize,
) -> Result<Run, Error> {
    let slope = norm(&local.gradient(&vec![0.0; local.variables()]));
    if !(slope > tolerance && slope < STEEPEST) {
        return Ok(Run::default());
    }
    let shared = Rc::new(Shared {
        local: Rc::clone(local),
        budget: budget.clone(),
        earlier,
        tolerance,
        scale: Cell::new(slope.recip()),
        steps: Cell::new(0),
        evaluations: Cell::new(0),
        latest_slope: Cell::new(slope),
        is_halted: Cell::new(false),
        best: RefCell::new((0.0, None)),
    });
    let complaint = match minimiser(&Subproblem(Rc::clone(&shared))) {
        _ if shared.is_halted.get() => None,
        Ok(TerminationStatus::Terminated(TerminationReason::SolverExit(reason))) => Some(reason),
        Ok(_) => None,
        Err(error) => match error.downcast_ref() {
            Some(ArgminError::ConditionViolated { .. }) => Some(error.to_string()),
            _ => return Err(error),
        },
    };
    let step = shared.best.take().1.map(|u| local.step(&shared.unscaled(&u)));
    let complaint = complaint.filter(|_| step.is_none() && slope > 1e6 * tolerance);
    Ok(Run { step, iterations: shared.steps.get(), complaint })
}

impl Shared {
    fn unscaled(&self, u: &[f64]) -> Vec<f64> {
        u.iter().map(|u| u / self.scale.get()).collect()
    }

    fn cost(&self, u: &[f64]) -> f64 {
        self.local.cost(&self.unscaled(u)) * self.scale.get().powi(2)
    }
}

impl Subproblem {
    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.0.local.variables()
    }

    /// Before a run, makes the gradient at the start this many times as long.
    pub(super) fn magnify(&self, factor: f64) {
        self.0.scale.set(self.0.scale.get() * factor);
    }

    fn admit(&self, u: &[f64]) -> Result<(), Error> {
        if u.len() != self.variables() {
            let text = alloc::format!("expected {} variables, found {}", self.variables(), u.len());
            return Err(ArgminError::InvalidParameter { text }.into());
        }
        let shared = &self.0;
        shared.evaluations.set(shared.evaluations.get() + 1);
        // A line search asks for the cost and the gradient at each point.
        self.halt_unless(shared.evaluations.get() <= 2 * STEPS_A_RUN * EVALUATIONS_A_STEP)?;
        self.halt_unless(norm(u) < STEEPEST)
    }

    fn halt_unless(&self, holds: bool) -> Result<(), Error> {
        if holds {
            return Ok(());
        }
        self.0.is_halted.set(true);
        Err(Error::msg("the search is lost in rounding"))
    }
}

impl CostFunction for Subproblem {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, u: &Vec<f64>) -> Result<f64, Error> {
        self.admit(u)?;
        Ok(self.0.cost(u))
    }
}

impl Gradient for Subproblem {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, u: &Vec<f64>) -> Result<Vec<f64>, Error> {
        self.admit(u)?;
        let mut gradient = self.0.local.gradient(&self.0.unscaled(u));
        self.0.latest_slope.set(norm(&gradient));
        gradient.iter_mut().for_each(|slope| *slope *= self.0.scale.get());
        self.halt_unless(norm(&gradient) < STEEPEST)?;
        Ok(gradient)
    }
}

impl Hessian for Subproblem {
    type Param = Vec<f64>;
    type Hessian = Vec<Vec<f64>>;

    fn hessian(&self, u: &Vec<f64>) -> Result<Vec<Vec<f64>>, Error> {
        self.admit(u)?;
        let hessian = self.0.local.hessian(&self.0.unscaled(u));
        self.halt_unless(hessian.iter().all(|row| norm(row) < STEEPEST))?;
        Ok(hessian)
    }
}

impl fmt::Debug for Subproblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subproblem").field("variables", &self.variables()).finish_non_exhaustive()
    }
}

/// Any solver, under the run's own rules for stopping. It keeps the best point and the count of
/// steps where an error of argmin's, which takes the state with it, does not lose them.
pub struct Supervised<S>(pub S, pub Subproblem);

impl<S: Solver<Subproblem, SubproblemState<H>>, H> Solver<Subproblem, SubproblemState<H>>
    for Supervised<S>
{
    fn name(&self) -> &str {
        self.0.name()
    }

    fn init(
        &mut self,
        problem: &mut Problem<Subproblem>,
        state: SubproblemState<H>,
    ) -> Result<(SubproblemState<H>, Option<KV>), Error> {
        self.0.init(problem, state)
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<Subproblem>,
        state: SubproblemState<H>,
    ) -> Result<(SubproblemState<H>, Option<KV>), Error> {
        let (state, values) = self.0.next_iter(problem, state)?;
        let shared = &self.1.0;
        shared.steps.set(shared.steps.get() + 1);
        if let Some(u) = state.get_param().filter(|u| u.len() == self.1.variables()) {
            // Some solvers never ask for a cost.
            let cost = if state.get_cost().is_finite() { state.get_cost() } else { shared.cost(u) };
            if cost < shared.best.borrow().0 {
                shared.best.replace((cost, Some(u.clone())));
            }
        }
        Ok((state, values))
    }

    fn terminate_internal(&mut self, state: &SubproblemState<H>) -> TerminationStatus {
        let shared = &self.1.0;
        let steps = shared.steps.get();
        TerminationStatus::Terminated(if shared.latest_slope.get() <= shared.tolerance {
            TerminationReason::SolverConverged
        } else if steps >= STEPS_A_RUN || shared.budget.stop(shared.earlier + steps).is_some() {
            TerminationReason::MaxItersReached
        } else {
            return self.0.terminate_internal(state);
        })
    }
}
