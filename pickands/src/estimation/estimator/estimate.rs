use std::sync::Arc;

use pickands_core::estimation;
use pickands_core::internal::{Derivatives, PairPoint};

use crate::estimation::tail_dependence::dependence_by_threshold;
use crate::runtime::random::Resampler;
use crate::{
    DependenceFunction, Error, Pilot, PilotEstimator, PilotReason, Projection, Projector, Rung,
    Sample,
};

/// An estimate of A, with the sample and pilot behind it. It is a [`DependenceFunction`].
#[derive(Clone, Debug)]
pub struct Estimate(pub(crate) estimation::Estimate);

/// An estimate with its confidence limits.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Interval {
    /// The estimate.
    pub estimate: f64,
    /// The lower limit.
    pub lower: f64,
    /// The upper limit.
    pub upper: f64,
}

impl From<pickands_core::Interval> for Interval {
    fn from(
        pickands_core::Interval { estimate, lower, upper, .. }: pickands_core::Interval,
    ) -> Self {
        Self { estimate, lower, upper }
    }
}

impl From<Interval> for pickands_core::Interval {
    fn from(Interval { estimate, lower, upper }: Interval) -> Self {
        Self::new(estimate, lower, upper)
    }
}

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

impl From<estimation::Adequacy> for Adequacy {
    fn from(found: estimation::Adequacy) -> Self {
        let estimation::Adequacy { reference_residual, pilot_variance, adequate, .. } = found;
        Self { reference_residual, pilot_variance, adequate }
    }
}

impl From<Adequacy> for estimation::Adequacy {
    fn from(found: Adequacy) -> Self {
        Self::new(found.reference_residual, found.pilot_variance, found.adequate)
    }
}

impl From<estimation::Estimate> for Estimate {
    fn from(estimate: estimation::Estimate) -> Self {
        Self(estimate)
    }
}

impl From<Estimate> for estimation::Estimate {
    fn from(estimate: Estimate) -> Self {
        estimate.0
    }
}

impl Estimate {
    /// The sample.
    pub fn sample(&self) -> &Sample {
        self.0.sample()
    }

    /// The raw estimate.
    pub fn pilot(&self) -> &dyn Pilot {
        self.0.pilot()
    }

    /// The method of the raw estimate, with any automatic choice made.
    pub fn pilot_estimator(&self) -> &Arc<dyn PilotEstimator> {
        self.0.pilot_estimator()
    }

    /// The pilot's [focus](PilotEstimator::focus), if it has one.
    pub fn focus(&self) -> Option<f64> {
        self.0.focus()
    }

    /// Why an automatic pilot is not the madogram.
    pub fn pilot_reason(&self) -> Option<PilotReason> {
        self.0.pilot_reason()
    }

    /// The focused pilot's theta, with chi and eta, at each rung of the [`Ladder`](crate::Ladder).
    ///
    /// # Errors
    /// If `level` is not strictly between 0 and 1, or the sample has no ladder.
    pub fn by_level(&self, level: f64) -> Result<Vec<Rung>, Error> {
        dependence_by_threshold(self.sample(), &self.0.ladder()?, level)
    }

    /// The projection of the pilot; `None` for [`SieveChoice::None`](crate::SieveChoice::None).
    pub fn projection(&self) -> Option<&Projection> {
        self.0.projection()
    }

    /// The prepared problem that gave the projection.
    pub fn projector(&self) -> Option<&Projector> {
        self.0.projector()
    }

    /// Whether the sieve can express the data; `None` without a sieve. Unless the sieve was
    /// chosen automatically, this costs a spectral fit.
    ///
    /// # Errors
    /// If that fit is past the [`limits`](crate::limits), or fails.
    pub fn adequacy(&self) -> Result<Option<Adequacy>, Error> {
        Ok(self.0.adequacy()?.map(Into::into))
    }

    /// Theta with a Student interval about the pilot, cut to [1, d]. A side that would stop short of
    /// the fit is measured from the fit instead.
    ///
    /// # Errors
    /// Unless `level` is strictly between 0 and 1.
    pub fn extremal_interval(&self, level: f64) -> Result<Interval, Error> {
        Ok(self.0.extremal_interval(level)?.into())
    }

    /// The rows in each of the runs that intervals and bands go by; 1 for independent rows. See
    /// [`Sample::in_time_order`].
    ///
    /// # Errors
    /// If the pilot's variance cannot be computed.
    pub fn run_length(&self) -> Result<usize, Error> {
        Ok(self.0.run_length()?)
    }

    pub(crate) fn resampler(&self) -> Result<Resampler<'_>, Error> {
        Ok(Resampler::new(self.sample(), self.run_length()?))
    }
}

impl DependenceFunction for Estimate {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn value_unchecked(&self, w: &[f64]) -> f64 {
        self.0.value_unchecked(w)
    }

    fn values_unchecked(&self, weights: &[f64], out: &mut [f64]) {
        self.0.values_unchecked(weights, out);
    }

    fn log_density_unchecked(&self, u: &[f64]) -> Option<f64> {
        self.0.log_density_unchecked(u)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
        self.0.pair_derivatives(at)
    }
}
