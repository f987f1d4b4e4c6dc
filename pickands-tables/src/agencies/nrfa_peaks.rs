//! The National River Flow Archive's `.AM` files: sections in brackets, one of which lists the
//! years whose peaks are not to be used.

use std::ops::RangeInclusive;

use pickands_calendar::Calendar;

use crate::error::Result;
use crate::note::Note;
use crate::options::DateOrder;
use crate::spelling::codes::{Code, Meaning};
use crate::spelling::date;
use crate::text::convention::Convention;
use crate::text::decode::Document;
use crate::text::records::{Cell, Records};
use crate::text::tidy::{self, Tidy};

pub fn rewrite(document: &Document, _: &str) -> Result<Option<Document<'static>>> {
    let opens =
        |cells: &[Cell]| matches!(cells, [only] if only.text.eq_ignore_ascii_case("[AM Values]"));
    let is_peak = |cells: &[Cell]| cells.len() > 1 && date::date(cells[0].text).is_some();
    let find = |test: &dyn Fn(&[Cell]) -> bool| tidy::find_record(&document.text, 200, test);
    let Some((first_peak, _)) = find(&opens).and_then(|_| find(&is_peak)) else { return Ok(None) };
    let mut records = Records::new(&document.text, first_peak.delimiter);
    let (mut table, mut cells) = (Tidy::new(records.delimiter), Vec::new());
    let (mut section, mut site, mut year_start) = (String::new(), None, 10);
    let (mut rejected, mut left_out) = (Vec::new(), 0);
    while let Some(line) = records.next_filled(&mut cells)? {
        let row = tidy::trimmed(&cells);
        if row[0].text.starts_with('[') {
            section = row[0].text.to_lowercase();
            if opens(row) {
                table.header(line, &["date", "flow", "stage"])?;
            }
            continue;
        }
        match section.as_str() {
            "[station number]" => site = Some(row[0].name()),
            "[am details]" => {
                year_start = date::month_number(row[row.len() - 1].text).unwrap_or(year_start)
            }
            "[am rejected]" => rejected.extend(spans(row).take(1000 - rejected.len())),
            "[am values]" if is_rejected(row[0].text, year_start, &rejected) => left_out += 1,
            "[am values]" => table.row(line, row, 2)?,
            _ => {}
        }
    }
    let convention = Convention {
        name: Some("NRFA annual maxima"),
        codes: vec![Code::new("-9999", Meaning::Missing)],
        site,
        peak_year_start: Some(year_start),
        ..Convention::default()
    };
    let mut document = table.finish(document, convention);
    document.notes.extend((left_out > 0).then_some(Note::RejectedYears { count: left_out }));
    Ok(Some(document))
}

/// Pairs of a first and a last year.
fn spans(row: &[Cell]) -> impl Iterator<Item = RangeInclusive<i32>> {
    row.chunks(2)
        .filter_map(|pair| Some(pair[0].text.parse().ok()?..=pair.last()?.text.parse().ok()?))
}

/// The archive names a water year after the year in which it starts.
fn is_rejected(day: &str, year_start: u8, rejected: &[RangeInclusive<i32>]) -> bool {
    let moment = date::date(day).and_then(|day| day.under(DateOrder::Dmy, Calendar::Gregorian));
    moment.is_some_and(|moment| {
        let year = moment.year() - i32::from(moment.month() < year_start);
        rejected.iter().any(|span| span.contains(&year))
    })
}
