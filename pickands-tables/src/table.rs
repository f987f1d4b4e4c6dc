//! Named columns of numbers.

use std::collections::HashSet;

use crate::dates::Dates;
use crate::error::{Cause, Error, Result};
use crate::left_out::LeftOut;
use crate::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};
use crate::names;
use crate::note::Note;
use crate::words::list;

/// The numeric columns of a file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// What messages call the file. Empty for a table parsed from bytes.
    pub file: String,
    /// One distinct name a column, free of control characters.
    pub names: Vec<String>,
    /// Columns of equal length. A missing value is NaN, and no value is infinite.
    pub columns: Vec<Vec<f64>>,
    /// The line (or sheet row) of each row, counted from 1.
    pub lines: Vec<usize>,
    /// Columns that were not taken by default, and why. Empty when columns were asked for by name.
    pub left_out: Vec<LeftOut>,
    /// Whether its rows are dated, and a day or less apart.
    pub is_daily: bool,
    /// What the user should check.
    pub notes: Vec<Note>,
    /// When each row was taken, if the rows have dates, years or the labels of blocks.
    pub dates: Option<Dates>,
    /// Why there are no `dates`, if a column seems to hold some.
    pub undated: Option<Error>,
}

impl Table {
    /// A table from memory. NaN is a missing value, and a column without a name is called `V1`, `V2`
    /// and so on by its place.
    ///
    /// # Errors
    /// If it is empty or over a limit, lengths differ, a name is repeated, or a value is infinite.
    pub fn new(names: Vec<String>, columns: Vec<Vec<f64>>, dates: Option<Dates>) -> Result<Self> {
        if names.len() != columns.len() {
            return Err(Cause::NameCount { names: names.len(), columns: columns.len() }.into());
        }
        let rows = columns.first().map_or(0, Vec::len);
        if rows == 0 {
            return Err(Cause::Empty { after_skipping: false }.into());
        }
        check_size(rows, columns.len())?;
        let name = |(at, name): (usize, &String)| match names::clean(name.trim(), false) {
            name if name.is_empty() => format!("V{}", at + 1),
            name => name,
        };
        let names: Vec<String> = names.iter().enumerate().map(name).collect();
        let mut seen = HashSet::new();
        for (name, column) in names.iter().zip(&columns) {
            let in_column = |cause| Err(Error { column: Some(name.clone()), ..Error::new(cause) });
            if !seen.insert(name) {
                return Err(Cause::SameName { name: name.clone() }.into());
            }
            if column.len() != rows {
                return in_column(Cause::ColumnLength { found: column.len(), expected: rows });
            }
            if let Some(row) = column.iter().position(|value| value.is_infinite()) {
                return in_column(Cause::InfiniteValue { row: row + 1 });
            }
        }
        if let Some(dates) = dates.as_ref().filter(|dates| dates.moments.len() != rows) {
            return Err(Cause::DateCount { dates: dates.moments.len(), rows }.into());
        }
        Ok(Self::of(names, columns, (1..=rows).collect()).dated(dates))
    }

    /// Only the columns listed, as in [`Options::columns`](crate::Options::columns); all of them if
    /// none is.
    ///
    /// # Errors
    /// If a name is unknown or given twice.
    pub fn select(mut self, lists: &[String]) -> Result<Self> {
        if !lists.is_empty() {
            let chosen = names::find_all(&self.names, lists)?;
            self.names = chosen.iter().map(|&at| self.names[at].clone()).collect();
            self.columns = chosen.iter().map(|&at| std::mem::take(&mut self.columns[at])).collect();
            self.left_out.clear();
        }
        Ok(self)
    }

    pub(crate) fn of(names: Vec<String>, columns: Vec<Vec<f64>>, lines: Vec<usize>) -> Self {
        Self {
            file: String::new(),
            names,
            columns,
            lines,
            left_out: Vec::new(),
            is_daily: false,
            notes: Vec::new(),
            dates: None,
            undated: None,
        }
    }

    pub(crate) fn dated(self, dates: Option<Dates>) -> Self {
        Self { is_daily: dates.as_ref().is_some_and(Dates::are_daily), dates, ..self }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    /// The file's name without its folder, for a title.
    pub fn short_name(&self) -> &str {
        self.file.rsplit(std::path::is_separator).next().unwrap_or_default()
    }

    /// The names of these columns.
    pub fn names_of(&self, columns: &[usize]) -> Vec<&str> {
        columns.iter().map(|&column| self.names[column].as_str()).collect()
    }

    /// The names of the columns that were left out.
    pub fn left_out_names(&self) -> Vec<String> {
        self.left_out.iter().map(|column| column.name.clone()).collect()
    }

    /// Such as `year (years), site (labels)`, unless nothing was left out.
    pub fn left_out_summary(&self) -> Option<String> {
        (!self.left_out.is_empty()).then(|| list(&self.left_out))
    }
}

pub fn check_cells(rows: usize, columns: usize) -> Result<()> {
    if rows.saturating_mul(columns) > MAX_CELLS {
        return Err(Cause::TooManyCells { rows, columns }.into());
    }
    Ok(())
}

/// Checks a size against every limit, before a table of that size is made.
pub fn check_size(rows: usize, columns: usize) -> Result<()> {
    if rows > MAX_ROWS {
        return Err(Cause::TooManyRows.into());
    }
    if columns > MAX_COLUMNS {
        return Err(Cause::TooManyColumns.into());
    }
    check_cells(rows, columns)
}
