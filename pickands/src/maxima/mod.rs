//! Block maxima of a series: by year, season, month or week, or by a number of rows.
//!
//! A maximum over a block with many gaps is too low, so each column must *cover* enough of a
//! block: its values are counted against the number that the series' own time step would give.
//!
//! ```
//! use pickands::maxima::{Block, MaximaOptions, Timestamp, by_calendar};
//!
//! // All of February, and one day of March.
//! let mut times = (1..=28).map(|day| Timestamp::date(2023, 2, day)).collect::<Result<Vec<_>, _>>()?;
//! times.push(Timestamp::date(2023, 3, 1)?);
//! let rain: Vec<f64> = (1..=29).map(f64::from).collect();
//!
//! let maxima = by_calendar(&times, &[rain], &MaximaOptions::new(Block::Month))?;
//! assert_eq!(maxima.blocks[0].to_string(), "2023-02");
//! assert_eq!(maxima.columns, [[28.0]]);
//! assert_eq!(maxima.dropped[0].label.to_string(), "2023-03");
//! # Ok::<(), pickands::maxima::MaximaError>(())
//! ```

mod calendar;
mod schedule;

pub use calendar::{Block, Label, Timestamp};
use schedule::Schedule;

/// The share of a block that a column must cover, unless another is given.
pub const DEFAULT_MIN_COVERAGE: f64 = 0.8;

/// How to cut a dated series into blocks.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MaximaOptions {
    /// The length of a block.
    pub block: Block,
    /// The month, from 1 to 12, in which a [`Block::Year`] starts. The default is 1.
    pub year_start: u8,
    /// The months to use, from 1 to 12. The default is none, which means all.
    pub months: Vec<u8>,
    /// The share of a block, from 0 to 1, that a column must cover to have a maximum.
    pub min_coverage: f64,
}

impl MaximaOptions {
    /// The defaults for a length of block.
    pub fn new(block: Block) -> Self {
        Self { block, year_start: 1, months: Vec::new(), min_coverage: DEFAULT_MIN_COVERAGE }
    }

    fn uses(&self, month: u8) -> bool {
        self.months.is_empty() || self.months.contains(&month)
    }
}

/// Block maxima, and what was dropped or assumed on the way.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Maxima {
    /// The blocks in which some column has a maximum, in order of time.
    pub blocks: Vec<Label>,
    /// For each column, one maximum a block; NaN where the column covers too little.
    pub columns: Vec<Vec<f64>>,
    /// The blocks that have rows, but that no column covers well enough.
    pub dropped: Vec<Dropped>,
    /// The median time between rows, if there are two distinct times.
    pub step_seconds: Option<u64>,
    /// For years: the months in which the series has few rows or none, year after year.
    /// A year is not expected to cover them.
    pub off_season: Vec<u8>,
    /// For years that start within the series' season: a month to start in that keeps it whole.
    pub better_year_start: Option<u8>,
    /// The rows whose time is that of another row. They count towards maxima, but not coverage.
    pub repeated_times: usize,
}

/// A block with too few values in every column.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Dropped {
    /// Which block.
    pub label: Label,
    /// The share of it that the fullest column covers.
    pub coverage: f64,
}

/// Why maxima cannot be taken.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MaximaError {
    /// There is no such day or time of day, or the year is outside 1 to 9998.
    #[error("{0} is not a valid date or time")]
    InvalidTime(String),
    /// A month is outside 1 to 12.
    #[error("a month must be from 1 to 12, not {0}")]
    InvalidMonth(u8),
    /// The least coverage is outside 0 to 1.
    #[error("the least coverage must be from 0 to 1, not {0}")]
    InvalidCoverage(f64),
    /// A block of no rows was asked for.
    #[error("a block needs at least one row")]
    EmptyBlock,
    /// There are no rows or no columns.
    #[error("the series is empty")]
    EmptySeries,
    /// No row is in the months asked for.
    #[error("no row is in the months chosen")]
    NoRowsInMonths,
    /// A column is longer or shorter than the series.
    #[error("the column at index {column} has {found} values, but the series has {expected} rows")]
    Length {
        /// The index of the column.
        column: usize,
        /// Its length.
        found: usize,
        /// The number of rows.
        expected: usize,
    },
    /// A value is infinite.
    #[error("the value at index {row} of the column at index {column} is infinite")]
    Infinite {
        /// The index of the column.
        column: usize,
        /// The index of the row.
        row: usize,
    },
}

