//! The National Data Buoy Center's text files, in which each field has its own code of nines.

use crate::error::Result;
use crate::names;
use crate::spelling::codes::{Code, Meaning};
use crate::text::convention::Convention;
use crate::text::decode::Document;
use crate::text::records::Cell;
use crate::text::tidy::{self, Tidy};

const CODES: [(&str, &[&str]); 3] = [
    ("99", &["WSPD", "GST", "WVHT", "DPD", "APD", "VIS", "PTDY", "TIDE"]),
    ("999", &["WDIR", "MWD", "GDR", "ATMP", "WTMP", "DEWP"]),
    ("9999", &["PRES", "GTIME"]),
];
/// Names before 2007, and since.
const RENAMED: [(&str, &str); 5] =
    [("WD", "WDIR"), ("DIR", "WDIR"), ("SPD", "WSPD"), ("BAR", "PRES"), ("BARO", "PRES")];

fn is_header(cells: &[Cell]) -> bool {
    let [year, month, day, hour, fields @ ..] = cells else { return false };
    let is_field = |cell: &Cell| CODES.iter().any(|(_, fields)| fields.contains(&cell.text));
    matches!(year.text.trim_start_matches('#'), "YY" | "YYYY")
        && [month.text, day.text, hour.text] == ["MM", "DD", "hh"]
        && (year.text.starts_with('#') || fields.iter().any(is_field))
}

fn name(at: usize, cell: &Cell) -> String {
    match (at, cell.text) {
        (0..4, _) | (4, "mm") => ["year", "month", "day", "hour", "minute"][at].into(),
        (_, text) => RENAMED
            .iter()
            .find(|(old, _)| *old == text)
            .map_or(cell.name(), |(_, new)| (*new).into()),
    }
}

pub fn rewrite(document: &Document, file: &str) -> Result<Option<Document<'static>>> {
    let Some((mut records, _)) = tidy::find_record(&document.text, 10, is_header) else {
        return Ok(None);
    };
    let (mut table, mut cells, mut required) = (Tidy::new(records.delimiter), Vec::new(), 0);
    while let Some(line) = records.next(&mut cells)? {
        let filled = tidy::trimmed(&cells);
        if is_header(filled) {
            let names: Vec<String> =
                filled.iter().enumerate().map(|(at, cell)| name(at, cell)).collect();
            // The tide was added in the middle of a year, under a header that names it throughout.
            required = names.len() - usize::from(names.last().is_some_and(|last| last == "TIDE"));
            table.header(line, &names)?;
        } else if filled.first().is_some_and(|first| !first.text.starts_with('#')) {
            let mut row = cells.clone();
            let year = format!("19{}", row[0].text);
            if year.len() == 4 {
                row[0].text = &year;
            }
            table.row(line, &row, required)?;
        }
    }
    let nines = CODES.iter().flat_map(|(code, fields)| {
        fields.iter().map(|field| Code::new(code, Meaning::Missing).only_in(field))
    });
    let convention = Convention {
        name: Some("NDBC"),
        codes: nines.chain([Code::new("MM", Meaning::Missing)]).collect(),
        aliases: RENAMED.map(|(old, new)| (old.into(), new.into())).into(),
        site: buoy(names::stem(file)),
        ..Convention::default()
    };
    Ok(Some(table.finish(document, convention)))
}

/// Only the file's name has the buoy: `41001`, or `41001h2016` for a past year.
fn buoy(stem: &str) -> Option<String> {
    let (buoy, rest) = stem.split_at_checked(5)?;
    let is_year = rest.len() == 5 && rest.get(1..).is_some_and(|year| year.parse::<u16>().is_ok());
    (rest.is_empty() || is_year).then(|| buoy.to_uppercase())
}
