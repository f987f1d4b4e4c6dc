use super::treatment::Treatment;
use crate::Refusal;

/// Turns numbers of rows into years, and back. Where each row holds the maxima of a sliding window,
/// it counts the windows that do not overlap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock {
    rows_per_year: Option<f64>,
    window: usize,
}

impl Clock {
    /// The clock of data that had this treatment.
    pub fn of(treatment: &Treatment) -> Self {
        Self { rows_per_year: treatment.rows_per_year, window: treatment.window.unwrap_or(1) }
    }

    /// The same, if the table has so many rows in a year before any window is taken.
    #[must_use]
    pub fn with_rows_per_year(self, rows: f64) -> Self {
        Self { rows_per_year: Some(rows / self.window as f64), ..self }
    }

    /// The rows in a year, if that is known.
    pub fn rows_per_year(self) -> Option<f64> {
        self.rows_per_year
    }

    /// How many of the table's rows each row holds the maxima of.
    pub fn window(self) -> usize {
        self.window
    }

    /// So many rows in years.
    pub fn years(self, rows: f64) -> Option<f64> {
        Some(rows / self.rows_per_year?)
    }

    /// A return period of so many years, in rows.
    ///
    /// # Errors
    /// If the rows in a year are not known, or the period is no longer than one row.
    pub fn return_period(self, years: f64) -> Result<f64, Refusal> {
        let rows = years * self.rows_per_year.ok_or(Refusal::NoClock)?;
        if rows > 1.0 { Ok(rows) } else { Err(Refusal::ShortPeriod { years, rows }) }
    }
}
