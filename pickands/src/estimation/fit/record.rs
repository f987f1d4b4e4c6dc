//! A fit as plain data: what the program prints as JSON, and saves.

use std::collections::BTreeMap;

use crate::Diagnostic;
use crate::law::{Gpd, Laws};
use crate::series::Treatment;
use crate::solver::Solution;
use crate::{
    Adequacy, BernsteinPolynomial, BernsteinSieve, CoreError, Error, Estimate, FittedFunction, Gev,
    Interval, Margins, MaxStability, PilotReason, Points, Rung, Sieve, SpectralMixture,
};

/// A saved Bernstein fit may be this far outside its sieve.
const FEASIBILITY_SLACK: f64 = 1e-9;

/// Everything about a fit but the data.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct FitRecord {
    /// The variables' names, in the order of the weights.
    pub columns: Vec<String>,
    /// Columns of the source table that were not used. Whoever reads the table fills it in.
    #[cfg_attr(feature = "serde", serde(default))]
    pub left_out: Vec<String>,
    /// How many rows were used and dropped.
    pub rows: Rows,
    /// The [name](crate::Margins::name) of the margins.
    #[cfg_attr(feature = "serde", serde(default))]
    pub margins: String,
    /// The [name](crate::Ties::name) of the rule for ties.
    #[cfg_attr(feature = "serde", serde(default))]
    pub ties: String,
    /// Each column's distribution under GEV margins; otherwise empty.
    #[cfg_attr(feature = "serde", serde(default))]
    pub gev: Vec<GevRecord>,
    /// Each column's distribution under GPD margins; otherwise empty.
    #[cfg_attr(feature = "serde", serde(default))]
    pub gpd: Vec<Gpd>,
    /// What was done to the record first. The laws of its `lower` columns are of their negatives.
    #[cfg_attr(feature = "serde", serde(default))]
    pub treatment: Treatment,
    /// The rows in each of the runs that the intervals go by; 1 for independent rows.
    #[cfg_attr(feature = "serde", serde(default = "one"))]
    pub run_length: usize,
    /// The pilot's name.
    pub pilot: String,
    /// Its [parameters](crate::PilotEstimator::parameters), such as `exponent`.
    #[cfg_attr(feature = "serde", serde(default))]
    pub pilot_parameters: BTreeMap<String, f64>,
    /// The pilot's focus, if it has one: the fit describes the level passed once in so many rows.
    pub focus: Option<f64>,
    /// Why an automatic pilot is not the madogram.
    pub pilot_reason: Option<PilotReason>,
    /// The focused pilot's theta at each level.
    #[cfg_attr(feature = "serde", serde(default))]
    pub by_level: Vec<Rung>,
    /// The fitted function.
    pub sieve: SieveRecord,
    /// Whether the sieve, its degree or its smoothing was chosen from the data.
    #[cfg_attr(feature = "serde", serde(default))]
    pub automatic: bool,
    /// The number of points at which the pilot was fitted.
    pub design_points: Option<usize>,
    /// How the projection was solved.
    pub solver: Option<SolverRecord>,
    /// The mean over the design of (fit - pilot)^2.
    pub mean_squared_residual: Option<f64>,
    /// Whether the sieve can express the data, if that was checked.
    pub adequacy: Option<Adequacy>,
    /// The level of the band and of theta's interval.
    #[cfg_attr(feature = "serde", serde(default))]
    pub level: f64,
    /// The seed of the band and the test.
    #[cfg_attr(feature = "serde", serde(default))]
    pub seed: u64,
    /// Theta, from 1 (complete dependence) to d (independence).
    pub extremal_coefficient: Interval,
    /// Theta of each pair of columns, as a symmetric matrix with 1 on its diagonal.
    #[cfg_attr(feature = "serde", serde(default))]
    pub pairwise_coefficients: Vec<Vec<f64>>,
    /// The test of max-stability, if it was run.
    pub max_stability: Option<MaxStability>,
    /// The band behind the points' limits.
    pub band: Option<BandRecord>,
    /// A at the reported points.
    pub points: Vec<PointRecord>,
    /// What the user should know, in plain words.
    pub warnings: Vec<String>,
    /// The same with their codes. A fit saved by release 0.1 has none.
    #[cfg_attr(feature = "serde", serde(default))]
    pub diagnostics: Vec<DiagnosticRecord>,
}

