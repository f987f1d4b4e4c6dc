//! The chance that any, all, or at least r columns pass their levels in one block.
//!
//! ```
//! use pickands::models::Model;
//! use pickands::risk::{self, Levels, RiskOptions};
//!
//! let (model, century) = (Model::independence(7)?, Levels::ReturnPeriods(vec![100.0]));
//! let risk = risk::of_model(&model, pickands::Margins::Frechet, &century, &RiskOptions::default(), &())?;
//! assert!((risk.any().probability - (1.0 - 0.99_f64.powi(7))).abs() < 1e-15);
//! assert!((risk.all().return_period() / 1e14 - 1.0).abs() < 1e-13);
//! # Ok::<(), pickands::Error>(())
//! ```

mod bootstrap;
mod chance;
mod events;
mod exact;
mod joint;
mod levels;
mod tally;

pub use chance::Chance;
use joint::Joint;
use levels::Laws;
pub use levels::{ColumnLevel, Levels, check_levels};
use tally::Simulation;

use crate::band::check_level;
use crate::diagnostic::Diagnostic;
use crate::models::Model;
use crate::record::FitRecord;
use crate::{
    BandOptions, DependenceFunction, Error, Estimate, FittedFunction, Gev, Margins, Progress,
    limits, nearest_mixture,
};

/// How risks are computed. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RiskOptions {
    /// The level of the intervals. Default: 0.95.
    pub level: f64,
    /// The resamples behind them, or 0 for no intervals. Default: 500, or 200 above 12 columns.
    pub replicates: Option<usize>,
    /// The blocks to simulate where exact sums cost too much: above 12 columns, or above 8 for
    /// Husler-Reiss and extremal-t models. Default: 200,000.
    pub draws: usize,
    /// Decides the resamples and the simulation.
    pub seed: u64,
    /// The columns' names, for messages. Default: their numbers.
    pub columns: Option<Vec<String>>,
}

/// The chances of joint exceedances in one block.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Risk {
    /// Each column's level.
    pub levels: Vec<ColumnLevel>,
    /// Entry r - 1 is the chance that at least r columns pass their levels.
    pub at_least: Vec<Chance>,
    /// The largest change in A, if the fit had to be moved to its
    /// [`nearest_mixture`].
    pub largest_change: Option<f64>,
    /// The resamples tried.
    pub replicates: usize,
    /// Those that failed, and so had no part in the intervals.
    pub failed: usize,
    /// What the user should know, in plain words.
    pub warnings: Vec<String>,
    /// The same with their codes and numbers, and [`Diagnostic::FewReplicates`].
    pub diagnostics: Vec<Diagnostic>,
}

impl Default for RiskOptions {
    fn default() -> Self {
        let BandOptions { level, seed, .. } = BandOptions::default();
        Self { level, replicates: None, draws: 200_000, seed, columns: None }
    }
}

impl Risk {
    /// The chance that at least one column passes its level. It is never simulated.
    pub fn any(&self) -> Chance {
        self.at_least[0]
    }

    /// The chance that every column does.
    pub fn all(&self) -> Chance {
        self.at_least[self.at_least.len() - 1]
    }

    fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            // Callers of release 0.1 count the warnings of quick runs with few replicates.
            if !matches!(diagnostic, Diagnostic::FewReplicates { .. }) {
                self.warnings.push(diagnostic.to_string());
            }
            self.diagnostics.push(diagnostic);
        }
    }
}

