//! The risk that a record itself shows, with dependence measured at the levels asked.

use std::sync::Arc;

use super::assess::{Distribution, Question, all_of, only};
use super::chance::Chance;
use super::levels::{ColumnLevel, Levels, past_ends, shortest_period};
use super::options::RiskOptions;
use super::result::{BackTest, Risk};
use super::sources::about_reach;
use super::tally::Simulation;
use super::{back_test, bootstrap, fading, poisson, uncertain_levels};
use crate::columns::names_of;
use crate::fit::fit_by;
use crate::law::Laws;
use crate::{
    Diagnostic, Error, Estimator, Fit, FitOptions, PilotEstimator, Progress, Sample, SieveChoice,
    StandardPilot, parallel, top_focus,
};

/// Fits a sample at the levels asked, and gives that fit with its risk, a back-test and intervals.
///
/// An automatic pilot becomes the focused one, at the shortest of the columns' return periods, cut
/// to [1, n / 12]; and an automatic sieve the spectral one. Any other pilot or sieve is used as it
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
    if is_focused && matches!(fit_options.method.sieve, SieveChoice::Auto) {
        fit_options.method.sieve = SieveChoice::Spectral { smoothing: None };
    }
    let estimator = fit_options.estimator(dimension)?;
    let fit = fit_by(&estimator, sample, &fit_options, progress)?;
    let distribution = Distribution::of_estimate(fit.estimate())?;
    let mut risk = distribution.assess(&question, progress)?;

    let fits =
        Fits { sample, estimator, options, asked: &distribution, asked_focus: fit.record().focus };
    risk.back_test = fits.back_tests(&risk, top, follows_level, progress)?;
    if let Levels::Values(_) = levels {
        risk.back_test[0].passed = back_test::passed(sample, &risk.levels, laws);
    }
    if period > top * (1.0 + 1e-9) && period.is_finite() && top >= fading::SPAN {
        risk.fading = Some(fits.fading(&risk.levels, top)?);
    }
    add_observations(&mut risk, sample, &question);
    if options.replicate_count(dimension) > 0 {
        add_intervals(&mut risk, &fit, &distribution, &question, period.clamp(1.0, top), progress)?;
    }
    let past_end = |(column, level, end, is_never): (usize, f64, f64, bool)| {
        Diagnostic::LevelPastEnd { column: names[column].clone(), level, end, is_never }
    };
    risk.report(past_ends(laws, &question.located).map(past_end));
    risk.report(about_reach(period, top, fit.record().focus));
    Ok((fit, risk))
}

fn focused(focus: f64) -> Arc<dyn PilotEstimator> {
    Arc::new(StandardPilot::Focused { focus: Some(focus) })
}

/// The fits of one sample at several levels.
struct Fits<'a> {
    sample: &'a Sample,
    estimator: Estimator,
    options: &'a RiskOptions,
    asked: &'a Distribution,
    asked_focus: Option<f64>,
}

impl Fits<'_> {
    /// By the fit at `focus`, or without one by the fit that was asked for.
    fn chances(&self, focus: Option<f64>, levels: &[ColumnLevel]) -> Result<Vec<Chance>, Error> {
        let simulation =
            Simulation { draws: self.options.draws, seed: self.options.seed, progress: &() };
        let Some(focus) = focus.filter(|_| focus != self.asked_focus) else {
            return self.asked.joint().chances(levels, &simulation);
        };
        let estimate = self.estimator.with_pilot(focused(focus)).estimate(self.sample)?;
        Distribution::of_estimate(&estimate)?.joint().chances(levels, &simulation)
    }

    fn back_tests(
        &self,
        risk: &Risk,
        top: f64,
        follows_level: bool,
        progress: &dyn Progress,
    ) -> Result<Vec<BackTest>, Error> {
        let test = |levels: &[ColumnLevel], chances: &[Chance]| BackTest {
            return_periods: levels.iter().map(|level| level.probability.recip()).collect(),
            predicted: chances
                .iter()
                .map(|chance| self.sample.rows() as f64 * chance.probability)
                .collect(),
            observed: back_test::observed(self.sample, levels),
            passed: None,
        };
        let rungs = parallel::try_map(top.log2() as usize, "back-test", progress, |rung| {
            let period = f64::from(2 << rung);
            let levels = vec![ColumnLevel::of_chance(period.recip()); risk.levels.len()];
            Ok(test(&levels, &self.chances(follows_level.then_some(period), &levels)?))
        })?;
        Ok([test(&risk.levels, &risk.at_least)].into_iter().chain(rungs).collect())
    }

    fn fading(&self, levels: &[ColumnLevel], top: f64) -> Result<Vec<Chance>, Error> {
        // A return period of exactly one row would be passed always.
        let moved = |period: f64| {
            self.chances(Some(period), &fading::moved_to(levels, period.max(1.0 + 1e-6)))
        };
        let stays = self.chances(Some(top), levels)?;
        Ok(fading::chances(levels, top, [&stays, &moved(top)?, &moved(top / fading::SPAN)?]))
    }
}

