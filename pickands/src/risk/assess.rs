//! Joins data, an event and a joint model into a risk.

use super::chance::Chance;
use super::event::{AtLeast, Event};
use super::levels::{ColumnLevel, Levels, past_ends};
use super::model::{JointModel, both};
use super::options::RiskOptions;
use super::query::Query;
use super::result::{Conditional, EventRisk, Risk};
use super::storms::Timeline;
use super::structure::Increasing;
use super::uncertain_levels::{self, UncertainMargins};
use super::{back_test, curve};
use crate::data::columns::check_length;
use crate::diagnostic::Resampled;
use crate::law::Laws;
use crate::{Dataset, Diagnostic, Error, Progress, Refusal};

/// The probability of one event under a joint model, beside the rows of the data that lie in it.
///
/// # Errors
/// If an option is out of range, the model or the event has another number of columns than the data,
/// the event needs values that the margins do not give, or storms are asked of an event that is not
/// increasing.
pub fn of_event(
    data: &Dataset,
    model: &dyn JointModel,
    event: &dyn Event,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<EventRisk, Error> {
    let dimension = data.sample().dimension();
    check_length("columns in the joint model", dimension, Some(model.dimension()))?;
    check_length("levels", dimension, event.as_at_least().map(|event| event.levels.len()))?;
    options.check(dimension)?;
    options.check_intervals(dimension)?;
    let query = Query::new(data.laws(), options, progress);
    let timeline = Timeline::of(data, options.storms, false)?;
    let mut chance = model.probability(event, &query)?;
    query.check_values()?;
    let predicted = back_test::rows(data) * chance.probability;
    if let Some(timeline) = timeline {
        let nearest = |count: usize| count.max(timeline.sample.rows() / 2);
        let values = Increasing::new(event, &query)?.values(&timeline.scale, nearest);
        chance = timeline
            .ranking(values.into_iter().map(f64::from))
            .in_storms(chance, query.confidence());
    }
    Ok(EventRisk { chance, predicted, observed: back_test::observed(data, event, &query) })
}

/// The probabilities that at least r columns exceed their thresholds under a joint model, with a
/// back-test on the data. Where the thresholds are values under fitted margins, the model's limits
/// are widened by the error of those margins.
///
/// # Errors
/// If a level or an option is out of range, the model has another number of columns than the data,
/// or levels are [`Values`](Levels::Values) and the margins are ranks.
pub fn of_joint_model(
    data: &Dataset,
    model: &dyn JointModel,
    levels: &Levels,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<Risk, Error> {
    Question::of_data(data, levels, options, progress)?.answer(model)
}

/// Thresholds as they were asked, and as probabilities under the margins.
pub(super) struct Question<'a> {
    asked: &'a Levels,
    pub levels: Vec<ColumnLevel>,
    data: Option<&'a Dataset>,
    timeline: Option<Timeline<'a>>,
    pub query: Query<'a>,
}

impl<'a> Question<'a> {
    /// A level past the end of a fitted distribution is no error, since the data give it an upper
    /// limit.
    pub fn of_data(
        data: &'a Dataset,
        asked: &'a Levels,
        options: &'a RiskOptions,
        progress: &'a dyn Progress,
    ) -> Result<Self, Error> {
        let laws = data.laws();
        let levels = match laws.are_fitted() {
            true => asked.locate(laws)?,
            false => asked.locate_inside(laws, Some(data.names()))?,
        };
        options.check(levels.len())?;
        options.check_intervals(levels.len())?;
        let timeline = Timeline::of(data, options.storms, options.back_test)?;
        let levels = match &timeline {
            Some(timeline) => timeline.levels(asked, levels)?,
            None => levels,
        };
        Ok(Self {
            asked,
            levels,
            data: Some(data),
            timeline,
            query: Query::new(laws, options, progress),
        })
    }

    /// Where there are no data to test the answer on.
    pub fn of_laws(
        (laws, names): (&'a Laws, Option<&[String]>),
        asked: &'a Levels,
        options: &'a RiskOptions,
        progress: &'a dyn Progress,
    ) -> Result<Self, Error> {
        let levels = asked.locate_inside(laws, options.columns.as_deref().or(names))?;
        options.check(levels.len())?;
        if options.storms.is_some() {
            return Err(Refusal::NoOrder.into());
        }
        Ok(Self {
            asked,
            levels,
            data: None,
            timeline: None,
            query: Query::new(laws, options, progress),
        })
    }

    pub fn answer(&self, model: &dyn JointModel) -> Result<Risk, Error> {
        let query = &self.query;
        let mut risk = self.ask(model)?;
        let Some(data) = self.data else {
            return model.complete(&mut risk, query).map(|()| risk);
        };
        if query.options.back_test {
            risk.back_test =
                back_test::of_risk(data, model, &risk, self.asked.are_values(), query)?;
        }
        self.add_observations(&mut risk, data);
        let confidence =
            query.confidence().filter(|_| risk.any().limits.is_some() && query.laws.are_fitted());
        let is_widened = confidence.is_some() && self.asked.are_values();
        if let Some(confidence) = confidence.filter(|_| is_widened || query.options.curve) {
            let margins = UncertainMargins::new(data, query)?;
            risk.curve
                .iter_mut()
                .chain(&mut risk.design)
                .for_each(|point| margins.widen_band(point, confidence));
            if is_widened {
                uncertain_levels::widen(&mut risk, (&margins, data.sample().rows()), model, query)?;
            }
        }
        order_limits(&mut risk.at_least);
        model.complete(&mut risk, query)?;
        if is_widened && risk.replicates == 0 {
            risk.replicates = query.options.replicate_count(self.levels.len());
            let (counts, level) = ((0, risk.replicates), query.options.level);
            risk.report(Diagnostic::about_replicates(Resampled::Intervals, counts, level, 2));
        }
        let past_end = |(column, level, end, is_never): (usize, f64, f64, bool)| {
            Diagnostic::LevelPastEnd { column: data.names()[column].clone(), level, end, is_never }
        };
        risk.report(past_ends(query.laws, &self.levels).map(past_end));
        risk.report(back_test::failure(data, &risk));
        if let Some(timeline) = &self.timeline {
            timeline.complete(&mut risk, self.asked, query);
        }
        risk.diagnostics.extend(data.extent().into_iter().flat_map(|all| all.diagnostics.clone()));
        Ok(risk.dated(data.clock()))
    }

    /// All that the model itself says.
    fn ask(&self, model: &dyn JointModel) -> Result<Risk, Error> {
        let (levels, query, options) = (&self.levels, &self.query, self.query.options);
        check_length("columns in the joint model", levels.len(), Some(model.dimension()))?;
        let at_least = model.at_least(levels, query)?;
        check_length("probabilities from the joint model", levels.len(), Some(at_least.len()))?;
        let mut risk = Risk::new(levels.clone(), at_least);
        if !options.given.is_empty() {
            let others = (0..levels.len()).filter(|column| !options.given.contains(column));
            let chances = model.given(levels, &options.given, query)?;
            let conditional = |(column, chance)| Conditional { column, chance, observed: None };
            risk.given = others.zip(chances).map(conditional).collect();
        }
        if options.curve {
            let (storms, rows) =
                (self.timeline.as_ref().filter(|all| all.is_counted), risk.all().probability);
            let probability = match self.asked {
                Levels::ReturnPeriods(periods) if periods.iter().all(|&one| one == periods[0]) => {
                    periods[0].recip()
                }
                _ => rows * storms.map_or(1.0, |storms| storms.of_both(levels).index(rows)),
            };
            risk.curve = match storms {
                Some(storms) => storms.curve(model, probability, query)?,
                None => model.curve(probability, query)?,
            };
            let inner = query.estimates_only();
            risk.design = curve::most_likely(&risk.curve, &|chances| both(model, chances, &inner))?;
        }
        let errors = numerical_errors(&risk.at_least, options.draws);
        risk.report(errors);
        Ok(risk)
    }

    /// What the rows say of the conditional probabilities, and of the curve's values where no
    /// distribution does.
    fn add_observations(&self, risk: &mut Risk, data: &Dataset) {
        let given = &self.query.options.given;
        let rows_with = |other: Option<usize>| {
            let all = AtLeast::all_of(&self.levels, |at| given.contains(&at) || other == Some(at));
            let event = AtLeast { in_units: self.asked.are_values(), ..all };
            back_test::observed(data, &event, &self.query)
        };
        let base = if given.is_empty() { 0.0 } else { rows_with(None) };
        for other in &mut risk.given {
            other.observed = (base >= 1.0).then(|| rows_with(Some(other.column)) / base);
        }
        for (column, level) in risk.curve_levels().flat_map(|pair| pair.iter_mut().enumerate()) {
            level.value = level.value.or_else(|| data.empirical_level(column, level.probability));
        }
    }
}

/// That at least r columns exceed is no likelier than that fewer do, so neither are its limits.
fn order_limits(at_least: &mut [Chance]) {
    let mut ceiling = (1.0, 1.0);
    for chance in at_least {
        chance.limits = chance.limits.map(|(lower, upper)| {
            (lower.min(ceiling.0), upper.min(ceiling.1).max(chance.probability))
        });
        ceiling = chance.limits.unwrap_or(ceiling);
    }
}

/// About the first probability that simulation left rough, and the first that integration did.
fn numerical_errors(at_least: &[Chance], draws: usize) -> Vec<Diagnostic> {
    let is_rough = |chance: &Chance| {
        chance.standard_error.is_some_and(|error| 3.0 * error > chance.probability)
    };
    let rough = at_least.iter().position(is_rough);
    let lost = (1..).zip(at_least).find_map(|(count, chance)| {
        let (probability, error) = (chance.probability, chance.integration_error?);
        Some(Diagnostic::LostDigits { count, probability, error })
    });
    let rough = rough.map(|index| Diagnostic::RoughSimulation { draws, count: index + 1 });
    rough.into_iter().chain(lost).collect()
}
