//! Parametric families fitted by minimum distance to a pilot, and ranked by cross-validation.
//!
//! The distance is the root mean square difference in A over fixed points on the faces of the
//! simplex that have two or three variables. Those faces identify every family here.

mod compare;
mod coordinates;
mod faces;
mod least_squares;

use std::{fmt, str::FromStr};

pub use compare::{CompareOptions, Comparison, RankedFit, Reference, Score, Skipped, compare};

use crate::models::Model;
use crate::{DependenceFunction, Error};
use faces::Faces;

/// The most parameters that are fitted: 200 variables for the Dirichlet family, and 20 for
/// Husler-Reiss and extremal-t.
pub const MAX_PARAMETERS: usize = 200;

/// A family that can be fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// One parameter.
    Logistic,
    /// One parameter.
    NegativeLogistic,
    /// One parameter for each variable.
    Dirichlet,
    /// One parameter for each pair.
    HuslerReiss,
    /// One parameter for each pair, and the degrees of freedom.
    ExtremalT,
}

impl Family {
    /// Every family, simplest first.
    pub const ALL: &[Self] = &[
        Self::Logistic,
        Self::NegativeLogistic,
        Self::Dirichlet,
        Self::HuslerReiss,
        Self::ExtremalT,
    ];

    /// The name that its models have, such as `"husler_reiss"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Logistic => "logistic",
            Self::NegativeLogistic => "negative_logistic",
            Self::Dirichlet => "dirichlet",
            Self::HuslerReiss => "husler_reiss",
            Self::ExtremalT => "extremal_t",
        }
    }

    /// The family of this name, written with hyphens or underscores.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.trim().replace('-', "_");
        Self::ALL.iter().copied().find(|family| family.name().eq_ignore_ascii_case(&name))
    }

    fn parameter_count(self, dimension: usize) -> usize {
        let pairs = dimension * (dimension - 1) / 2;
        match self {
            Self::Logistic | Self::NegativeLogistic => 1,
            Self::Dirichlet => dimension,
            Self::HuslerReiss => pairs,
            Self::ExtremalT => pairs + 1,
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::from_name(name).ok_or_else(|| {
            let known: Vec<&str> = Self::ALL.iter().map(|family| family.name()).collect();
            Error::Invalid(format!("{name:?} cannot be fitted; choose from {}", known.join(", ")))
        })
    }
}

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
    Ok(least_squares::fit(family, &faces, &faces.values(target)?)?.0)
}
