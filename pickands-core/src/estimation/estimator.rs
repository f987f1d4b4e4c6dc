use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use super::candidate::Candidate;
use super::choice::choose;
use super::estimate::{Estimate, Tools};
use super::method::{Method, SieveChoice};
use super::reference_fit::{Design, Projected};
use super::workers::{self, OneThread, Workers};
use crate::solver::{Limited, ProjectionSolver};
use crate::{Error, PilotEstimator, Points, Real, Sample, Sieve, SpectralSieve};

/// Above this dimension the design is no lattice, and the centre is one point among thousands.
const LATTICE_UP_TO: usize = 3;

/// A [`Method`] made ready for one dimension. What does not depend on the data is prepared once,
/// and shared by every estimate, thread and clone.
#[derive(Clone)]
pub struct Estimator<T: Real = f64> {
    pub(super) method: Method<T>,
    dimension: usize,
    pub(super) candidates: Arc<[Candidate<T>]>,
    /// The design of the spectral candidates, if there are any.
    spectral_design: Option<Arc<Points<T>>>,
    tools: Tools<T>,
}

impl<T: Real> Estimator<T> {
    /// Checks the method's sizes. Matrices are built when they are first needed. For an automatic
    /// sieve, `solver` must take the spectral one.
    ///
    /// # Errors
    /// If a degree, smoothing or grid is out of range, or past the [`limits`](crate::limits).
    pub fn new(
        method: &Method<T>,
        dimension: usize,
        solver: Arc<dyn ProjectionSolver<T>>,
    ) -> Result<Self, Error> {
        Points::<T>::new(dimension)?;
        let candidates: Vec<_> = Candidate::all(&method.sieve, dimension, method.grid)?;
        let smoothing = match method.sieve {
            SieveChoice::Auto => Some(T::zero()),
            SieveChoice::Spectral(smoothing) => Some(smoothing.unwrap_or_default()),
            _ => None,
        };
        let design = |smoothing| {
            let smallest = SpectralSieve::new(&Points::centre(dimension)?, smoothing)?;
            let Some(grid) = method.grid else { return smallest.default_design() };
            Error::check_range("the grid's resolution", grid as f64, grid != 1, "2 or more")?;
            Points::lattice(dimension, grid)
        };
        // The reference fit must be exact, so it heeds a cancellation but no other limit.
        let solver = match &method.solver {
            Some(own) => Arc::new(Limited::new(solver, &own.stopping().cancel_only())),
            None => solver,
        };
        Ok(Self {
            method: method.clone(),
            dimension,
            candidates: candidates.into(),
            spectral_design: smoothing.map(design).transpose()?.map(Arc::new),
            tools: Tools::new(dimension, solver, Arc::new(OneThread))?,
        })
    }

    /// Shares the work of each estimate and band among `workers`.
    #[must_use]
    pub fn with_workers(mut self, workers: Arc<dyn Workers>) -> Self {
        self.tools.workers = workers;
        self
    }

    /// The same prepared problems, for another pilot.
    #[must_use]
    pub fn with_pilot(mut self, pilot: Arc<dyn PilotEstimator<T>>) -> Self {
        self.method.pilot = pilot;
        self
    }

    /// Prepares a given sieve's problem now. Call it before many threads use the estimator at
    /// once, or each may prepare its own copy. A failure is kept for [`estimate`](Self::estimate).
    pub fn prepare(&self) {
        if let [only] = &self.candidates[..] {
            only.projector(self.solver()).ok();
        }
    }

    /// Computes the pilot and projects it.
    ///
    /// # Errors
    /// If the sample has another dimension, the pilot refuses it, or the solver fails.
    pub fn estimate(&self, sample: &Sample<T>) -> Result<Estimate<T>, Error> {
        Error::check_length("columns", self.dimension, sample.dimension())?;
        let mut estimate = Estimate::of_pilot(&self.method.pilot, sample, self.tools.clone())?;
        let is_centred = estimate.focus().is_some() && self.dimension > LATTICE_UP_TO;
        let design = |points: Points<T>| {
            if is_centred { Design::centred(points) } else { Ok(Design::even(points)) }
        };
        let spectral = self.spectral_design.as_deref().cloned().map(design).transpose()?;
        let (projector, design) = match (&self.method.sieve, spectral, &self.candidates[..]) {
            (choice, spectral, candidates) if choice.is_automatic() => {
                choose(&mut estimate, candidates, spectral, self.method.solver.as_deref())?;
                return Ok(estimate);
            }
            (SieveChoice::Spectral(Some(smoothing)), Some(design), _) => (
                design.spectral(&SpectralSieve::atoms_for(sample)?, *smoothing, self.solver())?,
                design,
            ),
            (_, _, [only]) => (only.projector(self.solver())?, Design::even(only.design.clone())),
            _ => return Ok(estimate),
        };
        let values = workers::values(&*self.tools.workers, estimate.pilot(), &design.points)?;
        estimate.projected = Some(Projected::new(projector, &design, &values)?);
        Ok(estimate)
    }

    pub(super) fn solver(&self) -> &dyn ProjectionSolver<T> {
        self.method.solver.as_deref().unwrap_or(&*self.tools.solver)
    }
}

impl<T: Real> fmt::Debug for Estimator<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Estimator")
            .field("method", &self.method)
            .field("dimension", &self.dimension)
            .finish_non_exhaustive()
    }
}