/// The maxima of each column over calendar blocks. Rows may be in any order; NaN is missing.
///
/// A block is expected to have a value at every time step within the months chosen. Weekends are
/// not expected of a series that never has them, nor, in a year, is [`Maxima::off_season`].
/// A week is always judged whole, so one cut short by the months chosen is dropped.
///
/// # Errors
/// If an option is out of range, a value is infinite, lengths differ, or there are no rows to use.
pub fn by_calendar<C: AsRef<[f64]>>(
    times: &[Timestamp],
    columns: &[C],
    options: &MaximaOptions,
) -> Result<Maxima, MaximaError> {
    let mut maxima = Maxima::start(columns, times.len(), options.min_coverage)?;
    let mut months = options.months.iter().chain([&options.year_start]);
    if let Some(&month) = months.find(|month| !(1..=12).contains(*month)) {
        return Err(MaximaError::InvalidMonth(month));
    }
    let mut rows: Vec<usize> = (0..times.len()).collect();
    rows.sort_by_key(|&row| times[row]);
    let schedule = Schedule::of(rows.iter().map(|&row| times[row]), options);
    rows.retain(|&row| options.uses(times[row].month()));
    if rows.is_empty() {
        return Err(MaximaError::NoRowsInMonths);
    }
    let same_time = |&one: &usize, &other: &usize| times[one] == times[other];
    let mut rest = &rows[..];
    while let Some(&first) = rest.first() {
        let period = options.block.around(times[first], options.year_start);
        let (block, later) = rest.split_at(rest.partition_point(|&row| period.holds(times[row])));
        let summaries = columns.iter().map(|column| {
            let at_one_time =
                |rows: &[usize]| summarise(rows.iter().map(|&row| column.as_ref()[row])).0;
            summarise(block.chunk_by(same_time).map(at_one_time))
        });
        maxima.push(period.label, summaries, schedule.expected(&period), options.min_coverage);
        rest = later;
    }
    maxima.repeated_times = rows.len() - rows.chunk_by(same_time).count();
    maxima.step_seconds = schedule.step;
    maxima.off_season = schedule.off_season();
    maxima.better_year_start = schedule.better_year_start();
    Ok(maxima)
}

/// The maxima of each column over blocks of `rows` rows. NaN is missing.
///
/// A short last block is kept if it covers enough of a full one.
///
/// ```
/// let maxima = pickands::maxima::by_rows(&[[1.0, 4.0, 3.0, 2.0, 9.0]], 2, 0.8)?;
/// assert_eq!(maxima.columns, [[4.0, 3.0]]);
/// assert_eq!(maxima.dropped[0].coverage, 0.5);
/// # Ok::<(), pickands::maxima::MaximaError>(())
/// ```
///
/// # Errors
/// If an argument is out of range, a value is infinite, lengths differ, or there are no rows.
pub fn by_rows<C: AsRef<[f64]>>(
    columns: &[C],
    rows: usize,
    min_coverage: f64,
) -> Result<Maxima, MaximaError> {
    let length = columns.first().map_or(0, |column| column.as_ref().len());
    let mut maxima = Maxima::start(columns, length, min_coverage)?;
    if rows == 0 {
        return Err(MaximaError::EmptyBlock);
    }
    for (index, start) in (0..length).step_by(rows).enumerate() {
        let summaries = columns
            .iter()
            .map(|column| summarise(column.as_ref()[start..].iter().take(rows).copied()));
        maxima.push(Label::numbered(index + 1), summaries, rows as f64, min_coverage);
    }
    Ok(maxima)
}

/// The greatest of the values that are not missing, and their number.
fn summarise(values: impl Iterator<Item = f64>) -> (f64, usize) {
    let present = values.filter(|value| !value.is_nan());
    present.fold((f64::NAN, 0), |(greatest, count), value| (greatest.max(value), count + 1))
}

impl Maxima {
    /// Checks the input, and returns a result with no blocks yet.
    fn start<C: AsRef<[f64]>>(
        columns: &[C],
        expected: usize,
        min_coverage: f64,
    ) -> Result<Self, MaximaError> {
        if !(0.0..=1.0).contains(&min_coverage) {
            return Err(MaximaError::InvalidCoverage(min_coverage));
        }
        for (column, values) in columns.iter().map(C::as_ref).enumerate() {
            if values.len() != expected {
                return Err(MaximaError::Length { column, found: values.len(), expected });
            }
            if let Some(row) = values.iter().position(|value| value.is_infinite()) {
                return Err(MaximaError::Infinite { column, row });
            }
        }
        if columns.is_empty() || expected == 0 {
            return Err(MaximaError::EmptySeries);
        }
        Ok(Self {
            blocks: Vec::new(),
            columns: vec![Vec::new(); columns.len()],
            dropped: Vec::new(),
            step_seconds: None,
            off_season: Vec::new(),
            better_year_start: None,
            repeated_times: 0,
        })
    }

    fn push(
        &mut self,
        label: Label,
        summaries: impl Iterator<Item = (f64, usize)>,
        expected: f64,
        min_coverage: f64,
    ) {
        let mut best = 0.0_f64;
        for (column, (greatest, count)) in self.columns.iter_mut().zip(summaries) {
            let coverage = (count as f64 / expected).min(1.0);
            column.push(if coverage >= min_coverage { greatest } else { f64::NAN });
            best = best.max(coverage);
        }
        if best > 0.0 && best >= min_coverage {
            self.blocks.push(label);
        } else {
            self.columns.iter_mut().for_each(|column| column.truncate(self.blocks.len()));
            self.dropped.push(Dropped { label, coverage: best });
        }
    }
}

#[cfg(test)]
mod tests;
