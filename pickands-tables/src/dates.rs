//! When each row was taken.

use pickands_calendar::{Calendar, Moment, SECONDS_PER_DAY};

use crate::error::{Cause, Result};
use crate::note::Note;

/// The time 24:00 closes its day, and is held as the last second of it.
const END_OF_DAY: u32 = SECONDS_PER_DAY as u32 - 1;

/// The finest part of a date that tells rows apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Resolution {
    /// `2001`
    Year,
    /// `2001-03`
    Month,
    /// `2001-03-04`
    Day,
    /// `2001-03-04T05:00`
    Minute,
    /// `2001-03-04T05:00:30`
    Second,
}

impl Resolution {
    fn of(moment: Moment) -> Self {
        match (moment.month(), moment.day(), moment.second_of_day()) {
            (1, 1, 0) => Self::Year,
            (_, 1, 0) => Self::Month,
            (_, _, 0) => Self::Day,
            (_, _, second) if second % 60 == 0 || second == END_OF_DAY => Self::Minute,
            _ => Self::Second,
        }
    }

    pub(crate) fn label(self, moment: Moment) -> String {
        if self == Self::Minute && moment.second_of_day() == END_OF_DAY {
            return Self::Day.label(moment) + "T24:00";
        }
        let unwanted = match self {
            Self::Year => "-01-01T00:00:00",
            Self::Month => "-01T00:00:00",
            Self::Day => "T00:00:00",
            Self::Minute => ":00",
            Self::Second => "",
        };
        let mut label = moment.to_string();
        label.truncate(label.len() - unwanted.len());
        label
    }
}

/// The time of each row, by the clock of the file. A year or a block stands at its start.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Dates {
    /// The calendar, which has every one of the moments.
    pub calendar: Calendar,
    /// How much of each date is written.
    pub resolution: Resolution,
    /// One a row.
    pub moments: Vec<Moment>,
    /// What was assumed in reading them, for an analysis that uses them to pass on.
    pub notes: Vec<Note>,
}

impl Dates {
    /// Dates from memory, with the coarsest resolution that keeps them.
    ///
    /// # Errors
    /// If the calendar lacks one of the days.
    pub fn new(calendar: Calendar, moments: Vec<Moment>) -> Result<Self> {
        if let Some(&moment) = moments.iter().find(|&&moment| !calendar.has(moment)) {
            return Err(Cause::NotInCalendar { moment, calendar }.into());
        }
        let finest = moments.iter().copied().map(Resolution::of).max();
        let resolution = finest.unwrap_or(Resolution::Year);
        Ok(Self { calendar, resolution, moments, notes: Vec::new() })
    }

    /// For each row, the seconds since 1970-01-01 of the calendar.
    pub fn seconds(&self) -> Vec<i64> {
        self.moments.iter().map(|&moment| self.calendar.seconds(moment)).collect()
    }

    /// For each row, the days since 1970-01-01 of the calendar.
    pub fn days(&self) -> Vec<f64> {
        let days = |&moment| self.calendar.seconds(moment) as f64 / SECONDS_PER_DAY as f64;
        self.moments.iter().map(days).collect()
    }

    /// For each row, the year in which it falls.
    pub fn years(&self) -> Vec<i32> {
        self.moments.iter().map(|moment| moment.year()).collect()
    }

    /// The mean length of the calendar's year.
    pub fn days_per_year(&self) -> f64 {
        self.calendar.days_per_year()
    }

    /// The date of a row, as far as the resolution goes.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn label(&self, row: usize) -> String {
        self.resolution.label(self.moments[row])
    }

    /// Whether most of the first rows are at most a day apart.
    pub(crate) fn are_daily(&self) -> bool {
        const ROWS_READ: usize = 400;
        const FEWEST_ROWS: usize = 10;
        let first = &self.moments[..self.moments.len().min(ROWS_READ)];
        let seconds = |moment| self.calendar.seconds(moment);
        let is_short = |pair: &&[Moment]| {
            (seconds(pair[1]) - seconds(pair[0])).abs() <= SECONDS_PER_DAY
                && self.resolution >= Resolution::Day
        };
        first.len() >= FEWEST_ROWS && 2 * first.windows(2).filter(is_short).count() > first.len()
    }
}
