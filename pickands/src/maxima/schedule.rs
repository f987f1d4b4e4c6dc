//! When a series is meant to have values, as far as its own times tell.

use jiff::civil::{Date, Weekday};

use super::calendar::Period;
use super::{Block, MaximaOptions, Timestamp};

const DAY: u64 = 86_400;
/// A month that never has this share of its values is outside the series' season.
const IN_SEASON: f64 = 0.25;

pub(super) struct Schedule<'a> {
    options: &'a MaximaOptions,
    /// The median number of seconds between distinct times.
    pub step: Option<u64>,
    skips_weekends: bool,
    /// For each month, the share of it that a block should cover.
    shares: [f64; 12],
}

fn is_weekend(day: Date) -> bool {
    matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday)
}

impl<'a> Schedule<'a> {
    pub fn of(sorted: impl Iterator<Item = Timestamp>, options: &'a MaximaOptions) -> Self {
        let mut times: Vec<Timestamp> = sorted.collect();
        times.dedup();
        let seconds =
            |from: Timestamp, to: Timestamp| to.0.duration_since(from.0).as_secs().unsigned_abs();
        let mut gaps: Vec<u64> = times.windows(2).map(|pair| seconds(pair[0], pair[1])).collect();
        let span: u64 = gaps.iter().sum();
        let middle = gaps.len().checked_sub(1).map(|last| last / 2);
        let step = middle.map(|middle| *gaps.select_nth_unstable(middle).1);
        let skips_weekends = step.is_some_and(|step| step <= DAY)
            && span >= 14 * DAY
            && times.len() >= 10
            && !times.iter().any(|time| is_weekend(time.0.date()));
        let mut schedule = Self { options, step, skips_weekends, shares: [1.0; 12] };
        if options.block == Block::Year
            && span > 366 * DAY
            && step.is_some_and(|step| step <= 31 * DAY)
        {
            schedule.find_season(&times);
        }
        schedule
    }

    /// If some month is never really recorded, expects of each month the most that it ever has.
    fn find_season(&mut self, times: &[Timestamp]) {
        let mut fullest = [0.0_f64; 12];
        let month_of = |time: &Timestamp| (time.0.year(), time.month());
        for month in times.chunk_by(|one, other| month_of(one) == month_of(other)) {
            let share = month.len() as f64 / self.expected(&Block::Month.around(month[0], 1));
            let best = &mut fullest[usize::from(month[0].month()) - 1];
            *best = best.max(share.min(1.0));
        }
        let chosen = || (1..=12).zip(fullest).filter(|&(month, _)| self.options.uses(month));
        if chosen().any(|(_, share)| share < IN_SEASON)
            && chosen().any(|(_, share)| share >= IN_SEASON)
        {
            self.shares = fullest;
        }
    }

    /// The number of values in a complete block; at least 1.
    pub fn expected(&self, period: &Period) -> f64 {
        let Some(step) = self.step else { return period.days().count() as f64 };
        let is_week = self.options.block == Block::Week;
        let days: f64 = period
            .days()
            .filter(|day| is_week || self.options.uses(day.month() as u8))
            .filter(|&day| !(self.skips_weekends && is_weekend(day)))
            .map(|day| self.shares[day.month() as usize - 1])
            .sum();
        (days * DAY as f64 / step as f64).round().max(1.0)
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
