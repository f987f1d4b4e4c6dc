//! The reasons for which a table is refused.
#![allow(missing_docs, reason = "the names say it, and message.rs has a sentence for each")]

use pickands_calendar::{Calendar, Moment};

use crate::left_out::{LeftOut, Reason};
use crate::options::{Decimal, Delimiter};

/// Why a table is refused. A `cell` is the start of a cell's text, in quotes and safe to print.
/// An `option` is the name of a field of [`Options`](crate::Options).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    // Limits
    TooLarge(Oversize),
    TooManyRows,
    TooManyColumns,
    OneLongLine,
    SheetTooWide,
    TooManyCells { rows: usize, columns: usize },
    SheetTooLarge,
    TooManyFiles,
    TooManySeries,
    TooManyCellsInAll,
    VariableTooLarge { name: String },
    TooWide { columns: usize },

    // Formats and encodings
    Foreign(Foreign),
    Unreadable { detail: String },
    Damaged { format: &'static str, detail: String },
    Encrypted,
    UnknownCompression { detail: String },
    NestedArchives,
    NoTableInArchive { members: Vec<String> },
    Uncalculated { cell: String },
    Json,
    NotText,
    NotUtf8,
    WrongEncoding { encoding: &'static str },
    DamagedWorkbook { detail: String },
    SheetOfText,
    NoSuchSheet { wanted: String, sheets: Vec<String> },
    NoVisibleSheet,

    // Layout
    Empty { after_skipping: bool },
    NoRows,
    NoRowsBelow,
    NoNumbers { line: usize, cell: String },
    CommaMayBeDecimal,
    NumbersMayBeNames,
    Ragged { found: usize, expected: usize, header_line: Option<usize>, delimiter: Delimiter },

    // Choice of columns
    NoSuchColumn { option: &'static str, wanted: String, columns: Vec<String> },
    AmbiguousColumn { option: &'static str, wanted: String, positions: [usize; 2] },
    ColumnGivenTwice { name: String },
    RepeatedName { name: String, positions: [usize; 2] },
    NoMeasurements { left_out: Vec<LeftOut> },
    OutOfPlace { cell: String, among: Reason },

    // Long tables and several files
    SeveralQuantities { quantities: Vec<String> },
    TwoValues { series: String, date: String, values: [f64; 2] },
    MissingId,
    NoDatesToJoin,
    TwoCalendars { calendars: [Calendar; 2] },

    // netCDF
    NoVariables,
    UnreadLayout { name: String },
    UnknownCalendar { name: String },
    TimeUnits { units: String },
    BadTime { index: usize },

    // Numbers
    AboveLimit { cell: String },
    Infinite { cell: String },
    NotANumber { cell: String },
    WrongDecimal { cell: String, expected: Decimal },
    UnclearMark { cell: String },

    // Dates
    NoDates,
    MayBeDayCounts { column: String },
    MissingDate { part: DatePart },
    NotADate { cell: String, part: DatePart },
    NoSuchDay { cell: String },
    AgainstDateOrder { cell: String },
    MixedDateOrder { cell: String },
    YearFirstOrLast { cell: String },
    DayOrMonthFirst { cell: String },

    // Points and stations
    NotAPoint,
    NotKilometres,
    MissingWeight,
    NoCoordinate { wanted: &'static str, columns: Vec<String> },
    NoSuchStation { name: String },
    StationMoved { name: String, other_line: usize },
    NotDegrees { value: f64, low: f64, high: f64 },

    // Tables from memory
    NameCount { names: usize, columns: usize },
    ColumnLength { found: usize, expected: usize },
    DateCount { dates: usize, rows: usize },
    SameName { name: String },
    InfiniteValue { row: usize },
    NotInCalendar { moment: Moment, calendar: Calendar },
}

/// What is over the limit on bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Oversize {
    File,
    DecodedText,
    Workbook,
    Unpacked,
    SheetText,
}

/// A format that is known, and not read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Foreign {
    Xls,
    Compressed(&'static str),
    Arrow,
    Grib,
    Pdf,
    Hdf4,
    Utf32,
}

/// What a cell of a row's date should hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DatePart {
    Date,
    Year,
    Month,
    Day,
    Time,
}
