//! The risk that a record itself shows, with dependence measured at the levels asked.

use super::assess::{Question, only};
use super::fits::{Fits, focused};
use super::levels::{ColumnLevel, Levels, past_ends, shortest_period};
use super::options::RiskOptions;
use super::result::Risk;
use super::sources::about_reach;
use super::{back_test, fading, intervals};
use crate::columns::names_of;
use crate::law::Laws;
use crate::{
    Diagnostic, Error, Fit, FitOptions, Progress, Sample, SieveChoice, fit_with, top_focus,
};

/// Fits a sample at the levels asked, and gives that fit with its risk, a back-test and intervals.
///
/// An automatic pilot becomes the focused one, at the shortest of the columns' return periods, cut
/// to [1, n / 12]. With an automatic sieve the chances come from the spectral mixture that is closest
/// to it at those levels. Any other pilot or sieve is used as it
/// is. A level past the end of a fitted law is no error: its chance is 0, with an upper limit.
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
    let (dimension, tails) = (sample.dimension(), fit_options.tails(sample)?);
    let names = names_of(fit_options.columns.as_deref(), dimension);
    let laws = &Laws::new(sample.margins(), sample.fitted_margins(), &tails, dimension)?
        .with_lower(|column| fit_options.treatment.lower.contains(&names[column]));
    let located = match laws.are_fitted() {
        true => levels.locate(laws)?,
        false => levels.locate_inside(laws, Some(&names))?,
    };
    options.check(dimension)?;
    options.check_intervals(dimension)?;
    let question = Question { asked: levels, located, laws, options };

    let top = sample.imputations().iter().map(top_focus).fold(top_focus(sample), f64::min);
    let period = shortest_period(&question.located);
    let standard = fit_options.method.pilot.standard();
    let follows_level = standard.is_some_and(|pilot| pilot.is_automatic());
    let mut fit_options = fit_options.clone();
    if follows_level {
        fit_options.method.pilot = focused(period.clamp(1.0, top));
    }
    let is_focused = follows_level || standard.is_some_and(|pilot| pilot.focus().is_some());
    let fits = Fits::new(sample, &fit_options.method, options)?;
    if is_focused && fits.are_tailored() {
        fit_options.method.sieve = SieveChoice::Spectral { smoothing: Some(0.0) };
    }
    let fit = fit_with(sample, &fit_options, progress)?;
    let distribution = fits.distribution(fit.estimate(), &question.located)?;
    let mut risk = distribution.assess(&question, progress)?;
    if options.back_test {
        let fixed = (!follows_level).then_some(&distribution);
        risk.back_test = fits.back_tests(&risk, top, fixed, progress)?;
    }
    if let (Levels::Values(_), Some(test)) = (levels, risk.back_test.first_mut()) {
        test.passed = back_test::passed(sample, &risk.levels, laws);
    }
    if period > top * (1.0 + 1e-9) && period.is_finite() && top >= fading::SPAN {
        risk.fading =
            Some(fits.fading(&risk.levels, top, follows_level.then_some(&distribution))?);
    }
    if let Some(point) = risk.curve.first().filter(|_| follows_level) {
        risk.curve = fits.curve(point.chance, laws, top)?;
    }
    add_observations(&mut risk, &fit, &question);
    if options.replicate_count(dimension) > 0 {
        intervals::add(
            &mut risk,
            &fit,
            &distribution,
            &question,
            period.clamp(1.0, top),
            progress,
        )?;
    }
    let past_end = |(column, level, end, is_never): (usize, f64, f64, bool)| {
        Diagnostic::LevelPastEnd { column: names[column].clone(), level, end, is_never }
    };
    risk.report(past_ends(laws, &question.located).map(past_end));
    risk.report(about_reach(period, top, fit.record().focus));
    Ok((fit, risk))
}

/// What the rows say of the conditional chances, and of the curve's levels where no law does.
fn add_observations(risk: &mut Risk, fit: &Fit, question: &Question) {
    let (sample, given) = (fit.estimate().sample(), &question.options.given);
    let rows_with_all = |other: Option<usize>| {
        let is_in = |column: usize| given.contains(&column) || other == Some(column);
        let size = (0..sample.dimension()).filter(|&column| is_in(column)).count();
        let levels = only(&question.located, is_in);
        match question.asked {
            Levels::Values(_) => {
                let never = |column: usize| question.laws.sign(column) * f64::INFINITY;
                let level = |(column, level): (usize, ColumnLevel)| ColumnLevel {
                    value: level.value.or(Some(never(column))),
                    ..level
                };
                let levels: Vec<_> = levels.into_iter().enumerate().map(level).collect();
                back_test::passed(sample, &levels, question.laws).map_or(0.0, |rows| rows[size - 1])
            }
            Levels::ReturnPeriods(_) => back_test::observed(sample, &levels)[size - 1],
        }
    };
    let base = if given.is_empty() { 0.0 } else { rows_with_all(None) };
    for other in &mut risk.given {
        other.observed = (base >= 1.0).then(|| rows_with_all(Some(other.column)) / base);
    }
    for (column, level) in
        risk.curve.iter_mut().flat_map(|point| point.levels.iter_mut().enumerate())
    {
        level.value = level.value.or_else(|| fit.empirical_level(column, level.probability));
    }
}
