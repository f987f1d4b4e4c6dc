//! Which days exist, and their numbers.

use std::fmt;
use std::str::FromStr;

use crate::moment::{Moment, SECONDS_PER_DAY};

/// A calendar of the CF conventions.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Calendar {
    /// The civil calendar, carried back before 1582.
    #[default]
    Gregorian,
    /// Every year has 365 days.
    NoLeap,
    /// Every year has 366 days.
    AllLeap,
    /// Every month has 30 days.
    Day360,
    /// Every fourth year has 366 days.
    Julian,
}

/// The days before each month of a common year, and in all of it.
const DAYS_BEFORE: [i64; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

impl Calendar {
    /// The usual spellings.
    pub const NAMES: &[&str] = &["standard", "360_day", "noleap", "all_leap", "julian"];

    /// Its name in the CF conventions.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gregorian => "standard",
            Self::NoLeap => "noleap",
            Self::AllLeap => "all_leap",
            Self::Day360 => "360_day",
            Self::Julian => "julian",
        }
    }

    /// The mean length of a year.
    pub fn days_per_year(self) -> f64 {
        self.days_before_year(400) as f64 / 400.0
    }

    /// Counted from the start of year 0.
    fn days_before_year(self, year: i64) -> i64 {
        let multiples = |of: i64| (year + of - 1).div_euclid(of);
        match self {
            Self::Gregorian => 365 * year + multiples(4) - multiples(100) + multiples(400),
            Self::Julian => 365 * year + multiples(4),
            Self::NoLeap => 365 * year,
            Self::AllLeap => 366 * year,
            Self::Day360 => 360 * year,
        }
    }

    /// The days of a year before a month from 1 to 13.
    fn days_before_month(self, year: i64, month: u8) -> i64 {
        if self == Self::Day360 {
            return 30 * i64::from(month - 1);
        }
        let has_leapt =
            month > 2 && self.days_before_year(year + 1) - self.days_before_year(year) == 366;
        DAYS_BEFORE[usize::from(month - 1)] + i64::from(has_leapt)
    }

    /// The length of the month that holds a moment.
    pub fn days_in_month(self, moment: Moment) -> u8 {
        let before = |month| self.days_before_month(moment.year().into(), month);
        (before(moment.month() + 1) - before(moment.month())) as u8
    }

    /// Whether the calendar has this day.
    pub fn has(self, moment: Moment) -> bool {
        moment.day() <= 28 || moment.day() <= self.days_in_month(moment)
    }

    /// The days since this calendar's 1970-01-01.
    pub fn day_number(self, moment: Moment) -> i64 {
        let year = moment.year().into();
        self.days_before_year(year) - self.days_before_year(1970)
            + self.days_before_month(year, moment.month())
            + i64::from(moment.day() - 1)
    }

    /// The seconds since the start of this calendar's 1970-01-01.
    pub fn seconds(self, moment: Moment) -> i64 {
        self.day_number(moment) * SECONDS_PER_DAY + i64::from(moment.second_of_day())
    }

    /// The inverse of [`Self::seconds`], within the years that a [`Moment`] can have.
    pub fn moment(self, seconds: i64) -> Option<Moment> {
        let days = seconds.div_euclid(SECONDS_PER_DAY) + self.days_before_year(1970);
        let near = (days * 400).div_euclid(self.days_before_year(400));
        let year = (near - 1..=near + 1).rfind(|&year| self.days_before_year(year) <= days)?;
        let of_year = days - self.days_before_year(year);
        let month = (1..=12).rfind(|&month| self.days_before_month(year, month) <= of_year)?;
        let day = of_year - self.days_before_month(year, month) + 1;
        Moment::date(year.try_into().ok()?, month, day as u8)?
            .at_second(seconds.rem_euclid(SECONDS_PER_DAY) as u32)
    }
}

impl fmt::Display for Calendar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A name that is no calendar's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownCalendar;

impl fmt::Display for UnknownCalendar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("give standard, noleap, 360_day, all_leap or julian")
    }
}

impl std::error::Error for UnknownCalendar {}

impl FromStr for Calendar {
    type Err = UnknownCalendar;

    fn from_str(name: &str) -> Result<Self, UnknownCalendar> {
        Ok(match name.trim().to_ascii_lowercase().replace('-', "_").as_str() {
            "standard" | "gregorian" | "proleptic_gregorian" => Self::Gregorian,
            "noleap" | "no_leap" | "365_day" => Self::NoLeap,
            "all_leap" | "366_day" => Self::AllLeap,
            "360_day" => Self::Day360,
            "julian" => Self::Julian,
            _ => return Err(UnknownCalendar),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Calendar::*;
    use super::*;

    #[test]
    fn gregorian_days_are_those_of_jiff() {
        let epoch = jiff::civil::date(1970, 1, 1);
        for number in (-4_000_000..2_900_000).step_by(367) {
            let date = epoch + jiff::Span::new().days(number);
            let moment = Moment::date(date.year().into(), date.month() as u8, date.day() as u8);
            assert_eq!(Gregorian.moment(number * SECONDS_PER_DAY), moment);
            assert_eq!(Gregorian.day_number(moment.unwrap()), number);
            assert_eq!(Gregorian.days_in_month(moment.unwrap()), date.days_in_month() as u8);
        }
    }

    #[test]
    fn each_calendar_has_its_own_years() {
        let new_year = |year| Moment::date(year, 1, 1).unwrap();
        for (calendar, mean, in_1900) in [
            (Gregorian, 365.2425, 365),
            (NoLeap, 365.0, 365),
            (AllLeap, 366.0, 366),
            (Day360, 360.0, 360),
            (Julian, 365.25, 366),
        ] {
            assert_eq!(calendar.days_per_year(), mean);
            let days = calendar.day_number(new_year(1901)) - calendar.day_number(new_year(1900));
            assert_eq!(days, in_1900);
            assert_eq!(calendar.name().parse(), Ok(calendar));
            for seconds in (-70_000_000_000..70_000_000_000).step_by(9_999_991) {
                let moment = calendar.moment(seconds).unwrap();
                assert!(calendar.has(moment));
                assert_eq!(calendar.seconds(moment), seconds);
            }
            assert_eq!([i64::MIN, i64::MAX].map(|seconds| calendar.moment(seconds)), [None; 2]);
        }
    }
}
