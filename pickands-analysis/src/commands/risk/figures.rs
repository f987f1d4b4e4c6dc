//! The figures of a risk.

use super::outcome::RiskAnswer;
use crate::error::Result;
use crate::figure::{Figure, back_test, by_level, joint_curve, return_level};

/// With more columns than this, only the first have their return levels drawn.
const MOST_RETURN_LEVELS: usize = 12;

pub fn all(answer: &RiskAnswer) -> Result<Vec<Figure>> {
    let mut figures: Vec<Figure> = back_test(answer).into_iter().chain(curve(answer)?).collect();
    let Some(fit) = &answer.fit else { return Ok(figures) };
    let (record, clock) = (fit.record(), answer.clock);
    figures.extend(by_level::draw(
        &record.by_level,
        record.columns.len(),
        record.level,
        record.focus,
    ));
    let laws = record.laws()?;
    let columns = fit.estimate().sample().observations().enumerate().take(MOST_RETURN_LEVELS);
    for (column, values) in columns.filter(|_| laws.are_fitted()) {
        let subject = return_level::Subject {
            name: &answer.columns[column],
            law: if record.gpd.is_empty() { "GEV law" } else { "generalised Pareto tail" },
            sign: laws.sign(column),
            values,
            level: &|chance| laws.level(column, chance).unwrap_or(f64::NAN),
            most_likely: record.gpd.get(column).map_or(0.9, |gpd| (2.0 * gpd.rate).min(0.9)),
            asked: answer.risk.levels[column],
        };
        figures.push(return_level::draw(&subject, clock.shown(1.0), clock.unit()));
    }
    Ok(figures)
}

pub fn back_test(answer: &RiskAnswer) -> Option<Figure> {
    let clock = answer.clock;
    Some(back_test::draw(
        &answer.risk,
        answer.test_at_levels(),
        answer.rows()?,
        clock.row(),
        clock.shown(1.0),
        clock.unit(),
    ))
}

pub fn curve(answer: &RiskAnswer) -> Result<Option<Figure>> {
    let RiskAnswer { risk, clock, .. } = answer;
    let Some(period) = risk.curve.first().map(|point| point.chance.recip()) else {
        return Ok(None);
    };
    let names = [answer.columns[0].as_str(), answer.columns[1].as_str()];
    let subtitle =
        format!("Levels passed together, {}, once in {}", clock.together(), clock.span(period));
    let in_units =
        risk.curve.iter().filter_map(|point| point.levels[0].value.zip(point.levels[1].value));
    let in_units: Vec<(f64, f64)> = in_units.collect();
    let data = |fit: &pickands::Fit| -> Result<_> {
        let (laws, columns) =
            (fit.record().laws()?, Vec::from_iter(fit.estimate().sample().observations()));
        Ok(columns[0]
            .iter()
            .zip(columns[1])
            .map(|(x, y)| (laws.sign(0) * x, laws.sign(1) * y))
            .collect())
    };
    let rows: Vec<(f64, f64)> = answer.fit.as_ref().map(data).transpose()?.unwrap_or_default();
    if in_units.len() == risk.curve.len() && !rows.is_empty() {
        return Ok(Some(joint_curve::in_units(names, &in_units, &rows, &subtitle)));
    }
    let period_of = |chance: f64| clock.shown(chance.recip());
    let curve = risk
        .curve
        .iter()
        .map(|point| point.levels.map(|level| period_of(level.probability)).into());
    let ranked = answer.fit.iter().flat_map(|fit| {
        let columns = Vec::from_iter(fit.estimate().sample().columns());
        columns[0].iter().zip(columns[1]).map(|(u, v)| (period_of(1.0 - u), period_of(1.0 - v)))
    });
    let (curve, ranked): (Vec<_>, Vec<_>) = (curve.collect(), ranked.collect());
    Ok(Some(joint_curve::in_periods(names, clock.unit(), &curve, &ranked, &subtitle)))
}
