//! The table of a command, and how to read it.

use std::sync::Arc;

use pickands_tables::{
    Cause, DateOrder, Decimal, Delimiter, Encoding, Header, Options, Reader, Table,
};

use super::load::load_table;
use crate::error::{Error, InputFault, Result};
use crate::input::Given;
use crate::options::rules::{given, spelled, text, whole};
use crate::options::{Group, options};

const HEADING: &str = "Reading the table";

options! {
    /// A table, and how to read it. The default detects everything.
    pub struct TableOptions under HEADING {
        /// A CSV, TSV, space-aligned or xlsx file
        table: Vec<Given<Table>> => given::<Table>("a table").positional().required().called("TABLE"),
        /// Columns to use, in this order [default: all but dates, years, labels and row numbers]
        columns: Vec<String> => text().called("A,B,C"),
        /// One more code for a missing value, such as -999 (repeatable)
        missing: Vec<String> => text().called("CODE").signed(),
        /// The sheet of a workbook, by name or by number from 1
        sheet: Option<String> => text().called("NAME"),
        /// What parts cells: comma, semicolon, tab, space or one character [default: detected]
        delimiter: Option<Delimiter> => spelled::<Delimiter>(&[]).called("MARK"),
        /// The decimal mark [default: detected]
        decimal: Option<Decimal> => spelled::<Decimal>(Decimal::NAMES).called("MARK"),
        /// The text encoding, such as windows-1250 or shift_jis [default: detected]
        encoding: Option<Encoding> => spelled::<Encoding>(&[]).called("NAME"),
        /// Whether the table begins with a row of names [default: detected]
        header: Option<Header> => spelled::<Header>(Header::NAMES).called("ANSWER"),
        /// The number of lines above the table [default: detected]
        skip: Option<usize> => whole(0..=usize::MAX).called("LINES"),
    }
}

options! {
    /// Where the dates are and how they are written. The default detects both.
    pub struct DateOptions {
        /// The column of dates, or the columns YEAR,MONTH,DAY [default: detected]
        date: Option<String> => text().called("COLUMN"),
        /// The order in dates such as 01/02/2024 [default: settled from the column]
        date_order: Option<DateOrder> => spelled::<DateOrder>(DateOrder::NAMES).called("ORDER"),
    }
}

/// Refuses a number of columns that is too many for a command.
pub type WidthCheck<'a> = &'a dyn Fn(usize) -> Result<()>;

impl TableOptions {
    /// Reads a table whose rows should be block maxima. A large one is put to `check` early.
    pub(crate) fn read_maxima(&self, check: WidthCheck) -> Result<Arc<Table>> {
        let (options, accepts) = (self.for_reader(), |columns| check(columns).is_ok());
        self.read_with(Reader::new(&options).accepting_width(&accepts)).map_err(|error| {
            too_wide(&error).and_then(|columns| check(columns).err()).unwrap_or(error)
        })
    }

    /// Reads a series, which must have `dates` if they are described.
    pub(crate) fn read_series(&self, dates: Option<&DateOptions>) -> Result<Arc<Table>> {
        let mut options = self.for_reader();
        let Some(dates) = dates else { return self.read_with(Reader::new(&options)) };
        if let ([Given::Ready(_)], Some(&option)) = (&self.table[..], dates.changed().first()) {
            return Err(Error::OnlyForFiles { option });
        }
        options.date.clone_from(&dates.date);
        options.date_order = dates.date_order;
        self.read_with(Reader::new(&options).needing_dates())
    }

    fn for_reader(&self) -> Options {
        let mut options = Options::default();
        options.columns.clone_from(&self.columns);
        options.missing.clone_from(&self.missing);
        options.sheet.clone_from(&self.sheet);
        options.delimiter = self.delimiter;
        options.decimal = self.decimal;
        options.encoding = self.encoding;
        options.header = self.header;
        options.skip = self.skip;
        options
    }

    fn read_with(&self, reader: Reader) -> Result<Arc<Table>> {
        match &self.table[..] {
            [] => Err(Error::Missing { option: "table" }),
            [Given::File(input)] => {
                load_table(None, input, |input| reader.read(input)).map(Arc::new)
            }
            [Given::Ready(table)] => self.chosen_from(table),
            _ => Err(Error::conflict("table", "give one table")),
        }
    }

    fn chosen_from(&self, table: &Arc<Table>) -> Result<Arc<Table>> {
        let is_for_files = |name: &&str| !["table", "columns"].contains(name);
        if let Some(option) = self.changed().into_iter().find(is_for_files) {
            return Err(Error::OnlyForFiles { option });
        }
        if self.columns.is_empty() {
            return Ok(Arc::clone(table));
        }
        Ok(Arc::new(Table::clone(table).select(&self.columns)?))
    }
}

fn too_wide(error: &Error) -> Option<usize> {
    let Error::Input { fault, .. } = error else { return None };
    let InputFault::Table(error) = &**fault else { return None };
    if let Cause::TooWide { columns } = *error.cause { Some(columns) } else { None }
}
