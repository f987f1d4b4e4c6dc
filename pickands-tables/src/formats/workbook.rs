//! A sheet of an xlsx workbook as tab-separated text, one line a row.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Display, Write};
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use crate::error::{Cause, Error, Oversize, Result};
use crate::limits::{MAX_BYTES, MAX_CELLS, MAX_ROWS, MAX_SHEET_COLUMNS};
use crate::names;
use crate::note::Note;
use crate::spelling::serial::Epoch;
use crate::text::convention::Convention;
use crate::text::decode::Document;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Reads the sheet asked for, or else the first visible one that holds a table of numbers.
pub fn document(bytes: &[u8], wanted: Option<&str>) -> Result<Document<'static>> {
    check_unzipped_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let all: Vec<String> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    if let Some(wanted) = wanted {
        let by_name = all.iter().find(|name| names::fold(name) == names::fold(wanted));
        let by_number = || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let name = by_name
            .or_else(by_number)
            .ok_or_else(|| Cause::NoSuchSheet { wanted: wanted.into(), sheets: all.clone() })?;
        return Ok(Sheet::read(&mut workbook, name)?.into_document());
    }
    let mut chosen: Option<(&str, Sheet)> = None;
    for visible in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let sheet = Sheet::read(&mut workbook, &visible.name)?;
        let is_table = sheet.rows_with_digits >= 3 && sheet.width >= 2;
        let is_best = |(_, best): &(_, Sheet)| sheet.rows_with_digits > best.rows_with_digits;
        if is_table || chosen.as_ref().is_none_or(is_best) {
            chosen = Some((&visible.name, sheet));
        }
        if is_table {
            break;
        }
    }
    let (name, sheet) = chosen.ok_or(Cause::NoVisibleSheet)?;
    let mut document = sheet.into_document();
    if all.len() > 1 {
        document.notes.push(Note::SheetChosen { sheet: name.into(), sheets: all });
    }
    Ok(document)
}

fn damaged(error: impl Display) -> Error {
    Cause::DamagedWorkbook { detail: error.to_string() }.into()
}

/// Checks the sizes that the archive declares, and then that they are true.
fn check_unzipped_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if total > MAX_BYTES as u64 {
        return Err(Cause::TooLarge(Oversize::Workbook).into());
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let declared = part.size();
        if io::copy(&mut part.take(declared + 1), &mut io::sink()).map_err(damaged)? > declared {
            return Err(damaged("a part is larger than it declares"));
        }
    }
    Ok(())
}

/// The formulas of one column. A program that writes a formula without calculating it leaves no
/// result, or 0.
#[derive(Default)]
struct Formulas {
    without_result: Vec<usize>,
    zero: Vec<usize>,
    has_other_results: bool,
}

impl Formulas {
    fn add(&mut self, line: usize, result: &DataRef) {
        const LINES_KEPT: usize = 64;
        let lines = match result {
            DataRef::Empty => &mut self.without_result,
            DataRef::Float(0.0) | DataRef::Int(0) => &mut self.zero,
            _ => return self.has_other_results = true,
        };
        if lines.len() < LINES_KEPT {
            lines.push(line);
        }
    }
}

#[derive(Default)]
struct Sheet {
    formulas: BTreeMap<usize, Formulas>,
    counts_from_1904: bool,
    text: String,
    width: usize,
    rows: usize,
    rows_with_digits: usize,
    row_has_digits: bool,
    last: Option<(usize, usize)>,
}

