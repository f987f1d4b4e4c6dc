//! Tells titles, the header and a row of units from the data, in the first rows of a file.

use super::delimiter;
use super::notes;
use super::records::Records;
use super::row::Row;
use crate::error::{Cause, Error, Result};
use crate::names::{self, Role};
use crate::note::Note;
use crate::options::{Header, Options, Parting};
use crate::spelling::cell::{self, Kind, Mark};
use crate::spelling::codes::Codes;
use crate::words::excerpt;

/// Whether a first row of numbers can be a header, as station numbers are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Numeric {
    MayBeNames,
    IsData,
}

/// The first rows of a file that are neither empty nor comments.
#[derive(Debug)]
pub struct Head<'a> {
    pub rows: Vec<Row<'a>>,
    /// The usual number of cells in a row of data.
    pub width: usize,
    /// The columns that hold mostly numbers or dates.
    value_columns: Vec<usize>,
    /// The column in which the rows of data have their dates, or their years in order.
    pub key: Option<usize>,
    is_sheet: bool,
}

/// Where the table starts.
#[derive(Debug)]
pub struct Start<'a> {
    pub header: Option<Row<'a>>,
    /// The first row of data, as an index into the head.
    pub data: usize,
    pub notes: Vec<Note>,
}

impl<'a> Head<'a> {
    pub fn read(
        mut records: Records<'a>,
        is_sheet: bool,
        codes: &Codes,
        options: &Options,
    ) -> Result<Self> {
        let (mut rows, mut comments) = (Vec::new(), Vec::new());
        let mut weight = 0;
        while weight < 300 {
            records.skip_empty_lines();
            if records.at_comment() {
                if records.peek_line().contains(char::is_alphabetic) {
                    comments.drain(..comments.len().saturating_sub(1));
                    comments.push(records.clone());
                }
                records.skip_lines(1);
                continue;
            }
            let cost = records.sampling_cost();
            let Some(row) = Row::read(&mut records, codes)? else { break };
            if row.filled().next().is_some() {
                weight += cost;
                rows.push(Row { comments: std::mem::take(&mut comments), ..row });
            }
        }
        if rows.is_empty() {
            return Err(Cause::Empty { after_skipping: options.skip.is_some() }.into());
        }
        let valued: Vec<&Row> = rows.iter().filter(|row| row.has_values()).collect();
        // Lines of metadata above the header may outnumber the rows of a short table.
        let body = &valued[if valued.len() > 4 { valued.len() / 2 } else { 0 }..];
        let widths = body.iter().map(|row| row.cells.len());
        let width = if is_sheet { widths.max() } else { delimiter::commonest(widths) };
        let width = width.ok_or_else(|| no_numbers(&rows))?;
        let holds_values = |&column: &usize| {
            let values = body.iter().filter(|row| row.kind(column).is_value()).count();
            values > 0 && values >= body.iter().filter(|row| row.kind(column) == Kind::Word).count()
        };
        let mut value_columns: Vec<usize> = (0..width).filter(holds_values).collect();
        let key = (0..width).find(|&column| is_key(&valued, column));
        if let Some(key) = key
            && let Err(at) = value_columns.binary_search(&key)
        {
            value_columns.insert(at, key);
        }
        Ok(Self { rows, width, value_columns, key, is_sheet })
    }

    fn count(&self, row: &Row, test: impl Fn(Kind) -> bool) -> usize {
        self.value_columns.iter().filter(|&&column| test(row.kind(column))).count()
    }

    fn is_data(&self, row: &Row) -> bool {
        self.count(row, |kind| kind == Kind::Word) == 0 && self.count(row, Kind::is_value) > 0
    }

    /// Whether a row has a cell for each column of values; an index column may go without.
    fn spans_table(&self, row: &Row) -> bool {
        let shift = usize::from(!self.is_sheet && row.cells.len() + 1 == self.width);
        let named = |&column: &usize| column < shift || !row.text(column - shift).is_empty();
        let too_wide = !self.is_sheet && row.filled().count() > self.width;
        let is_lone = row.filled().count() == 1 && self.width > 1 && !row.text(0).is_empty();
        let skipped = usize::from(self.value_columns.len() > 1);
        !too_wide && !is_lone && self.value_columns.iter().skip(skipped).all(named)
    }

    fn is_names(&self, row: &Row) -> bool {
        !row.has_values()
            && row.kinds.contains(&Kind::Word)
            && !row.is_rule()
            && self.spans_table(row)
    }

