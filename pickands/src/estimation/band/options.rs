use pickands_core::estimation;

use crate::{Error, limits};

/// The ways to make a [`Band`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum BandKind {
    /// Holds the whole function at its stated level. It draws random multipliers of the pilot's
    /// influence values, and solves no further problem.
    #[default]
    Simultaneous,
    /// Resamples rows, refits, and takes quantiles at each point.
    Pointwise,
    /// Takes quantiles of each resampled coefficient: the paper's "simultaneous" band, which
    /// covers less often than its level says. Not for the spectral sieve.
    Coefficient,
    /// Projects the limits of the resampled pilot's pointwise band. Needs a sieve.
    Projected,
}

/// What band to make. Start from the default and set fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct BandOptions {
    /// Default: simultaneous.
    pub kind: BandKind,
    /// Strictly between 0 and 1. Default: 0.95.
    pub level: f64,
    /// Default: 1,000 multiplier draws, or 500 resamples.
    pub replicates: Option<usize>,
    /// Decides the draws.
    pub seed: u64,
}

/// Limits for A at some points.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Band {
    /// The lower limit at each point.
    pub lower: Vec<f64>,
    /// The upper limit at each point.
    pub upper: Vec<f64>,
    /// The replicates tried.
    pub replicates: usize,
    /// Those that failed, and so had no part in the limits.
    pub failed: usize,
}

impl BandKind {
    /// The name that the program and saved fits use, such as `pointwise`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Simultaneous => "simultaneous",
            Self::Pointwise => "pointwise",
            Self::Coefficient => "coefficient",
            Self::Projected => "projected",
        }
    }

    /// The kind with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Simultaneous, Self::Pointwise, Self::Coefficient, Self::Projected]
            .into_iter()
            .find(|kind| kind.name() == name)
    }
}

impl Default for BandOptions {
    fn default() -> Self {
        let estimation::BandOptions { level, seed, .. } = estimation::BandOptions::default();
        Self { kind: BandKind::default(), level, replicates: None, seed }
    }
}

/// The core has only the simultaneous band.
impl From<estimation::BandOptions> for BandOptions {
    fn from(
        estimation::BandOptions { level, replicates, seed, .. }: estimation::BandOptions,
    ) -> Self {
        Self { kind: BandKind::Simultaneous, level, replicates: Some(replicates), seed }
    }
}

/// The core has only the simultaneous band, so the kind is not kept.
impl From<BandOptions> for estimation::BandOptions {
    fn from(options: BandOptions) -> Self {
        let mut core = Self::default();
        (core.level, core.seed) = (options.level, options.seed);
        core.replicates = options.replicates.unwrap_or(core.replicates);
        core
    }
}

/// The core's band does not record its replicates, so their count is 0.
impl From<estimation::Band> for Band {
    fn from(estimation::Band { lower, upper, .. }: estimation::Band) -> Self {
        Self { lower, upper, replicates: 0, failed: 0 }
    }
}

impl From<Band> for estimation::Band {
    fn from(band: Band) -> Self {
        Self::new(band.lower, band.upper)
    }
}

impl BandOptions {
    pub(crate) fn replicate_count(&self) -> usize {
        match self.kind {
            BandKind::Simultaneous => estimation::BandOptions::from(*self).replicates,
            _ => self.replicates.unwrap_or(500),
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        check_level(self.level)?;
        limits::check_replicates(self.replicate_count(), 2, 1)
    }
}

pub(crate) fn check_level(level: f64) -> Result<(), Error> {
    Ok(pickands_core::internal::check_level(level)?)
}
