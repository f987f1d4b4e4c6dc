use std::{fmt, str::FromStr};

use crate::Error;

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
    /// For two columns: the logistic parameter, and a weight for each.
    AsymmetricLogistic,
    /// For columns that have stations: a range and a smoothness.
    BrownResnick,
}

impl Family {
    /// The families that suit any sample, simplest first.
    pub const ALL: &[Self] = &[
        Self::Logistic,
        Self::NegativeLogistic,
        Self::Dirichlet,
        Self::HuslerReiss,
        Self::ExtremalT,
    ];

    /// [`ALL`](Self::ALL), and those that suit only some samples.
    pub const KNOWN: &[Self] = &[
        Self::Logistic,
        Self::NegativeLogistic,
        Self::BrownResnick,
        Self::Dirichlet,
        Self::HuslerReiss,
        Self::ExtremalT,
        Self::AsymmetricLogistic,
    ];

    /// The name that its models have, such as `"husler_reiss"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Logistic => "logistic",
            Self::NegativeLogistic => "negative_logistic",
            Self::Dirichlet => "dirichlet",
            Self::HuslerReiss => "husler_reiss",
            Self::ExtremalT => "extremal_t",
            Self::AsymmetricLogistic => "asymmetric_logistic",
            Self::BrownResnick => "brown_resnick",
        }
    }

    /// The family of this name, written with hyphens or underscores.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.trim().replace('-', "_");
        Self::KNOWN.iter().copied().find(|family| family.name().eq_ignore_ascii_case(&name))
    }

    /// Each of these once, simplest first.
    pub(super) fn in_order(named: &[Self]) -> Result<Vec<Self>, Error> {
        if named.is_empty() {
            return Err(Error::Invalid("name at least one family to compare".into()));
        }
        Ok(Self::KNOWN.iter().copied().filter(|family| named.contains(family)).collect())
    }

    pub(super) fn parameter_count(self, dimension: usize) -> usize {
        let pairs = dimension * (dimension - 1) / 2;
        match self {
            Self::Logistic | Self::NegativeLogistic => 1,
            Self::Dirichlet => dimension,
            Self::HuslerReiss => pairs,
            Self::ExtremalT => pairs + 1,
            Self::AsymmetricLogistic => 3,
            Self::BrownResnick => 2,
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
            let known: Vec<&str> = Self::KNOWN.iter().map(|family| family.name()).collect();
            Error::Invalid(format!("{name:?} cannot be fitted; choose from {}", known.join(", ")))
        })
    }
}

/// Something that could not be fitted to all rows, or to some fold.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Skipped {
    /// The family, or `None` for the reference.
    pub family: Option<Family>,
    /// Why not.
    pub reason: Error,
}