/// A [`Diagnostic`] as it is shown and saved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct DiagnosticRecord {
    /// Its stable [code](Diagnostic::code).
    pub code: String,
    /// What it says, in plain words.
    pub message: String,
    /// The columns that it is about.
    pub columns: Vec<String>,
}

impl DiagnosticRecord {
    /// A record in a front end's own words.
    pub fn new(code: impl Into<String>, message: impl Into<String>, columns: Vec<String>) -> Self {
        Self { code: code.into(), message: message.into(), columns }
    }
}

impl From<&Diagnostic> for DiagnosticRecord {
    fn from(diagnostic: &Diagnostic) -> Self {
        Self::new(diagnostic.code(), diagnostic.to_string(), diagnostic.columns().to_vec())
    }
}

/// Counts of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Rows {
    /// Those that are complete.
    pub used: usize,
    /// Those with a missing value.
    pub dropped: usize,
}

/// The parameters of a [`Gev`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct GevRecord {
    /// The location.
    pub location: f64,
    /// The scale.
    pub scale: f64,
    /// The shape.
    pub shape: f64,
}

/// A fitted function, by its sieve.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(tag = "kind", rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum SieveRecord {
    /// A [`BernsteinPolynomial`] with semi-definite second differences.
    #[non_exhaustive]
    Bernstein {
        /// The degree.
        degree: usize,
        /// The coefficients.
        coefficients: Vec<f64>,
    },
    /// One with diagonally dominant second differences.
    #[non_exhaustive]
    BernsteinDominance {
        /// The degree.
        degree: usize,
        /// The coefficients.
        coefficients: Vec<f64>,
    },
    /// A [`SpectralMixture`].
    #[non_exhaustive]
    Spectral {
        /// The smoothing.
        smoothing: f64,
        /// The atoms that have mass.
        atoms: Vec<Vec<f64>>,
        /// Their masses.
        masses: Vec<f64>,
    },
    /// A member of a user's sieve, whose basis is not recorded.
    #[non_exhaustive]
    Custom {
        /// The sieve's name.
        name: String,
        /// The coefficients.
        coefficients: Vec<f64>,
    },
    /// The pilot alone, which cannot be evaluated without the data.
    None,
}

/// How a projection was solved.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SolverRecord {
    /// The method.
    pub name: String,
    /// The [name](crate::solver::Status::name) of its status.
    pub status: String,
    /// Its count of steps.
    pub iterations: usize,
    /// The largest of its [`Residuals`](crate::solver::Residuals).
    #[cfg_attr(feature = "serde", serde(default))]
    pub residual: f64,
    /// The ridge that it added.
    #[cfg_attr(feature = "serde", serde(default))]
    pub ridge: f64,
    /// The [tolerance](crate::solver::Stopping::with_tolerance) that it was given, if any.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub tolerance: Option<f64>,
}

/// How a band was made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct BandRecord {
    /// The [name](crate::BandKind::name) of its kind.
    pub kind: String,
    /// The replicates tried.
    pub replicates: usize,
    /// Those that failed.
    pub failed: usize,
}

/// A at one point.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct PointRecord {
    /// The point.
    pub weights: Vec<f64>,
    /// The raw estimate.
    pub pilot: f64,
    /// The fit.
    pub estimate: f64,
    /// The band's lower limit.
    pub lower: Option<f64>,
    /// The band's upper limit.
    pub upper: Option<f64>,
}

#[cfg(feature = "serde")]
fn one() -> usize {
    1
}

