//! The US Geological Survey's RDB: comments, a header and a row of widths, again for each site.

use pickands_calendar::Calendar;

use crate::error::Result;
use crate::left_out::{LeftOut, Reason};
use crate::names;
use crate::spelling::codes::{Code, Meaning};
use crate::spelling::date;
use crate::text::convention::Convention;
use crate::text::decode::Document;
use crate::text::records::{Cell, Records};
use crate::text::tidy::{self, Tidy};

/// Why a gauge has no value: ice, out of season, a fault of equipment, and so on.
const NO_VALUE: [&str; 13] =
    ["Ice", "Ssn", "Eqp", "Bkw", "Pr", "Rat", "Fld", "Dis", "Dry", "Mnt", "Pmp", "Tst", "***"];
const ZERO_FLOW: &str = "ZFl";
const WATER_YEAR_START: u8 = 10;

/// Such as `5s 15s 20d 14n`.
fn is_widths(cells: &[Cell]) -> bool {
    let is_width = |cell: &Cell| {
        cell.text.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u16>().is_ok())
    };
    cells.len() > 2 && 4 * cells.iter().filter(|cell| is_width(cell)).count() >= 3 * cells.len()
}

pub fn rewrite(document: &Document, _: &str) -> Result<Option<Document<'static>>> {
    let is_header = |cells: &[Cell]| {
        cells.iter().any(|cell| cell.text.len() == 7 && names::key(cell.text) == "siteno")
    };
    let Some((mut records, after)) = tidy::find_record(&document.text, 10, is_header) else {
        return Ok(None);
    };
    if !widths_come_next(after) {
        return Ok(None);
    }
    let mut convention = Convention { name: Some("USGS RDB"), ..Convention::default() };
    let (mut table, mut cells, mut names) = (Tidy::new(records.delimiter), Vec::new(), Vec::new());
    while let Some(line) = records.next_filled(&mut cells)? {
        if is_header(&cells) {
            let given = tidy::trimmed(&cells);
            names = shared_names(given);
            convention.aliases.extend(given.iter().map(|cell| cell.name()).zip(names.clone()));
            table.header(line, &names)?;
        } else if !is_widths(tidy::trimmed(&cells)) {
            let mut row = cells.clone();
            let mended = mended_date(&names, &cells);
            if let Some((at, text)) = &mended {
                row[*at].text = text;
            }
            // Editors strip the tabs of empty cells at the end of a row.
            table.row(line, &row, 3)?;
        }
    }
    convention.codes.extend(NO_VALUE.map(|code| Code::new(code, Meaning::Missing)));
    convention.codes.push(Code::new(ZERO_FLOW, Meaning::Zero));
    convention.not_variables = table.names().iter().filter_map(|name| not_variable(name)).collect();
    let is_peaks = table.names().iter().any(|name| name == "peak_dt");
    convention.peak_year_start = is_peaks.then_some(WATER_YEAR_START);
    Ok(Some(table.finish(document, convention)))
}

fn widths_come_next(mut records: Records) -> bool {
    let mut cells = Vec::new();
    records.next_filled(&mut cells).is_ok() && is_widths(tidy::trimmed(&cells))
}

/// `71904_00060_00003` is a site's own series of parameter 00060. Without the first number, sites
/// share the name; it stays where one site has two such series.
fn shared_names(header: &[Cell]) -> Vec<String> {
    let shared = |cell: &Cell| {
        let name = cell.name().replace(' ', "_");
        let is_number = |text: &str| text.parse::<u32>().is_ok();
        match name.split_once('_') {
            Some((series, rest)) if is_number(series) && rest.get(..5).is_some_and(is_number) => {
                rest.into()
            }
            _ => name.to_lowercase(),
        }
    };
    let names: Vec<String> = header.iter().map(shared).collect();
    let is_unique = |name: &String| names.iter().filter(|other| *other == name).count() == 1;
    names
        .iter()
        .zip(header)
        .map(|(name, cell)| if is_unique(name) { name.clone() } else { cell.name() })
        .collect()
}

fn not_variable(name: &str) -> Option<LeftOut> {
    let reason = match name {
        "agency_cd" | "tz_cd" => Reason::Labels,
        "ag_dt" => Reason::Dates,
        "year_last_pk" => Reason::Years,
        _ if name.ends_with("_cd") => Reason::Flags,
        _ if name.ends_with("_tm") => Reason::Times,
        _ => return None,
    };
    Some(LeftOut { name: name.into(), reason })
}

/// An old peak has 00 for an unknown month or day. Summer time becomes standard time, so that no
/// hour comes twice.
fn mended_date(names: &[String], cells: &[Cell]) -> Option<(usize, String)> {
    let find = |wanted| {
        let at = names.iter().position(|name| name == wanted)?;
        Some((at, cells.get(at)?.text))
    };
    if let Some((at, day)) = find("peak_dt") {
        return Some((at, day.replace("-00", "-01")));
    }
    let (at, stamp) =
        find("datetime").filter(|_| find("tz_cd").is_some_and(|(_, zone)| zone.ends_with("DT")))?;
    let calendar = Calendar::Gregorian;
    let moment = date::date(stamp)?.settled_in(calendar)?;
    Some((at, calendar.moment(calendar.seconds(moment) - 3600)?.to_string()))
}
