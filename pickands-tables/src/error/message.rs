//! A sentence for each cause.

use super::cause::{Cause, DatePart, Foreign, Oversize};
use crate::dialect::Dialect;
use crate::limits::{
    MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_FILES, MAX_ON_ONE_LINE, MAX_ROWS, MAX_SHEET_COLUMNS,
};
use crate::options::{Decimal, Parting};
use crate::words::list;

const SAVE_AS: &str = "save it as xlsx or CSV";

pub fn of(cause: &Cause, dialect: &dyn Dialect) -> String {
    use Cause::*;
    let option = |name| dialect.option(name);
    let setting = |name, value| dialect.setting(name, value);
    match cause {
        TooLarge(what) => format!(
            "{} is over the limit of {} MiB; keep fewer rows or columns",
            oversize(*what),
            MAX_BYTES >> 20
        ),
        TooManyRows => format!("the table is over the limit of {MAX_ROWS} rows; split it"),
        TooManyColumns => format!("the table is over the limit of {MAX_COLUMNS} columns; split it"),
        SheetTooWide => {
            format!("the sheet is over the limit of {MAX_SHEET_COLUMNS} columns; save it as CSV")
        }
        OneLongLine => format!(
            "the file is a single line of over {MAX_ON_ONE_LINE} columns; its line ends may be \
             lost, and a series needs a line for each value"
        ),
        TooManyCells { rows, columns } => format!(
            "{rows} rows by {columns} columns is over the limit of {MAX_CELLS} numbers; choose \
             fewer with {}",
            option("columns")
        ),
        SheetTooLarge => {
            format!("the sheet is over the limit of {MAX_CELLS} cells; keep fewer rows or columns")
        }
        TooWide { columns } => {
            format!("{columns} columns are too many; choose fewer with {}", option("columns"))
        }

        TooManyFiles => format!("there are more files than the limit of {MAX_FILES}"),
        TooManySeries => format!(
            "there are more series than the limit of {MAX_COLUMNS} columns; name some with {}",
            option("columns")
        ),
        TooManyCellsInAll => format!(
            "the files so far are over the limit of {MAX_CELLS} numbers; choose fewer \
                 with {} or {}",
            option("value"),
            option("columns")
        ),
        VariableTooLarge { name } => format!(
            "variable {name} is over the limit on size; name some cells with {}, or cut \
                 out a region",
            option("columns")
        ),

        Unreadable { detail } => format!("cannot be read: {detail}"),
        Damaged { format, detail } => format!(
            "the file is not a readable {format} ({detail}); it may be cut short or damaged"
        ),
        Encrypted => "the file is encrypted with a password; save a copy without one".into(),
        UnknownCompression { detail } => format!(
            "the file's compression is not supported ({detail}); save it with deflate \
                 (zlib, gzip), or with none"
        ),
        NestedArchives => "archives are nested too deeply; unpack the file".into(),
        NoTableInArchive { members } if members.is_empty() => "the archive is empty".into(),
        NoTableInArchive { members } => format!(
            "no file in the archive looks like a table: {}; name one with {}",
            list(members),
            option("sheet")
        ),
        Uncalculated { cell } => format!(
            "cell {cell} holds a formula that was never calculated; open the workbook in \
                 a spreadsheet and save it, or choose other {}",
            option("columns")
        ),
        Foreign(self::Foreign::Compressed(name)) => {
            format!("the file is packed with {name}, which is not read here; unpack it")
        }
        Foreign(format) => format!("the file is {}; {SAVE_AS}", foreign(*format)),
        Json => format!(
            "the file is JSON, not a table; eval, simulate and risk take a saved fit as {}",
            setting("fit", "FILE")
        ),
        NotText => format!("the file is not text; {SAVE_AS}, or give {}", option("encoding")),
        NotUtf8 => "it is not UTF-8 text; save it as UTF-8".into(),
        WrongEncoding { encoding } => {
            format!("this is not {encoding} text; give {}", option("encoding"))
        }
        DamagedWorkbook { detail } => {
            format!("the file is not a readable xlsx workbook ({detail}); {SAVE_AS}")
        }
        SheetOfText => format!("{} is for xlsx workbooks, and this file is text", option("sheet")),
        NoSuchSheet { wanted, sheets } => {
            format!("{}: there is no '{wanted}' among {}", option("sheet"), list(sheets))
        }
        NoVisibleSheet => format!("no sheet is visible; give {}", option("sheet")),

        Empty { after_skipping: false } => "the table is empty".into(),
        Empty { after_skipping: true } => {
            format!("the table is empty after the lines that {} leaves out", option("skip"))
        }
        NoRows => "there are no rows below the header".into(),
        NoRowsBelow => "there are no rows of numbers below this line".into(),
        NoNumbers { line, cell } => format!(
            "there are no numbers in the table (line {line} starts with {cell}); if its cells are \
             not parted as expected, give {}",
            option("delimiter")
        ),
        CommaMayBeDecimal => format!(
            "a comma here may be a decimal mark or part two columns; give {} for one column, or \
             {} for two",
            setting("delimiter", "semicolon"),
            setting("header", "no")
        ),
        NumbersMayBeNames => format!(
            "these whole numbers are unlike those below, and may be names; give {} or {}",
            setting("header", "yes"),
            setting("header", "no")
        ),
        Ragged { found, expected, header_line, delimiter } => {
            let others = match header_line {
                Some(header) => format!("the header on line {header} has {expected}"),
                None => format!("other rows have {expected}"),
            };
            let advice = match delimiter.0 {
                Parting::Byte(b',') if found > expected => "quote any cell that has a comma",
                Parting::Byte(_) => "mend the row",
                _ => "write NA for a missing value and quote names that have spaces",
            };
            let cells = if *found == 1 { "cell" } else { "cells" };
            format!(
                "the row has {found} {cells}, but {others}; {advice}, or give {} or {}",
                option("delimiter"),
                option("skip")
            )
        }

        NoSuchColumn { option: name, wanted, columns } => format!(
            "{}: there is no column '{wanted}'; the columns are {}",
            option(name),
            list(columns)
        ),
        AmbiguousColumn { option: name, wanted, positions: [first, second] } => format!(
            "{}: columns {first} and {second} are both named '{wanted}'; rename one",
            option(name)
        ),
        ColumnGivenTwice { name } => format!("{}: '{name}' is given twice", option("columns")),
        RepeatedName { name, positions: [first, second] } => format!(
            "columns {first} and {second} are both named '{name}'; rename one, or give {} if this \
             is not the header",
            option("skip")
        ),
        NoMeasurements { left_out } => format!(
            "there is no column of measurements, only {}; name some with {}",
            if left_out.is_empty() { "the date".to_owned() } else { list(left_out) },
            option("columns")
        ),
        OutOfPlace { cell, among } => {
            format!("{cell} is out of place among {among}; mend or remove the row")
        }

        SeveralQuantities { quantities } => format!(
            "there are several series, each with several quantities ({}); choose one with {}",
            list(quantities),
            option("value")
        ),
        TwoValues { series, date, values: [first, second] } => format!(
            "{series} has two values for {date}, {first} and {second}; remove one, or \
                 give the {} that tells them apart",
            option("id")
        ),
        MissingId => "the name of the series is missing; fill it in or remove the row".into(),
        NoDatesToJoin => format!(
            "there is no column of dates by which to join the files; name it with {}",
            option("date")
        ),
        TwoCalendars { calendars: [first, other] } => format!(
            "its calendar is {other}, and cannot be joined to a {first} one; {} sets that \
                 of a file that names none",
            option("calendar")
        ),

        NoVariables => {
            format!("there is no variable of measurements; name one with {}", option("value"))
        }
        UnreadLayout { name } => format!(
            "variable {name} has no single axis of time; choose another with {}, or save \
                 it by time and station",
            option("value")
        ),
        UnknownCalendar { name } => {
            format!("the calendar {name} is not standard, noleap, 360_day, all_leap or julian")
        }
        TimeUnits { units } => {
            format!("the units of time, {units}, are not like 'days since 1900-01-01'")
        }
        BadTime { index } => {
            format!("the time at index {index} is missing, or outside the calendar")
        }

        AboveLimit { cell } => format!(
            "{cell} is known only to be above a limit, so its rank among the largest \
                 values is unknown; put in the value or an estimate, or choose other {}",
            option("columns")
        ),
        NotKilometres => "expected a number of kilometres".into(),
        Infinite { cell } => {
            format!("{cell} is infinite; correct it, or name it with {}", option("missing"))
        }
        NotANumber { cell } => format!(
            "{cell} is not a number; correct it, name it with {}, or choose other {}",
            option("missing"),
            option("columns")
        ),
        WrongDecimal { cell, expected } => format!(
            "{cell} is not a number with a decimal {}; correct it, or give {}",
            if *expected == Decimal::Point { "point" } else { "comma" },
            option("decimal")
        ),
        UnclearMark { cell } => format!(
            "the mark in {cell} may be a decimal mark or part thousands; give {} or {}",
            setting("decimal", "point"),
            setting("decimal", "comma")
        ),

        NoDates => format!(
            "there is no column of dates; name it with {}, or give {} for blocks of N rows",
            option("date"),
            setting("block", "N")
        ),
        MayBeDayCounts { column } => format!(
            "column {column} holds plain numbers; if they are a spreadsheet's days, give {}",
            setting("date", column)
        ),
        MissingDate { part } => {
            format!("{} is missing; fill it in or remove the row", date_part(*part))
        }
        NotADate { cell, part } => format!(
            "{cell} is not {}; correct it, or give another {}",
            date_part(*part),
            option("date")
        ),
        NoSuchDay { cell } => format!(
            "{cell} is not a day of the calendar; correct it, or for a climate model's \
                 dates give {}",
            setting("calendar", "360_day")
        ),
        AgainstDateOrder { cell } => {
            format!("{cell} does not fit the {} given", option("date_order"))
        }
        MixedDateOrder { cell } => {
            format!("{cell} has its day and month in another order than the dates above it")
        }
        YearFirstOrLast { cell } => format!(
            "{cell} may have its year first or last; give {}, mdy or ymd",
            setting("date_order", "dmy")
        ),
        DayOrMonthFirst { cell } => format!(
            "{cell} may be day-first or month-first, and no date settles it; give {} or {}",
            setting("date_order", "dmy"),
            setting("date_order", "mdy")
        ),

        NotAPoint => "this row is not a point".into(),
        MissingWeight => "a weight is missing".into(),
        NoCoordinate { wanted, columns } => format!(
            "there is no column '{wanted}' among {}; start the file with \
             station,{}",
            list(columns),
            if matches!(*wanted, "x" | "y") { "x,y" } else { "longitude,latitude" }
        ),
        NoSuchStation { name } => {
            format!("there is no station '{name}'; every column used needs a row")
        }
        StationMoved { name, other_line } => {
            format!("station '{name}' is also on line {other_line}, at another place")
        }
        NotDegrees { value, low, high } => {
            let value = if value.is_nan() { "nothing".to_owned() } else { value.to_string() };
            format!(
                "expected decimal degrees from {low} to {high}, found {value}; for kilometres \
                 on a plane, give {}",
                option("planar")
            )
        }

        NameCount { names, columns } => format!("there are {names} names for {columns} columns"),
        ColumnLength { found, expected } => {
            format!("it has {found} values, but the first column has {expected}")
        }
        DateCount { dates, rows } => format!("there are {dates} dates for {rows} rows"),
        SameName { name } => format!("two columns are named '{name}'; rename one"),
        InfiniteValue { row } => format!("the value in row {row} is infinite"),
        NotInCalendar { moment, calendar } => format!("{moment} is not in the {calendar} calendar"),
    }
}

fn oversize(what: Oversize) -> &'static str {
    match what {
        Oversize::File => "the file",
        Oversize::DecodedText => "the decoded text",
        Oversize::Unpacked => "the unpacked file",
        Oversize::Workbook => "the unzipped workbook",
        Oversize::SheetText => "the text of the sheet",
    }
}

fn foreign(format: Foreign) -> &'static str {
    match format {
        Foreign::Xls => "an xls workbook, or one with a password",
        Foreign::Compressed(name) => name,
        Foreign::Arrow => "an Arrow or Feather file",
        Foreign::Grib => "a GRIB file",
        Foreign::Pdf => "a PDF document",
        Foreign::Hdf4 => "an HDF4 file",
        Foreign::Utf32 => "in UTF-32",
    }
}

fn date_part(part: DatePart) -> &'static str {
    match part {
        DatePart::Date => "a date",
        DatePart::Year => "a year in full",
        DatePart::Month => "a month",
        DatePart::Day => "a day",
        DatePart::Time => "a time of day",
    }
}
