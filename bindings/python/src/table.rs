//! Tables from arrays, and back.

use std::any::Any;
use std::mem;

use pickands_analysis::commands::table::TableAnswer;
use pickands_analysis::pickands::limits;
use pickands_analysis::tables::{self, Calendar, Dates, Delimiter, Header, Options, Reason, Table};
use pickands_analysis::{Answer, Value};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::refusal;
use crate::given::Given;
use crate::keywords::Keywords;
use crate::numbers;

/// The values column by column; each row's seconds since 1970, as `i64`; and the month in which
/// the year of annual peaks starts.
pub type Arrays = (Vec<u8>, Option<Vec<u8>>, Option<u8>);

/// Refuses a table that is too large, before it is copied or computed.
#[pyfunction]
pub fn check_size(rows: usize, columns: usize) -> PyResult<()> {
    limits::check("rows", Some(rows), limits::MAX_ROWS, "give a part of it")
        .and(limits::check(
            "cells",
            rows.checked_mul(columns),
            limits::MAX_CELLS,
            "give a part of it",
        ))
        .map(drop)
        .map_err(|error| refusal("table", error))
}

/// A table of [`Arrays`].
#[pyfunction]
#[pyo3(signature = (names, columns, seconds, calendar, peak_year_start))]
pub fn make_table(
    py: Python<'_>,
    names: Vec<String>,
    columns: Vec<PyBackedBytes>,
    seconds: Option<&[u8]>,
    calendar: &str,
    peak_year_start: Option<u8>,
) -> PyResult<Given> {
    py.detach(|| {
        let dates = seconds.map(|seconds| dates(seconds, calendar)).transpose()?;
        let columns = columns.iter().map(|column| numbers::from_bytes(column)).collect();
        let mut table = Table::new(names, columns, dates).map_err(of_table)?;
        table.peak_year_start = peak_year_start;
        Ok(Given(Value::object(table)))
    })
}

fn of_table(error: tables::Error) -> PyErr {
    refusal("table", error.message(&Keywords))
}

fn dates(seconds: &[u8], calendar: &str) -> PyResult<Dates> {
    let calendar: Calendar = calendar
        .parse()
        .map_err(|error| refusal("table", format_args!("its calendar is {calendar}; {error}")))?;
    let moment = |(row, &bytes): (usize, &[u8; 8])| {
        calendar.moment(i64::from_ne_bytes(bytes)).ok_or_else(|| {
            refusal("table", format_args!("the date of row {} is missing or out of range", row + 1))
        })
    };
    let moments = seconds.as_chunks().0.iter().enumerate().map(moment).collect::<PyResult<_>>()?;
    Dates::new(calendar, moments).map_err(of_table)
}

/// What the reader makes of a few rows of CSV: how many columns hold measurements or nothing, and
/// whether it finds dates. `None` if it refuses them.
#[pyfunction]
pub fn survey(csv: &[u8]) -> Option<(usize, bool)> {
    let mut options = Options::default();
    options.header = "yes".parse::<Header>().ok();
    options.delimiter = "comma".parse::<Delimiter>().ok();
    options.skip = Some(0);
    let table = tables::parse(csv, &options).ok()?;
    let empty = table.left_out.iter().filter(|column| column.reason == Reason::Empty).count();
    Some((table.names.len() + empty, table.dates.is_some() || table.undated.is_some()))
}

/// The rows of a table that was read, in the order of their dates.
pub fn arrays(TableAnswer { table, order, .. }: &TableAnswer) -> Arrays {
    let sorted = table.columns.iter().flat_map(|column| order.iter().map(|&row| column[row]));
    let seconds = table.dates.as_ref().map(|dates| {
        order
            .iter()
            .flat_map(|&row| dates.calendar.seconds(dates.moments[row]).to_ne_bytes())
            .collect()
    });
    (numbers::to_bytes(&sorted.collect::<Vec<_>>()), seconds, table.peak_year_start)
}

/// If the answer is a table, its JSON without the rows, of which there may be millions.
pub fn outline(answer: &mut dyn Answer) -> Option<String> {
    let answer: &mut TableAnswer = (answer as &mut dyn Any).downcast_mut()?;
    let (order, mut json) = (mem::take(&mut answer.order), Vec::new());
    let written = answer.write_json(&mut json, &Keywords);
    answer.order = order;
    written.ok().and(String::from_utf8(json).ok())
}
