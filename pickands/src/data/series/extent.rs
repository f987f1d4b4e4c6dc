//! The time that the rows of a series cover.

use super::times::Times;
use crate::Diagnostic;
use crate::data::schedule::Rate;
use crate::runtime::parallel;

/// What the dates of the rows that are used say of their years.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extent {
    /// The years that those rows cover. A season counts as its year, and a hole does not count.
    pub years: f64,
    /// The years from the first to the last of them, less long outages. It takes nothing from their
    /// schedule, and so can show that one was misread.
    pub years_spanned: f64,
    /// Whether they are a list of events, which follows no schedule.
    pub is_list: bool,
    /// The doubts that an answer in years should name.
    pub diagnostics: Vec<Diagnostic>,
}

fn rate(times: &Times, rows: &[usize], months: &[u8]) -> Option<Rate> {
    Some(times.select(rows).schedule()?.rate(months))
}

/// The rate of the `used` rows of some columns that were cut down to `months`.
pub(super) fn rate_of_rows(
    (columns, times): (&[Vec<f64>], &Times),
    used: &[usize],
    months: &[u8],
) -> Option<Rate> {
    let own = rate(times, used, months)?;
    let present =
        |column: &[f64]| Vec::from_iter((0..column.len()).filter(|&at| !column[at].is_nan()));
    let count = |column: &&Vec<f64>| column.iter().filter(|value| !value.is_nan()).count();
    if !(own.is_list || own.other_reading.is_some())
        || columns.iter().all(|one| count(&one) <= used.len())
    {
        return Some(own);
    }
    // Scattered gaps in many columns leave complete rows that look like a list, though no column is one.
    let rates = parallel::map(columns.len(), |at| rate(times, &present(&columns[at]), months));
    let least =
        rates.into_iter().flatten().min_by(|a, b| a.rows_per_year.total_cmp(&b.rows_per_year));
    Some(least.map_or(own.clone(), |least| Rate { years_spanned: own.years_spanned, ..least }))
}

impl Extent {
    /// Of so many `rows`. There is no doubt of a rate that the user gave.
    pub(super) fn new(rate: &Rate, rows: usize, is_given: bool) -> Self {
        let (used, is_list) = (rate.rows_per_year, rate.is_list);
        let changes =
            rate.changes.map(|(least, most)| Diagnostic::RateChanges { used, least, most });
        let other = rate.other_reading.map(|other| Diagnostic::UncertainRate { used, other });
        let months = rate.uneven_months.clone();
        let uneven = (!months.is_empty()).then_some(Diagnostic::UnevenMonths { months });
        let doubts = changes.or(other).filter(|_| !is_given);
        Self {
            years: rows as f64 / used,
            years_spanned: rate.years_spanned,
            is_list,
            diagnostics: doubts.into_iter().chain(uneven).collect(),
        }
    }
}
