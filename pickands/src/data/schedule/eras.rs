//! The stretches of a series that each have one time step.

use std::ops::Range;

use super::hours::{Hours, centring};
use super::step::{DAY, is_near, median, median_gap};
use super::week::Week;

/// A step holds among so many gaps in a row if this share of them are near it.
const HOLDS: (usize, f64) = (32, 0.6);
/// A gap of more days than this is not walked through day by day.
const MOST_DAYS: i64 = 15;

pub(super) struct Era {
    pub rows: Range<usize>,
    pub step: i64,
    hours: Option<Hours>,
}

fn near(gap: i64, step: i64) -> bool {
    is_near(gap.unsigned_abs(), step.unsigned_abs())
}

/// The eras of some ascending and distinct times, if there are two.
pub(super) fn find(times: &[i64]) -> Option<Vec<Era>> {
    let gaps = Vec::from_iter(times.windows(2).map(|two| two[1] - two[0]));
    let mut found: Vec<(Range<usize>, i64)> = Vec::new();
    for start in (0..gaps.len().saturating_sub(HOLDS.0 - 1)).step_by(HOLDS.0) {
        let (block, step) = (start..start + HOLDS.0, median_gap(&times[start..=start + HOLDS.0])?);
        let held = gaps[block.clone()].iter().filter(|&&gap| near(gap, step)).count();
        match found.last_mut() {
            _ if (held as f64) < HOLDS.1 * HOLDS.0 as f64 => {}
            Some((rows, last)) if near(step, *last) => rows.end = block.end,
            _ => found.push((block, step)),
        }
    }
    if found.is_empty() {
        // Where many rows are missing, the step is still among the shortest gaps.
        let (mut sorted, quartile) = (gaps.clone(), gaps.len().checked_sub(1)? / 4);
        found.push((0..0, *sorted.select_nth_unstable(quartile).1));
    }
    let (mut eras, mut start) = (Vec::new(), 0);
    for (at, (rows, step)) in found.iter().enumerate() {
        let end = found.get(at + 1).map_or(times.len(), |(next, next_step)| {
            let between = (rows.end - HOLDS.0 / 2).max(start + 1)..next.start + HOLDS.0 / 2;
            let lead = between.clone().scan(0, |lead, row| {
                *lead += i32::from(near(gaps[row], *step)) - i32::from(near(gaps[row], *next_step));
                Some((*lead, std::cmp::Reverse(row + 1)))
            });
            lead.max().map_or(between.start, |(_, row)| row.0)
        });
        let own = gaps[start..end.min(gaps.len())].iter().copied().filter(|&gap| near(gap, *step));
        let step = median(own).unwrap_or(*step);
        eras.push(Era { rows: start..end, step, hours: Hours::of(&times[start..end], step) });
        start = end;
    }
    Some(eras)
}

impl Era {
    pub fn plain(rows: Range<usize>, step: i64) -> Self {
        Self { rows, step, hours: None }
    }

    /// From each of its times to the next.
    pub fn gaps<'a>(&self, times: &'a [i64]) -> impl Iterator<Item = i64> + 'a {
        times[self.rows.start..times.len().min(self.rows.end + 1)]
            .windows(2)
            .map(|two| two[1] - two[0])
    }

    /// Whether a short gap is no whole number of steps.
    pub fn is_off_beat(&self, gap: i64) -> bool {
        let steps = ((gap + self.step / 2) / self.step).max(1);
        steps <= 10 && !near(gap - (steps - 1) * self.step, self.step)
    }

    /// The share of all steps that have a row, around this time.
    fn share(&self, week: &Week, time: i64) -> f64 {
        let days = if self.step <= DAY { week.days_around(time.div_euclid(DAY)) } else { 7 };
        self.hours.as_ref().map_or(1.0, Hours::share) * (days as f64 / 7.0)
    }

    /// The rows in a whole year of the schedule that holds around this time.
    pub fn rows_per_year(&self, week: &Week, time: i64, days_per_year: f64) -> f64 {
        let nominal = days_per_year * DAY as f64 / self.step as f64;
        // Months and years differ in length, but a year has a whole number of them.
        match self.step / DAY {
            28..=410 if (nominal / nominal.round() - 1.0).abs() < 0.13 => nominal.round(),
            _ => nominal * self.share(week, time),
        }
    }

    /// The steps of the schedule from one time to a later one; at least 1.
    pub fn steps(&self, week: &Week, from: i64, to: i64) -> u32 {
        let seconds = if 2 * (to - from) <= 3 * self.step {
            self.step as f64
        } else if self.step > DAY || to - from > MOST_DAYS * DAY {
            (to - from) as f64 * self.share(week, from)
        } else {
            let [from, to] = [from, to].map(|time| time + centring(from, self.step));
            let before = |second: i64| {
                let second = second.clamp(0, DAY);
                self.hours.as_ref().map_or(second, |hours| hours.seconds_before(second))
            };
            let days =
                (from.div_euclid(DAY)..=to.div_euclid(DAY)).filter(|&day| week.works_on(day));
            days.map(|day| before(to - day * DAY) - before(from - day * DAY)).sum::<i64>() as f64
        };
        (seconds / self.step as f64).round().max(1.0) as u32
    }
}