/// The risk under a parametric model whose variables have these `margins`.
///
/// # Errors
/// If a level or an option is out of range, or levels are [`Values`](Levels::Values) and `margins`
/// is not a known law.
pub fn of_model(
    model: &Model,
    margins: Margins,
    levels: &Levels,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<Risk, Error> {
    let laws = Laws::new(margins, &[], model.dimension())?;
    let located = laws.locate_inside(levels, options.columns.as_deref())?;
    let mut risk = assess(&Joint::of_model(model)?, located, options, progress)?;
    risk.report(joint::model_diagnostic(model));
    Ok(risk)
}

/// The risk under a saved fit, with its margins. A Bernstein fit of three or more columns is moved
/// to its [`nearest_mixture`] first.
///
/// # Errors
/// If a level or an option is out of range, the record has no [function](FitRecord::function), or
/// levels are [`Values`](Levels::Values) and its margins were ranks.
pub fn of_record(
    record: &FitRecord,
    levels: &Levels,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<Risk, Error> {
    let function = record.function()?;
    let fitted = record.gev.iter().map(|gev| Gev::new(gev.location, gev.scale, gev.shape));
    let margins = Margins::from_name(&record.margins).unwrap_or_default();
    let laws = Laws::new(margins, &fitted.collect::<Result<Vec<_>, _>>()?, function.dimension())?;
    let located =
        laws.locate_inside(levels, Some(options.columns.as_ref().unwrap_or(&record.columns)))?;
    if joint::is_distribution(&function) {
        return assess(&Joint::of_fit(&function), located, options, progress);
    }
    assess_nearest(&function, located, options, progress)
}

/// The risk under an estimate, with bootstrap intervals. Each resample of the rows has its margins
/// and an unsmoothed spectral mixture fitted. A pilot alone, a member of your own sieve, or a Bernstein fit of
/// three or more columns is moved to its [`nearest_mixture`] first.
///
/// # Errors
/// If a level or an option is out of range, levels are [`Values`](Levels::Values) and the sample's
/// margins are ranks, or more than half the replicates fail.
pub fn of_estimate(
    estimate: &Estimate,
    levels: &Levels,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<Risk, Error> {
    let (sample, dimension) = (estimate.sample(), estimate.dimension());
    let laws = Laws::new(sample.margins(), sample.fitted_margins(), dimension)?;
    let located = laws.locate_inside(levels, options.columns.as_deref())?;
    check_level(options.level)?;
    let replicates = bootstrap::replicate_count(options, dimension);
    if replicates > 0 {
        limits::check_replicates(replicates, 2, dimension)?;
    }
    let fitted = estimate.projection().map(|projection| &projection.function);
    let mut risk = match fitted.filter(|function| joint::is_distribution(function)) {
        Some(function) => assess(&Joint::of_fit(function), located, options, progress)?,
        None => assess_nearest(estimate, located, options, progress)?,
    };
    if replicates > 0 {
        bootstrap::add_intervals(&mut risk, estimate, options, levels, progress)?;
    }
    Ok(risk)
}

fn assess(
    joint: &Joint,
    levels: Vec<ColumnLevel>,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<Risk, Error> {
    let draws = limits::check("draws", Some(options.draws), limits::MAX_DRAWS, "use fewer draws")?;
    if draws == 0 {
        return Err(Error::Invalid("at least 1 draw is needed".into()));
    }
    let at_least = joint.chances(&levels, &Simulation { draws, seed: options.seed, progress })?;
    let is_rough = |chance: &Chance| {
        chance.standard_error.is_some_and(|error| 3.0 * error > chance.probability)
    };
    let lost = joint::lost_digits(&at_least);
    let rough = at_least.iter().position(is_rough);
    let mut risk = Risk {
        levels,
        at_least,
        largest_change: None,
        replicates: 0,
        failed: 0,
        warnings: Vec::new(),
        diagnostics: Vec::new(),
    };
    risk.report(rough.map(|index| Diagnostic::RoughSimulation { draws, count: index + 1 }));
    risk.report(lost);
    Ok(risk)
}

fn assess_nearest(
    function: &dyn DependenceFunction,
    levels: Vec<ColumnLevel>,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<Risk, Error> {
    let nearest = nearest_mixture(function)?;
    let mixture = FittedFunction::Spectral(nearest.mixture);
    let mut risk = assess(&Joint::of_fit(&mixture), levels, options, progress)?;
    risk.largest_change = Some(nearest.largest_change);
    risk.report([Diagnostic::MovedToMixture { largest_change: nearest.largest_change }]);
    Ok(risk)
}
