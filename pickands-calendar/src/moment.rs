//! A date and a time of day, apart from any calendar.

use std::fmt;

/// No calendar here has leap seconds.
pub const SECONDS_PER_DAY: i64 = 86_400;

/// A date and a time of day as they are written, by the local clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment {
    year: i16,
    month: u8,
    day: u8,
    second: u32,
}

impl Moment {
    /// The start of 1970, from which days and seconds are counted.
    pub const EPOCH: Self = Self { year: 1970, month: 1, day: 1, second: 0 };

    /// The start of a day, if the year is within 9999 of zero, the month from 1 to 12 and the day
    /// from 1 to 31.
    pub fn date(year: i32, month: u8, day: u8) -> Option<Self> {
        ((-9999..=9999).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day))
            .then_some(Self { year: year as i16, month, day, second: 0 })
    }

    /// The same day at a time up to 23:59:59.
    pub fn at(self, hour: u8, minute: u8, second: u8) -> Option<Self> {
        let of_day = (u32::from(hour) * 60 + u32::from(minute)) * 60 + u32::from(second);
        self.at_second(of_day).filter(|_| minute < 60 && second < 60)
    }

    /// The same day, fewer than 86,400 seconds after its start.
    pub fn at_second(self, second: u32) -> Option<Self> {
        (i64::from(second) < SECONDS_PER_DAY).then_some(Self { second, ..self })
    }

    /// The start of the same day.
    pub fn midnight(self) -> Self {
        Self { second: 0, ..self }
    }

    /// The year.
    pub fn year(self) -> i32 {
        self.year.into()
    }

    /// From 1 to 12.
    pub fn month(self) -> u8 {
        self.month
    }

    /// From 1 to 31.
    pub fn day(self) -> u8 {
        self.day
    }

    /// The seconds since midnight.
    pub fn second_of_day(self) -> u32 {
        self.second
    }
}

/// As in ISO 8601: `2001-03-04T05:00:00`.
impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { year, month, day, second } = *self;
        let (hour, minute, second) = (second / 3600, second / 60 % 60, second % 60);
        write!(f, "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
    }
}
