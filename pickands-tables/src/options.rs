//! How to read a table.

use std::fmt;
use std::str::FromStr;

use pickands_calendar::Calendar;

/// How to read a table. The default detects everything.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Columns to use, in this order; an entry may list several, parted by commas. The default is
    /// all but dates, years, labels and row numbers.
    pub columns: Vec<String>,
    /// More codes for a missing value, such as `-999`.
    pub missing: Vec<String>,
    /// The sheet of a workbook, by name or by number from 1; or the file in a zip archive.
    pub sheet: Option<String>,
    /// What parts cells.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The text encoding.
    pub encoding: Option<Encoding>,
    /// Whether the table begins with a row of names.
    pub header: Option<Header>,
    /// The number of lines above the table.
    pub skip: Option<usize>,
    /// The column of dates, or the columns `YEAR,MONTH,DAY`.
    pub date: Option<String>,
    /// The order in dates such as 01/02/2024.
    pub date_order: Option<DateOrder>,
    /// In a long table, the column that names the series; or up to three, parted by commas.
    pub id: Option<String>,
    /// The column or netCDF variable that holds the values.
    pub value: Option<String>,
    /// The calendar of the dates, where the file does not say.
    pub calendar: Option<Calendar>,
}

/// Text that is not a value of its option.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct InvalidOption {
    allowed: &'static str,
}

impl fmt::Display for InvalidOption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "give {}", self.allowed)
    }
}

impl std::error::Error for InvalidOption {}

/// What parts the cells of a record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delimiter(pub(crate) Parting);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parting {
    /// One ASCII character.
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// Two or more spaces, or a tab, so that a name can have a space in it.
    Gaps,
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Parting::Byte(b',') => f.write_str("commas"),
            Parting::Byte(b';') => f.write_str("semicolons"),
            Parting::Byte(b'\t') => f.write_str("tabs"),
            Parting::Byte(mark) => write!(f, "'{}'", char::from(mark)),
            Parting::Spaces | Parting::Gaps => f.write_str("spaces"),
        }
    }
}

impl FromStr for Delimiter {
    type Err = InvalidOption;

    fn from_str(text: &str) -> Result<Self, InvalidOption> {
        let allowed = "comma, semicolon, tab, space or one punctuation mark";
        Ok(Self(match text.as_bytes() {
            b"comma" => Parting::Byte(b','),
            b"semicolon" => Parting::Byte(b';'),
            b"tab" | b"\\t" | b"\t" => Parting::Byte(b'\t'),
            b"space" | b" " => Parting::Spaces,
            &[mark] if mark.is_ascii_punctuation() && mark != b'"' => Parting::Byte(mark),
            _ => return Err(InvalidOption { allowed }),
        }))
    }
}

/// The mark between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1.5`
    Point,
    /// `1,5`
    Comma,
}

impl Decimal {
    /// The usual spellings.
    pub const NAMES: &[&str] = &["point", "comma"];
}

impl FromStr for Decimal {
    type Err = InvalidOption;

    fn from_str(text: &str) -> Result<Self, InvalidOption> {
        match text {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(InvalidOption { allowed: "point or comma" }),
        }
    }
}

/// A text encoding, from a label of the WHATWG Encoding Standard.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = InvalidOption;

    fn from_str(label: &str) -> Result<Self, InvalidOption> {
        let allowed = "a name such as utf-8, utf-16le, windows-1252, macintosh or shift_jis";
        let label = if label.eq_ignore_ascii_case("latin-1") { "latin1" } else { label };
        let found = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        found.map(Self).ok_or(InvalidOption { allowed })
    }
}

/// Whether there is a row of names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Header {
    /// There is.
    Yes,
    /// The first row is data.
    No,
}

impl Header {
    /// The spellings.
    pub const NAMES: &[&str] = &["yes", "no"];
}

impl FromStr for Header {
    type Err = InvalidOption;

    fn from_str(text: &str) -> Result<Self, InvalidOption> {
        match text {
            "yes" => Ok(Self::Yes),
            "no" => Ok(Self::No),
            _ => Err(InvalidOption { allowed: "yes or no" }),
        }
    }
}

/// The order of the day, the month and the year in a date of three numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// The day first.
    Dmy,
    /// The month first.
    Mdy,
    /// The year first.
    Ymd,
}

impl DateOrder {
    /// The usual spellings.
    pub const NAMES: &[&str] = &["dmy", "mdy", "ymd"];
}

impl FromStr for DateOrder {
    type Err = InvalidOption;

    fn from_str(text: &str) -> Result<Self, InvalidOption> {
        match text {
            "dmy" | "day-first" => Ok(Self::Dmy),
            "mdy" | "month-first" => Ok(Self::Mdy),
            "ymd" | "year-first" => Ok(Self::Ymd),
            _ => Err(InvalidOption { allowed: "dmy, mdy or ymd" }),
        }
    }
}
