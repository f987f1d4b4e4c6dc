use super::times::{DAY, Times};
use super::treatment::Treatment;
use super::{drift, impute, trend, window};
use crate::data::columns::{check_length, names_of};
use crate::{CoreError, Diagnostic, Error, Margins, Refusal, Sample, Ties, limits};

/// What to do with a row that lacks some values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Gaps {
    /// Leave it out.
    #[default]
    Drop,
    /// Fill its gaps from the other columns, several times over, and allow for that in intervals.
    Impute,
}

/// How to make a [`Series`]. Start from the default, which changes nothing, and set fields.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct SeriesOptions {
    /// The columns' names. Default: `x1`, `x2`, ...
    pub columns: Option<Vec<String>>,
    /// Those whose small values are the extreme ones.
    pub lower: Vec<String>,
    /// Whether to take each column's Theil-Sen line out, leaving the level of the last row.
    pub detrend: bool,
    /// Each row becomes the maxima of so many rows from it on, never across a hole in the dates.
    /// Default: 1.
    pub window: usize,
    /// What to do with incomplete rows.
    pub gaps: Gaps,
    /// The table's rows in a year. Default: what the times say.
    pub rows_per_year: Option<f64>,
}

impl Default for SeriesOptions {
    fn default() -> Self {
        Self {
            columns: None,
            lower: Vec::new(),
            detrend: false,
            window: 1,
            gaps: Gaps::Drop,
            rows_per_year: None,
        }
    }
}

/// A record made ready to fit. Pass its `treatment` on in the options of an analysis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// The columns, in order of time, with large values the extreme ones. Gaps are still NaN.
    pub columns: Vec<Vec<f64>>,
    /// Their names.
    pub names: Vec<String>,
    /// When each row starts, if that is known.
    pub times: Option<Times>,
    /// For each row, the table's row that it starts at.
    pub source_rows: Vec<usize>,
    /// What was done.
    pub treatment: Treatment,
    /// Trends, steps, serial dependence and repeated dates, if there were times to find them by.
    pub diagnostics: Vec<Diagnostic>,
}

impl Series {
    /// Sorts the rows by `times`, and applies the options. NaN marks a missing value.
    ///
    /// # Errors
    /// If lengths differ, a value is infinite, or an option is out of range or does not suit the
    /// record.
    pub fn new(
        mut columns: Vec<Vec<f64>>,
        times: Option<&Times>,
        options: &SeriesOptions,
    ) -> Result<Self, Error> {
        let names = options.check(&columns, times)?;
        let mut source_rows: Vec<usize> = (0..columns.first().map_or(0, Vec::len)).collect();
        if let Some(times) = times.filter(|times| !times.seconds.is_sorted()) {
            source_rows.sort_by_key(|&row| times.seconds[row]);
            for column in &mut columns {
                *column = source_rows.iter().map(|&row| column[row]).collect();
            }
        }
        let mut times = times.map(|times| times.select(&source_rows));
        let rows_per_year = options.rows_per_year.or_else(|| times.as_ref()?.rows_per_year());
        let is_ordered = times.is_some() || rows_per_year.is_some() || options.window > 1;
        let mut treatment = Treatment {
            lower: names.iter().filter(|name| options.lower.contains(name)).cloned().collect(),
            window: is_ordered.then_some(options.window),
            rows_per_year: rows_per_year.map(|rows| rows / options.window as f64),
            ..Treatment::default()
        };
        let clock = options.detrend.then(|| match &times {
            Some(times) => times.in_years(),
            None => (0..source_rows.len()).map(|row| row as f64).collect(),
        });
        for (column, name) in columns.iter_mut().zip(&names) {
            if let Some(clock) = &clock {
                treatment.slopes.insert(name.clone(), trend::remove(column, clock));
            }
            if treatment.lower.contains(name) {
                column.iter_mut().for_each(|value| *value = -*value);
            }
        }
        let diagnostics = times.as_ref().map(|times| drift::find(&columns, times, &names));
        if options.window > 1 {
            let whole = || std::iter::once(0..source_rows.len()).collect();
            let stretches = times.as_ref().map_or_else(whole, Times::stretches);
            let starts = window::slide(&mut columns, &stretches, options.window)?;
            times = times.map(|times| times.select(&starts));
            source_rows = starts.into_iter().map(|row| source_rows[row]).collect();
        }
        if options.gaps == Gaps::Impute {
            impute::check(&columns, &names)?;
            treatment.imputed_rows = impute::partial_rows(&columns);
        }
        let diagnostics = diagnostics.unwrap_or_default();
        Ok(Self { columns, names, times, source_rows, treatment, diagnostics })
    }

    /// The sample of all its columns. An error counts rows as the table does.
    ///
    /// # Errors
    /// As for [`Sample::from_columns`].
    pub fn sample(&self, margins: Margins, ties: Ties) -> Result<Sample, Error> {
        self.treatment.sample(&self.columns, margins, ties).map_err(|error| self.in_table(error))
    }

    /// Whether the rows are a day or less apart, and so no maxima of long blocks.
    pub(crate) fn is_daily(&self) -> bool {
        let step = self.times.as_ref().and_then(Times::step_seconds);
        self.source_rows.len() >= 10 && step.is_some_and(|step| step <= DAY)
    }

    /// Whether a column has two different values in the complete rows.
    pub(crate) fn varies(&self, column: usize) -> bool {
        let is_complete = |row: &usize| self.columns.iter().all(|values| !values[*row].is_nan());
        let rows = (0..self.source_rows.len()).filter(is_complete);
        let mut values = rows.map(|row| self.columns[column][row]);
        values.next().is_some_and(|first| values.any(|value| value != first))
    }

    /// An error of an analysis of its columns, with any row counted as the table does.
    pub fn in_table(&self, mut error: Error) -> Error {
        if let Error::Core(CoreError::BadCell { row, .. }) = &mut error {
            *row = self.source_rows.get(*row).copied().unwrap_or(*row);
        }
        error
    }
}

impl SeriesOptions {
    /// Gives the columns' names.
    fn check(&self, columns: &[Vec<f64>], times: Option<&Times>) -> Result<Vec<String>, Error> {
        let rows = columns.first().map_or(0, Vec::len);
        limits::check("rows", Some(rows), limits::MAX_ROWS, "use longer blocks")?;
        check_length("column names", columns.len(), self.columns.as_ref().map(Vec::len))?;
        check_length("times", rows, times.map(|times| times.seconds.len()))?;
        for (column, values) in columns.iter().enumerate() {
            check_length("values in each column", rows, Some(values.len()))?;
            if let Some(row) = values.iter().position(|value| value.is_infinite()) {
                return Err(CoreError::BadCell {
                    row,
                    column,
                    value: values[row],
                    allowed: "finite",
                }
                .into());
            }
        }
        let refuse =
            |name, value, allowed| Err(CoreError::OutOfRange { name, value, allowed }.into());
        if self.window == 0 {
            return refuse("the window", 0.0, "1 row or more");
        }
        if let Some(rows) = self.rows_per_year.filter(|rows| !(*rows > 0.0 && rows.is_finite())) {
            return refuse("the number of rows in a year", rows, "positive and finite");
        }
        let names = names_of(self.columns.as_deref(), columns.len());
        match self.lower.iter().find(|name| !names.contains(name)) {
            Some(column) => Err(Refusal::UnknownLower { column: column.clone() }.into()),
            None => Ok(names),
        }
    }
}