    /// The first row of data, passing over lines such as `Altitude,120` above a fuller header.
    fn first_data(&self) -> usize {
        let data_from = |from: usize| {
            (from..self.rows.len()).find(|&at| self.is_data(&self.rows[at])).unwrap_or(from)
        };
        let mut fullest = 0;
        for (at, row) in self.rows.iter().enumerate() {
            let filled = row.filled().count();
            if self.is_names(row) && filled > fullest {
                return data_from(at).max(at + 1).min(self.rows.len());
            }
            if self.is_data(row) {
                fullest = fullest.max(filled);
            }
        }
        data_from(0)
    }

    /// Such as `Elevation,212,48` above the years.
    fn describes_columns(&self, row: &Row) -> bool {
        self.key.is_some_and(|key| notes::is_heading(row.text(key))) && row.has_values()
    }

    /// The comment just above a row that names its columns; a comment of units may come between.
    fn commented_header(&self, row: usize, codes: &Codes) -> Option<Row<'a>> {
        let comments = self.rows.get(row)?.comments.iter().rev();
        let mut fitting = comments.map_while(|comment| {
            Row::of_comment(comment.clone(), codes)
                .filter(|row| row.cells.len() == self.width && self.is_names(row))
        });
        let last = fitting.next()?;
        Some(fitting.next().filter(|_| last.is_units()).unwrap_or(last))
    }

    pub fn start(&self, codes: &Codes, options: &Options, numeric: Numeric) -> Result<Start<'a>> {
        let first_data = self.first_data();
        if options.header.is_none()
            && first_data > 0
            && !self.rows[..first_data]
                .iter()
                .any(|row| self.is_names(row) && row.cells.len() == self.width)
            && let Some(header) = self.commented_header(first_data, codes)
        {
            return Ok(Start { header: Some(header), data: first_data, notes: Vec::new() });
        }
        let mut notes = Vec::new();
        let header = match (options.header, options.skip) {
            (Some(Header::No), _) => None,
            (Some(Header::Yes), Some(_)) => Some(0),
            (None, Some(_)) if first_data > 0 => Some(0),
            (Some(Header::Yes), None) => {
                let spanning = self.rows.iter().position(|row| self.spans_table(row));
                self.names_above(first_data, &mut notes).or(spanning).or(Some(0))
            }
            (None, _) => match self.names_above(first_data, &mut notes) {
                Some(header) => Some(header),
                None => self.unusual_header(first_data, numeric, &mut notes)?,
            },
        };
        let Some(header) = header else {
            let is_title = |row: &&Row| row.filled().count() == 1 && self.width > 1;
            let titles = self.rows[..first_data].iter().take_while(is_title).count();
            let data = if options.skip.is_some() { 0 } else { titles };
            let header = self.commented_header(0, codes).filter(|_| options.header.is_none());
            if header.is_none() && options.header.is_none() && numeric == Numeric::MayBeNames {
                notes.push(Note::NoHeader { line: self.rows[data].line });
            }
            return Ok(Start { header, data, notes });
        };
        let mut data = header + 1;
        for row in self.rows.iter().take(first_data).skip(data) {
            if options.skip.is_some() && !row.is_units() && self.is_names(row) {
                notes.push(Note::UnitsRow { line: row.line });
            } else if self.describes_columns(row) {
                notes.push(Note::DescriptionRow {
                    line: row.line,
                    cell: excerpt(row.text(self.key.unwrap_or(0))),
                });
            } else if !row.is_rule() && !row.is_units() {
                break;
            }
            data += 1;
        }
        Ok(Start { header: Some(self.rows[header].clone()), data, notes })
    }

    /// The last row of words above the data that is not a row of units.
    fn names_above(&self, first_data: usize, notes: &mut Vec<Note>) -> Option<usize> {
        let mut header = (0..first_data).rfind(|&at| self.is_names(&self.rows[at]))?;
        let names_precede = |at: usize| at > 0 && self.is_names(&self.rows[at - 1]);
        let words = |at: usize| self.rows[at].kinds.iter().filter(|&&k| k == Kind::Word).count();
        // A row with fewer words than the one above may be data with a stray word in it.
        while names_precede(header)
            && (self.rows[header].is_units() || words(header) < words(header - 1))
        {
            header -= 1;
        }
        if names_precede(header) {
            let (line, above) = (self.rows[header].line, self.rows[header - 1].line);
            notes.push(Note::HeaderBelowNames { line, above });
        }
        Some(header)
    }

    /// A header with numbers or gaps in it, or of the wrong width.
    fn unusual_header(
        &self,
        first_data: usize,
        numeric: Numeric,
        notes: &mut Vec<Note>,
    ) -> Result<Option<usize>> {
        // `Station,101,102`, above rows such as `Elevation,212,48`
        let mut described =
            (0..first_data).rev().take_while(|&at| self.describes_columns(&self.rows[at]));
        let names_stations = |&at: &usize| {
            matches!(
                names::role(self.rows[at].text(self.key.unwrap_or(0))),
                Some(Role::Site | Role::Label | Role::Year | Role::Date)
            )
        };
        if let Some(at) = described.find(names_stations) {
            return Ok(Some(at));
        }
        let above = (0..first_data).rfind(|&at| !self.rows[at].is_rule());
        if let Some(at) = above.filter(|&at| self.rows[at].filled().count() > 1) {
            let row = &self.rows[at];
            let is_worded =
                self.count(row, |kind| kind == Kind::Word) > self.count(row, Kind::is_value);
            if is_worded || row.filled().next().and_then(names::role).is_some() {
                return Ok(Some(at));
            }
            // Probably a stray word in the first row, which is reported with its column.
            return Ok(None);
        }
        let (row, below) = (&self.rows[first_data], &self.rows[first_data + 1..]);
        if above.is_some() && self.could_be_decimal_commas(&self.rows[first_data..]) {
            return Err(Error::on_line(row.line, Cause::CommaMayBeDecimal));
        }
        let is_whole = |kind| kind == Kind::Number(Mark::None);
        let labels = usize::from(!row.kind(0).is_value());
        let rest = labels..row.cells.len();
        if numeric == Numeric::IsData
            || below.is_empty()
            || !rest.clone().all(|at| is_whole(row.kind(at)))
        {
            return Ok(None);
        }
        let counts_from =
            |first| rest.clone().all(|at| row.text(at).parse() == Ok(at - labels + first));
        let has_fractions = |row: &Row| {
            self.count(row, |kind| matches!(kind, Kind::Number(mark) if mark != Mark::None)) > 0
        };
        let fractions_follow =
            2 * below.iter().filter(|row| has_fractions(row)).count() > below.len();
        let has_index = row.text(0).is_empty() && below.iter().all(|row| !row.text(0).is_empty());
        if names::role(row.text(0)).is_some() || (has_index && (counts_from(0) || counts_from(1))) {
            return Ok(Some(first_data));
        }
        if rest.len() > 1 && fractions_follow && counts_from(0) {
            notes.push(Note::HeaderOfNumbers { line: row.line });
            return Ok(Some(first_data));
        }
        if rest.len() > 1 && rest.clone().all(|column| stands_apart(row, below, column)) {
            return Err(Error::on_line(row.line, Cause::NumbersMayBeNames));
        }
        Ok(None)
    }

    fn could_be_decimal_commas(&self, rows: &[Row]) -> bool {
        self.width == 2
            && self.rows[0].start.delimiter == Parting::Byte(b',')
            && rows.iter().flat_map(|row| &row.kinds).all(|&kind| kind == Kind::Number(Mark::None))
    }
}

fn is_key(rows: &[&Row], column: usize) -> bool {
    let dated = || rows.iter().filter(|row| row.is_dated(column));
    let years = || dated().map(|row| row.text(column));
    rows.iter().all(|row| !row.kind(column).is_value() || row.is_dated(column))
        && dated().count() >= 3
        && (dated().all(|row| row.kind(column) == Kind::Date)
            || years().is_sorted()
            || years().rev().is_sorted())
}

/// Whether a cell has three digits or more, and is far outside the range of those below it.
fn stands_apart(row: &Row, below: &[Row], column: usize) -> bool {
    let value = |row: &Row| cell::any_number(row.text(column));
    let values = || below.iter().filter_map(value);
    let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
    values().count() >= 3
        && value(row).is_some_and(|first| first >= 100.0 && first > high + (high - low))
}

fn no_numbers(rows: &[Row]) -> Error {
    match rows {
        [only] => Error::on_line(only.line, Cause::NoRowsBelow),
        _ => Error::new(Cause::NoNumbers {
            line: rows[1].line,
            cell: excerpt(rows[1].filled().next().unwrap_or_default()),
        }),
    }
}
