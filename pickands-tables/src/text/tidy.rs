//! Writes cells out again as a plain table, each row on the line where the file has it.

use std::collections::HashMap;

use super::convention::Convention;
use super::decode::Document;
use super::records::{Cell, Records};
use crate::error::{Cause, Error, Oversize, Result};
use crate::limits::{MAX_BYTES, MAX_COLUMNS};
use crate::options::{Delimiter, Parting};

/// The first of the opening records that passes a test under some delimiter, and what follows it.
pub fn find_record<'a>(
    text: &'a str,
    lines: usize,
    test: impl Fn(&[Cell]) -> bool,
) -> Option<(Records<'a>, Records<'a>)> {
    let marks = [b'\t', b',', b';', b'|'].map(Parting::Byte);
    marks.into_iter().chain([Parting::Spaces]).find_map(|delimiter| {
        let (mut records, mut cells) = (Records::new(text, delimiter), Vec::new());
        let mut left = lines;
        while left > 0 && records.sampling_cost() < Records::GRID_LINE {
            let (start, is_comment) = (records.clone(), records.at_comment());
            records.next(&mut cells).ok()??;
            if test(trimmed(&cells)) {
                return Some((start, records));
            }
            left = left.saturating_sub(if is_comment { 0 } else { start.sampling_cost() });
        }
        None
    })
}

/// Without the empty cells that a spreadsheet adds at the end.
pub fn trimmed<'c, 'a>(cells: &'c [Cell<'a>]) -> &'c [Cell<'a>] {
    &cells[..cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)]
}

/// A table under construction, whose parts may each have a header of their own.
#[derive(Debug)]
pub struct Tidy {
    names: Vec<String>,
    positions: HashMap<String, usize>,
    /// For each column so far, its place in the rows of the current part.
    sources: Vec<Option<usize>>,
    part_width: usize,
    first_header_line: usize,
    header_line: usize,
    delimiter: Parting,
    line: usize,
    body: String,
}

impl Tidy {
    pub fn new(delimiter: Parting) -> Self {
        Self {
            names: Vec::new(),
            positions: HashMap::new(),
            sources: Vec::new(),
            part_width: 0,
            first_header_line: 0,
            header_line: 0,
            delimiter,
            line: 0,
            body: String::new(),
        }
    }

    /// Starts a part. Its columns continue those of the same names above.
    pub fn header<S: AsRef<str>>(&mut self, line: usize, names: &[S]) -> Result<()> {
        if self.names.is_empty() {
            (self.first_header_line, self.line) = (line, line);
        }
        self.sources.fill(None);
        for (source, name) in names.iter().map(S::as_ref).enumerate() {
            let at = *self.positions.entry(name.into()).or_insert(self.names.len());
            if at == self.names.len() {
                self.names.push(name.into());
                self.sources.push(None);
            }
            if let Some(earlier) = self.sources[at].replace(source) {
                let cause =
                    Cause::RepeatedName { name: name.into(), positions: [earlier + 1, source + 1] };
                return Err(Error::on_line(line, cause));
            }
        }
        (self.part_width, self.header_line) = (names.len(), line);
        if self.names.len() > MAX_COLUMNS {
            return Err(Error::on_line(line, Cause::TooManyColumns));
        }
        Ok(())
    }

    /// Adds a row, which must have at least `required` cells.
    pub fn row(&mut self, line: usize, cells: &[Cell], required: usize) -> Result<()> {
        if cells.len() < required || trimmed(cells).len() > self.part_width {
            let (found, expected) = (cells.len(), self.part_width);
            let (header_line, delimiter) = (Some(self.header_line), Delimiter(self.delimiter));
            return Err(Error::on_line(
                line,
                Cause::Ragged { found, expected, header_line, delimiter },
            ));
        }
        self.body.extend(std::iter::repeat_n('\n', line.saturating_sub(self.line).max(1)));
        self.line = line;
        for source in &self.sources {
            match source.and_then(|source| cells.get(source)) {
                Some(cell) if cell.quoted => self.body.extend(["\"", cell.text, "\""]),
                Some(cell) if cell.text.contains(['\t', '"']) => quote(cell.text, &mut self.body),
                Some(cell) => self.body.push_str(cell.text),
                None => {}
            }
            self.body.push('\t');
        }
        if self.body.len() > MAX_BYTES {
            return Err(Cause::TooLarge(Oversize::DecodedText).into());
        }
        Ok(())
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The table, in place of the document that it was made from.
    pub fn finish(mut self, original: &Document, convention: Convention) -> Document<'static> {
        let mut head = "\n".repeat(self.first_header_line.saturating_sub(1));
        for name in &self.names {
            quote(name, &mut head);
            head.push('\t');
        }
        self.body.insert_str(0, &head);
        Document {
            text: self.body.into(),
            sheet_width: original.sheet_width.map(|_| self.names.len()),
            notes: original.notes.clone(),
            convention: Convention { is_tidy: true, ..convention },
        }
    }
}

/// Appends text as one cell on one line.
pub fn quote(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' => out.push_str("\"\""),
            '\n' | '\r' => out.push(' '),
            _ => out.push(c),
        }
    }
    out.push('"');
}
