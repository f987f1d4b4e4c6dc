//! The days of the week on which a series has rows, which may change.

use super::step::DAY;

/// A day of the week is off for as long as it has no row, if that is so many weeks that have rows.
const WEEKS_OFF: usize = 8;
/// A week with fewer days than this has holes, and no working week.
const FEWEST_DAYS: usize = 5;
/// Two weeks are enough to show Saturday and Sunday off, if they have so many rows.
const WEEKEND_FROM: (i64, usize) = (14 * DAY, 10);
const WEEKDAYS: Days = [true, true, true, true, true, false, false];

/// From Monday.
type Days = [bool; 7];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Week {
    /// Each set of working days, with the first week that has it.
    changes: Vec<(i64, Days)>,
    usual: Days,
}

/// From 0 for Monday. Day 0 of the Gregorian calendar is a Thursday.
pub(crate) fn weekday(day_number: i64) -> usize {
    (day_number + 3).rem_euclid(7) as usize
}

fn week_of(day_number: i64) -> i64 {
    (day_number + 3).div_euclid(7)
}

fn count(days: Days) -> usize {
    days.iter().filter(|&&works| works).count()
}

impl Week {
    pub fn whole() -> Self {
        Self::always([true; 7])
    }

    fn always(days: Days) -> Self {
        Self { changes: vec![(i64::MIN, days)], usual: days }
    }

    /// That of some ascending times, which are a day or less apart.
    pub fn of(times: &[i64]) -> Self {
        let mut seen: Vec<(i64, Days)> = Vec::new();
        for day in times.iter().map(|time| time.div_euclid(DAY)) {
            if seen.last().is_none_or(|last| last.0 != week_of(day)) {
                seen.push((week_of(day), [false; 7]));
            }
            seen.last_mut().into_iter().for_each(|last| last.1[weekday(day)] = true);
        }
        if seen.len() < WEEKS_OFF {
            let is_long = times.len() >= WEEKEND_FROM.1
                && times[times.len() - 1] - times[0] >= WEEKEND_FROM.0;
            let rests = seen.iter().all(|(_, days)| matches!(days, [.., false, false]));
            return if is_long && rests { Self::always(WEEKDAYS) } else { Self::whole() };
        }
        let mut works = seen.clone();
        for day in 0..7 {
            for run in works.chunk_by_mut(|a, b| a.1[day] == b.1[day]) {
                let is_on = run[0].1[day] || run.len() < WEEKS_OFF;
                run.iter_mut().for_each(|week| week.1[day] = is_on);
            }
        }
        for week in works.iter_mut().filter(|week| count(week.1) < FEWEST_DAYS) {
            week.1 = [true; 7];
        }
        let mut sorted = Vec::from_iter(works.iter().map(|week| week.1));
        sorted.sort_unstable();
        let usual = sorted.chunk_by(|a, b| a == b).max_by_key(|equal| equal.len());
        works.dedup_by_key(|week| week.1);
        works[0].0 = i64::MIN;
        Self { changes: works, usual: usual.map_or([true; 7], |equal| equal[0]) }
    }

    fn around(&self, day: i64) -> Days {
        self.changes[self.changes.partition_point(|change| change.0 <= week_of(day)) - 1].1
    }

    pub fn works_on(&self, day: i64) -> bool {
        self.around(day)[weekday(day)]
    }

    /// The working days in the week of this day.
    pub fn days_around(&self, day: i64) -> usize {
        count(self.around(day))
    }

    /// Those of most weeks.
    pub fn usual_days(&self) -> usize {
        count(self.usual)
    }

    pub fn is_usually_as(&self, other: &Self) -> bool {
        self.usual == other.usual
    }

    /// The days off that lie strictly between the days of two times, if those are near each other.
    pub fn days_off_between(&self, from: i64, to: i64) -> i64 {
        let days = (from.div_euclid(DAY) + 1..to.div_euclid(DAY)).take(14);
        days.filter(|&day| !self.works_on(day)).count() as i64
    }
}
