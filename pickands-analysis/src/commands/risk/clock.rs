//! What a row is, and how long a number of them lasts.

use pickands::{Dataset, series};

use crate::text::significant;

/// Rows that have a name, by how many a year has.
const NAMED: [(f64, &str); 6] = [
    (1.0, "year"),
    (4.0, "season"),
    (12.0, "month"),
    (52.18, "week"),
    (365.25, "day"),
    (8766.0, "hour"),
];

/// The words for a clock.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub counts: series::Clock,
    step: &'static str,
}

/// The name of a row of which a year has so many, if it has one.
fn named(rows: f64) -> Option<&'static str> {
    NAMED.iter().find(|(count, _)| (rows / count - 1.0).abs() < 0.02).map(|named| named.1)
}

impl Clock {
    pub fn new(counts: series::Clock) -> Self {
        let step = match counts.rows_per_year() {
            Some(rows) => named(rows * counts.window() as f64).unwrap_or("row"),
            None if counts.window() > 1 => "row",
            None => "block",
        };
        Self { counts, step }
    }

    /// A day is a day even where a year holds only some of them, so the dates name it if they can.
    pub fn of(data: &Dataset) -> Self {
        let (by_rate, sample) = (Self::new(data.clock()), data.sample());
        let by_dates = || named(365.25 * 86_400.0 / data.times()?.step_seconds()? as f64);
        let step = match data.extent() {
            Some(extent) if extent.is_list => Some("row"),
            Some(_) if sample.rows() > sample.dropped() => by_dates(),
            _ => None,
        };
        Self { step: step.unwrap_or(by_rate.step), ..by_rate }
    }

    pub fn rows_per_year(self) -> Option<f64> {
        self.counts.rows_per_year()
    }

    pub fn window(self) -> usize {
        self.counts.window()
    }

    /// Such as `day`: one row of the table.
    pub fn step(self) -> &'static str {
        self.step
    }

    /// What chances are counted in: the step, or `window`.
    pub fn row(self) -> &'static str {
        if self.window() > 1 { "window" } else { self.step() }
    }

    /// Such as `on the same day` or `within the same 3 days`.
    pub fn together(self) -> String {
        match (self.window(), self.step()) {
            (1, "day") => "on the same day".into(),
            (1, step) => format!("in the same {step}"),
            (window, step) => format!("within the same {window} {step}s"),
        }
    }

    /// What return periods are shown in.
    pub fn unit(self) -> &'static str {
        if self.rows_per_year().is_some() { "year" } else { self.row() }
    }

    /// So many rows in that unit.
    pub fn shown(self, rows: f64) -> f64 {
        self.years(rows).unwrap_or(rows)
    }

    pub fn years(self, rows: f64) -> Option<f64> {
        self.counts.years(rows)
    }

    /// Such as `4.12 years`.
    pub fn span(self, rows: f64) -> String {
        self.with_unit(significant(self.shown(rows), 3))
    }

    pub fn with_unit(self, figure: String) -> String {
        format!("{figure} {}{}", self.unit(), if figure == "1" { "" } else { "s" })
    }
}