/// What the rows say of the conditional chances, and of the curve's levels where no law does.
fn add_observations(risk: &mut Risk, sample: &Sample, question: &Question) {
    let given = &question.options.given;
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
    for (column, (values, ascending)) in
        sample.observations().zip(sample.ascending_rows()).enumerate().take(2)
    {
        for level in risk.curve.iter_mut().map(|point| &mut point.levels[column]) {
            let rank =
                ((1.0 - level.probability) * (values.len() + 1) as f64).round().max(1.0) as usize;
            let quantile = ascending
                .get(rank - 1)
                .map(|&row| question.laws.sign(column) * values[row as usize]);
            level.value = level.value.or(quantile);
        }
    }
}

/// `focus` is the one at which the levels are best measured.
fn add_intervals(
    risk: &mut Risk,
    fit: &Fit,
    distribution: &Distribution,
    question: &Question,
    focus: f64,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let (sample, options, levels) = (fit.estimate().sample(), question.options, &question.located);
    let focus = fit.record().focus.unwrap_or(focus);
    if fit.record().focus.is_some() {
        let wanted: Vec<_> =
            (1..).zip(risk.at_least.iter().map(|chance| chance.probability)).collect();
        let limits = poisson::limits(sample, focus, levels, &wanted, options.level);
        for (chance, (lower, upper)) in risk.at_least.iter_mut().zip(limits) {
            let unseen = 3.0 * chance.standard_error.unwrap_or(0.0);
            chance.limits = Some((lower, upper.max(chance.probability + unseen).min(1.0)));
        }
    } else {
        bootstrap::add_intervals(risk, fit.estimate(), options, None, progress)?;
    }
    let joint = distribution.joint();
    let simulation = Simulation { draws: options.draws, seed: options.seed, progress: &() };
    let is_given = |column: usize| options.given.contains(&column);
    for other in risk.given.iter_mut().filter(|other| !other.chance.probability.is_nan()) {
        let base = all_of(&joint, levels, is_given, &simulation)?.probability;
        let is_in = |column: usize| column == other.column || is_given(column);
        let wanted =
            [((0..levels.len()).filter(|&at| is_in(at)).count(), base * other.chance.probability)];
        let (lower, upper) =
            poisson::limits(sample, focus, &only(levels, is_in), &wanted, options.level)[0];
        other.chance.limits = Some((lower / base, (upper / base).min(1.0)));
    }
    if matches!(question.asked, Levels::Values(_)) && question.laws.are_fitted() {
        uncertain_levels::widen(risk, sample, &joint, question, progress)?;
    }
    // That at least r pass is no likelier than that fewer do, so neither are its limits.
    let mut ceiling = (1.0, 1.0);
    for chance in &mut risk.at_least {
        chance.limits = chance.limits.map(|(lower, upper)| {
            (lower.min(ceiling.0), upper.min(ceiling.1).max(chance.probability))
        });
        ceiling = chance.limits.unwrap_or(ceiling);
    }
    bootstrap::allow_negative_dependence(risk, sample);
    Ok(())
}
