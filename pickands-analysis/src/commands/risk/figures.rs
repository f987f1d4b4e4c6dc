//! The figures of a risk.

use pickands::Fit;
use pickands::risk::{Chance, ColumnLevel, level_limits};

use super::outcome::RiskAnswer;
use super::{storms, tables};
use crate::error::Result;
use crate::figure::{Figure, back_test, by_level, joint_curve, return_level, tail_dependence};

/// With more columns than this, only the first have their return levels drawn.
const MOST_RETURN_LEVELS: usize = 12;
const STEPS: u32 = 80;

/// The one figure that answers the question best.
pub fn main(answer: &RiskAnswer) -> Option<Figure> {
    sum(answer).or_else(|| curve(answer)).or_else(|| back_test(answer))
}

pub fn all(answer: &RiskAnswer) -> Result<Vec<Figure>> {
    let mut figures =
        Vec::from_iter(sum(answer).into_iter().chain(curve(answer)).chain(back_test(answer)));
    let Some(fit) = &answer.fit else { return Ok(figures) };
    let record = fit.record();
    figures.extend(match answer.risk.tail {
        Some(_) => tail_dependence::draw(&record.by_level, record.columns.len(), record.level),
        None => by_level::draw(&record.by_level, record.columns.len(), record.level, record.focus),
    });
    if fit.dataset().laws().are_fitted() {
        figures.extend(return_levels(answer, fit)?);
    }
    Ok(figures)
}

fn return_levels(answer: &RiskAnswer, fit: &Fit) -> Result<Vec<Figure>> {
    let (data, tails, clock) = (fit.dataset(), &fit.record().gpd, answer.clock);
    let asked = |column: usize| {
        let point = answer.risk.levels[column]
            .value
            .map(|value| (storms::row_probability(&answer.risk, column), value));
        point.filter(|point| point.0 > 0.0)
    };
    let chances =
        |column: usize| {
            let usual = tails.get(column).map_or(0.9, |gpd| (2.0 * gpd.rate).min(0.9));
            let likeliest = asked(column).map_or(usual, |point| point.0.clamp(usual, 0.99));
            let rarest = asked(column)
                .map_or(1.0, |point| 0.8 * point.0)
                .min(0.25 / data.sample().rows() as f64);
            let steps = (0..=STEPS).filter(|_| column < MOST_RETURN_LEVELS);
            Vec::from_iter(steps.map(|step| {
                likeliest * (rarest / likeliest).powf(f64::from(step) / f64::from(STEPS))
            }))
        };
    let chances = Vec::from_iter((0..answer.columns.len()).map(chances));
    let limits = level_limits(data, &chances, &answer.options, &())?;
    let draw = |column: usize| {
        let all = || chances[column].iter().copied();
        let limited =
            || all().zip(&limits[column]).filter_map(|(chance, limits)| Some((chance, (*limits)?)));
        let lower = limited().map(|(chance, limits)| (chance, limits.0));
        let subject = return_level::Subject {
            name: &answer.columns[column],
            law: if tails.is_empty() { "GEV distribution" } else { "generalised Pareto tail" },
            sign: data.laws().sign(column),
            values: &data.observed_values(column),
            window: clock.window(),
            fitted: all()
                .filter_map(|chance| Some((chance, data.laws().level(column, chance)?)))
                .collect(),
            band: lower.chain(limited().rev().map(|(chance, limits)| (chance, limits.1))).collect(),
            asked: asked(column),
        };
        return_level::draw(
            &subject,
            clock.shown(storms::index(&answer.risk, column).recip()),
            clock.unit(),
        )
    };
    Ok((0..answer.columns.len().min(MOST_RETURN_LEVELS)).map(draw).collect())
}

fn back_test(answer: &RiskAnswer) -> Option<Figure> {
    let (clock, count, columns) = (answer.clock, answer.count().max(2), answer.columns.len());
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

/// Each observed row's values, in the data's own sign.
fn rows(fit: &Fit) -> impl Iterator<Item = Vec<f64>> {
    let laws = fit.dataset().laws();
    fit.dataset().observed_rows().into_iter().flat_map(move |sample| {
        let columns = sample.observations().enumerate();
        (0..sample.rows()).map(move |row| {
            columns.clone().map(|(at, values)| laws.sign(at) * values[row]).collect()
        })
    })
}

fn sum(answer: &RiskAnswer) -> Option<Figure> {
    let (sum, response, fit) =
        (answer.sum.as_ref()?, answer.response.as_ref()?, answer.fit.as_ref()?);
    let (sign, near) =
        (if sum.is_lower { -1.0 } else { 1.0 }, Vec::from_iter(tables::near_threshold(sum)));
    // The rows are drawn where their storms would be.
    let index = sum.storms.as_ref().map_or(1.0, |storms| storms.extremal_index);
    let side = |limit: fn((f64, f64)) -> f64| {
        near.iter().filter_map(move |&&(value, chance): &&(f64, Chance)| {
            Some((limit(chance.limits?).max(1e-300) / index, value))
        })
    };
    let subject = return_level::Subject {
        name: "the sum",
        law: "tail",
        sign,
        values: &Vec::from_iter(rows(fit).map(|row| sign * response.value(&row))),
        window: answer.clock.window(),
        fitted: near.iter().map(|(value, chance)| (chance.probability / index, *value)).collect(),
        band: side(|limits| limits.0).chain(side(|limits| limits.1).rev()).collect(),
        asked: Some((sum.chance.probability / index, sum.threshold)),
    };
    Some(return_level::draw(&subject, answer.clock.shown(index.recip()), answer.clock.unit()))
}

fn curve(answer: &RiskAnswer) -> Option<Figure> {
    let RiskAnswer { risk, clock, .. } = answer;
    let period = risk.curve.first()?.chance.recip();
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
            subject(&|level| level.value, rows(fit).map(|row| (row[0], row[1])).collect())
    {
        return Some(joint_curve::in_units(names, &subject, &subtitle));
    }
    let period_of = |chance: f64| clock.shown(chance.recip());
    let ranked =
        answer.fit.iter().filter_map(|fit| fit.dataset().observed_rows()).flat_map(|sample| {
            let columns = Vec::from_iter(sample.columns());
            columns[0].iter().zip(columns[1]).map(|(u, v)| (period_of(1.0 - u), period_of(1.0 - v)))
        });
    let subject = subject(&|level| Some(period_of(level.probability)), ranked.collect());
    subject.map(|subject| joint_curve::in_periods(names, clock.unit(), &subject, &subtitle))
}
