//! How closely any Pickands function can follow a pilot, by which a sieve is judged.

use alloc::{sync::Arc, vec, vec::Vec};

use crate::solver::ProjectionSolver;
use crate::{Error, Points, Projection, Projector, Real, SpectralSieve};

/// The share of the pilot's variance that smoothness may cost.
pub(super) const ALLOWANCE: f64 = 0.1;

/// Whether a fit can express the data: its mean squared residual should be at most r0 + 0.1 V.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Adequacy {
    /// r0: the mean squared residual of the unsmoothed spectral fit on the same design.
    pub reference_residual: f64,
    /// V: the pilot's variance, averaged over the simplex.
    pub pilot_variance: f64,
    /// Whether the fit meets the rule.
    pub adequate: bool,
}

impl Adequacy {
    #[doc(hidden)]
    pub fn new(reference_residual: f64, pilot_variance: f64, adequate: bool) -> Self {
        Self { reference_residual, pilot_variance, adequate }
    }

    pub(super) fn of<T: Real>(projection: &Projection<T>, reference: T, variance: f64) -> Self {
        let allowed = reference.as_f64() + ALLOWANCE * variance;
        Self::new(
            reference.as_f64(),
            variance,
            projection.mean_squared_residual.as_f64() <= allowed,
        )
    }
}

/// Points to fit at, with their weights; none if all are equal.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Design<T: Real> {
    pub points: Points<T>,
    pub weights: Vec<T>,
}

impl<T: Real> Design<T> {
    pub fn even(points: Points<T>) -> Self {
        Self { points, weights: Vec::new() }
    }

    /// The centre counts as much as all other points together. Noise above the bound A = 1 is cut
    /// off while noise below it is fitted, and with many columns that would pull theta down.
    pub fn centred(mut points: Points<T>) -> Result<Self, Error> {
        let centre = Points::centre(points.dimension())?;
        if points.iter().last() != centre.get(0) {
            points.append(&centre)?;
        }
        let mut weights = vec![T::one(); points.len() - 1];
        weights.push(T::of_count(weights.len()));
        Ok(Self { points, weights })
    }

    pub fn spectral(
        &self,
        atoms: &Points<T>,
        smoothing: T,
        solver: &dyn ProjectionSolver<T>,
    ) -> Result<Projector<T>, Error> {
        let sieve = Arc::new(SpectralSieve::new(atoms, smoothing)?);
        Projector::with_weights(sieve, self.points.clone(), &self.weights, solver)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Projected<T: Real> {
    pub projector: Projector<T>,
    pub projection: Projection<T>,
    pub design_weights: Vec<T>,
    pub reference: Reference,
}

/// What is known of the reference fit on a projection's design.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reference {
    Unknown,
    /// The projection is that fit.
    Itself,
    /// The sieve was chosen by it.
    Known(Adequacy),
}

impl<T: Real> Projected<T> {
    pub fn new(projector: Projector<T>, design: &Design<T>, values: &[T]) -> Result<Self, Error> {
        let projection = projector.project_values(values, None)?;
        Ok(Self {
            projection,
            projector,
            design_weights: design.weights.clone(),
            reference: Reference::Unknown,
        })
    }
}

/// The pilot and its unsmoothed spectral fit on one design.
pub(super) struct ReferenceFit<T: Real> {
    pub design: Design<T>,
    pub values: Vec<T>,
    pub variance: f64,
    pub unsmoothed: Projected<T>,
}

impl<T: Real> ReferenceFit<T> {
    pub fn with_adequacy(&self, projected: Projected<T>) -> Projected<T> {
        let reference = self.unsmoothed.projection.mean_squared_residual;
        let adequacy = Adequacy::of(&projected.projection, reference, self.variance);
        Projected { reference: Reference::Known(adequacy), ..projected }
    }
}
