//! Risks under a dependence function that is already there.

use super::assess::{Distribution, Question};
use super::bootstrap;
use super::joint::{self, Joint};
use super::levels::{Levels, shortest_period};
use super::options::RiskOptions;
use super::result::Risk;
use crate::law::Laws;
use crate::models::Model;
use crate::record::FitRecord;
use crate::{DependenceFunction, Diagnostic, Error, Estimate, Margins, Progress};

/// A fit's focus is far below a level that is this many times rarer.
const FAR_BELOW: f64 = 4.0;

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
    let laws = &Laws::new(margins, &[], &[], model.dimension())?;
    let located = levels.locate_inside(laws, options.columns.as_deref())?;
    let question = Question { asked: levels, located, laws, options };
    let mut risk = question.assess(&Joint::of_model(model)?, progress)?;
    risk.report(joint::model_diagnostic(model));
    Ok(risk)
}

/// The risk under a saved fit, with its margins. A Bernstein fit of three or more columns is moved
/// to its [`nearest_mixture`](crate::nearest_mixture) first.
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
    let (function, laws) = (record.function()?, &record.laws()?);
    let located =
        levels.locate_inside(laws, Some(options.columns.as_ref().unwrap_or(&record.columns)))?;
    let question = Question { asked: levels, located, laws, options };
    let mut risk = Distribution::of_fit(&function)?.assess(&question, progress)?;
    let top = pickands_core::internal::top_of(record.rows.used, record.treatment.window);
    risk.report(about_reach(shortest_period(&risk.levels), top, record.focus));
    Ok(risk)
}

/// Whether a return period is beyond the record, or far above the level that its fit describes.
pub(super) fn about_reach(
    period: f64,
    top: f64,
    focus: Option<f64>,
) -> impl Iterator<Item = Diagnostic> {
    let (focus, wanted) = (focus.unwrap_or(1.0), period.min(top));
    let low =
        (wanted >= FAR_BELOW * focus).then_some(Diagnostic::FocusBelowLevel { focus, wanted });
    let is_beyond = period > top * (1.0 + 1e-9) && period.is_finite();
    low.into_iter().chain(is_beyond.then_some(Diagnostic::BeyondData { period, top }))
}

/// The risk under an estimate, at whatever level that measured dependence; for real data prefer
/// [`of_sample`](super::of_sample). The intervals are by the bootstrap. Each resample of the rows has its margins
/// and an unsmoothed spectral mixture fitted. A pilot alone, a member of your own sieve, or a Bernstein fit of
/// three or more columns is moved to its [`nearest_mixture`](crate::nearest_mixture) first.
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
    let laws = &Laws::new(sample.margins(), sample.fitted_margins(), &[], dimension)?;
    let located = levels.locate_inside(laws, options.columns.as_deref())?;
    options.check_intervals(dimension)?;
    let question = Question { asked: levels, located, laws, options };
    let mut risk = Distribution::of_estimate(estimate)?.assess(&question, progress)?;
    if options.replicate_count(dimension) > 0 {
        bootstrap::add_intervals(&mut risk, estimate, options, Some(levels), progress)?;
        bootstrap::allow_negative_dependence(&mut risk, sample);
    }
    risk.report(about_reach(
        shortest_period(&risk.levels),
        crate::top_focus(sample),
        estimate.focus(),
    ));
    Ok(risk)
}
