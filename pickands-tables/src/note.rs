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
    EncodingGuessed {
        encoding: &'static str,
    },
    SheetChosen {
        sheet: String,
        sheets: Vec<String>,
    },
    NoHeader {
        line: usize,
    },
    HeaderBelowNames {
        line: usize,
        above: usize,
    },
    HeaderOfNumbers {
        line: usize,
    },
    UnitsRow {
        line: usize,
    },
    Footer {
        line: usize,
    },
    ThreeDecimals,
    NotPlainNumbers {
        column: String,
        cell: String,
        line: usize,
    },
    UnnamedColumn {
        column: String,
    },
    LooksLike {
        column: String,
        reason: Reason,
        is_kept: bool,
    },
    MissingCode {
        code: f64,
        columns: Vec<String>,
    },
    DateColumnChosen {
        column: String,
    },
    SerialDates {
        column: String,
        epoch: i32,
    },
    ShortYears {
        first: i32,
    },
    RawSeries,
    DescriptionRow {
        line: usize,
        cell: String,
    },
    AnotherTable {
        line: usize,
    },
    RejectedYears {
        count: usize,
    },
    MembersLeftOut {
        members: Vec<String>,
    },
    UnreadColumns {
        columns: Vec<String>,
    },
    PartialMetadata,
    DeclaredCode {
        code: String,
        is_zero: bool,
        count: usize,
        columns: Vec<String>,
    },
    FillValue {
        count: usize,
        columns: Vec<String>,
    },
    Censored {
        count: usize,
        columns: Vec<String>,
    },
    Stacked {
        column: String,
    },
    Continued {
        files: Vec<String>,
    },
    AlikeSeries {
        columns: Vec<String>,
    },
    JoinedByDay,
    PeaksByYear {
        month: u8,
    },
    DegreesAssumed,
    /// A note on some of several files.
    InFiles {
        files: Vec<String>,
        note: Box<Note>,
    },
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
        "files-left-out",
        "declared-code",
        "censored-values",
        "stacked-series",
        "rows-joined",
        "degrees-assumed",
    ];

    /// A stable name for this kind of note.
    pub fn code(&self) -> &'static str {
        use Note::*;
        match self {
            DamagedText | PartialMetadata => "damaged-text",
            EncodingGuessed { .. } => "encoding-guessed",
            SheetChosen { .. } => "sheet-chosen",
            NoHeader { .. } | HeaderBelowNames { .. } | HeaderOfNumbers { .. } => "header-guessed",
            UnitsRow { .. }
            | Footer { .. }
            | DescriptionRow { .. }
            | AnotherTable { .. }
            | RejectedYears { .. } => "rows-left-out",
            ThreeDecimals => "decimal-guessed",
            NotPlainNumbers { .. } | UnreadColumns { .. } | LooksLike { is_kept: false, .. } => {
                "column-left-out"
            }
            UnnamedColumn { .. } | AlikeSeries { .. } | LooksLike { is_kept: true, .. } => {
                "doubtful-column"
            }
            MissingCode { .. } => "missing-code",
            DateColumnChosen { .. } | SerialDates { .. } | ShortYears { .. } => "dates-guessed",
            RawSeries => "raw-series",
            MembersLeftOut { .. } => "files-left-out",
            DeclaredCode { .. } | FillValue { .. } => "declared-code",
            Censored { .. } => "censored-values",
            Stacked { .. } => "stacked-series",
            Continued { .. } | JoinedByDay | PeaksByYear { .. } => "rows-joined",
            DegreesAssumed => "degrees-assumed",
            InFiles { note, .. } => note.code(),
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
            | SerialDates { column, .. } => vec![column.clone()],
            Stacked { column } => vec![column.clone()],
            MissingCode { columns, .. }
            | DeclaredCode { columns, .. }
            | FillValue { columns, .. }
            | Censored { columns, .. }
            | AlikeSeries { columns }
            | UnreadColumns { columns } => columns.clone(),
            InFiles { note, .. } => note.columns(),
            _ => Vec::new(),
        }
    }

    /// Takes in another file's note, if it says the same of the same columns.
    pub(crate) fn absorb(&mut self, other: &Self) -> bool {
        use Note::*;
        let is_alike = self.columns() == other.columns();
        match (self, other) {
            (DeclaredCode { code, count, .. }, DeclaredCode { code: same, count: more, .. })
                if is_alike && code == same =>
            {
                *count += more
            }
            (FillValue { count, .. }, FillValue { count: more, .. })
            | (Censored { count, .. }, Censored { count: more, .. })
            | (RejectedYears { count }, RejectedYears { count: more })
                if is_alike =>
            {
                *count += more
            }
            (this, _) => return this == other,
        }
        true
    }

    /// The note as a sentence.
    pub fn message(&self, dialect: &dyn Dialect) -> String {
        use Note::*;
        let option = |name| dialect.option(name);
        let setting = |name, value: &str| dialect.setting(name, value);
        match self {
            AlikeSeries { columns } => format!(
                "series {} were kept apart; if they are one, spell them alike",
                columns.join(" and ")
            ),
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
            SerialDates { column, epoch } => {
                let day = if *epoch == 1904 { "1904-01-01" } else { "1899-12-30" };
                format!("column {column} was read as a spreadsheet's days since {day}")
            }
            DescriptionRow { line, cell } => format!(
                "line {line} ({cell}) was left out, since it describes the columns and has no \
                 date"
            ),
            AnotherTable { line } => format!(
                "another table starts on line {line} and was not read; {} reads it",
                setting("skip", &(line - 1).to_string())
            ),
            RejectedYears { count } => format!(
                "{} left out, from years that the file lists as rejected",
                counted(*count, "peak")
            ),
            MembersLeftOut { members } => format!(
                "files in the archive that are not tables of data were left out: {}; {} \
                 chooses one",
                list(members),
                option("sheet")
            ),
            UnreadColumns { columns } => format!(
                "columns of lists, structures or other unusual types were left out: {}",
                list(columns)
            ),
            PartialMetadata => {
                "some of the file's descriptions could not be read, so dimensions may have \
                 been matched by their sizes"
                    .into()
            }
            DeclaredCode { code, is_zero, count, columns } => format!(
                "{code} is the file's code for {}: {} read so in {}",
                if *is_zero {
                    "too little to measure, which counts as 0"
                } else {
                    "a missing value"
                },
                counted(*count, "cell"),
                list(columns)
            ),
            FillValue { count, columns } => format!(
                "netCDF's fill values and invalid values are missing: {} read so in {}",
                counted(*count, "cell"),
                list(columns)
            ),
            Censored { count, columns } => format!(
                "{} below a limit, such as <1, in {}; each counts as a low value, half its \
                 limit",
                counted(*count, "value"),
                list(columns)
            ),
            Stacked { column } => format!(
                "the rows of several series, told apart by column {column}, were pooled; {} \
                 gives each a column of one quantity",
                option("value")
            ),
            Continued { files } => format!(
                "these files have the same columns and follow each other in time, so they \
                 were read as one record: {}",
                list(files)
            ),
            JoinedByDay => {
                "the files' daily values are stamped at different hours, and were joined by \
                 the day"
                    .into()
            }
            PeaksByYear { month } => {
                format!("the annual peaks were put on one row for each year from month {month}")
            }
            DegreesAssumed => format!(
                "the stations' x and y were read as degrees of longitude and latitude; if \
                 they are kilometres, give {}",
                option("planar")
            ),
            InFiles { files, note } => match &files[..] {
                [only] => format!("{only}: {}", note.message(dialect)),
                _ => format!("{} files: {}", files.len(), note.message(dialect)),
            },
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

/// `1 cell was`, or `2 cells were`.
fn counted(count: usize, noun: &str) -> String {
    if count == 1 { format!("1 {noun} was") } else { format!("{count} {noun}s were") }
}
