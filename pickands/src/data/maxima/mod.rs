//! Block maxima of a series: by year, season, month or week, or by a number of rows.
//!
//! A maximum over a block with many gaps is too low, so each column must *cover* enough of a
//! block: each value covers the time until the next, up to the column's own time step.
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
mod error;
mod options;
mod schedule;
mod steps;

use calendar::Period;
pub use calendar::{Block, Label, Timestamp};
pub use error::MaximaError;
pub use options::{DEFAULT_MIN_COVERAGE, MaximaOptions};
pub use pickands_calendar::{Calendar, Moment};
use schedule::Schedule;

/// Block maxima, and what was dropped or assumed on the way.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Maxima {
    /// The blocks in which some column has a maximum, in order of time.
    pub blocks: Vec<Label>,
    /// For each column, one maximum a block; NaN where the column covers too little.
    #[cfg_attr(feature = "serde", serde(with = "gaps_as_null"))]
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
    /// The columns whose coverage was judged by a schedule other than that of the rows.
    pub own_schedules: Vec<OwnSchedule>,
}

/// When one column has values.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct OwnSchedule {
    /// The index of the column.
    pub column: usize,
    /// The shortest and the longest step at which it is recorded for a while.
    pub step_seconds: [u64; 2],
    /// How many days of the week it is recorded on.
    pub days_a_week: u8,
    /// As [`Maxima::off_season`].
    pub off_season: Vec<u8>,
}

/// A block with too few values in every column.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Dropped {
    /// Which block.
    pub label: Label,
    /// The share of it that the fullest column covers.
    pub coverage: f64,
}

/// The maxima of each column over calendar blocks. Rows may be in any order; NaN is missing.
///
/// Each column is expected to cover the time of a block within the months chosen, at its own time
/// step, which may change. The hours and the days of the week at which it has no values are not expected of
/// it, nor, in a year, is its off season.
/// A week is always judged whole, so one cut short by the months chosen is dropped.
///
/// # Errors
/// If an option is out of range, a value is infinite, lengths or calendars differ, or there are no
/// rows to use.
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
    if times.iter().any(|time| time.calendar != times[0].calendar) {
        return Err(MaximaError::MixedCalendars);
    }
    let mut rows: Vec<usize> = (0..times.len()).collect();
    rows.sort_by_key(|&row| times[row]);
    let same_time = |&one: &usize, &other: &usize| times[one] == times[other];
    let distinct: Vec<Timestamp> = rows.chunk_by(same_time).map(|rows| times[rows[0]]).collect();
    let periods = periods(&distinct, options);
    if periods.is_empty() {
        return Err(MaximaError::NoRowsInMonths);
    }
    let schedule = Schedule::of_rows(&distinct, options);
    let usual: Vec<f64> = periods.iter().map(|period| schedule.expected(period)).collect();
    let mut summaries = Vec::with_capacity(columns.len());
    for (index, column) in columns.iter().map(C::as_ref).enumerate() {
        let at_one_time =
            |rows: &[usize]| (times[rows[0]], summarise(rows.iter().map(|&row| column[row])).0);
        let (own_times, values): (Vec<Timestamp>, Vec<f64>) =
            rows.chunk_by(same_time).map(at_one_time).filter(|(_, value)| !value.is_nan()).unzip();
        let own = (own_times.len() < distinct.len()).then(|| schedule.of_column(&own_times));
        let own = own.as_ref().unwrap_or(&schedule);
        let expected = |at: usize| match own.expects_as(&schedule) {
            true => usual[at],
            false => own.expected(&periods[at]),
        };
        let covers = summarise_periods(&periods, &own_times, &values, &own.weights, options);
        let share = |(at, (greatest, covered)): (usize, (f64, f64))| {
            (greatest, if covered > 0.0 { covered / expected(at) } else { 0.0 })
        };
        summaries.push(covers.into_iter().enumerate().map(share).collect::<Vec<_>>());
        maxima.own_schedules.extend(own.differs_from(&schedule).then(|| OwnSchedule {
            column: index,
            step_seconds: own.step_range(),
            days_a_week: own.days_a_week(),
            off_season: own.off_season(),
        }));
    }
    for (at, period) in periods.iter().enumerate() {
        maxima.push(period.label, summaries.iter().map(|column| column[at]), options.min_coverage);
    }
    let is_used = |time: &&Timestamp| options.uses(time.month());
    maxima.repeated_times =
        times.iter().filter(is_used).count() - distinct.iter().filter(is_used).count();
    maxima.step_seconds = schedule.step;
    maxima.off_season = schedule.off_season();
    maxima.better_year_start = schedule.better_year_start();
    Ok(maxima)
}

/// The blocks that have rows in the months chosen.
fn periods(sorted: &[Timestamp], options: &MaximaOptions) -> Vec<Period> {
    let mut periods: Vec<Period> = Vec::new();
    for &time in sorted.iter().filter(|time| options.uses(time.month())) {
        if !periods.last().is_some_and(|period| period.holds(time)) {
            periods.push(options.block.around(time, options.year_start));
        }
    }
    periods
}

/// For each block, the maximum of one column and the steps that it covers.
fn summarise_periods(
    periods: &[Period],
    times: &[Timestamp],
    values: &[f64],
    weights: &[f64],
    options: &MaximaOptions,
) -> Vec<(f64, f64)> {
    let mut used = (0..times.len()).filter(|&at| options.uses(times[at].month())).peekable();
    let summary = |period: &Period| {
        let (mut greatest, mut covered) = (f64::NAN, 0.0);
        while let Some(at) = used.next_if(|&at| period.holds(times[at])) {
            greatest = greatest.max(values[at]);
            covered += weights[at];
        }
        (greatest, covered)
    };
    periods.iter().map(summary).collect()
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
        let summaries = summaries.map(|(greatest, count)| (greatest, count as f64 / rows as f64));
        maxima.push(Label::numbered(index + 1), summaries, min_coverage);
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
            own_schedules: Vec::new(),
        })
    }

    fn push(
        &mut self,
        label: Label,
        summaries: impl Iterator<Item = (f64, f64)>,
        min_coverage: f64,
    ) {
        let mut best = 0.0_f64;
        for (column, (greatest, coverage)) in self.columns.iter_mut().zip(summaries) {
            let coverage = coverage.min(1.0);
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

/// JSON has no NaN.
#[cfg(feature = "serde")]
mod gaps_as_null {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(columns: &[Vec<f64>], to: S) -> Result<S::Ok, S::Error> {
        let present = |&value: &f64| (!value.is_nan()).then_some(value);
        to.collect_seq(columns.iter().map(|column| column.iter().map(present).collect::<Vec<_>>()))
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<Vec<f64>>, D::Error> {
        let filled = |column: Vec<Option<f64>>| {
            column.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect()
        };
        Ok(Vec::deserialize(from)?.into_iter().map(filled).collect())
    }
}

#[cfg(test)]
mod tests;
