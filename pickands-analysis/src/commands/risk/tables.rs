//! Joint chances in tables.

use pickands::risk::{Chance, ColumnLevel, ResponseRisk};

use super::outcome::RiskAnswer;
use crate::answer::Section;
use crate::fit_words;
use crate::interval::{self, NO_LIMIT};
use crate::text::{Grid, percent, rounded, significant};

/// One in so many of the curve's points is listed.
const CURVE_STEP: usize = 4;

pub fn all(answer: &RiskAnswer) -> Vec<Section> {
    let record = answer.fit.as_ref().map(|fit| fit.record());
    let margins = [record.and_then(fit_words::margins), record.and_then(fit_words::tails)];
    let own = match answer.sum {
        Some(_) => vec![sum(answer)],
        None => vec![
            Some(chances(answer)),
            given(answer),
            curve(answer),
            levels(answer),
            at_levels_asked(answer),
            at_each_rung(answer),
        ],
    };
    own.into_iter().chain(margins).flatten().collect()
}

/// A return period is infinite where the chance is zero or too small to compute.
pub fn figure(number: f64) -> String {
    if number.is_finite() { significant(number, 3) } else { "too rare".into() }
}

/// A number of rows, which ties and predictions make fractional.
pub fn count(rows: f64) -> String {
    significant((rows * 100.0).round() / 100.0, if rows < 10.0 { 2 } else { 3 })
}

/// The shortest and longest return periods of an interval of chances, unless it has no width.
pub fn periods((lower, upper): (f64, f64), answer: &RiskAnswer) -> Option<[String; 2]> {
    interval::limits(upper.recip(), lower.recip(), |period, more| match period.is_finite() {
        true => rounded(answer.clock.shown(period), answer.digits() + more),
        false => "no limit".into(),
    })
}

fn period(chance: &Chance, answer: &RiskAnswer) -> String {
    if chance.return_period().is_finite() {
        answer.period(chance.return_period())
    } else {
        "too rare".into()
    }
}

fn period_limits(chance: &Chance, answer: &RiskAnswer) -> impl Iterator<Item = String> {
    let shown = chance.limits.map(|limits| periods(limits, answer));
    shown.into_iter().flat_map(|shown| shown.unwrap_or([NO_LIMIT.into(), NO_LIMIT.into()]))
}

fn sum(answer: &RiskAnswer) -> Option<Section> {
    let (sum, mut header) = (answer.sum.as_ref()?, vec!["threshold", "period"]);
    let mut title =
        format!("The return period in {}s of some thresholds of the sum", answer.clock.unit());
    if sum.chance.limits.is_some() {
        title += &format!(", with a {} interval", percent(answer.options.level));
        header.extend(["lower", "upper"]);
    }
    let mut grid = Grid::new(header);
    for (threshold, chance) in near_threshold(sum) {
        grid.push(
            [significant(*threshold, 4), period(chance, answer)]
                .into_iter()
                .chain(period_limits(chance, answer)),
        );
    }
    Some((title, grid))
}

/// The points of a sum's tail that are at most a hundred times rarer than the one asked about.
pub fn near_threshold(sum: &ResponseRisk) -> impl Iterator<Item = &(f64, Chance)> + Clone {
    sum.profile
        .iter()
        .filter(|(_, chance)| (sum.chance.probability / 100.0..0.9).contains(&chance.probability))
}

pub fn share(chance: f64) -> String {
    if chance.is_nan() { NO_LIMIT.into() } else { format!("{}%", significant(100.0 * chance, 2)) }
}

pub fn event(count: usize, columns: usize) -> String {
    match count {
        1 => "any".into(),
        _ if count == columns => format!("all {count}"),
        _ => format!("at least {count}"),
    }
}

fn chances(answer: &RiskAnswer) -> Section {
    let RiskAnswer { risk, clock, .. } = answer;
    let is_simulated = risk.all().standard_error.is_some();
    let what = match answer.storms() {
        Some(_) => "a storm starts in which so many columns pass their levels",
        None => "so many columns pass their levels",
    };
    let mut title = format!("The chance in one {} that {what}", clock.row());
    let mut header = vec!["columns", "chance"];
    if is_simulated {
        title += ", its error of simulation";
        header.push("error");
    }
    title += &format!(", and its return period in {}s", clock.unit());
    header.push("period");
    if answer.has_intervals() {
        title += &format!(" with a {} interval", percent(answer.options.level));
        header.extend(["lower", "upper"]);
    }
    if answer.annual_chance(0.0).is_some() {
        title += "; the chance of at least one in a year";
        header.push("in a year");
    }
    if risk.fading.is_some() {
        title += "; last, the period if the columns are asymptotically independent";
        header.push("fading");
    }
    let period = |chance: &Chance| period(chance, answer);
    let mut grid = Grid::new(header).words_in([0]);
    for (at, chance) in risk.at_least.iter().enumerate() {
        let mut cells = vec![event(at + 1, risk.levels.len()), figure(chance.probability)];
        cells.extend(is_simulated.then(|| significant(chance.standard_error.unwrap_or(0.0), 2)));
        cells.push(period(chance));
        cells.extend(period_limits(chance, answer));
        cells.extend(answer.annual_chance(chance.probability).map(share));
        cells.extend(risk.fading.as_ref().map(|fading| period(&fading[at])));
        grid.push(cells);
    }
    (title, grid)
}

