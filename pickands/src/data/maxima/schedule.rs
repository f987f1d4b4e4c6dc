//! How much of each block a column is meant to cover, under its schedule.

use pickands_calendar::Calendar;

use super::calendar::{Block, Period, Timestamp};
use super::options::MaximaOptions;
use super::steps::{self, DAY};
use crate::data::schedule::{Hours, Week, median};

/// A month that never has this share of its values is outside the series' season.
const IN_SEASON: f64 = 0.25;
/// A column has a season of its own only if it has this share of some month, and three years.
const WELL_RECORDED: f64 = 0.8;
const WHOLE_YEAR: [f64; 12] = [1.0; 12];

pub(super) struct Schedule<'a> {
    options: &'a MaximaOptions,
    /// The usual number of seconds between values.
    pub step: Option<u64>,
    step_range: [u64; 2],
    week: Week,
    /// The share of a day that has values.
    of_day: f64,
    /// For each month, the share of it that a block should cover.
    shares: [f64; 12],
    /// For each value, the number of steps that it covers.
    pub weights: Vec<f64>,
}

fn gaps(seconds: impl Iterator<Item = i64>) -> Vec<u64> {
    let mut last = None;
    seconds.filter_map(|second| Some(second.abs_diff(last.replace(second)?))).collect()
}

fn span(times: &[Timestamp]) -> u64 {
    times
        .first()
        .zip(times.last())
        .map_or(0, |(first, last)| last.seconds().abs_diff(first.seconds()))
}

fn seconds(times: &[Timestamp]) -> Vec<i64> {
    times.iter().map(|time| time.seconds()).collect()
}

fn working_week(times: &[Timestamp], step: Option<u64>) -> Week {
    let has_weeks = times.first().is_some_and(|time| time.calendar == Calendar::Gregorian);
    match has_weeks && step.is_some_and(|step| step <= DAY) {
        true => Week::of(&seconds(times)),
        false => Week::whole(),
    }
}

impl<'a> Schedule<'a> {
    /// That of the table's distinct times, in order.
    pub fn of_rows(times: &[Timestamp], options: &'a MaximaOptions) -> Self {
        let step = median(gaps(times.iter().map(|time| time.seconds())));
        let mut schedule = Self::new(times, step, working_week(times, step), options);
        schedule.shares = schedule.season(times).unwrap_or(WHOLE_YEAR);
        schedule
    }

    /// That of a column which has values at only these of the times.
    pub fn of_column(&self, times: &[Timestamp]) -> Self {
        let step = steps::own(&gaps(times.iter().map(|time| time.seconds()))).or(self.step);
        let own_week = working_week(times, step);
        let is_too_short = own_week == Week::whole() && step == self.step;
        let mut schedule = Self::new(
            times,
            step,
            if is_too_short { self.week.clone() } else { own_week },
            self.options,
        );
        let years = times.chunk_by(|one, next| one.year() == next.year()).count();
        let is_plain = |shares: &[f64; 12]| {
            self.shares == WHOLE_YEAR
                && years >= 3
                && shares.iter().any(|&share| share >= WELL_RECORDED)
        };
        schedule.shares = schedule.season(times).filter(is_plain).unwrap_or(self.shares);
        schedule
    }

    fn new(times: &[Timestamp], step: Option<u64>, week: Week, options: &'a MaximaOptions) -> Self {
        // With the days off taken out, Monday comes one day after Friday.
        let seconds = seconds(times);
        let working = |two: &[i64]| {
            two[1].abs_diff(two[0]) - DAY * week.days_off_between(two[0], two[1]).unsigned_abs()
        };
        let (weights, step_range) =
            steps::weights(&Vec::from_iter(seconds.windows(2).map(working)), step.unwrap_or(DAY));
        let hours = step.filter(|&step| step_range == [step; 2]);
        let hours = hours.and_then(|step| Hours::of(&seconds, step as i64));
        let of_day = hours.as_ref().map_or(1.0, Hours::share);
        Self { options, step, step_range, week, of_day, shares: WHOLE_YEAR, weights }
    }

    /// If some month is never really recorded, the most that each month ever has.
    fn season(&self, times: &[Timestamp]) -> Option<[f64; 12]> {
        if self.options.block != Block::Year || span(times) <= 366 * DAY || self.step? > 31 * DAY {
            return None;
        }
        let mut fullest = [0.0_f64; 12];
        let mut weights = self.weights.iter();
        for month in
            times.chunk_by(|one, next| (one.year(), one.month()) == (next.year(), next.month()))
        {
            let covered: f64 = weights.by_ref().take(month.len()).sum();
            let best = &mut fullest[usize::from(month[0].month()) - 1];
            *best = best.max((covered / self.expected(&Block::Month.around(month[0], 1))).min(1.0));
        }
        let chosen = || (1..=12).zip(fullest).filter(|&(month, _)| self.options.uses(month));
        (chosen().any(|(_, share)| share < IN_SEASON)
            && chosen().any(|(_, share)| share >= IN_SEASON))
        .then_some(fullest)
    }

    /// The number of steps in a complete block; at least 1.
    pub fn expected(&self, period: &Period) -> f64 {
        let Some(step) = self.step else { return period.days().count() as f64 };
        let is_week = self.options.block == Block::Week;
        let days: f64 = period
            .days()
            .filter(|&(day, month)| {
                (is_week || self.options.uses(month)) && self.week.works_on(day)
            })
            .map(|(_, month)| self.shares[usize::from(month) - 1])
            .sum();
        (days * self.of_day * DAY as f64 / step as f64).round().max(1.0)
    }

    /// Whether every block is complete with as many steps under both.
    pub fn expects_as(&self, other: &Self) -> bool {
        (self.step, &self.week, self.of_day, self.shares)
            == (other.step, &other.week, other.of_day, other.shares)
    }

    pub fn step_range(&self) -> [u64; 2] {
        self.step_range
    }

    pub fn days_a_week(&self) -> u8 {
        self.week.usual_days() as u8
    }

    /// Whether this has another step, week or season than the rows have, or a step that changes.
    pub fn differs_from(&self, rows: &Self) -> bool {
        self.step_range != [rows.step.unwrap_or(DAY); 2]
            || !self.week.is_usually_as(&rows.week)
            || self.shares != rows.shares
    }

    fn is_in_season(&self, month: u8) -> bool {
        self.options.uses(month) && self.shares[usize::from(month) - 1] >= IN_SEASON
    }

    pub fn off_season(&self) -> Vec<u8> {
        (1..=12).filter(|&month| self.options.uses(month) && !self.is_in_season(month)).collect()
    }

    /// The middle of the gap between seasons, if years start within a season.
    pub fn better_year_start(&self) -> Option<u8> {
        let month = |after: u8| (self.options.year_start - 1 + after) % 12 + 1;
        if self.options.block != Block::Year
            || !self.is_in_season(month(0))
            || !self.is_in_season(month(11))
        {
            return None;
        }
        let gap: Vec<u8> = (0..12).map(month).filter(|&month| !self.is_in_season(month)).collect();
        gap.get(gap.len() / 2).copied()
    }
}
