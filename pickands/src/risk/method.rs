use crate::{Method, Sample, SieveChoice, StandardPilot};

/// Which joint model [`of_dataset`](super::of_dataset) fits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum RiskMethod {
    /// `Structure` from 200 rows up, unless the fit's method is not the default one. On fewer rows it
    /// is `Pickands`, with limits beyond the data that also hold those of `Structure`.
    #[default]
    Auto,
    /// The [structure variable](super::Structure) of each event.
    Structure,
    /// A max-stable distribution, fitted at the rarest of the thresholds.
    Pickands,
}

impl RiskMethod {
    const LONG_SERIES: usize = 200;

    /// The name that the program uses, such as `structure`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Structure => "structure",
            Self::Pickands => "pickands",
        }
    }

    /// The method that this stands for, beside such a fit of such a sample. It is `Auto` only where
    /// the sample is short.
    pub fn settled(self, sample: &Sample, fit: &Method) -> Self {
        let is_default = fit.pilot.standard() == Some(StandardPilot::Auto)
            && matches!(fit.sieve, SieveChoice::Auto)
            && fit.grid.is_none()
            && fit.solver.is_none();
        match self {
            Self::Auto if !is_default => Self::Pickands,
            Self::Auto if sample.rows() >= Self::LONG_SERIES => Self::Structure,
            method => method,
        }
    }
}