fn given(answer: &RiskAnswer) -> Option<Section> {
    let mut title = format!(
        "The chance that each other column passes too, given {}",
        answer.given_names().join(" and ")
    );
    let mut header = vec!["column", "chance"];
    if answer.has_intervals() {
        title += &format!(", with a {} interval", percent(answer.options.level));
        header.extend(["lower", "upper"]);
    }
    if answer.fit.is_some() {
        title += ", and how often it did in the record";
        header.push("observed");
    }
    let mut grid = Grid::new(header).words_in([0]);
    for other in &answer.risk.given {
        let (lower, upper) = other.chance.limits.unwrap_or((f64::NAN, f64::NAN));
        let mut shares = vec![other.chance.probability];
        shares.extend([lower, upper].into_iter().filter(|_| answer.has_intervals()));
        shares.extend(answer.fit.as_ref().map(|_| other.observed.unwrap_or(f64::NAN)));
        grid.push(
            [answer.columns[other.column].clone()].into_iter().chain(shares.into_iter().map(share)),
        );
    }
    (!answer.risk.given.is_empty()).then_some((title, grid))
}

fn curve(answer: &RiskAnswer) -> Option<Section> {
    let RiskAnswer { risk, columns, clock, .. } = answer;
    let has_values = risk.curve.iter().any(|point| point.levels[0].value.is_some());
    let named = |what: &'static str| columns.iter().map(move |name| format!("{name} {what}"));
    let has_band = has_values && risk.curve.iter().any(|point| point.band.is_some());
    let header = named("period").chain(named("level").filter(|_| has_values));
    let mut grid = Grid::new(header.chain(named("interval").filter(|_| has_band)));
    let value =
        |level: ColumnLevel| level.value.map_or(NO_LIMIT.into(), |value| significant(value, 3));
    for point in risk.curve.iter().step_by(CURVE_STEP) {
        let periods = point.levels.map(|level| rounded(clock.shown(level.probability.recip()), 3));
        let values = point.levels.map(value).into_iter().filter(|_| has_values);
        let band = point.band.filter(|_| has_band).into_iter();
        let band = band.flat_map(|(near, far)| {
            [0, 1].map(|at| format!("{} to {}", value(near[at]), value(far[at])))
        });
        grid.push(periods.into_iter().chain(values).chain(band));
    }
    let title = format!(
        "The joint return curve: pairs of levels that are passed together equally often, each with its own period in {}s",
        clock.unit()
    );
    (!risk.curve.is_empty()).then_some((title, grid))
}

fn levels(answer: &RiskAnswer) -> Option<Section> {
    let RiskAnswer { risk, columns, clock, .. } = answer;
    let values = answer.values();
    let has_values = values.iter().any(Option::is_some);
    let header = ["column", "chance", "period"].into_iter().chain(has_values.then_some("level"));
    let has_limits = answer.level_limits.iter().any(Option::is_some);
    let header = header.chain(["lower", "upper"].into_iter().filter(|_| has_limits));
    let mut grid = Grid::new(header).words_in([0]);
    for (((name, level), value), limits) in
        columns.iter().zip(&risk.levels).zip(values).zip(&answer.level_limits)
    {
        let mut cells = vec![
            name.clone(),
            figure(level.probability),
            figure(clock.shown(level.probability.recip())),
        ];
        cells.extend(
            has_values.then(|| value.map_or(NO_LIMIT.into(), |value| significant(value, 5))),
        );
        let limits = <[f64; 2]>::from(limits.unwrap_or((f64::NAN, f64::NAN)));
        let shown =
            |limit: f64| if limit.is_finite() { significant(limit, 3) } else { NO_LIMIT.into() };
        cells.extend(limits.map(shown).into_iter().filter(|_| has_limits));
        grid.push(cells);
    }
    let interval = match has_limits {
        true => format!(", and a {} interval for the level", percent(answer.options.level)),
        false => String::new(),
    };
    let source = if has_values && risk.levels[0].value.is_none() {
        ", with its level as the record has it"
    } else {
        ""
    };
    (has_values || !answer.is_uniform())
        .then(|| (format!("Each column alone{source}{interval}"), grid))
}

fn at_levels_asked(answer: &RiskAnswer) -> Option<Section> {
    let test = answer.test_at_levels()?;
    let has_years = answer.per_year(0.0, 0.0).is_some() && answer.clock.step() != "year";
    let yearly = ["predicted a year", "observed a year"].into_iter().filter(|_| has_years);
    let mut grid =
        Grid::new(["columns", "predicted", "observed"].into_iter().chain(yearly)).words_in([0]);
    let rows = test.predicted.iter().zip(test.passed.as_ref().unwrap_or(&test.observed));
    for (at, (&predicted, &observed)) in rows.enumerate() {
        let yearly =
            answer.per_year(predicted, observed).filter(|_| has_years).into_iter().flatten();
        let counts = [event(at + 1, test.predicted.len()), count(predicted), count(observed)];
        grid.push(counts.into_iter().chain(yearly.map(|rows| significant(rows, 2))));
    }
    let title = format!(
        "Back-test on the same data: the {}s in which so many columns pass the levels asked",
        answer.clock.row()
    );
    Some((title, grid))
}

fn at_each_rung(answer: &RiskAnswer) -> Option<Section> {
    let (rungs, row) = (answer.risk.back_test.get(1..)?, answer.clock.row());
    let mut grid = Grid::new([
        &format!("once in {row}s"),
        "any, predicted",
        "observed",
        "all, predicted",
        "observed",
    ]);
    for test in rungs {
        let last = test.predicted.len() - 1;
        let counts =
            [test.predicted[0], test.observed[0], test.predicted[last], test.observed[last]];
        grid.push([figure(test.return_periods[0])].into_iter().chain(counts.map(count)));
    }
    let title = format!("Back-test at other levels: the {row}s in which any and all columns pass");
    (!rungs.is_empty()).then_some((title, grid))
}
