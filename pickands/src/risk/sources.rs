//! Risks under a joint model that is made from a parametric model, a fit or the data.

use super::assess::Question;
use super::levels::{Levels, shortest_period};
use super::max_stable::{Fitted, MaxStable, about_reach, bootstrap};
use super::method::RiskMethod;
use super::options::RiskOptions;
use super::result::Risk;
use super::structure::Structure;
use crate::law::Laws;
use crate::models::Model;
use crate::record::FitRecord;
use crate::series::Clock;
use crate::{
    Dataset, DependenceFunction, Error, Estimate, Fit, FitOptions, Margins, Progress, Sample,
};

/// Fits a sample at the levels asked, and gives that fit with its risk, a back-test and intervals.
///
/// An automatic pilot becomes the focused one, at the longest of the columns' return periods, cut
/// to [1, n / 12]. With an automatic sieve the chances come from the spectral mixture that is closest
/// to it at those levels. Any other pilot or sieve is used as it
/// is. [`RiskMethod::Auto`] stands for that fit here however long the sample is, although
/// [`of_dataset`] then has the better method. A level past the end of a fitted law is no error: its chance is 0, with an upper limit.
///
/// ```
/// use pickands::models::Model;
/// use pickands::risk::{self, Levels, RiskOptions};
/// use pickands::{FitOptions, Margins, Sample, Ties};
///
/// let rows: Vec<_> = pickands::simulate(&Model::logistic(2, 0.5)?, 1).take(2400).collect();
/// let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
/// let levels = Levels::ReturnPeriods(vec![20.0]);
/// let (fit, risk) = risk::of_sample(&sample, &FitOptions::default(), &levels, &RiskOptions::default(), &())?;
/// assert_eq!(fit.record().focus, Some(20.0));
/// let test = &risk.back_test[0];
/// assert!((test.predicted[1] / test.observed[1] - 1.0).abs() < 0.15);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If a level or an option is out of range, levels are [`Values`](Levels::Values) and the sample's
/// margins are ranks, or as for [`fit_with`](crate::fit_with).
pub fn of_sample(
    sample: &Sample,
    fit_options: &FitOptions,
    levels: &Levels,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<(Fit, Risk), Error> {
    let mut options = options.clone();
    if options.method.settled(sample, &fit_options.method) != options.method {
        options.method = RiskMethod::Pickands;
    }
    of_dataset(&fit_options.dataset(sample)?, fit_options, levels, &options, progress)
}

/// The risk of a [`Dataset`] by the [method](RiskMethod) in the options, with a back-test and
/// intervals. The dataset's names, treatment and margins take the place of those in `fit_options`.
///
/// The fit is the Pickands function at the thresholds asked. Under [`RiskMethod::Structure`] it has
/// no part in the probabilities, and is not checked; [`of_joint_model`](super::of_joint_model) with a
/// [`Structure`] does without it.
///
/// # Errors
/// As for [`of_sample`].
pub fn of_dataset(
    data: &Dataset,
    fit_options: &FitOptions,
    levels: &Levels,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<(Fit, Risk), Error> {
    let question = Question::of_data(data, levels, options, progress)?;
    let method = options.method.settled(data.sample(), &fit_options.method);
    if method == RiskMethod::Structure {
        let risk = Risk { method: Some(method), ..question.answer(&Structure::new(data)?)? };
        let unchecked = FitOptions { check: false, ..fit_options.clone() };
        return Ok((Fitted::new(data, &unchecked, (&question.levels, false), progress)?.fit, risk));
    }
    let model =
        Fitted::new(data, fit_options, (&question.levels, method == RiskMethod::Auto), progress)?;
    let mut risk = Risk { method: Some(RiskMethod::Pickands), ..question.answer(&model)? };
    risk.report(model.reach());
    Ok((model.fit, risk.dated(data.clock())))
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
    let laws = &Laws::new(margins, &[], &[], model.dimension())?;
    Question::of_laws((laws, None), levels, options, progress)?.answer(&MaxStable::of_model(model))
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
    let question = Question::of_laws((laws, Some(&record.columns)), levels, options, progress)?;
    let mut risk = question.answer(&MaxStable::of_fit(&function)?)?;
    let top = pickands_core::internal::top_of(record.rows.used, record.treatment.window);
    risk.report(about_reach(shortest_period(&risk.levels), top, record.focus));
    Ok(risk.dated(Clock::of(&record.treatment)))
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
    let question = Question::of_laws((laws, None), levels, options, progress)?;
    options.check_intervals(dimension)?;
    let (mut risk, query) = (question.answer(&MaxStable::of_estimate(estimate)?)?, &question.query);
    if query.confidence().is_some() {
        let locate = |laws: &Laws| levels.locate(laws);
        let failed = bootstrap::add_limits(&mut risk.at_least, estimate, &locate, query)?;
        bootstrap::report(&mut risk, failed, query);
        bootstrap::allow_negative_dependence(&mut risk, sample);
    }
    risk.report(about_reach(
        shortest_period(&risk.levels),
        crate::top_focus(sample),
        estimate.focus(),
    ));
    Ok(risk)
}