impl FitRecord {
    /// Each column's own distribution, where the margins give one.
    ///
    /// # Errors
    /// If a GEV distribution's parameters are out of range.
    pub fn laws(&self) -> Result<Laws, Error> {
        let gev = self.gev.iter().map(|gev| Gev::new(gev.location, gev.scale, gev.shape));
        let margins = Margins::from_name(&self.margins).unwrap_or_default();
        let laws = Laws::new(
            margins,
            &gev.collect::<Result<Vec<_>, _>>()?,
            &self.gpd,
            self.columns.len(),
        )?;
        Ok(laws.with_lower(|column| self.treatment.lower.contains(&self.columns[column])))
    }

    /// The fitted function, checked to be a member of its sieve.
    ///
    /// # Errors
    /// If it is not one, or the fit is the pilot alone or of a user's sieve.
    pub fn function(&self) -> Result<FittedFunction, Error> {
        let dimension = self.columns.len();
        let function = match &self.sieve {
            SieveRecord::Bernstein { degree, coefficients } => {
                BernsteinSieve::new(dimension, *degree)
                    .and_then(|sieve| member(&sieve, coefficients))
            }
            SieveRecord::BernsteinDominance { degree, coefficients } => {
                BernsteinSieve::dominance(dimension, *degree)
                    .and_then(|sieve| member(&sieve, coefficients))
            }
            SieveRecord::Spectral { smoothing, atoms, masses } => {
                Points::from_weights(dimension, atoms)
                    .and_then(|atoms| SpectralMixture::new(atoms, masses.clone(), *smoothing))
                    .map(FittedFunction::Spectral)
            }
            SieveRecord::Custom { name, .. } => {
                return Err(Error::Invalid(format!(
                    "this fit uses the sieve `{name}`, and can only be evaluated by the program that has it"
                )));
            }
            SieveRecord::None => {
                return Err(Error::Invalid("this fit is the pilot alone, which cannot be evaluated without the data; fit again with a sieve".into()));
            }
        };
        function.map_err(|error| Error::SavedFit(format!("in `sieve`, {error}")))
    }
}

fn member(sieve: &BernsteinSieve, coefficients: &[f64]) -> Result<FittedFunction, CoreError> {
    let polynomial = BernsteinPolynomial::new(
        Sieve::<f64>::dimension(sieve),
        sieve.degree(),
        coefficients.to_vec(),
    )?;
    match sieve.constraints()?.most_violated(coefficients) {
        Some(worst) if !(worst.distance <= FEASIBILITY_SLACK) => {
            Err(CoreError::Unsupported(format!(
                "the coefficients are infeasible: they break convexity or the bounds of A by {:.1e}",
                worst.distance
            )))
        }
        _ => Ok(FittedFunction::Bernstein(polynomial)),
    }
}

impl SieveRecord {
    pub(super) fn of(estimate: &Estimate) -> Self {
        let Some((projector, projection)) = estimate.projector().zip(estimate.projection()) else {
            return Self::None;
        };
        let coefficients = projection.coefficients.clone();
        match (&projection.function, projector.sieve().name()) {
            (FittedFunction::Bernstein(polynomial), "bernstein") => {
                Self::Bernstein { degree: polynomial.degree(), coefficients }
            }
            (FittedFunction::Bernstein(polynomial), "bernstein-dominance") => {
                Self::BernsteinDominance { degree: polynomial.degree(), coefficients }
            }
            (FittedFunction::Spectral(mixture), _) => Self::Spectral {
                smoothing: mixture.smoothing(),
                atoms: mixture.atoms().iter().map(<[f64]>::to_vec).collect(),
                masses: mixture.masses().to_vec(),
            },
            (_, name) => Self::Custom { name: name.into(), coefficients },
        }
    }
}

impl From<&Solution> for SolverRecord {
    fn from(solution: &Solution) -> Self {
        Self {
            name: solution.solver.into(),
            status: solution.status.name().into(),
            iterations: solution.iterations,
            residual: solution.residuals.largest(),
            ridge: solution.ridge,
            tolerance: None,
        }
    }
}

impl From<&Gev> for GevRecord {
    fn from(gev: &Gev) -> Self {
        Self { location: gev.location(), scale: gev.scale(), shape: gev.shape() }
    }
}
