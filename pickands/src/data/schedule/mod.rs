//! When a series is meant to have rows, as far as its own times tell.
//!
//! A schedule has a step, which may change, and may leave out hours of the day, days of the week and
//! holidays. A row that the schedule has and the series lacks is a hole. A series whose times follow no
//! schedule is a list of events.

mod eras;
mod hours;
mod rate;
mod season;
mod step;
mod week;

use std::collections::HashMap;

use eras::Era;
pub(crate) use hours::Hours;
use pickands_calendar::Calendar;
pub(crate) use rate::Rate;
pub(crate) use season::month_at;
pub(crate) use step::{DAY, is_near, median, median_gap};
pub(crate) use week::{Week, weekday};

/// A step of at least this is a year.
const YEAR_LONG: i64 = 300 * DAY;
/// Times follow no schedule if this share of their gaps are no whole number of steps.
const OFF_BEAT: f64 = 0.2;
/// Holidays close a market for at most this long, and for at most this share of its days.
const HOLIDAYS: (i64, f64) = (10 * DAY, 0.08);

pub(crate) struct Schedule {
    /// Ascending, distinct, and at least two.
    times: Vec<i64>,
    /// The rows, which may repeat a time.
    rows: usize,
    days_per_year: f64,
    eras: Vec<Era>,
    week: Week,
    /// For each time, the scheduled rows between it and the next that the series lacks.
    lacking: Vec<u32>,
    /// The same for those that fall on holidays; empty if it keeps none.
    closed: Vec<u32>,
    is_off_beat: bool,
}

impl Schedule {
    /// That of some ascending `seconds`, if two of them differ.
    pub fn new(seconds: &[i64], days_per_year: f64) -> Option<Self> {
        let mut times = seconds.to_vec();
        times.dedup();
        let mut eras = eras::find(&times)?;
        let off_beat = |era: &Era| era.gaps(&times).filter(|&gap| era.is_off_beat(gap)).count();
        let is_off_beat =
            eras.iter().map(off_beat).sum::<usize>() as f64 > OFF_BEAT * times.len() as f64;
        if is_off_beat {
            eras = vec![Era::plain(0..times.len(), median_gap(&times)?)];
        }
        let has_days = !is_off_beat && eras.iter().any(|era| era.step <= DAY);
        let week = if has_days { Week::of(&times) } else { Week::whole() };
        let mut lacking = Vec::with_capacity(times.len());
        for era in &eras {
            let between = |at: usize| times.get(at + 1).map(|&to| era.steps(&week, times[at], to));
            lacking.extend(era.rows.clone().map(|at| between(at).map_or(0, |steps| steps - 1)));
        }
        let (rows, closed) = (seconds.len(), Vec::new());
        let mut schedule =
            Self { times, rows, days_per_year, eras, week, lacking, closed, is_off_beat };
        schedule.find_holidays();
        Some(schedule)
    }

    /// Short absences from a working week are holidays if some date is absent year after year.
    fn find_holidays(&mut self) {
        if self.week.usual_days() == 7 {
            return;
        }
        let is_short =
            |at: usize| self.lacking[at] > 0 && self.times[at + 1] - self.times[at] <= HOLIDAYS.0;
        let (mut absences, mut closed) = (HashMap::new(), vec![0; self.times.len()]);
        for at in (0..self.times.len()).filter(|&at| is_short(at)) {
            let days = self.times[at].div_euclid(DAY) + 1..self.times[at + 1].div_euclid(DAY);
            let working = days.filter(|&day| self.week.works_on(day));
            for date in working.filter_map(|day| Calendar::Gregorian.moment(day * DAY)) {
                *absences.entry((date.month(), date.day())).or_insert(0.0) += 1.0;
                closed[at] = self.lacking[at];
            }
        }
        let share = closed.iter().map(|&rows| f64::from(rows)).sum::<f64>() / closed.len() as f64;
        let often = (self.span() / 2.0).max(3.0);
        if share <= HOLIDAYS.1 && absences.values().any(|&years| years >= often) {
            self.lacking.iter_mut().zip(&closed).for_each(|(lacking, closed)| *lacking -= closed);
            self.closed = closed;
        }
    }

    fn year(&self) -> f64 {
        self.days_per_year * DAY as f64
    }

    /// The years from the first time to the last.
    fn span(&self) -> f64 {
        (self.times[self.times.len() - 1] - self.times[0]) as f64 / self.year()
    }

    /// For each of the `seconds` that it was made from, how many rows of the schedule come before it.
    /// Rows with no hole between them have consecutive places.
    pub fn places(&self, seconds: &[i64]) -> Vec<u64> {
        let mut next = 0;
        let mut places = Vec::with_capacity(seconds.len());
        for (equal, &lacking) in seconds.chunk_by(|a, b| a == b).zip(&self.lacking) {
            places.extend(next..next + equal.len() as u64);
            next += equal.len() as u64 + u64::from(lacking);
        }
        places
    }

    /// Whether it is a list of events that are days apart, and so has no rows between them to count.
    pub fn is_sparse_list(&self) -> bool {
        self.is_off_beat && self.eras[0].step > DAY
    }
}
