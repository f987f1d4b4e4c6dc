//! What the user should check about a table that was read.

use crate::dialect::Dialect;
use crate::left_out::Reason;
use crate::words::list;

/// Something that was assumed or left out, or that looks wrong.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it, and `message` has a sentence for each")]
pub enum Note {
    DamagedText,
    EncodingGuessed { encoding: &'static str },
    SheetChosen { sheet: String, sheets: Vec<String> },
    NoHeader { line: usize },
    HeaderBelowNames { line: usize, above: usize },
    HeaderOfNumbers { line: usize },
    UnitsRow { line: usize },
    Footer { line: usize },
    ThreeDecimals,
    NotPlainNumbers { column: String, cell: String, line: usize },
    UnnamedColumn { column: String },
    LooksLike { column: String, reason: Reason, is_kept: bool },
    MissingCode { code: f64, columns: Vec<String> },
    DateColumnChosen { column: String },
    SerialDates { column: String },
    ShortYears { first: i32 },
    RawSeries,
}

impl Note {
    /// Every code that [`Self::code`] gives.
    pub const CODES: &[&str] = &[
        "damaged-text",
        "encoding-guessed",
        "sheet-chosen",
        "header-guessed",
        "rows-left-out",
        "decimal-guessed",
        "column-left-out",
        "doubtful-column",
        "missing-code",
        "dates-guessed",
        "raw-series",
    ];

    /// A stable name for this kind of note.
    pub fn code(&self) -> &'static str {
        use Note::*;
        match self {
            DamagedText => "damaged-text",
            EncodingGuessed { .. } => "encoding-guessed",
            SheetChosen { .. } => "sheet-chosen",
            NoHeader { .. } | HeaderBelowNames { .. } | HeaderOfNumbers { .. } => "header-guessed",
            UnitsRow { .. } | Footer { .. } => "rows-left-out",
            ThreeDecimals => "decimal-guessed",
            NotPlainNumbers { .. } | LooksLike { is_kept: false, .. } => "column-left-out",
            UnnamedColumn { .. } | LooksLike { is_kept: true, .. } => "doubtful-column",
            MissingCode { .. } => "missing-code",
            DateColumnChosen { .. } | SerialDates { .. } | ShortYears { .. } => "dates-guessed",
            RawSeries => "raw-series",
        }
    }

    /// The names of the columns that it is about.
    pub fn columns(&self) -> Vec<String> {
        use Note::*;
        match self {
            NotPlainNumbers { column, .. }
            | UnnamedColumn { column }
            | LooksLike { column, .. }
            | DateColumnChosen { column }
            | SerialDates { column } => vec![column.clone()],
            MissingCode { columns, .. } => columns.clone(),
            _ => Vec::new(),
        }
    }

    /// The note as a sentence.
    pub fn message(&self, dialect: &dyn Dialect) -> String {
        use Note::*;
        let option = |name| dialect.option(name);
        let setting = |name, value: &str| dialect.setting(name, value);
        match self {
            DamagedText => "some bytes are not UTF-8, and were read as \u{fffd}".into(),
            EncodingGuessed { encoding } => format!(
                "the file is not UTF-8 and was read as {encoding}; if names look wrong, give {}",
                option("encoding")
            ),
            SheetChosen { sheet, sheets } => format!(
                "read sheet '{sheet}' of {}; {} chooses another",
                list(sheets),
                option("sheet")
            ),
            NoHeader { line } => format!(
                "there is no header, so the columns are V1, V2 and so on; if line {line} holds \
                 names, give {}",
                setting("header", "yes")
            ),
            HeaderBelowNames { line, above } => format!(
                "line {line} was taken as the header; if line {above} is, give {}",
                setting("skip", &(above - 1).to_string())
            ),
            HeaderOfNumbers { line } => format!(
                "line {line} was taken as the header; if it is data, give {}",
                setting("header", "no")
            ),
            UnitsRow { line } => format!("line {line} was left out as a row of units"),
            Footer { line } => {
                format!("from line {line} on, rows were left out as notes or totals")
            }
            ThreeDecimals => format!(
                "every number has three digits after its mark, which was read as a decimal mark; \
                 if it parts thousands, give {}",
                option("decimal")
            ),
            NotPlainNumbers { column, cell, line } => format!(
                "column {column} was left out, since cells such as {cell} on line {line} are not \
                 plain numbers"
            ),
            UnnamedColumn { column } => {
                format!("a column of numbers has no name, and is called {column}")
            }
            LooksLike { column, reason, is_kept } => {
                let (done, remedy) =
                    if *is_kept { ("kept", "leave it out") } else { ("left out", "take it") };
                let columns = option("columns");
                format!(
                    "column {column} looks like {reason} and was {done}; {columns} can {remedy}"
                )
            }
            MissingCode { code, columns } => format!(
                "{code} in {} looks like a code for a missing value; if it is, give {}",
                list(columns),
                setting("missing", &code.to_string())
            ),
            DateColumnChosen { column } => format!(
                "the dates are those of column {column}; {} chooses another",
                option("date")
            ),
            SerialDates { column } => {
                format!("column {column} was read as a spreadsheet's days since 1899-12-30")
            }
            ShortYears { first } => {
                format!("two-digit years were read as {first} to {}", first + 99)
            }
            RawSeries => format!(
                "the rows are a day or less apart, but the method needs maxima of long blocks; \
                 `{}` takes them from a dated series",
                dialect.command("maxima")
            ),
        }
    }
}
