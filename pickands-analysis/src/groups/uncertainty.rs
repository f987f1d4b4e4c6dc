//! The options for bands and checks.

use pickands::{BandKind, FitOptions, Method, SieveChoice, limits};

use crate::error::{Error, Result};
use crate::options::rules::{named, number, switch, whole};
use crate::options::{Rule, group, options};

pub const HEADING: &str = "Uncertainty and checks";
const BANDS: &[&str] = &["simultaneous", "pointwise", "coefficient", "projected", "none"];

options! {
    /// The band, its level and replicates, and whether to check assumptions.
    pub struct UncertaintyOptions under HEADING {
        /// The confidence band for A
        band: Option<BandKind> = FitOptions::default().band => band(),
        /// The confidence level
        confidence: LevelOptions => group(),
        /// The band's replicates [default: 1000 if simultaneous, otherwise 500]
        replicates: Option<usize> => replicates(),
        /// Whether to check assumptions
        checks: CheckOptions => group(),
    }
}

options! {
    /// The confidence level.
    pub struct LevelOptions under HEADING {
        /// The level of bands and intervals
        level: f64 = FitOptions::default().level =>
            number("a number between 0 and 1, such as 0.95", |p| p > 0.0 && p < 1.0).called("P"),
    }
}

options! {
    /// Whether to check assumptions.
    pub struct CheckOptions under HEADING {
        /// Skip the test of max-stability, and the check that a given degree can express the data
        no_check: bool => switch(),
    }
}

fn band() -> Rule<Option<BandKind>> {
    named(BANDS, |name| Some(BandKind::from_name(name)))
}

pub fn replicates() -> Rule<usize> {
    whole(2..=limits::MAX_REPLICATES)
}

impl UncertaintyOptions {
    /// What to do when a band's resamples fail.
    pub(crate) const WITHOUT_RESAMPLING: &str = "Do without resampling: `band = simultaneous`";

    /// The options of a fit by `method`, without points or names.
    pub(crate) fn fit_options(&self, method: &Method, seed: u64) -> Result<FitOptions> {
        match (self.band, &method.sieve) {
            (Some(BandKind::Coefficient), SieveChoice::Spectral { .. } | SieveChoice::None) => {
                let rule = "`band = coefficient` needs `sieve = bernstein` or bernstein-dominance";
                return Err(Error::conflict("band", rule));
            }
            (Some(BandKind::Projected), SieveChoice::None) => {
                return Err(Error::conflict(
                    "band",
                    "`band = projected` needs a sieve; with `sieve = none` use simultaneous or pointwise",
                ));
            }
            _ => {}
        }
        let mut options = FitOptions::default();
        options.method = method.clone();
        options.band = self.band;
        options.level = self.confidence.level;
        options.replicates = self.replicates;
        options.check = !self.checks.no_check;
        options.seed = seed;
        Ok(options)
    }
}
