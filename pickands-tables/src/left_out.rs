//! Columns that are not measurements.

use std::fmt;

/// Why a column is not taken by default.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum Reason {
    Dates,
    Times,
    Years,
    Calendar,
    RowNumbers,
    Labels,
    Empty,
    Flags,
    Coordinates,
    Counter,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Dates => "dates",
            Self::Times => "times",
            Self::Years => "years",
            Self::Calendar => "part of a date",
            Self::RowNumbers => "row numbers",
            Self::Labels => "labels",
            Self::Empty => "no values",
            Self::Flags => "quality flags",
            Self::Coordinates => "coordinates",
            Self::Counter => "a counter",
        })
    }
}

/// A column that was not taken.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// Its name.
    pub name: String,
    /// Why.
    pub reason: Reason,
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.name, self.reason)
    }
}
