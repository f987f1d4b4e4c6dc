//! The options for bands and checks.

use clap::Args;
use pickands::{BandKind, FitOptions, Method, SieveChoice, limits};

use super::{count, one_of};
use crate::{Error, Result};

const HEADING: &str = LevelArgs::HEADING;
const BANDS: &[&str] = &["simultaneous", "pointwise", "coefficient", "projected", "none"];

/// The band, its level and replicates, and whether to check assumptions.
#[derive(Debug, Clone, Args)]
pub struct UncertaintyArgs {
    /// The confidence band for A
    #[arg(long, default_value = "simultaneous", ignore_case = true, help_heading = HEADING)]
    #[arg(value_parser = one_of(BANDS, |name| Some(Band(BandKind::from_name(name)))))]
    band: Band,
    #[command(flatten)]
    level: LevelArgs,
    /// The band's replicates [default: 1000 if simultaneous, otherwise 500]
    #[arg(long, value_name = "N", value_parser = replicates)]
    #[arg(allow_negative_numbers = true, help_heading = HEADING)]
    replicates: Option<usize>,
    /// Skip the test of max-stability, and the check that a given degree can express the data
    #[arg(long, help_heading = HEADING)]
    no_check: bool,
}

/// The confidence level.
#[derive(Debug, Clone, Args)]
pub struct LevelArgs {
    /// The level of bands and intervals
    #[arg(long, value_name = "P", default_value_t = FitOptions::default().level)]
    #[arg(value_parser = level, allow_negative_numbers = true, help_heading = HEADING)]
    pub level: f64,
}

impl LevelArgs {
    pub const HEADING: &str = "Uncertainty and checks";
}

/// A kind of band, or `None` where the user wrote `none`.
#[derive(Debug, Clone, Copy)]
struct Band(Option<BandKind>);

fn level(text: &str) -> std::result::Result<f64, &'static str> {
    let level = text.parse().ok().filter(|&level| level > 0.0 && level < 1.0);
    level.ok_or("give a number between 0 and 1, such as 0.95")
}

/// Parses a number of replicates.
pub fn replicates(text: &str) -> std::result::Result<usize, String> {
    count(text, 2..=limits::MAX_REPLICATES)
}

impl UncertaintyArgs {
    /// The options of a fit by `method`, without points or names.
    pub fn fit_options(&self, method: &Method, seed: u64) -> Result<FitOptions> {
        match (self.band.0, &method.sieve) {
            (Some(BandKind::Coefficient), SieveChoice::Spectral { .. } | SieveChoice::None) => {
                return Err(Error::input(
                    "--band coefficient needs --sieve bernstein or bernstein-dominance",
                ));
            }
            (Some(BandKind::Projected), SieveChoice::None) => {
                return Err(Error::input(
                    "--band projected needs a sieve; with --sieve none use simultaneous or pointwise",
                ));
            }
            _ => {}
        }
        let mut options = FitOptions::default();
        options.method = method.clone();
        options.band = self.band.0;
        options.level = self.level.level;
        options.replicates = self.replicates;
        options.check = !self.no_check;
        options.seed = seed;
        Ok(options)
    }
}
