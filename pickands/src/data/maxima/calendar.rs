//! Times, and the blocks of the calendar that hold them.

use std::fmt;
use std::ops::Range;

use pickands_calendar::{Calendar, Moment, SECONDS_PER_DAY};

use super::error::MaximaError;
use crate::data::schedule::weekday;

/// A day of some calendar and a time of day, by the local clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp {
    moment: Moment,
    pub(super) calendar: Calendar,
}

impl Timestamp {
    /// A moment of any calendar.
    ///
    /// # Errors
    /// If the calendar has no such day, or the year is outside 0 to 9998.
    pub fn new(calendar: Calendar, moment: Moment) -> Result<Self, MaximaError> {
        // The bounds on the year leave room for the block around any day.
        let is_valid = calendar.has(moment) && (0..=9998).contains(&moment.year());
        is_valid
            .then_some(Self { moment, calendar })
            .ok_or_else(|| MaximaError::InvalidTime(moment.to_string()))
    }

    /// The start of a day of the Gregorian calendar.
    ///
    /// # Errors
    /// If there is no such day, or the year is outside 1 to 9998.
    pub fn date(year: i16, month: u8, day: u8) -> Result<Self, MaximaError> {
        let moment = Moment::date(year.into(), month, day).filter(|_| year > 0);
        moment
            .and_then(|moment| Self::new(Calendar::Gregorian, moment).ok())
            .ok_or_else(|| MaximaError::InvalidTime(format!("{year:04}-{month:02}-{day:02}")))
    }

    /// The same day at a time.
    ///
    /// # Errors
    /// If the time is past 23:59:59.
    pub fn at(self, hour: u8, minute: u8, second: u8) -> Result<Self, MaximaError> {
        let moment = self.moment.at(hour, minute, second);
        moment
            .map(|moment| Self { moment, ..self })
            .ok_or_else(|| MaximaError::InvalidTime(format!("{hour:02}:{minute:02}:{second:02}")))
    }

    pub(super) fn year(self) -> i32 {
        self.moment.year()
    }

    pub(super) fn month(self) -> u8 {
        self.moment.month()
    }

    pub(super) fn day_number(self) -> i64 {
        self.calendar.day_number(self.moment)
    }

    pub(super) fn seconds(self) -> i64 {
        self.calendar.seconds(self.moment)
    }
}

/// A length of block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Block {
    /// Twelve months: `2020`, or `2020/2021` when the year does not start in January.
    Year,
    /// Three months from December, March, June or September. `2021-DJF` starts in December 2020.
    Season,
    /// A calendar month: `2020-01`.
    Month,
    /// An ISO week, from Monday to Sunday: `2020-W01`. A climate model's year has 52 weeks from
    /// 1 January, of which the last takes the days left over.
    Week,
}

/// The name of a block, to be displayed. See [`Block`]; blocks of rows are numbered from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Label(Name);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
enum Name {
    Starting { block: Block, year: i32, month: u8 },
    Week { year: i32, week: i64 },
    Numbered(usize),
}

impl Label {
    pub(super) fn numbered(number: usize) -> Self {
        Self(Name::Numbered(number))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (block, year, month) = match self.0 {
            Name::Numbered(number) => return write!(f, "{number}"),
            Name::Week { year, week } => return write!(f, "{year:04}-W{week:02}"),
            Name::Starting { block, year, month } => (block, year, month),
        };
        match (block, month) {
            (Block::Year, 1) => write!(f, "{year:04}"),
            (Block::Year, _) => write!(f, "{year:04}/{:04}", year + 1),
            (Block::Season, 3) => write!(f, "{year:04}-MAM"),
            (Block::Season, 6) => write!(f, "{year:04}-JJA"),
            (Block::Season, 9) => write!(f, "{year:04}-SON"),
            (Block::Season, _) => write!(f, "{:04}-DJF", year + 1),
            _ => write!(f, "{year:04}-{month:02}"),
        }
    }
}

/// One block of the calendar.
pub(super) struct Period {
    pub label: Label,
    calendar: Calendar,
    /// The numbers of its days.
    days: Range<i64>,
}

impl Period {
    pub fn holds(&self, time: Timestamp) -> bool {
        self.days.contains(&time.day_number())
    }

    /// The number and the month of each day.
    pub fn days(&self) -> impl Iterator<Item = (i64, u8)> {
        // Only the first day of each month needs its date.
        let (mut month, mut next_month) = (0, self.days.start);
        self.days.clone().map(move |day| {
            if day == next_month {
                let date = day_of(self.calendar, day);
                month = date.month();
                next_month += i64::from(self.calendar.days_in_month(date) - date.day()) + 1;
            }
            (day, month)
        })
    }
}

const IN_RANGE: &str = "a timestamp is a year or more inside the calendar";

fn day_of(calendar: Calendar, number: i64) -> Moment {
    calendar.moment(number * SECONDS_PER_DAY).expect(IN_RANGE)
}

/// The first day of a month, counted from January of year 0.
fn month_start(months: i32) -> Moment {
    Moment::date(months.div_euclid(12), months.rem_euclid(12) as u8 + 1, 1).expect(IN_RANGE)
}

impl Block {
    pub(super) fn around(self, time: Timestamp, year_start: u8) -> Period {
        let (length, first) = match self {
            Self::Year => (12, year_start),
            Self::Season => (3, 12),
            Self::Month => (1, 1),
            Self::Week => return week_around(time),
        };
        let months = 12 * time.year() + i32::from(time.month()) - 1;
        let months = months - (months + 1 - i32::from(first)).rem_euclid(length);
        let (start, end, calendar) =
            (month_start(months), month_start(months + length), time.calendar);
        Period {
            label: Label(Name::Starting { block: self, year: start.year(), month: start.month() }),
            calendar,
            days: calendar.day_number(start)..calendar.day_number(end),
        }
    }
}

fn week_around(time: Timestamp) -> Period {
    let (calendar, day) = (time.calendar, time.day_number());
    let new_year = |year| calendar.day_number(month_start(12 * year));
    let (year, week, days) = if calendar == Calendar::Gregorian {
        // An ISO week belongs to the year of its Thursday.
        let monday = day - weekday(day) as i64;
        let year = day_of(calendar, monday + 3).year();
        (year, (monday + 3 - new_year(year)) / 7 + 1, monday..monday + 7)
    } else {
        let year = time.year();
        let week = ((day - new_year(year)) / 7 + 1).min(52);
        let start = new_year(year) + 7 * (week - 1);
        (year, week, start..if week == 52 { new_year(year + 1) } else { start + 7 })
    };
    Period { label: Label(Name::Week { year, week }), calendar, days }
}
