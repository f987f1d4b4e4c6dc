//! Minimum distance by argmin's trust-region method, with the Gauss-Newton Hessian.

use std::cell::RefCell;

use argmin::core::{
    CostFunction, Error as SearchError, Executor, Gradient, Hessian, IterState, KV, Problem,
    Solver, State, TerminationReason, TerminationStatus,
};
use argmin::solver::trustregion::{Steihaug, TrustRegion};

use super::faces::{Face, Faces, mean_square};
use super::kind::{Family, MAX_PARAMETERS};
use crate::models::Model;
use crate::{DependenceFunction, Error, limits};

/// The cost is the mean square in units of (0.001)^2, about the noise of a large sample.
const COST_SCALE: f64 = 1e6;
const DIFFERENCE_STEP: f64 = 1e-6;
const LEAST_GRADIENT: f64 = 1e-5;
/// The search ends when this many steps have gained less than this share of the cost.
const PATIENCE: usize = 8;
const LEAST_GAIN: f64 = 1e-4;
const MAX_STEPS: u64 = 300;

type Matrix = Vec<Vec<f64>>;
type SearchState = IterState<Vec<f64>, Vec<f64>, (), Matrix, (), f64>;

/// The member of a family that is nearest to a function.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FamilyFit {
    /// The family.
    pub family: Family,
    /// The member.
    pub model: Model,
    /// Its root mean square difference from the function.
    pub distance: f64,
    /// How many numbers were fitted.
    pub parameter_count: usize,
    /// False if the search was still improving when it reached its limit of steps.
    pub converged: bool,
}

/// Fits a family to `target`, usually a pilot, by minimum distance.
///
/// ```
/// use pickands::family::{Family, fit_family};
/// use pickands::models::Model;
///
/// let fit = fit_family(Family::Dirichlet, &Model::dirichlet(&[0.5, 2.0, 4.0])?)?;
/// let alpha = fit.model.spec().parameter("alpha").unwrap();
/// assert!((alpha[1] - 2.0).abs() < 1e-4 && fit.distance < 1e-7);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If the family has more than [`MAX_PARAMETERS`] in this dimension, or the target has a value
/// that is not finite.
pub fn fit_family(family: Family, target: &dyn DependenceFunction) -> Result<FamilyFit, Error> {
    let faces = Faces::new(target.dimension())?;
    Ok(fit(family, &faces, &faces.values(target)?)?.0)
}

/// The fit to `target`, which holds values on the faces, and the fit's own values there.
pub(super) fn fit(
    family: Family,
    faces: &Faces,
    target: &[f64],
) -> Result<(FamilyFit, Vec<f64>), Error> {
    let parameter_count = family.parameter_count(faces.dimension);
    limits::check("parameters to fit", Some(parameter_count), MAX_PARAMETERS, "use fewer columns")?;
    let distance = Distance { family, faces, target, latest: RefCell::default() };
    let (x, converged) = distance.minimise().map_err(|error| {
        error
            .downcast()
            .unwrap_or_else(|error| Error::Invalid(format!("the search failed: {error}")))
    })?;
    let values = distance.values(&x)?;
    let model = family.model_at(&x, &(0..faces.dimension).collect::<Vec<_>>())?;
    let distance = mean_square(&values, target).sqrt();
    Ok((FamilyFit { family, model, distance, parameter_count, converged }, values))
}

struct Distance<'a> {
    family: Family,
    faces: &'a Faces,
    target: &'a [f64],
    /// The gradient and the Hessian are asked for in turn, and share their differences.
    latest: RefCell<Derivatives>,
}

#[derive(Default)]
struct Derivatives {
    at: Vec<f64>,
    gradient: Vec<f64>,
    hessian: Matrix,
}

