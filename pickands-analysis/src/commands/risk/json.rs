//! Joint chances as JSON.

use pickands::record::{GevRecord, Rows};
use pickands::risk::{
    BackTest, Chance, ColumnLevel, Conditional, CurvePoint, ResponseRisk, RiskMethod,
};
use pickands::series::Treatment;
use serde::Serialize;

use super::outcome::RiskAnswer;

#[derive(Serialize)]
pub struct Json<'a> {
    columns: &'a [String],
    levels: Vec<Level<'a>>,
    #[serde(flatten)]
    events: Events,
    level: Option<f64>,
    replicates: usize,
    failed: usize,
    largest_change: Option<f64>,
    focus: Option<f64>,
    rows_per_year: Option<f64>,
    years_of_record: Option<f64>,
    storms: Option<StormCounts>,
    method: &'static str,
    asymptotic_dependence: Option<f64>,
    groups: Vec<Vec<&'a str>>,
    sum: Option<Sum<'a>>,
    fading: Option<Events>,
    back_test: Vec<Test<'a>>,
    given: Option<Given<'a>>,
    curve: Vec<Point>,
    design: Option<Point>,
    rows: Option<Rows>,
    pilot: Option<&'a str>,
    margins: Option<&'a str>,
    gev: &'a [GevRecord],
    gpd: Vec<Tail>,
    treatment: Option<&'a Treatment>,
}

#[derive(Serialize)]
struct Level<'a> {
    column: &'a str,
    probability: f64,
    return_period: f64,
    return_period_years: Option<f64>,
    threshold: Option<f64>,
    threshold_lower: Option<f64>,
    threshold_upper: Option<f64>,
}

#[derive(Serialize)]
struct StormCounts {
    gap: usize,
    extremal_index: f64,
    predicted: f64,
    observed: f64,
}

#[derive(Serialize)]
struct Events {
    any: Event,
    all: Event,
    at_least: Vec<Event>,
}

#[derive(Serialize, Clone, Copy)]
struct Event {
    count: usize,
    #[serde(flatten)]
    chance: Probability,
    /// Infinite, and so null, for a chance of 0.
    return_period: f64,
    return_period_years: Option<f64>,
    annual_chance: Option<f64>,
}

#[derive(Serialize, Clone, Copy)]
struct Probability {
    probability: f64,
    lower: Option<f64>,
    upper: Option<f64>,
    standard_error: Option<f64>,
    integration_error: Option<f64>,
}

#[derive(Serialize)]
struct Test<'a> {
    return_periods: &'a [f64],
    predicted: &'a [f64],
    observed: &'a [f64],
    passed: Option<&'a [f64]>,
    predicted_per_year: Option<Vec<f64>>,
    observed_per_year: Option<Vec<f64>>,
}

#[derive(Serialize)]
struct Given<'a> {
    columns: Vec<&'a str>,
    others: Vec<Other<'a>>,
}

#[derive(Serialize)]
struct Other<'a> {
    column: &'a str,
    #[serde(flatten)]
    chance: Probability,
    observed: Option<f64>,
}

#[derive(Serialize)]
struct Point {
    return_periods: [f64; 2],
    thresholds: [Option<f64>; 2],
    lower: Option<[Option<f64>; 2]>,
    upper: Option<[Option<f64>; 2]>,
}

#[derive(Serialize)]
struct Sum<'a> {
    weights: Option<&'a [f64]>,
    threshold: f64,
    threshold_lower: Option<f64>,
    threshold_upper: Option<f64>,
    probability: f64,
    lower: Option<f64>,
    upper: Option<f64>,
    return_period: f64,
    return_period_years: Option<f64>,
    annual_chance: Option<f64>,
    mean_beyond: Option<f64>,
    predicted: f64,
    observed: f64,
}

#[derive(Serialize)]
struct Tail {
    threshold: f64,
    scale: f64,
    shape: f64,
    rate: f64,
}

impl From<Chance> for Probability {
    fn from(chance: Chance) -> Self {
        let Chance { probability, standard_error, integration_error, limits, .. } = chance;
        let (lower, upper) = limits.unzip();
        Self { probability, lower, upper, standard_error, integration_error }
    }
}

impl Events {
    fn new(chances: &[Chance], answer: &RiskAnswer) -> Self {
        let event = |(count, &chance): (usize, &Chance)| Event {
            count,
            chance: chance.into(),
            return_period: chance.return_period(),
            return_period_years: answer.clock.years(chance.return_period()),
            annual_chance: answer.annual_chance(chance.probability),
        };
        let at_least: Vec<Event> = (1..).zip(chances).map(event).collect();
        Self { any: at_least[0], all: at_least[at_least.len() - 1], at_least }
    }
}

