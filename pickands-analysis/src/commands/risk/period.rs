//! A return period as a user gives it.

use std::fmt;

use pickands::Refusal;
use pickands::series::Clock;

use crate::error::{Error, Result};
use crate::options::rules::{fraction, parsed};
use crate::options::{Kind, Rule};

/// How rare a level is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Period {
    /// It is passed in one row, or window, of so many.
    Rows(f64),
    /// It is passed in one row, or window, in so many years.
    Years(f64),
}

impl Period {
    pub(super) fn rule() -> Rule<Self> {
        let parse = |text: &str| {
            let text = text.trim().to_lowercase();
            match ["years", "year", "yr", "y"].iter().find_map(|unit| text.strip_suffix(unit)) {
                Some(years) => fraction(years).map(Self::Years),
                None => fraction(&text).map(Self::Rows),
            }
        };
        let expected = "a number of blocks above 1, such as 100, or of years, such as 10y";
        parsed(Kind::Text, expected, parse, Self::to_string).such_that(|period| match *period {
            Self::Rows(rows) => rows > 1.0 && rows.is_finite(),
            Self::Years(years) => years > 0.0 && years.is_finite(),
        })
    }

    pub(super) fn in_rows(self, clock: Clock) -> Result<f64> {
        let years = match self {
            Self::Rows(rows) => return Ok(rows),
            Self::Years(years) => years,
        };
        clock.return_period(years).map_err(|refusal| match refusal {
            Refusal::ShortPeriod { years, rows, .. } => Error::ShortPeriod { years, rows },
            _ => Error::conflict(
                "return_period",
                "a `return_period` in years needs dates that can be read, and there are none; give \
                 `rows_per_year`, or the period in rows",
            ),
        })
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rows(rows) => write!(f, "{rows}"),
            Self::Years(years) => write!(f, "{years}y"),
        }
    }
}
