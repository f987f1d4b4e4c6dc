//! Times, and the blocks of the calendar that hold them.

use std::fmt;

use jiff::ToSpan;
use jiff::civil::{Date, DateTime, Time};

use super::MaximaError;

/// A day of the Gregorian calendar and a time of day, by the local clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(pub(super) DateTime);

impl Timestamp {
    /// The start of a day.
    ///
    /// # Errors
    /// If there is no such day, or the year is outside 1 to 9998.
    pub fn date(year: i16, month: u8, day: u8) -> Result<Self, MaximaError> {
        // The bounds on the year leave room for the block around any day.
        match Date::new(year, month as i8, day as i8) {
            Ok(date) if (1..=9998).contains(&year) => Ok(Self(date.into())),
            _ => Err(MaximaError::InvalidTime(format!("{year:04}-{month:02}-{day:02}"))),
        }
    }

    /// The same day at a time.
    ///
    /// # Errors
    /// If the time is past 23:59:59.
    pub fn at(self, hour: u8, minute: u8, second: u8) -> Result<Self, MaximaError> {
        Time::new(hour as i8, minute as i8, second as i8, 0)
            .map(|time| Self(self.0.date().to_datetime(time)))
            .map_err(|_| MaximaError::InvalidTime(format!("{hour:02}:{minute:02}:{second:02}")))
    }

    pub(super) fn month(self) -> u8 {
        self.0.month() as u8
    }
}

/// A length of block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Block {
    /// Twelve months: `2020`, or `2020/2021` when the year does not start in January.
    Year,
    /// Three months from December, March, June or September. `2021-DJF` starts in December 2020.
    Season,
    /// A calendar month: `2020-01`.
    Month,
    /// An ISO week, from Monday to Sunday: `2020-W01`.
    Week,
}

/// The name of a block, to be displayed. See [`Block`]; blocks of rows are numbered from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Label(Name);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Starting(Block, Date),
    Numbered(usize),
}

impl Label {
    pub(super) fn numbered(number: usize) -> Self {
        Self(Name::Numbered(number))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (block, start) = match self.0 {
            Name::Numbered(number) => return write!(f, "{number}"),
            Name::Starting(block, start) => (block, start),
        };
        let year = start.year();
        match (block, start.month()) {
            (Block::Year, 1) => write!(f, "{year:04}"),
            (Block::Year, _) => write!(f, "{year:04}/{:04}", year + 1),
            (Block::Season, 3) => write!(f, "{year:04}-MAM"),
            (Block::Season, 6) => write!(f, "{year:04}-JJA"),
            (Block::Season, 9) => write!(f, "{year:04}-SON"),
            (Block::Season, _) => write!(f, "{:04}-DJF", year + 1),
            (Block::Month, month) => write!(f, "{year:04}-{month:02}"),
            (Block::Week, _) => {
                let week = start.iso_week_date();
                write!(f, "{:04}-W{:02}", week.year(), week.week())
            }
        }
    }
}

/// One block of the calendar.
pub(super) struct Period {
    pub label: Label,
    start: Date,
    /// The day after the last.
    end: Date,
}

impl Period {
    pub fn holds(&self, time: Timestamp) -> bool {
        (self.start..self.end).contains(&time.0.date())
    }

    pub fn days(&self) -> impl Iterator<Item = Date> {
        std::iter::successors(Some(self.start), |day| day.tomorrow().ok())
            .take_while(|day| *day < self.end)
    }
}

impl Block {
    pub(super) fn around(self, time: Timestamp, year_start: u8) -> Period {
        let day = time.0.date();
        let of_months = |length: i8, first: i8| {
            let elapsed = (day.month() - first).rem_euclid(length);
            (day.first_of_month().saturating_sub(elapsed.months()), length.months())
        };
        let (start, length) = match self {
            Self::Year => of_months(12, year_start as i8),
            Self::Season => of_months(3, 12),
            Self::Month => of_months(1, 1),
            Self::Week => {
                (day.saturating_sub(day.weekday().to_monday_zero_offset().days()), 7.days())
            }
        };
        Period {
            label: Label(Name::Starting(self, start)),
            start,
            end: start.saturating_add(length),
        }
    }
}
