//! The stages of reading, in order.

use std::fmt;

use crate::assemble::{join, peaks};
use crate::error::{Cause, Error, Result};
use crate::input::Input;
use crate::limits::MAX_FILES;
use crate::note::Note;
use crate::options::Options;
use crate::series::Request;
use crate::table::Table;
use crate::{formats, suspects};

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
    keeps_peak_days: bool,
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
        Self {
            options,
            needs_dates: false,
            expects_maxima: false,
            keeps_peak_days: false,
            accepts_width: &|_| true,
        }
    }

    /// Refuses a table without a date in each row.
    pub fn needing_dates(self) -> Self {
        Self { needs_dates: true, keeps_peak_days: true, ..self }
    }

    /// Leaves annual peaks on their own days. They are otherwise put on one row for each year.
    pub fn keeping_peak_days(self) -> Self {
        Self { keeps_peak_days: true, ..self }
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

    /// Reads one file, or the tables in one archive.
    ///
    /// # Errors
    /// As [`parse`].
    pub fn read(&self, input: Input) -> Result<Table> {
        self.read_all([Ok(input)].into_iter())
    }

    /// Reads files one after another, and joins them by date. Each is taken from `inputs` when its
    /// turn comes, so they need not be open at once.
    ///
    /// # Errors
    /// As [`parse`]; or if one of several has no dates, or a series has two values for a date.
    pub fn read_all<E: From<Error>>(
        &self,
        inputs: impl ExactSizeIterator<Item = std::result::Result<Input, E>>,
    ) -> std::result::Result<Table, E> {
        match inputs.len() {
            0 => return Err(Error::new(Cause::Empty { after_skipping: false }).into()),
            1..=MAX_FILES => {}
            _ => return Err(Error::new(Cause::TooManyFiles).into()),
        }
        let Self { options, needs_dates, accepts_width, .. } = *self;
        let request =
            Request { options, needs_dates, is_one_of_several: inputs.len() > 1, accepts_width };
        let mut found = formats::Found::default();
        for input in inputs {
            found.read(input?, request)?;
        }
        let mut table = join::join(found.frames, options, found.were_several)?;
        table.notes.append(&mut found.notes);
        table.notes.extend(suspects::notes(&table.names, &table.columns));
        if !self.keeps_peak_days {
            table = peaks::by_year(table);
        }
        table.notes.extend((self.expects_maxima && table.is_daily).then_some(Note::RawSeries));
        Ok(table)
    }
}
