//! The options that say how A is estimated.

use std::sync::Arc;

use clap::{Args, ValueEnum};
use pickands::solver::{ProjectionSolver, Solver};
use pickands::{
    CoreError, Estimator, FitOptions, Margins, Method, Sample, SieveChoice, SpectralSieve,
    StandardPilot, Ties, limits,
};

use super::{Parsed, Setting, count, one_of, setting};
use crate::table::{Table, TableArgs};
use crate::{Error, Result};

const HEADING: &str = "Method";
const MARGINS: &[&str] = &["ranks", "ecdf", "gev", "uniform", "frechet", "gumbel"];
const PILOTS: &[&str] = &["madogram", "pickands", "cfg", "hall-tajvidi", "power"];
const SOLVERS: &[&str] = &["auto", "goldfarb-idnani", "interior-point", "argmin", "nnls"];

/// Margins, pilot, sieve and solver.
#[derive(Debug, Clone, Default, Args)]
pub struct MethodArgs {
    /// How columns are put on one scale [default: ranks]
    #[arg(long, value_parser = one_of(MARGINS, Margins::from_name))]
    #[arg(ignore_case = true, help_heading = HEADING)]
    pub margins: Option<Margins>,
    /// How equal values are ranked [default: average]
    #[arg(long, ignore_case = true, help_heading = HEADING)]
    ties: Option<TieRule>,
    /// The raw estimator [default: madogram]
    #[arg(long, value_parser = one_of(PILOTS, StandardPilot::from_name))]
    #[arg(ignore_case = true, help_heading = HEADING)]
    pilot: Option<StandardPilot>,
    /// Do not correct the pickands or cfg pilot to 1 at the vertices
    #[arg(long, help_heading = HEADING)]
    uncorrected: bool,
    /// The exponent of the power pilot, from 0.01 to 1 [default: 1/3]
    #[arg(long, value_name = "G", value_parser = exponent)]
    #[arg(allow_negative_numbers = true, help_heading = HEADING)]
    exponent: Option<f64>,
    /// What the pilot is projected on; none keeps the pilot [default: auto]
    #[arg(long, ignore_case = true, help_heading = HEADING)]
    sieve: Option<SieveName>,
    /// The degree of a Bernstein sieve, or auto. Alone, it means --sieve bernstein
    #[arg(long, value_name = "K", value_parser = degree)]
    #[arg(allow_negative_numbers = true, help_heading = HEADING)]
    degree: Option<Setting<usize>>,
    /// The smoothing of the spectral sieve, from 0 to below 1, or auto. Alone, it means --sieve spectral
    #[arg(long, value_name = "S", value_parser = smoothing)]
    #[arg(allow_negative_numbers = true, help_heading = HEADING)]
    smoothing: Option<Setting<f64>>,
    /// The resolution of the lattice on which the pilot is fitted [default: suits the sieve]
    #[arg(long, value_name = "M", value_parser = |text: &str| count(text, 1..=limits::MAX_POINTS - 1))]
    #[arg(allow_negative_numbers = true, help_heading = HEADING)]
    grid: Option<usize>,
    /// The solver of the projection [default: auto]
    #[arg(long, value_parser = one_of(SOLVERS, Solver::from_name))]
    #[arg(ignore_case = true, help_heading = HEADING)]
    solver: Option<Solver>,
    /// A set of these options; any given beside it win
    #[arg(long, ignore_case = true, help_heading = HEADING)]
    preset: Option<Preset>,
}

