use std::collections::BTreeSet;
use std::ops::Range;

use crate::data::columns::check_length;
use crate::{CoreError, Error};

pub(super) const DAY: i64 = 86_400;
/// A record that covers less of the year than this is seasonal.
const WHOLE_YEAR: f64 = 0.9;

/// When each row was recorded, in any calendar.
#[derive(Clone, Debug, PartialEq)]
pub struct Times {
    pub(super) seconds: Vec<i64>,
    pub(super) years: Vec<i32>,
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
        let mut sorted = self.seconds.clone();
        sorted.sort_unstable();
        let mut gaps: Vec<i64> =
            sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0).collect();
        let middle = gaps.len().checked_sub(1)? / 2;
        Some(*gaps.select_nth_unstable(middle).1)
    }

    /// The rows of a year without gaps. Seasons and days of the week that the record never has do
    /// not count.
    pub fn rows_per_year(&self) -> Option<f64> {
        let step = self.step_seconds()?;
        let nominal = self.days_per_year * DAY as f64 / step as f64;
        // Months and years differ in length, but a year has a whole number of them.
        let nominal = match step / DAY {
            28..=366 if (nominal / nominal.round() - 1.0).abs() < 0.1 => nominal.round(),
            _ => nominal,
        };
        let span = self.seconds.iter().max()? - self.seconds.iter().min()?;
        let share = if span < 2 * 365 * DAY {
            1.0
        } else if step <= DAY {
            let day_of_year =
                |time: &i64| (time.div_euclid(DAY) as f64).rem_euclid(self.days_per_year) as usize;
            let mut is_seen = [false; 400];
            self.seconds.iter().for_each(|time| is_seen[day_of_year(time)] = true);
            is_seen.iter().filter(|&&is_seen| is_seen).count() as f64 / self.days_per_year
        } else {
            let distinct: BTreeSet<_> = self.years.iter().zip(&self.seconds).collect();
            let years: Vec<_> = distinct.into_iter().map(|(year, _)| year).collect();
            years.chunk_by(|a, b| a == b).map(<[_]>::len).max()? as f64 / nominal
        };
        let week = if self.skips_weekends(step) { 5.0 / 7.0 } else { 1.0 };
        Some(nominal * week * if share < WHOLE_YEAR { share } else { 1.0 })
    }

    fn skips_weekends(&self, step: i64) -> bool {
        // The first of January 1970 was a Thursday.
        let is_weekday = |time: &i64| !matches!(time.div_euclid(DAY).rem_euclid(7), 2 | 3);
        step <= DAY
            && self.seconds.len() as i64 * step >= 10 * DAY
            && self.seconds.iter().all(is_weekday)
    }

    pub(super) fn select(&self, rows: &[usize]) -> Self {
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
    pub(super) fn stretches(&self) -> Vec<Range<usize>> {
        let step = self.step_seconds().unwrap_or(0);
        let weekend = if self.skips_weekends(step) { 2 * DAY } else { 0 };
        let is_next = |&before: &i64, &after: &i64| {
            let is_friday = before.div_euclid(DAY).rem_euclid(7) == 1;
            after - before <= step + step / 2 + if is_friday { weekend } else { 0 }
        };
        let lengths = self.seconds.chunk_by(is_next).map(<[_]>::len);
        lengths
            .scan(0, |start, length| Some(std::mem::replace(start, *start + length)..*start))
            .collect()
    }
}
