use alloc::sync::Arc;
use core::fmt;

use crate::solver::ProjectionSolver;
use crate::{PilotEstimator, Real, Sieve, StandardPilot};

/// How A is estimated from a [`Sample`](crate::Sample). Start from the default and set fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Method<T: Real = f64> {
    /// The raw estimator. Default: [`StandardPilot::Auto`].
    pub pilot: Arc<dyn PilotEstimator<T>>,
    /// What the pilot is projected on.
    pub sieve: SieveChoice<T>,
    /// The resolution of the design lattice. Default: the sieve's own design.
    pub grid: Option<usize>,
    /// A solver for the candidate sieves alone, so that solvers are compared by one reference fit.
    /// Default: the [`Estimator`](super::Estimator)'s.
    pub solver: Option<Arc<dyn ProjectionSolver<T>>>,
}

/// A sieve, or a rule for choosing one. A degree or smoothing of `None` is chosen from the data:
/// the smoothest candidate that is [adequate](super::Adequacy).
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum SieveChoice<T: Real = f64> {
    /// For d <= 3 Bernstein polynomials of rising degree, then spectral mixtures of falling
    /// smoothing.
    #[default]
    Auto,
    /// [`BernsteinSieve::new`](crate::BernsteinSieve::new) of this degree.
    Bernstein(Option<usize>),
    /// [`BernsteinSieve::dominance`](crate::BernsteinSieve::dominance), the paper's.
    BernsteinDominance(Option<usize>),
    /// A [`SpectralSieve`](crate::SpectralSieve) on the sample's atoms, with this smoothing.
    Spectral(Option<T>),
    /// No projection: the pilot itself.
    None,
    /// Your own.
    Custom(Arc<dyn Sieve<T>>),
}

impl<T: Real> Default for Method<T> {
    fn default() -> Self {
        Self {
            pilot: Arc::new(StandardPilot::Auto),
            sieve: SieveChoice::Auto,
            grid: None,
            solver: None,
        }
    }
}

impl<T: Real> SieveChoice<T> {
    /// Whether the data decide the sieve, its degree or its smoothing.
    pub fn is_automatic(&self) -> bool {
        matches!(
            self,
            Self::Auto
                | Self::Bernstein(None)
                | Self::BernsteinDominance(None)
                | Self::Spectral(None)
        )
    }
}

impl<T: Real> fmt::Debug for Method<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Method")
            .field("pilot", &self.pilot.name())
            .field("sieve", &self.sieve)
            .field("grid", &self.grid)
            .field("solver", &self.solver.as_ref().map(|solver| solver.name()))
            .finish()
    }
}

impl<T: Real> fmt::Debug for SieveChoice<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("Auto"),
            Self::Bernstein(degree) => write!(f, "Bernstein({degree:?})"),
            Self::BernsteinDominance(degree) => write!(f, "BernsteinDominance({degree:?})"),
            Self::Spectral(smoothing) => write!(f, "Spectral({smoothing:?})"),
            Self::None => f.write_str("None"),
            Self::Custom(sieve) => write!(f, "Custom({})", sieve.name()),
        }
    }
}
