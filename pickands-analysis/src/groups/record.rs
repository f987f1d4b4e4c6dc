//! The options that say what to do with a record before it is fitted.

use pickands::series::{Gaps, Series, SeriesOptions, Times};
use pickands::{Refusal, limits};
use pickands_tables::{Table, month_number};

use crate::error::{Error, Result};
use crate::error_context::Step;
use crate::options::rules::{choice, parsed, read_from_str, switch, whole};
use crate::options::{Kind, Rule, Value, options};

const HEADING: &str = "The record";

options! {
    /// Windows, gaps, trends, lower tails and months.
    pub struct RecordOptions under HEADING {
        /// Join peaks that are close in time: each row becomes the maxima of K rows from it on
        window: usize = 1 => whole(1..=limits::MAX_ROWS).called("K"),
        /// Drop a row that lacks a value, or impute it from the other columns
        gaps: Gaps = Gaps::Drop => choice([("drop", Gaps::Drop), ("impute", Gaps::Impute)]),
        /// Take each column's straight-line trend out; levels are then those of the last date
        detrend: bool => switch(),
        /// Columns whose small values are the extreme ones, as in droughts, frosts and losses; or all
        lower: Vec<String> => lower_columns(),
        /// Use only these months, such as 9,10,11; a year then holds only their rows
        months: Vec<u8> => month().list().called("M,..."),
    }
}

impl RecordOptions {
    /// The table's columns in order of time, with these options applied. They may be for `pairwise` fits.
    pub(crate) fn apply(
        &self,
        table: &Table,
        rows_per_year: Option<f64>,
        pairwise: bool,
    ) -> Result<Series> {
        let mut options = SeriesOptions::default();
        (options.months, options.pairwise) = (self.months.clone(), pairwise);
        options.columns = Some(table.names.clone());
        let lower = find_lower(&self.lower, &table.names)?;
        options.lower = lower.into_iter().map(|column| table.names[column].clone()).collect();
        (options.window, options.gaps, options.detrend) = (self.window, self.gaps, self.detrend);
        options.rows_per_year = rows_per_year;
        let times = table
            .dates
            .as_ref()
            .map(|dates| Times::new(dates.seconds(), dates.years(), dates.days_per_year()));
        Series::new(table.columns.clone(), times.transpose()?.as_ref(), &options).map_err(|error| {
            match error {
                pickands::Error::Refused(Refusal::Window { .. }) => {
                    Error::remedied(error, "give a shorter `window`")
                }
                pickands::Error::Refused(Refusal::TooFewToImpute { .. }) => {
                    Error::remedied(error, "leave it out with `columns`")
                }
                pickands::Error::Refused(Refusal::NoOverlap { .. }) => {
                    Error::remedied(error, "leave one out with `columns`")
                }
                pickands::Error::Refused(Refusal::NoDates { .. }) => {
                    Error::remedied(error, "`months` needs a column of dates; name it with `date`")
                }
                pickands::Error::Refused(Refusal::EmptyMonths { .. }) => {
                    Error::remedied(error, "give some of those in `months`")
                }
                _ => Step::on(table).explain(error),
            }
        })
    }
}

pub fn month() -> Rule<u8> {
    let parse = |text: &str| text.trim().parse().ok().or_else(|| month_number(text.trim()));
    parsed(Kind::Text, "a month from 1 to 12, or its name", parse, u8::to_string)
        .such_that(|month| (1..=12).contains(month))
}

const ALL: &str = "all";

/// Names, or `all`, for which a front end may give true.
pub fn lower_columns() -> Rule<String> {
    let read = |value: &Value| match value {
        Value::Bool(is_on) => Ok(if *is_on { ALL } else { "" }.into()),
        _ => read_from_str(value),
    };
    Rule::new(Kind::Text, "text", read, String::clone).list().called("A,B")
}

/// The columns that `lower` names. `all` is every one, unless a column has that name.
pub fn find_lower(wanted: &[String], columns: &[String]) -> Result<Vec<usize>> {
    match (find_columns("lower", wanted, columns), wanted) {
        (Err(_), [only]) if only.eq_ignore_ascii_case(ALL) => Ok((0..columns.len()).collect()),
        (Err(_), [only]) if only.is_empty() => Ok(Vec::new()),
        (found, _) => found,
    }
}

/// The columns that an option names: exactly so, or else in another letter case.
pub fn find_columns(
    option: &'static str,
    wanted: &[String],
    columns: &[String],
) -> Result<Vec<usize>> {
    let find = |name: &String| {
        let folded = name.trim().to_lowercase();
        let mut alike = (0..columns.len()).filter(|&at| columns[at].to_lowercase() == folded);
        let found = columns.iter().position(|column| column == name);
        found.or(alike.next().filter(|_| alike.next().is_none())).ok_or_else(|| {
            Error::NoSuchColumn { option, name: name.clone(), columns: columns.to_vec() }
        })
    };
    let mut found = wanted.iter().map(find).collect::<Result<Vec<usize>>>()?;
    found.sort_unstable();
    found.dedup();
    Ok(found)
}
