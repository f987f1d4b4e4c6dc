use std::fmt;
use std::sync::{Arc, OnceLock};

use super::choice::{Adequacy, Yardstick};
use crate::spread::Spread;
use crate::{
    CoreError, DependenceFunction, Error, Pilot, PilotEstimator, Projection, Projector, Sample,
};

/// An estimate of A, with the sample and pilot behind it. It is a [`DependenceFunction`].
#[derive(Clone)]
pub struct Estimate {
    sample: Sample,
    pilot: Arc<dyn Pilot>,
    pub(crate) pilot_estimator: Arc<dyn PilotEstimator>,
    pub(crate) projected: Option<Projected>,
    spread: OnceLock<Arc<Spread>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Projected {
    pub projector: Arc<Projector>,
    pub projection: Projection,
    /// Known if the sieve was chosen by it.
    pub adequacy: Option<Adequacy>,
}

impl Projected {
    pub fn new(projector: Arc<Projector>, values: &[f64]) -> Result<Self, CoreError> {
        Ok(Self { projection: projector.project_values(values, None)?, projector, adequacy: None })
    }
}

impl Estimate {
    pub(super) fn of_pilot(
        estimator: &Arc<dyn PilotEstimator>,
        sample: &Sample,
    ) -> Result<Self, Error> {
        let pilot: Arc<dyn Pilot> = estimator.estimate(sample)?.into();
        if pilot.dimension() != sample.dimension() {
            return Err(Error::Invalid("the pilot's dimension is not its sample's".into()));
        }
        Ok(Self {
            sample: sample.clone(),
            pilot,
            pilot_estimator: Arc::clone(estimator),
            projected: None,
            spread: OnceLock::new(),
        })
    }

    /// The sample.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The raw estimate.
    pub fn pilot(&self) -> &dyn Pilot {
        &*self.pilot
    }

    /// The projection of the pilot; `None` for [`SieveChoice::None`](crate::SieveChoice::None).
    pub fn projection(&self) -> Option<&Projection> {
        self.projected.as_ref().map(|projected| &projected.projection)
    }

    /// The prepared problem that gave the projection.
    pub fn projector(&self) -> Option<&Projector> {
        self.projected.as_ref().map(|projected| &*projected.projector)
    }

    /// Whether the sieve can express the data; `None` without a sieve. Unless the sieve was
    /// chosen automatically, this costs a spectral fit.
    ///
    /// # Errors
    /// If that fit is past the [`limits`](crate::limits), or fails.
    pub fn adequacy(&self) -> Result<Option<Adequacy>, Error> {
        match &self.projected {
            Some(Projected { adequacy: None, projector, projection }) => Ok(Some(
                Yardstick::new(self, projector.design())?.judge(projection.mean_squared_residual),
            )),
            other => Ok(other.as_ref().and_then(|projected| projected.adequacy)),
        }
    }

    pub(crate) fn spread(&self) -> Result<&Spread, Error> {
        if let Some(spread) = self.spread.get() {
            return Ok(spread);
        }
        // Computed outside the lock, since a thread that waits on parallel work may re-enter here.
        let spread = Spread::new(&*self.pilot_estimator, &self.sample, &self.pilot)?;
        Ok(self.spread.get_or_init(|| Arc::new(spread)))
    }

    fn function(&self) -> &dyn DependenceFunction {
        match self.projection() {
            Some(projection) => &projection.function,
            None => self.pilot(),
        }
    }
}

impl DependenceFunction for Estimate {
    fn dimension(&self) -> usize {
        self.sample.dimension()
    }

    fn value_unchecked(&self, w: &[f64]) -> f64 {
        self.function().value_unchecked(w)
    }

    fn values_unchecked(&self, weights: &[f64], out: &mut [f64]) {
        self.function().values_unchecked(weights, out);
    }
}

impl fmt::Debug for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Estimate")
            .field("pilot", &self.pilot_estimator.name())
            .field("projection", &self.projection())
            .finish_non_exhaustive()
    }
}
