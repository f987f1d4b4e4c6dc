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
    /// How many of the table's rows would fill a year, if its dates say: their name goes by that.
    /// It is 0 for a list of events.
    filling: Option<f64>,
}

impl Clock {
    pub fn new(counts: series::Clock) -> Self {
        Self { counts, filling: None }
    }

    pub fn of(data: &Dataset) -> Self {
        let filling = data.extent().and_then(|extent| {
            let step = data.times()?.step_seconds()? as f64;
            let is_regular = !extent.is_list && data.sample().rows() > data.sample().dropped();
            is_regular.then(|| 365.25 * 86_400.0 / step).or(extent.is_list.then_some(0.0))
        });
        Self { counts: data.clock(), filling }
    }

    pub fn rows_per_year(self) -> Option<f64> {
        self.counts.rows_per_year()
    }

    pub fn window(self) -> usize {
        self.counts.window()
    }

    /// Such as `day`: one row of the table.
    pub fn step(self) -> &'static str {
        let Some(rows) = self.rows_per_year().map(|rows| rows * self.window() as f64) else {
            return if self.window() > 1 { "row" } else { "block" };
        };
        let name = |rows: f64| NAMED.iter().find(|(count, _)| (rows / count - 1.0).abs() < 0.02);
        let by_rate = || name(rows).filter(|_| self.filling != Some(0.0));
        self.filling.and_then(name).or_else(by_rate).map_or("row", |named| named.1)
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