impl Sheet {
    /// Streams the cells, so that memory does not depend on how far apart they are.
    fn read(workbook: &mut Workbook, name: &str) -> Result<Self> {
        let epoch = if workbook.has_1904_epoch() { Epoch::Of1904 } else { Epoch::Excel };
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let mut sheet = Self { counts_from_1904: epoch == Epoch::Of1904, ..Self::default() };
        let (mut text, mut time_columns) = (String::new(), BTreeSet::new());
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
            if cell.formula.is_some() && column < MAX_SHEET_COLUMNS {
                sheet.formulas.entry(column).or_default().add(row + 1, &cell.value);
            }
            text.clear();
            if matches!(&cell.value, DataRef::DateTime(time) if time.as_f64() < 1.0) {
                time_columns.insert(column);
            }
            render(&cell.value, epoch, time_columns.contains(&column), &mut text)
                .map_err(damaged)?;
            if !text.is_empty() {
                sheet.push(row, column, &text)?;
            }
        }
        Ok(sheet)
    }

    fn push(&mut self, row: usize, column: usize, text: &str) -> Result<()> {
        if column >= MAX_SHEET_COLUMNS {
            return Err(Error::on_line(row + 1, Cause::SheetTooWide));
        }
        if row >= MAX_ROWS {
            return Err(Cause::TooManyRows.into());
        }
        if self.last.is_some_and(|last| last >= (row, column)) {
            return Err(damaged("its cells are out of order"));
        }
        let (last_row, mut last_column) = self.last.unwrap_or_default();
        if row > last_row || self.last.is_none() {
            (last_column, self.row_has_digits) = (0, false);
            self.rows += 1;
        }
        self.width = self.width.max(column + 1);
        if self.rows * self.width > MAX_CELLS {
            return Err(Cause::SheetTooLarge.into());
        }
        if self.text.len() + (row - last_row) + column + text.len() > MAX_BYTES {
            return Err(Cause::TooLarge(Oversize::SheetText).into());
        }
        self.text.extend(std::iter::repeat_n('\n', row - last_row));
        self.text.extend(std::iter::repeat_n('\t', column - last_column));
        self.text.push_str(text);
        let starts_as_number = |c: char| c.is_ascii_digit() || c == '-';
        if !self.row_has_digits && text.trim_start_matches('"').starts_with(starts_as_number) {
            self.row_has_digits = true;
            self.rows_with_digits += 1;
        }
        self.last = Some((row, column));
        Ok(())
    }

    fn into_document(self) -> Document<'static> {
        let were_calculated = self.formulas.values().any(|column| column.has_other_results);
        let mut uncalculated = Vec::new();
        for (&at, column) in &self.formulas {
            let zeros = column.zero.iter().filter(|_| !were_calculated && column.zero.len() >= 3);
            uncalculated.extend(column.without_result.iter().chain(zeros).map(|&line| (line, at)));
        }
        uncalculated.sort_unstable();
        let convention = Convention {
            name: Some("xlsx"),
            counts_from_1904: self.counts_from_1904,
            uncalculated,
            ..Convention::default()
        };
        Document {
            text: self.text.into(),
            sheet_width: Some(self.width),
            notes: Vec::new(),
            convention,
        }
    }
}

fn render(
    value: &DataRef,
    epoch: Epoch,
    is_time_column: bool,
    out: &mut String,
) -> std::fmt::Result {
    let mut quote = |text: &str| match text.trim() {
        "" => Ok(()),
        text => write!(out, "\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], " ")),
    };
    match value {
        DataRef::Empty => Ok(()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            quote(text)
        }
        DataRef::SharedString(text) => quote(text),
        DataRef::Bool(value) => quote(if *value { "TRUE" } else { "FALSE" }),
        DataRef::Error(error) => quote(&error.to_string()),
        DataRef::Int(value) => write!(out, "{value}"),
        DataRef::Float(value) if value.abs() < 1e15 && value.fract() == 0.0 => {
            write!(out, "{value}")
        }
        DataRef::Float(value) => write!(out, "{value:?}"),
        DataRef::DateTime(time) => {
            let second = (time.as_f64() * 86_400.0).round();
            // Among times of day, a whole day is 24:00.
            if (0.0..86_400.0).contains(&second)
                || (second == 86_400.0 && is_time_column)
                || (time.is_duration() && second > 0.0)
            {
                let second = second as u64;
                return write!(
                    out,
                    "{:02}:{:02}:{:02}",
                    second / 3600,
                    second / 60 % 60,
                    second % 60
                );
            }
            let epoch = if second < 0.0 && epoch == Epoch::Excel { Epoch::Of1899 } else { epoch };
            match epoch.moment(time.as_f64()) {
                Some(moment) => write!(out, "{moment}"),
                // A spreadsheet shows this for a date outside its calendar.
                None => quote("#NUM!"),
            }
        }
    }
}
