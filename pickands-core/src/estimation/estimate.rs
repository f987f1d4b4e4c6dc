use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::fmt;

use once_cell::race::OnceBox;

use super::candidate::Candidate;
use super::reference_fit::{Adequacy, Design, Projected, Reference, ReferenceFit};
use super::spread::Spread;
use super::workers::{self, Workers};
use crate::density::{Derivatives, PairPoint};
use crate::pilot::{Completed, FocusChoice};
use crate::solver::{ProjectionSolver, SolverError};
use crate::student::{Interval, check_level, margin, theta_interval};
use crate::{
    DependenceFunction, Error, Ladder, Pilot, PilotEstimator, PilotReason, Points, Projection,
    Projector, Real, Sample, SpectralSieve,
};

/// An estimate of A, with the sample and pilot behind it. It is a [`DependenceFunction`].
#[derive(Clone)]
pub struct Estimate<T: Real = f64> {
    sample: Sample<T>,
    pilot: Completed<T>,
    pilot_estimator: Arc<dyn PilotEstimator<T>>,
    choice: Option<Arc<FocusChoice>>,
    spread: Arc<OnceBox<Spread<T>>>,
    pub(super) projected: Option<Projected<T>>,
    pub(super) refusal: Option<SolverError>,
    pub(super) tools: Tools<T>,
}

/// What an estimate needs for its later work.
#[derive(Clone)]
pub(super) struct Tools<T: Real> {
    pub solver: Arc<dyn ProjectionSolver<T>>,
    pub workers: Arc<dyn Workers>,
    /// For two columns, an atom at each design point gives every Pickands function's values there,
    /// so the rows' angles add nothing and one prepared reference fit serves all samples.
    on_a_line: Option<Arc<Candidate<T>>>,
}

impl<T: Real> Tools<T> {
    pub fn new(
        dimension: usize,
        solver: Arc<dyn ProjectionSolver<T>>,
        workers: Arc<dyn Workers>,
    ) -> Result<Self, Error> {
        let line = || -> Result<_, Error> {
            let design = SpectralSieve::design_for(2)?;
            Ok(Arc::new(Candidate::new(Arc::new(SpectralSieve::new(&design, T::zero())?), design)))
        };
        Ok(Self { solver, workers, on_a_line: (dimension == 2).then(line).transpose()? })
    }
}

impl<T: Real> Estimate<T> {
    pub(super) fn of_pilot(
        estimator: &Arc<dyn PilotEstimator<T>>,
        sample: &Sample<T>,
        tools: Tools<T>,
    ) -> Result<Self, Error> {
        let (settled, choice) = FocusChoice::settle(&**estimator, sample).unzip();
        let pilot_estimator = settled.unwrap_or_else(|| Arc::clone(estimator));
        Ok(Self {
            sample: sample.clone(),
            pilot: Completed::new(sample, |sample| pilot_estimator.estimate(sample))?,
            pilot_estimator,
            choice: choice.map(Arc::new),
            spread: Arc::default(),
            projected: None,
            refusal: None,
            tools,
        })
    }

    /// The sample.
    pub fn sample(&self) -> &Sample<T> {
        &self.sample
    }

    /// The raw estimate.
    pub fn pilot(&self) -> &dyn Pilot<T> {
        &self.pilot
    }

    /// The method of the raw estimate, with any automatic choice made. Resamples should use this.
    pub fn pilot_estimator(&self) -> &Arc<dyn PilotEstimator<T>> {
        &self.pilot_estimator
    }

    /// The pilot's [focus](PilotEstimator::focus), if it has one.
    pub fn focus(&self) -> Option<f64> {
        self.pilot_estimator.focus()
    }

    /// Why an automatic pilot is not the madogram.
    pub fn pilot_reason(&self) -> Option<PilotReason> {
        self.choice.as_ref()?.reason
    }

    /// Theta by level. It is computed now, unless it decided the pilot.
    ///
    /// # Errors
    /// As for [`Ladder::new`].
    pub fn ladder(&self) -> Result<Ladder, Error> {
        let known = self.choice.as_ref().and_then(|choice| choice.ladder.clone());
        known.map_or_else(|| Ladder::new(&self.sample), Ok)
    }

    /// The projection of the pilot; `None` for [`SieveChoice::None`](super::SieveChoice::None).
    pub fn projection(&self) -> Option<&Projection<T>> {
        self.projected.as_ref().map(|projected| &projected.projection)
    }

    /// The prepared problem that gave the projection.
    pub fn projector(&self) -> Option<&Projector<T>> {
        self.projected.as_ref().map(|projected| &projected.projector)
    }

    /// Why the automatic choice passed over a sieve, if the solver did not take one.
    pub fn solver_refusal(&self) -> Option<&SolverError> {
        self.refusal.as_ref()
    }

