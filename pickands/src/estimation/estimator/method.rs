use std::fmt;
use std::sync::Arc;

use pickands_core::estimation;

use crate::solver::{ProjectionSolver, Solver};
use crate::{Error, PilotEstimator, Refusal, Sieve, StandardPilot};

/// How A is estimated from a [`Sample`](crate::Sample). Start from the default and set fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Method {
    /// The raw estimator. Default: [`StandardPilot::Auto`].
    pub pilot: Arc<dyn PilotEstimator>,
    /// What the pilot is projected on.
    pub sieve: SieveChoice,
    /// The resolution of the design lattice. Default: the sieve's own design.
    pub grid: Option<usize>,
    /// Default: [`Solver::Auto`].
    pub solver: Option<Arc<dyn ProjectionSolver>>,
}

/// A sieve, or a rule for choosing one. A degree or smoothing of `None` is chosen from the data:
/// the smoothest candidate that is [adequate](crate::Adequacy).
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum SieveChoice {
    /// For d <= 3 Bernstein polynomials of rising degree, then spectral mixtures of falling
    /// smoothing.
    #[default]
    Auto,
    /// [`BernsteinSieve::new`](crate::BernsteinSieve::new).
    Bernstein {
        /// The degree.
        degree: Option<usize>,
    },
    /// [`BernsteinSieve::dominance`](crate::BernsteinSieve::dominance), the paper's.
    BernsteinDominance {
        /// The degree.
        degree: Option<usize>,
    },
    /// A [`SpectralSieve`](crate::SpectralSieve) on the sample's atoms.
    Spectral {
        /// The smoothing, in [0, 1).
        smoothing: Option<f64>,
    },
    /// No projection: the pilot itself.
    None,
    /// Your own.
    Custom(Arc<dyn Sieve>),
}

impl Method {
    /// The method of Marcon and others (2017): the madogram on `bernstein-dominance` of degree 7.
    /// They use it with [`Margins::Ecdf`](crate::Margins::Ecdf) and [`Ties::Max`](crate::Ties::Max).
    pub fn paper() -> Self {
        Self {
            pilot: Arc::new(StandardPilot::Madogram),
            sieve: SieveChoice::BernsteinDominance { degree: Some(7) },
            ..Self::default()
        }
    }

    /// Checks what can be checked without knowing the dimension.
    ///
    /// # Errors
    /// The typed form of what an [`Estimator`](crate::Estimator) would refuse as [`Error::Invalid`].
    pub fn check(&self) -> Result<(), Refusal> {
        match (&self.sieve, self.grid) {
            (SieveChoice::Auto | SieveChoice::Spectral { .. }, Some(1)) => {
                Err(Refusal::GridOfVertices)
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn solver(&self) -> &dyn ProjectionSolver {
        self.solver.as_deref().unwrap_or(&Solver::Auto)
    }
}

impl Default for Method {
    fn default() -> Self {
        estimation::Method::default().into()
    }
}

impl SieveChoice {
    /// The name that the program and saved fits use, such as `bernstein-dominance`.
    pub fn name(&self) -> &str {
        match self {
            Self::Auto => "auto",
            Self::Bernstein { .. } => "bernstein",
            Self::BernsteinDominance { .. } => "bernstein-dominance",
            Self::Spectral { .. } => "spectral",
            Self::None => "none",
            Self::Custom(sieve) => sieve.name(),
        }
    }

    /// The built-in choice with this [`name`](Self::name). With `auto`, a degree means
    /// `bernstein` and a smoothing means `spectral`.
    ///
    /// # Errors
    /// If the name is unknown, or the sieve has no such degree or smoothing.
    pub fn from_name(
        name: &str,
        degree: Option<usize>,
        smoothing: Option<f64>,
    ) -> Result<Self, Error> {
        Ok(match (name, degree, smoothing) {
            ("auto", None, None) => Self::Auto,
            ("none", None, None) => Self::None,
            ("auto" | "bernstein", degree, None) => Self::Bernstein { degree },
            ("bernstein-dominance", degree, None) => Self::BernsteinDominance { degree },
            ("auto" | "spectral", None, smoothing) => Self::Spectral { smoothing },
            ("auto" | "none" | "bernstein" | "bernstein-dominance" | "spectral", ..) => {
                return Err(Refusal::SieveSetting { name: name.into() }.into());
            }
            _ => return Err(Refusal::UnknownSieve { name: name.into() }.into()),
        })
    }

    /// Whether the data decide the sieve, its degree or its smoothing.
    pub(crate) fn is_automatic(&self) -> bool {
        estimation::SieveChoice::from(self.clone()).is_automatic()
    }
}

impl From<SieveChoice> for estimation::SieveChoice {
    fn from(choice: SieveChoice) -> Self {
        match choice {
            SieveChoice::Auto => Self::Auto,
            SieveChoice::Bernstein { degree } => Self::Bernstein(degree),
            SieveChoice::BernsteinDominance { degree } => Self::BernsteinDominance(degree),
            SieveChoice::Spectral { smoothing } => Self::Spectral(smoothing),
            SieveChoice::None => Self::None,
            SieveChoice::Custom(sieve) => Self::Custom(sieve),
        }
    }
}

impl From<estimation::SieveChoice> for SieveChoice {
    fn from(choice: estimation::SieveChoice) -> Self {
        use estimation::SieveChoice as Core;
        match choice {
            Core::Auto => Self::Auto,
            Core::Bernstein(degree) => Self::Bernstein { degree },
            Core::BernsteinDominance(degree) => Self::BernsteinDominance { degree },
            Core::Spectral(smoothing) => Self::Spectral { smoothing },
            Core::None => Self::None,
            Core::Custom(sieve) => Self::Custom(sieve),
            _ => unreachable!("the core has the same version as this crate"),
        }
    }
}

impl From<Method> for estimation::Method {
    fn from(Method { pilot, sieve, grid, solver }: Method) -> Self {
        let mut method = Self::default();
        (method.pilot, method.sieve, method.grid, method.solver) =
            (pilot, sieve.into(), grid, solver);
        method
    }
}

impl From<estimation::Method> for Method {
    fn from(estimation::Method { pilot, sieve, grid, solver, .. }: estimation::Method) -> Self {
        Self { pilot, sieve: sieve.into(), grid, solver }
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Method");
        fields
            .field("pilot", &self.pilot.name())
            .field("sieve", &self.sieve)
            .field("grid", &self.grid)
            .field("solver", &self.solver().name())
            .finish()
    }
}

impl fmt::Debug for SieveChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bernstein { degree: Some(degree) }
            | Self::BernsteinDominance { degree: Some(degree) } => {
                write!(f, "{} {degree}", self.name())
            }
            Self::Spectral { smoothing: Some(smoothing) } => write!(f, "spectral {smoothing}"),
            _ => f.write_str(self.name()),
        }
    }
}
