//! Named columns of numbers.

use std::collections::HashSet;

use crate::dates::Dates;
use crate::error::{Cause, Error, Result};
use crate::left_out::LeftOut;
use crate::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};
use crate::names;
use crate::note::Note;
use crate::source::Source;
use crate::station::Station;
use crate::suspects;
use crate::words::list;

/// The numeric columns of a file.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// What messages call the file. Empty for a table parsed from bytes.
    pub file: String,
    /// One distinct name a column, free of control characters.
    pub names: Vec<String>,
    /// Columns of equal length. A missing value is NaN, and no value is infinite.
    pub columns: Vec<Vec<f64>>,
    /// The line (or sheet row) of each row, counted from 1; see `has_lines`.
    pub lines: Vec<usize>,
    /// Whether each row is one line of a file. If not, `lines` only numbers the rows.
    pub has_lines: bool,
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
    /// Each value is the peak of a year that starts in this month.
    pub peak_year_start: Option<u8>,
    /// Where each column was measured, if the files say so of all, and not all are at one place.
    pub stations: Option<Vec<Station>>,
    /// How each file was read.
    pub sources: Vec<Source>,
}

impl Table {
    /// A table from memory. NaN is a missing value, and a column without a name is called `V1`,
    /// `V2` and so on by its place.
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
        let notes = suspects::notes(&names, &columns);
        let stations = Station::of_all(&names, |_| None);
        Ok(Self { names, columns, lines: (1..=rows).collect(), notes, stations, ..Self::default() }
            .dated(dates))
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
            self.stations =
                self.stations.map(|all| chosen.iter().map(|&at| all[at].clone()).collect());
            self.notes.retain(|note| {
                let about = note.columns();
                about.is_empty() || about.iter().any(|name| self.names.contains(name))
            });
            self.left_out.clear();
        }
        Ok(self)
    }

    pub(crate) fn of(names: Vec<String>, columns: Vec<Vec<f64>>, lines: Vec<usize>) -> Self {
        Self { names, columns, lines, has_lines: true, ..Self::default() }
    }

    /// A row for each date, and no columns yet.
    pub(crate) fn spread(dates: Dates) -> Self {
        Self { lines: (1..=dates.moments.len()).collect(), ..Self::default() }.dated(Some(dates))
    }

    /// Where a row is, for a message: `line 4`, or else its date or number.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn place(&self, row: usize) -> String {
        match &self.dates {
            _ if self.has_lines => format!("line {}", self.lines[row]),
            Some(dates) => format!("date {}", dates.label(row)),
            None => format!("row {}", self.lines[row]),
        }
    }

    pub(crate) fn dated(self, dates: Option<Dates>) -> Self {
        Self { is_daily: dates.as_ref().is_some_and(Dates::are_daily), dates, ..self }
    }

    /// Whether `undated` is a doubt that an option would settle, and not a fault in a cell.
    pub fn has_doubtful_dates(&self) -> bool {
        use Cause::*;
        self.undated.as_ref().is_some_and(|error| {
            matches!(
                *error.cause,
                NoSuchDay { .. }
                    | YearFirstOrLast { .. }
                    | DayOrMonthFirst { .. }
                    | AgainstDateOrder { .. }
            )
        })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    /// The file's name without its folder, for a title.
    pub fn short_name(&self) -> &str {
        names::file_name(&self.file)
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

/// As [`check_size`], for columns that are made by spreading or joining.
pub fn check_series(rows: usize, series: usize) -> Result<()> {
    if series > MAX_COLUMNS {
        return Err(Cause::TooManySeries.into());
    }
    check_size(rows, series)
}