    /// Whether the sieve can express the data; `None` without a sieve. Unless the sieve was
    /// chosen automatically, this costs a spectral fit.
    ///
    /// # Errors
    /// If that fit is past the [`limits`](crate::limits), or fails.
    pub fn adequacy(&self) -> Result<Option<Adequacy>, Error> {
        let Some(projected) = &self.projected else { return Ok(None) };
        let reference = match projected.reference {
            Reference::Known(adequacy) => return Ok(Some(adequacy)),
            Reference::Itself => projected.projection.mean_squared_residual,
            Reference::Unknown => {
                let points = projected.projector.design().clone();
                let design = Design { points, weights: projected.design_weights.clone() };
                self.reference_fit(design)?.unsmoothed.projection.mean_squared_residual
            }
        };
        let variance = self.spread()?.overall()?.mean_variance;
        Ok(Some(Adequacy::of(&projected.projection, reference, variance)))
    }

    /// The same pilot, projected on the unsmoothed spectral sieve with these atoms, at a design with
    /// these weights.
    #[doc(hidden)]
    pub fn projected_at(
        mut self,
        atoms: &Points<T>,
        (points, weights): (Points<T>, Vec<T>),
        solver: &dyn ProjectionSolver<T>,
    ) -> Result<Self, Error> {
        let design = Design { points, weights };
        let values = workers::values(&*self.tools.workers, self.pilot(), &design.points)?;
        let projected =
            Projected::new(design.spectral(atoms, T::zero(), solver)?, &design, &values)?;
        self.projected = Some(Projected { reference: Reference::Itself, ..projected });
        Ok(self)
    }

    /// The values of the pilot, and of the estimate, at some points.
    #[doc(hidden)]
    pub fn pilot_and_fit(&self, points: &Points<T>) -> Result<[Vec<T>; 2], Error> {
        let pilots = workers::values(&*self.tools.workers, self.pilot(), points)?;
        let fits = match self.projected {
            Some(_) => workers::values(&*self.tools.workers, self, points)?,
            None => pilots.clone(),
        };
        Ok([pilots, fits])
    }

    /// The rows in each of the runs that intervals and bands go by; 1 for independent rows.
    ///
    /// # Errors
    /// If the pilot's variance cannot be computed.
    pub fn run_length(&self) -> Result<usize, Error> {
        self.sample.window().map_or(Ok(1), |_| Ok(self.spread()?.run))
    }

    /// Theta with a Student interval about the pilot, cut to [1, d]. A side that would stop short of
    /// the fit is measured from the fit instead.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn extremal_interval(&self, level: f64) -> Result<Interval, Error> {
        check_level(level)?;
        let centre = Points::centre(self.dimension())?;
        let w = centre.as_flat();
        let margin = margin(&self.spread()?.deviations(w), level);
        let (fit, pilot) =
            (self.value_unchecked(w).as_f64(), self.pilot.value_unchecked(w).as_f64());
        Ok(theta_interval(self.dimension(), fit, pilot, margin))
    }

    pub(super) fn reference_fit(&self, design: Design<T>) -> Result<ReferenceFit<T>, Error> {
        let Tools { solver, workers, on_a_line } = &self.tools;
        let projector = match on_a_line {
            Some(shared) if shared.design == design.points => shared.projector(&**solver)?,
            _ => design.spectral(&SpectralSieve::atoms_for(&self.sample)?, T::zero(), &**solver)?,
        };
        let values = workers::values(&**workers, self.pilot(), &design.points)?;
        let unsmoothed = Projected::new(projector, &design, &values)?;
        let variance = self.spread()?.overall()?.mean_variance;
        Ok(ReferenceFit { design, values, variance, unsmoothed })
    }

    pub(super) fn spread(&self) -> Result<&Spread<T>, Error> {
        let (estimator, workers) = (&*self.pilot_estimator, &*self.tools.workers);
        self.spread.get_or_try_init(|| {
            Spread::new(estimator, &self.sample, &self.pilot, workers).map(Box::new)
        })
    }

    fn function(&self) -> &dyn DependenceFunction<T> {
        match self.projection() {
            Some(projection) => &projection.function,
            None => self.pilot(),
        }
    }
}

impl<T: Real> DependenceFunction<T> for Estimate<T> {
    fn dimension(&self) -> usize {
        self.sample.dimension()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        self.function().value_unchecked(w)
    }

    fn values_unchecked(&self, weights: &[T], out: &mut [T]) {
        self.function().values_unchecked(weights, out);
    }

    fn log_density_unchecked(&self, u: &[T]) -> Option<T> {
        self.function().log_density_unchecked(u)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
        self.function().pair_derivatives(at)
    }
}

impl<T: Real> fmt::Debug for Estimate<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Estimate")
            .field("pilot", &self.pilot_estimator.name())
            .field("projection", &self.projection())
            .finish_non_exhaustive()
    }
}