impl Distance<'_> {
    fn minimise(&self) -> Result<(Vec<f64>, bool), SearchError> {
        let mut best = (f64::INFINITY, Vec::new());
        for start in self.family.starts(self.faces.dimension) {
            let cost = self.cost(&start)?;
            if cost < best.0 {
                best = (cost, start);
            }
        }
        let step = Steihaug::new().with_epsilon(LEAST_GRADIENT)?.with_max_iters(100);
        let method = TrustRegion::new(step).with_radius(0.5)?.with_max_radius(2.0)?;
        let state = Executor::new(self, UntilStalled { method, costs: Vec::new() })
            .configure(|state| state.param(best.1.clone()).max_iters(MAX_STEPS))
            .ctrlc(false)
            .run()?
            .state;
        let converged = state.get_termination_reason() == Some(&TerminationReason::SolverConverged);
        Ok((state.best_param.unwrap_or(best.1), converged))
    }

    fn on_face(&self, x: &[f64], face: &Face) -> Result<Vec<f64>, Error> {
        Ok(self.family.model_at(x, &face.variables)?.values(&face.points)?)
    }

    fn values(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        let parts = self.faces.all.iter().map(|face| self.on_face(x, face));
        Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// Brings `latest` to `x`. A face is differenced only in the coordinates that it depends on.
    fn differentiate(&self, x: &[f64]) -> Result<(), Error> {
        if self.latest.borrow().at == x {
            return Ok(());
        }
        let (mut gradient, mut hessian) = (vec![0.0; x.len()], vec![vec![0.0; x.len()]; x.len()]);
        let scale = 2.0 * COST_SCALE / self.target.len() as f64;
        let product =
            |a: &[f64], b: &[f64]| scale * a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let mut moved = x.to_vec();
        for face in &self.faces.all {
            let values = self.on_face(x, face)?;
            let above = |other: &[f64], unit: f64| -> Vec<f64> {
                values.iter().zip(other).map(|(value, other)| (value - other) / unit).collect()
            };
            let residuals = above(&self.target[face.places.clone()], 1.0);
            let mut slopes = Vec::new();
            for i in self.family.coordinates_of(&face.variables, x.len()) {
                moved[i] -= DIFFERENCE_STEP;
                slopes.push((i, above(&self.on_face(&moved, face)?, DIFFERENCE_STEP)));
                moved[i] = x[i];
            }
            for (i, slope) in &slopes {
                gradient[*i] += product(slope, &residuals);
                slopes.iter().for_each(|(k, other)| hessian[*i][*k] += product(slope, other));
            }
        }
        self.latest.replace(Derivatives { at: moved, gradient, hessian });
        Ok(())
    }
}

impl CostFunction for &Distance<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, x: &Vec<f64>) -> Result<f64, SearchError> {
        Ok(COST_SCALE * mean_square(&self.values(x)?, self.target))
    }
}

impl Gradient for &Distance<'_> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, x: &Vec<f64>) -> Result<Vec<f64>, SearchError> {
        self.differentiate(x)?;
        Ok(self.latest.borrow().gradient.clone())
    }
}

impl Hessian for &Distance<'_> {
    type Param = Vec<f64>;
    type Hessian = Matrix;

    fn hessian(&self, x: &Vec<f64>) -> Result<Matrix, SearchError> {
        self.differentiate(x)?;
        Ok(self.latest.borrow().hessian.clone())
    }
}

/// Gives a method a stopping rule; argmin's trust region has none.
struct UntilStalled<S> {
    method: S,
    costs: Vec<f64>,
}

impl<O, S: Solver<O, SearchState>> Solver<O, SearchState> for UntilStalled<S> {
    fn name(&self) -> &str {
        self.method.name()
    }

    fn init(
        &mut self,
        problem: &mut Problem<O>,
        state: SearchState,
    ) -> Result<(SearchState, Option<KV>), SearchError> {
        self.method.init(problem, state)
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<O>,
        state: SearchState,
    ) -> Result<(SearchState, Option<KV>), SearchError> {
        self.costs.push(state.cost);
        self.method.next_iter(problem, state)
    }

    fn terminate(&mut self, state: &SearchState) -> TerminationStatus {
        let is_flat = state.grad.iter().flatten().all(|slope| slope.abs() <= LEAST_GRADIENT);
        let earlier = self.costs.iter().nth_back(PATIENCE - 1);
        if is_flat || earlier.is_some_and(|cost| cost - state.cost <= LEAST_GAIN * cost) {
            return TerminationStatus::Terminated(TerminationReason::SolverConverged);
        }
        TerminationStatus::NotTerminated
    }
}
