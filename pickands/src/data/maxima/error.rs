//! Refusals.

/// Why maxima cannot be taken.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MaximaError {
    /// There is no such day or time of day, or the year is outside 1 to 9998.
    #[error("{0} is not a valid date or time")]
    InvalidTime(String),
    /// A month is outside 1 to 12.
    #[error("a month must be from 1 to 12, not {0}")]
    InvalidMonth(u8),
    /// The least coverage is outside 0 to 1.
    #[error("the least coverage must be from 0 to 1, not {0}")]
    InvalidCoverage(f64),
    /// The times are not all of one calendar.
    #[error("the times are of different calendars")]
    MixedCalendars,
    /// A block of no rows was asked for.
    #[error("a block needs at least one row")]
    EmptyBlock,
    /// There are no rows or no columns.
    #[error("the series is empty")]
    EmptySeries,
    /// No row is in the months asked for.
    #[error("no row is in the months chosen")]
    NoRowsInMonths,
    /// A column is longer or shorter than the series.
    #[error("the column at index {column} has {found} values, but the series has {expected} rows")]
    Length {
        /// The index of the column.
        column: usize,
        /// Its length.
        found: usize,
        /// The number of rows.
        expected: usize,
    },
    /// A value is infinite.
    #[error("the value at index {row} of the column at index {column} is infinite")]
    Infinite {
        /// The index of the column.
        column: usize,
        /// The index of the row.
        row: usize,
    },
}
