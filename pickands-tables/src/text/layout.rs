//! The shape of a table: its names, and its rows, each checked to be of the right width.

use super::decode::Document;
use super::delimiter;
use super::header::{Head, Numeric};
use super::records::{Cell, Records};
use super::row::Row;
use crate::error::{Cause, Error, Result};
use crate::limits::MAX_ROWS;
use crate::names;
use crate::note::Note;
use crate::options::{Delimiter, Options, Parting};
use crate::spelling::cell::{self, Kind};

#[derive(Debug)]
pub struct Layout<'a> {
    /// One name a column; `V3` stands in for a third column that has none.
    pub names: Vec<String>,
    /// Whether the header names each column.
    pub named: Vec<bool>,
    pub header_line: Option<usize>,
    /// About how many rows there are, known before any is parsed.
    pub most_rows: usize,
    pub is_sheet: bool,
    pub notes: Vec<Note>,
    /// A row with fewer cells than this is ragged.
    required: usize,
    data: Records<'a>,
}

impl<'a> Layout<'a> {
    pub fn find(document: &'a Document, options: &Options, numeric: Numeric) -> Result<Self> {
        let records = delimiter::start(&document.text, document.sheet_width.is_some(), options);
        let read = |records| Self::read(records, document, options, numeric);
        let mut layout = read(records.clone());
        // Names with spaces in them are whole only when cells are parted at wider gaps.
        if records.delimiter == Parting::Spaces
            && let Ok(by_gaps) = read(records.with_delimiter(Parting::Gaps))
            && by_gaps.header_line.is_some()
            && layout.as_ref().ok().is_none_or(|other| other.width() == by_gaps.width())
            && by_gaps.splits_first_rows()
        {
            layout = Ok(by_gaps);
        }
        let mut layout = layout?;
        layout.most_rows = layout.data.count_filled_lines(MAX_ROWS);
        if layout.most_rows > MAX_ROWS {
            return Err(Cause::TooManyRows.into());
        }
        Ok(layout)
    }

    fn read(
        records: Records<'a>,
        document: &Document,
        options: &Options,
        numeric: Numeric,
    ) -> Result<Self> {
        let is_sheet = document.sheet_width.is_some();
        let head = Head::read(records, is_sheet, options)?;
        let start = head.start(options, numeric)?;
        let body = &head.rows[start.data..];
        let first = body.first().ok_or(Cause::NoRows)?;
        let mut given = Vec::new();
        let mut required = head.width;
        if let Some(header) = &start.header {
            if !is_sheet && header.cells.len() + 1 == head.width && has_row_names(header, body) {
                given.push(String::new());
            }
            given.extend(header.cells.iter().copied().map(Cell::name));
            required = given.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        }
        let usual = if start.header.is_some() { given.len() } else { head.width };
        given.resize(document.sheet_width.unwrap_or(usual), String::new());
        let named = given.iter().map(|name| !name.is_empty()).collect();
        for (at, name) in given.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = format!("V{}", at + 1);
        }
        let layout = Self {
            names: given,
            named,
            header_line: start.header.map(|header| header.line),
            most_rows: 0,
            is_sheet,
            notes: [&document.notes[..], &start.notes].concat(),
            required: if is_sheet { 0 } else { required },
            data: first.start.clone(),
        };
        layout.rows().next()?;
        Ok(layout)
    }

    /// Whether the first rows have the right width, with no numbers run together.
    fn splits_first_rows(&self) -> bool {
        let mut rows = self.rows();
        (0..300).all(|_| {
            rows.next().is_ok_and(|row| {
                row.is_none_or(|(_, cells)| !cells.iter().any(delimiter::is_run_together))
            })
        })
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    pub fn delimiter(&self) -> Parting {
        self.data.delimiter
    }

    pub fn rows(&self) -> Rows<'a, '_> {
        Rows { layout: self, records: self.data.clone(), cells: Vec::new(), footer: None }
    }

    fn ragged(&self, line: usize, found: usize) -> Error {
        let (expected, header_line) = (self.required, self.header_line);
        let delimiter = Delimiter(self.delimiter());
        Error::on_line(line, Cause::Ragged { found, expected, header_line, delimiter })
    }
}

