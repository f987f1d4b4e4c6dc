//! Settles day-first against month-first from a whole column, and never guesses.

use pickands_calendar::{Calendar, Moment};

use crate::error::Cause;
use crate::options::DateOrder;
use crate::spelling::date::Written;

/// Makes the cause from the text of the date.
pub type Fault = fn(String) -> Cause;

/// The dates under the one order that fits them all; or else a row, and what is wrong with it.
pub fn settle(
    written: &[Written],
    asked: Option<DateOrder>,
    calendar: Calendar,
) -> Result<Vec<Moment>, (usize, Fault)> {
    let mut orders =
        asked.map_or(vec![DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd], |order| vec![order]);
    for (row, date) in written.iter().enumerate() {
        orders.retain(|&order| date.under(order, calendar).is_some());
        if orders.is_empty() {
            let exists = [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd]
                .iter()
                .any(|&order| date.under(order, calendar).is_some());
            let cause: Fault = match (exists, asked) {
                (false, _) => |cell| Cause::NoSuchDay { cell },
                (true, Some(_)) => |cell| Cause::AgainstDateOrder { cell },
                (true, None) => |cell| Cause::MixedDateOrder { cell },
            };
            return Err((row, cause));
        }
    }
    let under = |order| written.iter().filter_map(move |date| date.under(order, calendar));
    let years = |order| {
        let years = || under(order).map(|date| date.year());
        years().max().unwrap_or(0) - years().min().unwrap_or(0)
    };
    // Most of 25/12/03, 26/12/03 and so on also read year first, but as days years apart.
    if written.iter().any(|date| date.has_short_year)
        && orders.len() > 1
        && years(DateOrder::Ymd) > years(orders[0])
    {
        orders.retain(|&order| order != DateOrder::Ymd);
    }
    for &other in &orders[1..] {
        if let Some(row) = under(orders[0]).zip(under(other)).position(|(one, other)| one != other)
        {
            let cause: Fault = match other {
                DateOrder::Ymd => |cell| Cause::YearFirstOrLast { cell },
                _ => |cell| Cause::DayOrMonthFirst { cell },
            };
            return Err((row, cause));
        }
    }
    Ok(under(orders[0]).collect())
}
