//! Tells a raw series from a table of maxima, by the step between its first dates.

use jiff::SignedDuration;

use super::{DateColumns, Layout, Survey, order};

const ROWS_READ: usize = 400;
const FEWEST_ROWS: usize = 10;

/// Whether the table has dates, and most of its first rows are at most a day apart.
pub fn is_daily(layout: &Layout, survey: &Survey) -> bool {
    let Ok(columns) = DateColumns::find(layout, survey, None, &mut Vec::new()) else {
        return false;
    };
    let (mut rows, mut written) = (layout.rows(), Vec::new());
    while written.len() < ROWS_READ
        && let Ok(Some((_, cells))) = rows.next()
        && let Ok(date) = columns.read(cells)
    {
        written.push(date);
    }
    let times = order::settle(&written, None).unwrap_or_default();
    let steps = times.windows(2).map(|pair| pair[1].duration_since(pair[0]).abs());
    let short = steps.filter(|&step| step <= SignedDuration::from_hours(24)).count();
    times.len() >= FEWEST_ROWS && 2 * short > times.len()
}