/// R's `write.table` and pandas's `to_string` give the column of row names no cell in the header.
fn has_row_names(header: &Row, body: &[Row]) -> bool {
    let first: Vec<&str> = body.iter().map(|row| row.text(0)).collect();
    let numbers: Option<Vec<u64>> = first.iter().map(|text| text.parse().ok()).collect();
    let counts = numbers.is_some_and(|numbers| {
        numbers.len() > 1 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
    });
    let is_label = |row: &Row| row.cells[0].quoted || !matches!(row.kinds[0], Kind::Number(_));
    let is_parted_by_marks = matches!(header.start.delimiter, Parting::Byte(_));
    // Under `date,rain`, the row `2020-01-01,1,5` is ragged, and has no row name.
    let first_is_named = names::role(header.text(0)).is_some() && is_parted_by_marks;
    body.iter().any(|row| !row.text(header.cells.len()).is_empty())
        && (counts || (body.iter().all(is_label) && !first_is_named))
}

/// The rows of data, without empty rows, comments and notes at the foot.
#[derive(Debug)]
pub struct Rows<'a, 'l> {
    layout: &'l Layout<'a>,
    records: Records<'a>,
    cells: Vec<Cell<'a>>,
    /// The line where notes or totals began, once it is reached.
    pub footer: Option<usize>,
}

impl<'a> Rows<'a, '_> {
    /// The line and the cells of the next row, one cell a column.
    pub fn next(&mut self) -> Result<Option<(usize, &[Cell<'a>])>> {
        let Some(line) = next_filled(&mut self.records, &mut self.cells)? else { return Ok(None) };
        if self.is_note(&self.cells) && self.only_notes_follow() {
            self.footer = Some(line);
            return Ok(None);
        }
        let (found, width) = (self.cells.len(), self.layout.width());
        if found < self.layout.required
            || self.cells.iter().skip(width).any(|cell| !cell.text.is_empty())
        {
            return Err(self.layout.ragged(line, found));
        }
        self.cells.resize(width, Cell::default());
        Ok(Some((line, &self.cells)))
    }

    /// A total, or words alone in the first cell.
    fn is_note(&self, cells: &[Cell]) -> bool {
        const TOTALS: [&str; 7] = ["total", "totals", "sum", "mean", "average", "max", "min"];
        let mut filled = cells.iter().map(|cell| cell.text).filter(|text| !text.is_empty());
        let Some(first) = filled.next() else { return false };
        if first.starts_with(|c: char| c.is_ascii_digit() || c == '-') || self.layout.width() < 2 {
            return false;
        }
        let is_alone = filled.next().is_none() && (cells.len() == 1 || first.contains(' '));
        let word = first.trim_end_matches(':');
        (is_alone && cell::kind(first) == Kind::Word)
            || (first.ends_with(':') && !cells.iter().any(|cell| cell::kind(cell.text).is_value()))
            || TOTALS.iter().any(|total| total.eq_ignore_ascii_case(word))
    }

    fn only_notes_follow(&self) -> bool {
        let (mut records, mut cells) = (self.records.clone(), Vec::new());
        for _ in 0..20 {
            match next_filled(&mut records, &mut cells) {
                Ok(None) => return true,
                Ok(Some(_)) if self.is_note(&cells) => {}
                _ => break,
            }
        }
        false
    }
}

fn next_filled<'a>(records: &mut Records<'a>, cells: &mut Vec<Cell<'a>>) -> Result<Option<usize>> {
    loop {
        records.skip_empty_lines();
        if records.at_comment() {
            records.skip_lines(1);
            continue;
        }
        let line = records.next(cells)?;
        if line.is_none() || cells.iter().any(|cell| !cell.text.is_empty()) {
            return Ok(line);
        }
    }
}
