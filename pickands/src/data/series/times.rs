use pickands_calendar::Calendar;

use crate::data::columns::check_length;
use crate::data::schedule::{DAY, Schedule, median_gap, month_at};
use crate::{CoreError, Error};

const CALENDARS: [Calendar; 5] =
    [Calendar::Gregorian, Calendar::NoLeap, Calendar::AllLeap, Calendar::Day360, Calendar::Julian];

/// When each row was recorded, in any calendar.
#[derive(Clone, Debug, PartialEq)]
pub struct Times {
    pub(super) seconds: Vec<i64>,
    pub(crate) years: Vec<i32>,
    days_per_year: f64,
}

impl Times {
    /// From each row's seconds since the start of 1970, the year that it falls in, and the mean
    /// length of the calendar's year.
    ///
    /// # Errors
    /// If the two lists differ in length, a year has not 300 to 400 days, or a time is more than a
    /// million years away.
    pub fn new(seconds: Vec<i64>, years: Vec<i32>, days_per_year: f64) -> Result<Self, Error> {
        check_length("years", seconds.len(), Some(years.len()))?;
        let refuse =
            |name, value, allowed| Err(CoreError::OutOfRange { name, value, allowed }.into());
        if !(300.0..=400.0).contains(&days_per_year) {
            return refuse("the number of days in a year", days_per_year, "from 300 to 400");
        }
        match seconds.iter().find(|time| time.unsigned_abs() > 1 << 45) {
            Some(&time) => {
                refuse("a time in seconds", time as f64, "within a million years of 1970")
            }
            None => Ok(Self { seconds, years, days_per_year }),
        }
    }

    /// The median number of seconds between distinct times, if there are two.
    pub fn step_seconds(&self) -> Option<i64> {
        median_gap(&self.sorted())
    }

    /// The rows that the schedule of these times puts in a year. An outage does not lower that
    /// number; hours, days of the week and seasons that hardly ever have a row do. For a list of
    /// events, which follows no schedule, it is the rows over the years that they span.
    pub fn rows_per_year(&self) -> Option<f64> {
        Some(Schedule::new(&self.sorted(), self.days_per_year)?.rate(&[]).rows_per_year)
    }

    fn sorted(&self) -> Vec<i64> {
        let mut sorted = self.seconds.clone();
        sorted.sort_unstable();
        sorted
    }

    /// For ascending times.
    pub(super) fn schedule(&self) -> Option<Schedule> {
        Schedule::new(&self.seconds, self.days_per_year)
    }

    /// Each row's month, from 1.
    pub(crate) fn months(&self) -> Vec<u8> {
        let calendar = CALENDARS
            .into_iter()
            .find(|one| (one.days_per_year() - self.days_per_year).abs() < 1e-6);
        let month = |&time: &i64| match calendar.and_then(|calendar| calendar.moment(time)) {
            Some(moment) => moment.month(),
            None => month_at((time as f64 / (self.days_per_year * DAY as f64)).rem_euclid(1.0)),
        };
        self.seconds.iter().map(month).collect()
    }

    pub(crate) fn select(&self, rows: &[usize]) -> Self {
        Self {
            seconds: rows.iter().map(|&row| self.seconds[row]).collect(),
            years: rows.iter().map(|&row| self.years[row]).collect(),
            days_per_year: self.days_per_year,
        }
    }

    pub(super) fn in_years(&self) -> Vec<f64> {
        self.seconds.iter().map(|&time| time as f64 / (self.days_per_year * DAY as f64)).collect()
    }

    /// For ascending times, the stretches of rows that have no hole.
    pub(super) fn stretches(&self) -> Vec<std::ops::Range<usize>> {
        let places = self.schedule().map(|schedule| schedule.places(&self.seconds));
        let places = places.unwrap_or_else(|| (0..self.seconds.len() as u64).collect());
        let lengths = places.chunk_by(|before, after| before + 1 == *after).map(<[_]>::len);
        lengths
            .scan(0, |start, length| Some(std::mem::replace(start, *start + length)..*start))
            .collect()
    }

    /// For ascending times, how many rows of their schedule come before each. A list of events has
    /// no rows between them, so days stand in.
    pub(crate) fn places(&self) -> Vec<u64> {
        match self.schedule() {
            Some(schedule) if schedule.is_sparse_list() => {
                self.seconds.iter().map(|time| ((time - self.seconds[0]) / DAY) as u64).collect()
            }
            Some(schedule) => schedule.places(&self.seconds),
            None => (0..self.seconds.len() as u64).collect(),
        }
    }
}
