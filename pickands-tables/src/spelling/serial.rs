//! Dates as a spreadsheet's counts of days.

use pickands_calendar::{Calendar, Moment, SECONDS_PER_DAY};

/// The day from which a spreadsheet counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Epoch {
    /// Day 1 is 1900-01-01, and day 60 is a 29 February that never was.
    Excel,
    /// As Excel from March 1900, and true before it.
    Of1899,
    Of1904,
}

impl Epoch {
    pub fn year(self) -> i32 {
        if self == Self::Of1904 { 1904 } else { 1899 }
    }

    /// To the nearest second, since sums of fractions of a day fall just short.
    pub fn moment(self, days: f64) -> Option<Moment> {
        let before_1970 = match self {
            Self::Excel if days < 60.0 => 25_568,
            Self::Excel | Self::Of1899 => 25_569,
            Self::Of1904 => 24_107,
        };
        let seconds = (days.abs() < 3e6).then(|| (days * SECONDS_PER_DAY as f64).round() as i64)?;
        Calendar::Gregorian.moment(seconds - before_1970 * SECONDS_PER_DAY)
    }
}
