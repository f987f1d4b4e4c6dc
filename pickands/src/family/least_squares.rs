//! Minimum distance by argmin's trust-region method, with the Gauss-Newton Hessian.

use std::cell::RefCell;

use super::candidate::Candidate;
use super::faces::{Face, Faces, mean_square};
use super::kind::Family;
use super::trust_region::{Matrix, Objective, minimise};
use crate::models::Model;
use crate::{DependenceFunction, Error};

/// The cost is the mean square in units of (0.001)^2, about the noise of a large sample.
const COST_SCALE: f64 = 1e6;
const DIFFERENCE_STEP: f64 = 1e-6;
const LEAST_GRADIENT: f64 = 1e-5;
/// The search ends when several steps have gained less than this share of the cost.
const LEAST_GAIN: f64 = 1e-4;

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
/// If the family has more than [`MAX_PARAMETERS`](crate::family::MAX_PARAMETERS) in this dimension,
/// does not suit it or needs stations, or the target has a value
/// that is not finite.
pub fn fit_family(family: Family, target: &dyn DependenceFunction) -> Result<FamilyFit, Error> {
    let faces = Faces::new(target.dimension())?;
    let candidate = Candidate::new(family, target.dimension(), None)?;
    Ok(fit(&candidate, &faces, &faces.values(target)?)?.0)
}

/// The fit to `target`, which holds values on the faces, and the fit's own values there.
pub(super) fn fit(
    candidate: &Candidate,
    faces: &Faces,
    target: &[f64],
) -> Result<(FamilyFit, Vec<f64>), Error> {
    let distance = Distance { candidate, faces, target, latest: RefCell::default() };
    let (x, converged) = minimise(&distance, distance.best_start()?)?;
    let values = distance.values(&x)?;
    let model = candidate.model_at(&x, &(0..faces.dimension).collect::<Vec<_>>())?;
    let (family, parameter_count) = (candidate.family, candidate.parameter_count());
    let distance = mean_square(&values, target).sqrt();
    Ok((FamilyFit { family, model, distance, parameter_count, converged }, values))
}

struct Distance<'a> {
    candidate: &'a Candidate<'a>,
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
    fn best_start(&self) -> Result<Vec<f64>, Error> {
        let mut best = (f64::INFINITY, Vec::new());
        for start in self.candidate.starts() {
            let cost = self.cost(&start)?;
            if cost < best.0 {
                best = (cost, start);
            }
        }
        Ok(best.1)
    }

    fn on_face(&self, x: &[f64], face: &Face) -> Result<Vec<f64>, Error> {
        Ok(self.candidate.model_at(x, &face.variables)?.values(&face.points)?)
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
            for i in self.candidate.coordinates_of(&face.variables) {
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

impl Objective for Distance<'_> {
    const STEP_ACCURACY: f64 = LEAST_GRADIENT;

    fn cost(&self, x: &[f64]) -> Result<f64, Error> {
        Ok(COST_SCALE * mean_square(&self.values(x)?, self.target))
    }

    fn gradient(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        self.differentiate(x)?;
        Ok(self.latest.borrow().gradient.clone())
    }

    fn hessian(&self, x: &[f64]) -> Result<Matrix, Error> {
        self.differentiate(x)?;
        Ok(self.latest.borrow().hessian.clone())
    }

    fn is_flat(&self, gradient: &[f64], _: &Matrix) -> bool {
        gradient.iter().all(|slope| slope.abs() <= LEAST_GRADIENT)
    }

    fn least_gain(&self, cost: f64) -> f64 {
        LEAST_GAIN * cost
    }
}
