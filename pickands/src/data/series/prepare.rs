use super::extent::{self, Extent};
use super::options::{Gaps, SeriesOptions};
use super::times::Times;
use super::treatment::Treatment;
use super::{drift, impute, trend, window};
use crate::data::schedule::DAY;
use crate::{CoreError, Diagnostic, Error, Margins, Refusal, Sample, Ties};

/// The rows that are used have a schedule of their own if it has less than this share of the table's.
const OWN_SCHEDULE: f64 = 0.9;
/// It is reported if this share of the rows lie in no window.
const MANY_OUTSIDE: f64 = 0.05;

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
    /// The years that its rows cover, if they have times.
    pub extent: Option<Extent>,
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
        columns: Vec<Vec<f64>>,
        times: Option<&Times>,
        options: &SeriesOptions,
    ) -> Result<Self, Error> {
        let names = options.check(&columns, times)?;
        let lower = names.iter().filter(|name| options.lower.contains(name)).cloned().collect();
        let mut series = Self {
            source_rows: (0..columns.first().map_or(0, Vec::len)).collect(),
            columns,
            names,
            times: times.cloned(),
            extent: None,
            treatment: Treatment { lower, ..Treatment::default() },
            diagnostics: Vec::new(),
        };
        if let Some(times) = times.filter(|times| !times.seconds.is_sorted()) {
            let mut order = series.source_rows.clone();
            order.sort_by_key(|&row| times.seconds[row]);
            series.keep(&order);
        }
        let kept = series.keep_months(&options.months)?;
        let used = series.used_rows(options);
        let rate = series.times.as_ref().and_then(|times| {
            extent::rate_of_rows((&series.columns, times), &used, &options.months)
        });
        let is_given = options.rows_per_year.is_some();
        series.extent = rate.as_ref().map(|rate| Extent::new(rate, used.len(), is_given));
        let by_dates = rate.map(|rate| rate.rows_per_year);
        let rows_per_year = options.rows_per_year.map(|rows| rows * kept).or(by_dates);
        let is_ordered = times.is_some() || rows_per_year.is_some() || options.window > 1;
        series.treatment.window = is_ordered.then_some(options.window);
        series.treatment.rows_per_year = rows_per_year.map(|rows| rows / options.window as f64);
        series.detrend_and_turn(options.detrend);
        if let Some(times) = &series.times {
            series.diagnostics = drift::find(&series.columns, times, &series.names, options.window);
        }
        if options.window > 1 {
            series.slide(options.window, &used, by_dates)?;
        }
        if options.gaps == Gaps::Impute {
            let doubt = impute::check(&series.columns, &series.names, options.pairwise)?;
            series.diagnostics.extend(doubt);
            series.treatment.imputed_rows = impute::partial_rows(&series.columns);
        }
        Ok(series)
    }

    /// Keeps these rows, in this order.
    fn keep(&mut self, rows: &[usize]) {
        for column in &mut self.columns {
            *column = rows.iter().map(|&row| column[row]).collect();
        }
        self.keep_labels(rows);
    }

    fn keep_labels(&mut self, rows: &[usize]) {
        self.times = self.times.as_ref().map(|times| times.select(rows));
        self.source_rows = rows.iter().map(|&row| self.source_rows[row]).collect();
    }

    /// Gives the share of the rows that are in these months.
    fn keep_months(&mut self, months: &[u8]) -> Result<f64, Refusal> {
        if months.is_empty() {
            return Ok(1.0);
        }
        let all = self.times.as_ref().ok_or(Refusal::NoDates { wanted: "a month" })?.months();
        let rows = Vec::from_iter((0..all.len()).filter(|&row| months.contains(&all[row])));
        let has_value = |row: usize| self.columns.iter().any(|column| !column[row].is_nan());
        if !rows.iter().any(|&row| has_value(row)) {
            let is_held =
                |month: &u8| (0..all.len()).any(|row| all[row] == *month && has_value(row));
            return Err(Refusal::EmptyMonths { held: (1..=12).filter(is_held).collect() });
        }
        self.keep(&rows);
        self.treatment.months = (1..=12).filter(|month| months.contains(month)).collect();
        Ok(rows.len() as f64 / all.len() as f64)
    }

    fn used_rows(&self, options: &SeriesOptions) -> Vec<usize> {
        let takes_any = options.pairwise || options.gaps == Gaps::Impute;
        let is_used = |&row: &usize| {
            let mut present = self.columns.iter().map(|column| !column[row].is_nan());
            if takes_any {
                present.any(|is_there| is_there)
            } else {
                present.all(|is_there| is_there)
            }
        };
        (0..self.source_rows.len()).filter(is_used).collect()
    }

    fn detrend_and_turn(&mut self, detrend: bool) {
        let clock = detrend.then(|| match &self.times {
            Some(times) => times.in_years(),
            None => (0..self.source_rows.len()).map(|row| row as f64).collect(),
        });
        for (column, name) in self.columns.iter_mut().zip(&self.names) {
            if let Some(clock) = &clock {
                self.treatment.slopes.insert(name.clone(), trend::remove(column, clock));
            }
            if self.treatment.lower.contains(name) {
                column.iter_mut().for_each(|value| *value = -*value);
            }
        }
    }

    /// Takes the maxima of sliding windows. The `used` rows have `rate` rows in a year.
    fn slide(&mut self, window: usize, used: &[usize], rate: Option<f64>) -> Result<(), Refusal> {
        let rows = self.source_rows.len();
        let of_table = || self.times.as_ref()?.rows_per_year();
        // Blank weekends, or a column with a longer step, would put a gap in every window.
        if used.len() < rows
            && rate.zip(of_table()).is_some_and(|(own, all)| own < OWN_SCHEDULE * all)
        {
            self.keep(used);
        }
        let whole = || std::iter::once(0..self.source_rows.len()).collect();
        let stretches = self.times.as_ref().map_or_else(whole, Times::stretches);
        let starts = window::slide(&mut self.columns, &stretches, window)?;
        let outside =
            stretches.iter().map(ExactSizeIterator::len).filter(|&rows| rows < window).sum();
        self.treatment.outside_windows = outside + rows - self.source_rows.len();
        if outside as f64 > MANY_OUTSIDE * self.source_rows.len() as f64 {
            self.diagnostics.push(Diagnostic::OutsideWindows { outside, rows, window });
        }
        self.keep_labels(&starts);
        Ok(())
    }

    /// The sample of all its columns. An error counts rows as the table does.
    ///
    /// # Errors
    /// As for [`Sample::from_columns`].
    pub fn sample(&self, margins: Margins, ties: Ties) -> Result<Sample, Error> {
        self.treatment.sample(&self.columns, margins, ties).map_err(|error| self.in_table(error))
    }

    /// Whether the rows are a day or less apart, or a long list of events, and so no maxima of long
    /// blocks.
    pub(crate) fn is_raw(&self) -> bool {
        let step = self.times.as_ref().and_then(Times::step_seconds);
        let (rows, is_list) =
            (self.source_rows.len(), self.extent.as_ref().is_some_and(|all| all.is_list));
        (rows >= 10 && step.is_some_and(|step| step <= DAY)) || (rows >= 100 && is_list)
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