/// What [`MethodArgs`] come to.
#[derive(Debug, Clone)]
pub struct Estimation {
    pub margins: Margins,
    pub ties: Ties,
    pub method: Method,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum TieRule {
    Average,
    Max,
    Random,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum SieveName {
    Auto,
    Bernstein,
    BernsteinDominance,
    Spectral,
    None,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Preset {
    /// --margins ecdf --ties max --pilot madogram --sieve bernstein-dominance --degree 7
    Paper,
}

fn degree(text: &str) -> Parsed<Setting<usize>> {
    setting(text, |text| count(text, 1..=limits::MAX_DEGREE))
}

fn smoothing(text: &str) -> Parsed<Setting<f64>> {
    setting(text, |text| {
        let value = text.parse().ok().filter(|value| (0.0..1.0).contains(value));
        value.ok_or_else(|| "give a number from 0 to below 1".into())
    })
}

fn exponent(text: &str) -> Parsed<f64> {
    let value = super::fraction(text).filter(|value| (0.01..=1.0).contains(value));
    value.ok_or_else(|| "give a number from 0.01 to 1".into())
}

impl MethodArgs {
    /// Applies the preset and the defaults, and refuses options that do not go together.
    pub fn resolve(&self, seed: u64) -> Result<Estimation> {
        let (pilot, is_paper) = (self.pilot()?, self.preset == Some(Preset::Paper));
        let takes_ecdf = pilot == StandardPilot::Madogram;
        let usual = if is_paper && takes_ecdf { Margins::Ecdf } else { Margins::Ranks };
        let margins = self.margins.unwrap_or(usual);
        if margins == Margins::Ecdf && !takes_ecdf {
            return Err(Error::input(
                "--margins ecdf reaches 1, which only --pilot madogram can take; use --margins ranks",
            ));
        }
        let ties = match self.ties {
            Some(TieRule::Random) => Ties::Random { seed },
            Some(TieRule::Max) => Ties::Max,
            None if is_paper => Ties::Max,
            Some(TieRule::Average) | None => Ties::Average,
        };
        let mut method = Method::default();
        method.pilot = Arc::new(pilot);
        method.sieve = self.sieve()?;
        method.grid = self.grid;
        let solver = self.solver.filter(|solver| !matches!(solver, Solver::Auto));
        method.solver = solver.map(|solver| Arc::new(solver) as Arc<dyn ProjectionSolver>);
        Ok(Estimation { margins, ties, method })
    }

    fn pilot(&self) -> Result<StandardPilot> {
        let pilot = match (self.pilot.unwrap_or_default(), self.exponent) {
            (StandardPilot::Power { .. }, Some(exponent)) => StandardPilot::Power { exponent },
            (_, Some(_)) => return Err(Error::input("--exponent needs --pilot power")),
            (pilot, None) => pilot,
        };
        match (pilot, self.uncorrected) {
            (pilot, false) => Ok(pilot),
            (StandardPilot::Pickands, true) => Ok(StandardPilot::PickandsUncorrected),
            (StandardPilot::Cfg, true) => Ok(StandardPilot::CfgUncorrected),
            _ => Err(Error::input("--uncorrected needs --pilot pickands or cfg")),
        }
    }

    fn sieve(&self) -> Result<SieveChoice> {
        let degree = self.degree.and_then(|setting| setting.0);
        let smoothing = self.smoothing.and_then(|setting| setting.0);
        let degree_or_preset = match (self.degree, self.preset.map(|_| Method::paper().sieve)) {
            (None, Some(SieveChoice::BernsteinDominance { degree })) => degree,
            _ => degree,
        };
        match (self.sieve.unwrap_or_else(|| self.implied_sieve()), degree, smoothing) {
            (_, Some(_), Some(_)) => Err(Error::input(
                "--degree is for a Bernstein sieve and --smoothing for the spectral one; give only one",
            )),
            (SieveName::Auto, None, None) => Ok(SieveChoice::Auto),
            (SieveName::None, None, None) => Ok(SieveChoice::None),
            (SieveName::Auto | SieveName::Bernstein, _, None) => {
                Ok(SieveChoice::Bernstein { degree: degree_or_preset })
            }
            (SieveName::BernsteinDominance, _, None) => {
                Ok(SieveChoice::BernsteinDominance { degree: degree_or_preset })
            }
            (SieveName::Auto | SieveName::Spectral, None, _) => {
                Ok(SieveChoice::Spectral { smoothing })
            }
            (_, Some(_), _) => {
                Err(Error::input("--degree needs --sieve bernstein or bernstein-dominance"))
            }
            (_, None, _) => Err(Error::input("--smoothing needs --sieve spectral")),
        }
    }

    fn implied_sieve(&self) -> SieveName {
        match (self.degree, self.smoothing, self.preset) {
            (None, Some(_), _) | (_, Some(Setting(Some(_))), _) => SieveName::Spectral,
            (.., Some(Preset::Paper)) => SieveName::BernsteinDominance,
            (Some(_), None, None) => SieveName::Bernstein,
            _ => SieveName::Auto,
        }
    }
}

impl Estimation {
    /// Reads a table whose columns are all fitted together, and gives their sample too. The
    /// method's sizes are checked first, since reading and ranking a large table take a while.
    pub fn read(&self, input: &TableArgs) -> Result<(Table, Sample)> {
        let table = input.read_maxima(&|columns| self.check_width(columns))?;
        let explain = |error: pickands::Error| Error::about_table(error, &table);
        self.check_sizes(table.names.len()).map_err(explain)?;
        let sample = Sample::from_columns(&table.columns, self.margins, self.ties)
            .map_err(|error| explain(error.into()))?;
        Ok((table, sample))
    }

    /// For a fit of all the table's columns that only serves another analysis, and needs no band.
    pub fn without_band(&self, table: &Table, check: bool, seed: u64) -> FitOptions {
        let mut options = FitOptions::default();
        options.method = self.method.clone();
        options.band = None;
        options.check = check;
        options.seed = seed;
        options.columns = Some(table.names.clone());
        options
    }

    fn check_sizes(&self, columns: usize) -> std::result::Result<(), pickands::Error> {
        // Bands and checks use the spectral sieve, whichever one the method has.
        SpectralSieve::<f64>::fixed_atoms(columns)?;
        Estimator::new(&self.method, columns).map(drop)
    }

    /// Refuses a method that is past a limit in a fit of this many columns.
    pub fn check_width(&self, columns: usize) -> Parsed<()> {
        match self.check_sizes(columns) {
            Err(error @ pickands::Error::Core(CoreError::TooLarge { .. })) => {
                Err(Error::from(error).to_string())
            }
            _ => Ok(()),
        }
    }
}
