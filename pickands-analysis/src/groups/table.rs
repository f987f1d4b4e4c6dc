//! The table of a command, and how to read it.

use std::sync::Arc;

use pickands_tables::{
    Calendar, Cause, DateOrder, Decimal, Delimiter, Encoding, Header, Options, Reader, Table,
};

use super::load::open_table;
use crate::error::{Error, InputFault, Result};
use crate::input::Given;
use crate::options::rules::{given, spelled, text, whole};
use crate::options::{Group, options};

const HEADING: &str = "Reading the table";

options! {
    /// A table, and how to read it. The default detects everything.
    pub struct TableOptions under HEADING {
        /// Text, xlsx, Parquet or netCDF, perhaps in gzip or zip; several are joined by date
        table: Vec<Given<Table>> => given::<Table>("a table").positional().required().called("TABLE"),
        /// Columns to use, in this order [default: all but dates, years, labels and row numbers]
        columns: Vec<String> => text().called("A,B,C"),
        /// In a long table, the column that names the series [default: detected]
        id: Option<String> => text().called("COLUMN"),
        /// The column or netCDF variable that holds the values, where there are several
        value: Option<String> => text().called("NAME"),
        /// The column of dates, or the columns YEAR,MONTH,DAY [default: detected]
        date: Option<String> => text().called("COLUMN"),
        /// The order in dates such as 01/02/2024 [default: settled from the column]
        date_order: Option<DateOrder> => spelled::<DateOrder>(DateOrder::NAMES).called("ORDER"),
        /// A climate model's calendar, where the file does not say
        calendar: Option<Calendar> => spelled::<Calendar>(Calendar::NAMES).called("NAME"),
        /// One more code for a missing value, such as -999 (repeatable)
        missing: Vec<String> => text().called("CODE").signed(),
        /// The sheet of a workbook, by name or by number from 1; or the file in a zip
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

    /// Reads a series, with each annual peak on its own day.
    pub(crate) fn read_series(&self, needs_dates: bool) -> Result<Arc<Table>> {
        let options = self.for_reader();
        let reader = Reader::new(&options).keeping_peak_days();
        self.read_with(if needs_dates { reader.needing_dates() } else { reader })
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
        options.id.clone_from(&self.id);
        options.value.clone_from(&self.value);
        options.date.clone_from(&self.date);
        options.date_order = self.date_order;
        options.calendar = self.calendar;
        options
    }

    fn read_with(&self, reader: Reader) -> Result<Arc<Table>> {
        let open = |given: &Given<Table>| match given {
            Given::File(input) => open_table(None, input),
            Given::Ready(_) => Err(Error::conflict(
                "table",
                "only files are joined; give `table` one table, or several files",
            )),
        };
        match &self.table[..] {
            [] => Err(Error::Missing { option: "table" }),
            [Given::Ready(table)] => self.chosen_from(table),
            files => reader.read_all(files.iter().map(open)).map(Arc::new),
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
