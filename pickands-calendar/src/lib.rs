//! The calendars of observations and of climate models.
//!
//! A [`Moment`] is a date and a time as they are written. A [`Calendar`] says which moments exist,
//! and how far apart they are.
//!
//! ```
//! use pickands_calendar::{Calendar, Moment};
//!
//! let day = Moment::date(1970, 2, 30).unwrap();
//! assert!(!Calendar::Gregorian.has(day));
//! assert_eq!(Calendar::Day360.day_number(day), 59);
//! ```

mod calendar;
mod moment;

pub use calendar::{Calendar, UnknownCalendar};
pub use moment::{Moment, SECONDS_PER_DAY};
