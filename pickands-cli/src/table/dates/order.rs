//! Settles day-first against month-first from a whole column, and never guesses.

use jiff::civil::DateTime;

use super::spelling::{Order, Written};

/// The dates under the one order that fits them all; or else a row, and what is wrong with it.
pub fn settle(
    written: &[Written],
    asked: Option<Order>,
) -> Result<Vec<DateTime>, (usize, &'static str)> {
    let mut orders = asked.map_or(vec![Order::Dmy, Order::Mdy, Order::Ymd], |order| vec![order]);
    for (row, date) in written.iter().enumerate() {
        orders.retain(|&order| date.under(order).is_some());
        if orders.is_empty() {
            let exists = [Order::Dmy, Order::Mdy, Order::Ymd]
                .iter()
                .any(|&order| date.under(order).is_some());
            let cause = match (exists, asked) {
                (false, _) => "is not a day of the calendar",
                (true, Some(_)) => "does not fit the --date-order given",
                (true, None) => "has its day and month in another order than the dates above it",
            };
            return Err((row, cause));
        }
    }
    let under = |order| written.iter().filter_map(move |date| date.under(order));
    let years = |order| {
        let years = || under(order).map(|date| date.year());
        years().max().unwrap_or(0) - years().min().unwrap_or(0)
    };
    // Most of 25/12/03, 26/12/03 and so on also read year first, but as days years apart.
    if written.iter().any(|date| date.has_short_year)
        && orders.len() > 1
        && years(Order::Ymd) > years(orders[0])
    {
        orders.retain(|&order| order != Order::Ymd);
    }
    for &other in &orders[1..] {
        if let Some(row) = under(orders[0]).zip(under(other)).position(|(one, other)| one != other)
        {
            let cause = match other {
                Order::Ymd => "may have its year first or last; give --date-order dmy, mdy or ymd",
                _ => {
                    "may be day-first or month-first, and no date settles it; give --date-order dmy or --date-order mdy"
                }
            };
            return Err((row, cause));
        }
    }
    Ok(under(orders[0]).collect())
}