impl<'a> Json<'a> {
    pub fn new(answer: &'a RiskAnswer) -> Self {
        let RiskAnswer { risk, columns, clock, .. } = answer;
        let record = answer.fit.as_ref().map(|fit| fit.record());
        let values = answer.values();
        let level = |(at, level): (usize, &ColumnLevel)| Level {
            column: &columns[at],
            probability: level.probability,
            return_period: level.probability.recip(),
            return_period_years: clock.years(level.probability.recip()),
            threshold: values[at],
            threshold_lower: answer.level_limits[at].map(|limits| limits.0),
            threshold_upper: answer.level_limits[at].map(|limits| limits.1),
        };
        let test = |test: &'a BackTest| {
            let per_year = |side: usize| {
                let both =
                    test.predicted.iter().zip(test.passed.as_ref().unwrap_or(&test.observed));
                both.map(|(&predicted, &observed)| {
                    Some(answer.per_year(predicted, observed)?[side])
                })
                .collect()
            };
            Test {
                return_periods: &test.return_periods,
                predicted: &test.predicted,
                observed: &test.observed,
                passed: test.passed.as_deref(),
                predicted_per_year: per_year(0),
                observed_per_year: per_year(1),
            }
        };
        let other = |other: &Conditional| Other {
            column: &columns[other.column],
            chance: other.chance.into(),
            observed: other.observed,
        };
        let point = |point: &CurvePoint| {
            // A lower tail's nearer limit is its greater value.
            let limit = |side: fn(f64, f64) -> f64| {
                point
                    .band
                    .map(|(near, far)| [0, 1].map(|at| Some(side(near[at].value?, far[at].value?))))
            };
            Point {
                return_periods: point.levels.map(|level| level.probability.recip()),
                thresholds: point.levels.map(|level| level.value),
                lower: limit(f64::min),
                upper: limit(f64::max),
            }
        };
        let sum = |sum: &ResponseRisk| {
            let ((lower, upper), thresholds) =
                (sum.chance.limits.unzip(), sum.threshold_limits.unzip());
            Sum {
                weights: answer.response.as_ref().and_then(|response| response.weights()),
                threshold: sum.threshold,
                threshold_lower: thresholds.0,
                threshold_upper: thresholds.1,
                probability: sum.chance.probability,
                lower,
                upper,
                return_period: sum.chance.return_period(),
                return_period_years: clock.years(sum.chance.return_period()),
                annual_chance: answer.annual_chance(sum.chance.probability),
                mean_beyond: sum.mean_beyond,
                predicted: sum.predicted,
                observed: sum.observed,
            }
        };
        let tails = record.into_iter().flat_map(|record| &record.gpd);
        Self {
            columns,
            levels: risk.levels.iter().enumerate().map(level).collect(),
            events: Events::new(&risk.at_least, answer),
            level: answer.has_intervals().then_some(answer.options.level),
            replicates: risk.replicates,
            failed: risk.failed,
            largest_change: risk.largest_change,
            focus: answer.focus,
            rows_per_year: clock.rows_per_year(),
            years_of_record: answer.years_of_record,
            storms: answer.storms().map(|storms| StormCounts {
                gap: storms.gap,
                extremal_index: storms.extremal_index,
                predicted: storms.predicted,
                observed: storms.observed,
            }),
            method: risk.method.unwrap_or(RiskMethod::Pickands).name(),
            asymptotic_dependence: risk.tail.and_then(|tail| tail.asymptotic_dependence),
            groups: answer.group_names(),
            sum: answer.sum.as_ref().map(sum),
            design: risk.design.as_ref().map(point),
            fading: risk.fading.as_ref().map(|fading| Events::new(fading, answer)),
            back_test: risk.back_test.iter().map(test).collect(),
            given: (!answer.options.given.is_empty()).then(|| Given {
                columns: answer.given_names(),
                others: risk.given.iter().map(other).collect(),
            }),
            curve: risk.curve.iter().map(point).collect(),
            rows: record.map(|record| record.rows),
            pilot: record.map(|record| record.pilot.as_str()),
            margins: record.map(|record| record.margins.as_str()),
            gev: record.map_or(&[], |record| &record.gev),
            gpd: tails
                .map(|gpd| Tail {
                    threshold: gpd.threshold,
                    scale: gpd.scale,
                    shape: gpd.shape,
                    rate: gpd.rate,
                })
                .collect(),
            treatment: record.map(|record| &record.treatment),
        }
    }
}
