//! The shape of a table: its names, and its rows, each checked to be of the right width.

use std::cell::OnceCell;

use super::convention::Convention;
use super::decode::Document;
use super::delimiter;
use super::header::{Head, Numeric};
use super::notes::Notes;
use super::preamble::Preamble;
use super::records::{Cell, Records};
use super::row::Row;
use crate::error::{Cause, Error, Result};
use crate::limits::MAX_ROWS;
use crate::names::{self, Role};
use crate::note::Note;
use crate::options::{Delimiter, Options, Parting};
use crate::spelling::cell::{self, Kind};
use crate::spelling::codes::Codes;
use crate::station::Place;

const LIKELY_PREAMBLE: usize = 100;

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
    /// What each column's name says that it holds.
    pub roles: Vec<Option<Role>>,
    pub codes: Codes,
    pub convention: &'a Convention,
    pub preamble: Preamble<'a>,
    /// The rows above the data, which may give each column's place.
    above: Vec<Row<'a>>,
    header: Vec<Cell<'a>>,
    /// `None` where every row is data.
    notes_among_rows: Option<Notes>,
    /// Set once a pass has met nothing but data, which spares later passes the search for notes.
    is_all_data: OnceCell<()>,
    /// A row with fewer cells than this is ragged.
    required: usize,
    data: Records<'a>,
}

impl<'a> Layout<'a> {
    pub fn find(document: &'a Document, options: &Options, numeric: Numeric) -> Result<Self> {
        let mut codes = Codes::new(&options.missing);
        codes.declared.clone_from(&document.convention.codes);
        let mut layout = match document.convention.is_tidy {
            true => Self::of_tidy(document, codes)?,
            false => Self::detect(document, codes, options, numeric)?,
        };
        layout.most_rows = layout.data.count_filled_lines(MAX_ROWS);
        if layout.most_rows > MAX_ROWS {
            return Err(Cause::TooManyRows.into());
        }
        Ok(layout)
    }

    fn of_tidy(document: &'a Document, codes: Codes) -> Result<Self> {
        let mut data = Records::new(&document.text, Parting::Byte(b'\t'));
        data.has_comments = false;
        data.skip_empty_lines();
        let mut header = Vec::new();
        let header_line = data.next(&mut header)?.ok_or(Cause::Empty { after_skipping: false })?;
        // Every cell is followed by a tab.
        header.pop_if(|last| !last.quoted);
        Ok(Self::new(
            document,
            codes,
            header.into_iter().map(Cell::name).collect(),
            Some(header_line),
            data,
        ))
    }

    fn new(
        document: &'a Document,
        codes: Codes,
        mut names: Vec<String>,
        header_line: Option<usize>,
        data: Records<'a>,
    ) -> Self {
        let named = names.iter().map(|name| !name.is_empty()).collect();
        for (at, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = format!("V{}", at + 1);
        }
        Self {
            roles: names::roles(&names),
            names,
            named,
            header_line,
            most_rows: 0,
            is_sheet: document.sheet_width.is_some(),
            notes: document.notes.clone(),
            codes,
            convention: &document.convention,
            preamble: Preamble::default(),
            above: Vec::new(),
            header: Vec::new(),
            notes_among_rows: None,
            is_all_data: OnceCell::new(),
            required: 0,
            data,
        }
    }

    fn detect(
        document: &'a Document,
        codes: Codes,
        options: &Options,
        numeric: Numeric,
    ) -> Result<Self> {
        let records = delimiter::start(&document.text, document.sheet_width.is_some(), options);
        let preamble =
            |line| Preamble::above(line, Records::new(&document.text, records.delimiter));
        // Declared words help to tell the data from the header, so they are needed before it is
        // known where the preamble ends.
        let mut likely = codes.clone();
        likely.declared.extend(preamble(LIKELY_PREAMBLE).codes());
        let read = |records| Self::read(records, document, &likely, options, numeric);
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
        let layout = layout?;
        let mut layout = Self { preamble: preamble(layout.data.line()), codes, ..layout };
        layout.codes.declared.extend(layout.preamble.codes());
        Ok(layout)
    }

    fn read(
        records: Records<'a>,
        document: &'a Document,
        codes: &Codes,
        options: &Options,
        numeric: Numeric,
    ) -> Result<Self> {
        let is_sheet = document.sheet_width.is_some();
        let head = Head::read(records, is_sheet, codes, options)?;
        let start = head.start(codes, options, numeric)?;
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
        let header_line = start.header.as_ref().map(|header| header.line);
        let layout = Self {
            notes: [&document.notes[..], &start.notes].concat(),
            above: head.rows[..start.data].to_vec(),
            header: start.header.map(|header| header.cells).unwrap_or_default(),
            notes_among_rows: (given.len() > 1).then_some(Notes { key: head.key }),
            required: if is_sheet { 0 } else { required },
            ..Self::new(document, codes.clone(), given, header_line, first.start.clone())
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

    pub fn names_of(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&at| self.names[at].clone()).collect()
    }

    pub fn with_role(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&found| found == Some(role))
    }

    /// The columns with these roles, up to the first role that none has.
    pub fn in_turn(&self, roles: &[Role]) -> Vec<usize> {
        roles.iter().map_while(|&role| self.with_role(role)).collect()
    }

