//! The command-line options that say how to read a table.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

use super::records::Delimiter;
use super::{Result, Table, WidthCheck, source};

/// A table named on the command line, to be flattened into a command's arguments.
#[derive(Debug, Clone, Args)]
pub struct TableArgs {
    /// A CSV, TSV, space-aligned or xlsx file, or - for standard input
    #[arg(value_name = "TABLE")]
    pub table: PathBuf,
    #[command(flatten)]
    pub options: Options,
}

impl TableArgs {
    /// Reads the table. Showing its warnings is left to the caller.
    pub fn read(&self) -> Result<Table> {
        self.named(source::read(&self.table, |bytes| super::parse(bytes, &self.options)))
    }

    /// Reads a table whose rows should be block maxima. A large one is put to `check` early.
    pub fn read_maxima(&self, check: WidthCheck) -> Result<Table> {
        const RAW: &str = "the rows are a day or less apart, but the method needs maxima of long \
                           blocks; `pickands maxima` takes them from a dated series";
        let parse = |bytes: &[u8]| super::parse_within(bytes, &self.options, check);
        let mut table = self.named(source::read(&self.table, parse))?;
        table.warnings.extend(table.is_daily.then(|| RAW.into()));
        Ok(table)
    }

    fn named(&self, table: Result<Table>) -> Result<Table> {
        Ok(Table { file: source::display_name(&self.table), ..table? })
    }
}

const HEADING: &str = "Reading the table";

/// How to read a table. The default detects everything.
#[derive(Debug, Clone, Default, Args)]
#[group(id = "table-options")]
pub struct Options {
    /// Columns to use, in this order [default: all but dates, years, labels and row numbers]
    #[arg(long, value_name = "A,B,C", help_heading = HEADING)]
    pub columns: Vec<String>,
    /// One more code for a missing value, such as -999 (repeatable)
    #[arg(long, value_name = "CODE", allow_hyphen_values = true, help_heading = HEADING)]
    pub missing: Vec<String>,
    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub sheet: Option<String>,
    /// What parts cells: comma, semicolon, tab, space or one character [default: detected]
    #[arg(long, value_name = "MARK", value_parser = delimiter, help_heading = HEADING)]
    pub delimiter: Option<Delimiter>,
    /// The decimal mark [default: detected]
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    pub decimal: Option<Decimal>,
    /// The text encoding, such as windows-1250 or shift_jis [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = HEADING)]
    pub encoding: Option<&'static Encoding>,
    /// Whether the table begins with a row of names [default: detected]
    #[arg(long, value_name = "ANSWER", help_heading = HEADING)]
    pub header: Option<Header>,
    /// The number of lines above the table [default: detected]
    #[arg(long, value_name = "LINES", help_heading = HEADING)]
    pub skip: Option<usize>,
}

/// The mark between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Decimal {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

/// Whether there is a row of names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Header {
    Yes,
    No,
}

fn delimiter(text: &str) -> std::result::Result<Delimiter, &'static str> {
    match text.as_bytes() {
        b"comma" => Ok(Delimiter::Byte(b',')),
        b"semicolon" => Ok(Delimiter::Byte(b';')),
        b"tab" | b"\\t" | b"\t" => Ok(Delimiter::Byte(b'\t')),
        b"space" | b" " => Ok(Delimiter::Spaces),
        &[mark] if mark.is_ascii_punctuation() && mark != b'"' => Ok(Delimiter::Byte(mark)),
        _ => Err("give comma, semicolon, tab, space or one punctuation mark"),
    }
}

fn encoding(label: &str) -> std::result::Result<&'static Encoding, &'static str> {
    let label = if label.eq_ignore_ascii_case("latin-1") { "latin1" } else { label };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("give a name such as utf-8, utf-16le, windows-1252, macintosh or shift_jis")
}
