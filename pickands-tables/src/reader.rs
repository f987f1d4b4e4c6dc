//! The stages of reading, in order.

use std::fmt;

use crate::columns::dated::{self, DateColumns};
use crate::columns::load;
use crate::columns::select::Selection;
use crate::columns::survey::Survey;
use crate::error::{Cause, Result};
use crate::formats;
use crate::input::Input;
use crate::note::Note;
use crate::options::Options;
use crate::table::{self, Table};
use crate::text::header::Numeric;
use crate::text::layout::Layout;

/// A table with more cells than this takes long enough to read that sizes are checked first.
const LARGE: usize = 1_000_000;

/// Reads a table from the contents of a file.
///
/// # Errors
/// If the bytes are not a table, are over a limit, or could be read in ways that differ.
pub fn parse(bytes: &[u8], options: &Options) -> Result<Table> {
    Reader::new(options).read(Input::new("", bytes))
}

/// Reads tables for a purpose.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    options: &'a Options,
    needs_dates: bool,
    expects_maxima: bool,
    accepts_width: &'a dyn Fn(usize) -> bool,
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("options", self.options).finish_non_exhaustive()
    }
}

impl<'a> Reader<'a> {
    /// A reader that takes dates where it can read them, and does without otherwise.
    pub fn new(options: &'a Options) -> Self {
        Self { options, needs_dates: false, expects_maxima: false, accepts_width: &|_| true }
    }

    /// Refuses a table without a date in each row.
    pub fn needing_dates(self) -> Self {
        Self { needs_dates: true, ..self }
    }

    /// Notes it if the rows are a day or less apart.
    pub fn expecting_maxima(self) -> Self {
        Self { expects_maxima: true, ..self }
    }

    /// Refuses a large table from its first rows, with [`Cause::TooWide`], unless `accepts_width`
    /// is true of its number of columns.
    pub fn accepting_width(self, accepts_width: &'a dyn Fn(usize) -> bool) -> Self {
        Self { accepts_width, ..self }
    }

    /// Reads one file.
    ///
    /// # Errors
    /// As [`parse`].
    pub fn read(&self, input: Input) -> Result<Table> {
        let mut table = input.parse(|bytes| self.table(bytes))?;
        table.file = input.name().to_owned();
        table.notes.extend((self.expects_maxima && table.is_daily).then_some(Note::RawSeries));
        Ok(table)
    }

    fn table(&self, bytes: &[u8]) -> Result<Table> {
        let options = self.options;
        let document = formats::document(bytes, options)?;
        let layout = Layout::find(&document, options, Numeric::MayBeNames)?;
        let survey = self.survey(&layout)?;
        let found = DateColumns::find(&layout, &survey, options.date.as_deref());
        if self.needs_dates || options.date.is_some() {
            let found = found?;
            let selection = Selection::new(&layout, &survey, options, &found.all())?;
            let mut table = load::table(&layout, &survey, selection, options)?;
            let mut dates = found.dates(&layout, &table.lines, options)?;
            table.notes.append(&mut dates.notes);
            return Ok(table.dated(Some(dates)));
        }
        let selection = Selection::new(&layout, &survey, options, &[])?;
        let table = load::table(&layout, &survey, selection, options)?;
        let dates = found.and_then(|found| found.dates(&layout, &table.lines, options));
        Ok(match dates.or_else(|error| dated::of_blocks(&layout, &table).ok_or(error)) {
            Ok(dates) => table.dated(Some(dates)),
            Err(error) if *error.cause == Cause::NoDates => table,
            Err(error) => Table { undated: Some(error), ..table },
        })
    }

    /// Surveys every row, unless the first few already show that there are too many numbers or
    /// columns.
    fn survey(&self, layout: &Layout) -> Result<Survey> {
        if layout.most_rows.saturating_mul(layout.width()) > LARGE {
            let sample = Survey::of_first(100, layout, self.options)?;
            if let Ok(selection) = Selection::new(layout, &sample, self.options, &[]) {
                let columns = selection.columns.len();
                table::check_cells(layout.most_rows, columns)?;
                if !(self.accepts_width)(columns) {
                    return Err(Cause::TooWide { columns }.into());
                }
            }
        }
        Survey::new(layout, self.options)
    }
}
