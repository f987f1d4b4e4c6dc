//! Joint chances as JSON.

use pickands::risk::{Chance, ColumnLevel, Risk};
use serde::Serialize;

#[derive(Serialize)]
pub struct Json<'a> {
    columns: &'a [String],
    levels: Vec<Level<'a>>,
    any: Event,
    all: Event,
    at_least: Vec<Event>,
    level: Option<f64>,
    replicates: usize,
    failed: usize,
    largest_change: Option<f64>,
}

#[derive(Serialize)]
struct Level<'a> {
    column: &'a str,
    probability: f64,
    return_period: f64,
    threshold: Option<f64>,
}

#[derive(Serialize, Clone, Copy)]
struct Event {
    count: usize,
    probability: f64,
    lower: Option<f64>,
    upper: Option<f64>,
    standard_error: Option<f64>,
    /// Infinite, and so null, for a chance of 0.
    return_period: f64,
}

impl<'a> Json<'a> {
    pub fn new(risk: &Risk, columns: &'a [String], level: f64) -> Self {
        let event = |(count, chance): (usize, &Chance)| Event {
            count,
            probability: chance.probability,
            lower: chance.limits.map(|(lower, _)| lower),
            upper: chance.limits.map(|(_, upper)| upper),
            standard_error: chance.standard_error,
            return_period: chance.return_period(),
        };
        let of_column = |(column, level): (&'a String, &ColumnLevel)| Level {
            column,
            probability: level.probability,
            return_period: level.probability.recip(),
            threshold: level.value,
        };
        let at_least: Vec<Event> = (1..).zip(&risk.at_least).map(event).collect();
        Self {
            columns,
            levels: columns.iter().zip(&risk.levels).map(of_column).collect(),
            any: at_least[0],
            all: at_least[at_least.len() - 1],
            at_least,
            level: (risk.replicates > 0).then_some(level),
            replicates: risk.replicates,
            failed: risk.failed,
            largest_change: risk.largest_change,
        }
    }
}
