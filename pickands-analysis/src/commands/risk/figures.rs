//! The figures of a risk.

use pickands::Fit;
use pickands::risk::{Chance, ColumnLevel};

use super::outcome::RiskAnswer;
use super::tables;
use crate::error::Result;
use crate::figure::{Figure, back_test, by_level, joint_curve, return_level, tail_dependence};

/// With more columns than this, only the first have their return levels drawn.
const MOST_RETURN_LEVELS: usize = 12;
const STEPS: u32 = 80;

/// The one figure that answers the question best.
pub fn main(answer: &RiskAnswer) -> Result<Option<Figure>> {
    Ok(sum(answer)?.or(curve(answer)?).or_else(|| back_test(answer)))
}

pub fn all(answer: &RiskAnswer) -> Result<Vec<Figure>> {
    let mut figures =
        Vec::from_iter(sum(answer)?.into_iter().chain(curve(answer)?).chain(back_test(answer)));
    let Some(fit) = &answer.fit else { return Ok(figures) };
    let (record, clock) = (fit.record(), answer.clock);
    figures.extend(match answer.risk.tail {
        Some(_) => tail_dependence::draw(&record.by_level, record.columns.len(), record.level),
        None => by_level::draw(&record.by_level, record.columns.len(), record.level, record.focus),
    });
    let laws = record.laws()?;
    let columns = fit.estimate().sample().observations().enumerate().take(MOST_RETURN_LEVELS);
    for (column, values) in columns.filter(|_| laws.are_fitted()) {
        let level = answer.risk.levels[column];
        let asked =
            level.value.map(|value| (level.probability, value)).filter(|point| point.0 > 0.0);
        let usual = record.gpd.get(column).map_or(0.9, |gpd| (2.0 * gpd.rate).min(0.9));
        let likeliest = asked.map_or(usual, |point| point.0.clamp(usual, 0.99));
        let rarest = asked.map_or(1.0, |point| 0.8 * point.0).min(0.25 / values.len() as f64);
        let chances = (0..=STEPS)
            .map(|step| likeliest * (rarest / likeliest).powf(f64::from(step) / f64::from(STEPS)));
        let subject = return_level::Subject {
            name: &answer.columns[column],
            law: if record.gpd.is_empty() { "GEV distribution" } else { "generalised Pareto tail" },
            sign: laws.sign(column),
            values,
            fitted: chances
                .filter_map(|chance| Some((chance, laws.level(column, chance)?)))
                .collect(),
            band: Vec::new(),
            asked,
        };
        figures.push(return_level::draw(&subject, clock.shown(1.0), clock.unit()));
    }
    Ok(figures)
}

fn back_test(answer: &RiskAnswer) -> Option<Figure> {
    let (clock, count, columns) = (answer.clock, answer.count.max(2), answer.columns.len());
    let event = if count == columns { "all".into() } else { tables::event(count, columns) };
    Some(back_test::draw(
        (&answer.risk, count, &event),
        answer.test_at_levels(),
        answer.rows()?,
        clock.row(),
        clock.shown(1.0),
        clock.unit(),
    ))
}

/// Each row's values, in the data's own sign.
fn rows(fit: &Fit) -> Result<impl Iterator<Item = Vec<f64>>> {
    let (laws, sample) = (fit.record().laws()?, fit.estimate().sample());
    let row = move |row: usize| {
        sample
            .observations()
            .enumerate()
            .map(|(column, values)| laws.sign(column) * values[row])
            .collect()
    };
    Ok((0..sample.rows()).map(row))
}

fn sum(answer: &RiskAnswer) -> Result<Option<Figure>> {
    let (Some(sum), Some(response), Some(fit)) = (&answer.sum, &answer.response, &answer.fit)
    else {
        return Ok(None);
    };
    let (sign, near) =
        (if sum.is_lower { -1.0 } else { 1.0 }, Vec::from_iter(tables::near_threshold(sum)));
    let side = |limit: fn((f64, f64)) -> f64| {
        near.iter().filter_map(move |&&(value, chance): &&(f64, Chance)| {
            Some((limit(chance.limits?).max(1e-300), value))
        })
    };
    let subject = return_level::Subject {
        name: "the sum",
        law: "tail",
        sign,
        values: &Vec::from_iter(rows(fit)?.map(|row| sign * response.value(&row))),
        fitted: near.iter().map(|(value, chance)| (chance.probability, *value)).collect(),
        band: side(|limits| limits.0).chain(side(|limits| limits.1).rev()).collect(),
        asked: Some((sum.chance.probability, sum.threshold)),
    };
    Ok(Some(return_level::draw(&subject, answer.clock.shown(1.0), answer.clock.unit())))
}

fn curve(answer: &RiskAnswer) -> Result<Option<Figure>> {
    let RiskAnswer { risk, clock, .. } = answer;
    let Some(period) = risk.curve.first().map(|point| point.chance.recip()) else {
        return Ok(None);
    };
    let names = [answer.columns[0].as_str(), answer.columns[1].as_str()];
    let subtitle =
        format!("Levels exceeded together, {}, once in {}", clock.together(), clock.span(period));
    let subject = |place: &dyn Fn(ColumnLevel) -> Option<f64>, rows| {
        let at = |[first, second]: [ColumnLevel; 2]| place(first).zip(place(second));
        let bands = || risk.curve.iter().filter_map(|point| point.band);
        let outline = bands().map(|(near, _)| near).chain(bands().rev().map(|(_, far)| far));
        Some(joint_curve::Subject {
            curve: risk.curve.iter().map(|point| at(point.levels)).collect::<Option<_>>()?,
            band: outline.map(at).collect::<Option<_>>().unwrap_or_default(),
            design: risk.design.and_then(|point| at(point.levels)),
            rows,
        })
    };
    if let Some(fit) = &answer.fit
        && let Some(subject) =
            subject(&|level| level.value, rows(fit)?.map(|row| (row[0], row[1])).collect())
    {
        return Ok(Some(joint_curve::in_units(names, &subject, &subtitle)));
    }
    let period_of = |chance: f64| clock.shown(chance.recip());
    let ranked = answer.fit.iter().flat_map(|fit| {
        let columns = Vec::from_iter(fit.estimate().sample().columns());
        columns[0].iter().zip(columns[1]).map(|(u, v)| (period_of(1.0 - u), period_of(1.0 - v)))
    });
    let subject = subject(&|level| Some(period_of(level.probability)), ranked.collect());
    Ok(subject.map(|subject| joint_curve::in_periods(names, clock.unit(), &subject, &subtitle)))
}