    /// Whether the format says that this column is of no use.
    pub fn is_set_aside(&self, at: usize) -> bool {
        self.convention.not_variables.iter().any(|column| column.name == self.names[at])
    }

    /// The columns that the lists name, by any of their names or by their quantity. Names that fit
    /// none are passed over.
    pub fn columns_named(&self, lists: &[String]) -> Vec<usize> {
        let (mut known, mut homes) =
            (self.names.clone(), (0..self.width()).map(|at| vec![at]).collect::<Vec<_>>());
        let aliases = self.convention.aliases.iter().filter_map(|(alias, name)| {
            Some((alias, self.names.iter().position(|known| known == name)?))
        });
        let quantities = self
            .convention
            .keys
            .iter()
            .enumerate()
            .filter_map(|(at, key)| Some((&key.as_ref()?.quantity, at)));
        for (name, column) in aliases.chain(quantities) {
            match known.iter().position(|known| known == name) {
                Some(at) if homes[at].contains(&column) => {}
                Some(at) => homes[at].push(column),
                None => {
                    known.push(name.clone());
                    homes.push(vec![column]);
                }
            }
        }
        let mut columns = Vec::new();
        for column in names::find_some(&known, lists).into_iter().flat_map(|at| &homes[at]) {
            if !columns.contains(column) {
                columns.push(*column);
            }
        }
        columns
    }

    /// The place of a column, from rows of longitudes and latitudes above the data.
    pub fn places_above(&self) -> impl Fn(usize) -> Option<Place> {
        let [east, north] = [Role::Longitude, Role::Latitude].map(|role| {
            self.above.iter().find(|row| {
                row.has_values() && row.filled().any(|text| names::role(text) == Some(role))
            })
        });
        move |column| {
            let degrees = |row: Option<&Row>| cell::any_number(row?.text(column));
            Place::new(degrees(east)?, degrees(north)?)
        }
    }

    fn is_header(&self, cells: &[Cell]) -> bool {
        !self.header.is_empty()
            && cells.len() >= self.required.max(1)
            && cells.iter().zip(&self.header).all(|(cell, name)| cell.text == name.text)
            && self.header.iter().any(|name| cell::kind(name.text) == Kind::Word)
    }

    /// How many rows to sample, where so many of ordinary length would do.
    pub fn sampled_rows(&self, ordinary: usize) -> usize {
        ordinary / self.data.sampling_cost()
    }

    pub fn delimiter(&self) -> Parting {
        self.data.delimiter
    }

    pub fn rows(&self) -> Rows<'a, '_> {
        Rows {
            layout: self,
            records: self.data.clone(),
            cells: Vec::new(),
            footer: None,
            has_met_header: false,
        }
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
    has_met_header: bool,
    /// Where the data ended before the file did, once that is reached.
    pub footer: Option<Footer>,
}

/// The first line below the data that is not read.
#[derive(Debug, Clone, Copy)]
pub struct Footer {
    pub line: usize,
    is_another_table: bool,
}

impl Footer {
    pub fn note(self) -> Note {
        let line = self.line;
        if self.is_another_table { Note::AnotherTable { line } } else { Note::Footer { line } }
    }
}

impl<'a> Rows<'a, '_> {
    /// The line and the cells of the next row, one cell a column.
    pub fn next(&mut self) -> Result<Option<(usize, &[Cell<'a>])>> {
        let is_all_data = self.layout.is_all_data.get().is_some();
        let line = loop {
            let Some(line) = self.records.next_filled(&mut self.cells)? else {
                if !self.has_met_header && self.footer.is_none() {
                    self.layout.is_all_data.get_or_init(|| ());
                }
                return Ok(None);
            };
            // Files that were put end to end repeat their header.
            if is_all_data || !self.layout.is_header(&self.cells) {
                break line;
            }
            self.has_met_header = true;
        };
        if !is_all_data
            && let Some(notes) = self.layout.notes_among_rows
            && notes.is_note(&self.cells, false)
        {
            self.footer = self.footer_from(line, notes);
            if self.footer.is_some() {
                return Ok(None);
            }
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

    /// A note ends the data if only notes follow it, or if it is the title of another table.
    fn footer_from(&self, line: usize, notes: Notes) -> Option<Footer> {
        let (mut records, mut cells) = (self.records.clone(), Vec::new());
        let is_title = Notes::is_title(&self.cells);
        let mut is_below_names = false;
        for _ in 0..20 {
            let Some(_) = records.next_filled(&mut cells).ok()? else {
                return (!is_below_names).then_some(Footer { line, is_another_table: false });
            };
            let count = |test: fn(Kind) -> bool| {
                cells.iter().filter(|cell| test(cell::kind(cell.text))).count()
            };
            let has_values = count(Kind::is_value) > 0;
            if self.layout.is_header(&cells) || (is_below_names && has_values) {
                return Some(Footer { line, is_another_table: true });
            }
            if !notes.is_note(&cells, true) {
                is_below_names = is_title && !has_values && count(|kind| kind == Kind::Word) > 1;
                if !is_below_names {
                    break;
                }
            }
        }
        None
    }
}
