//! A header of two levels, as pandas and so yfinance write it: a row of quantities, a row of
//! series, and a row with only the name of the index.

use crate::error::Result;
use crate::names::{self, Role};
use crate::options::Options;
use crate::series::Key;
use crate::spelling::cell::{self, Kind};
use crate::text::convention::Convention;
use crate::text::decode::Document;
use crate::text::delimiter;
use crate::text::records::Cell;
use crate::text::tidy::{self, Tidy};

pub fn rewrite(document: &Document, _: &str) -> Result<Option<Document<'static>>> {
    let mut records =
        delimiter::start(&document.text, document.sheet_width.is_some(), &Options::default());
    let (mut upper, mut lower, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    // Each turn moves down a row, past any titles.
    for _ in 0..10 {
        (upper, lower, cells) = (lower, cells, upper);
        let Ok(Some(line)) = records.next_filled(&mut cells) else { break };
        let (upper, lower) = (tidy::trimmed(&upper), tidy::trimmed(&lower));
        let [index] = tidy::trimmed(&cells) else { continue };
        let is_full =
            |row: &[Cell]| row.len() > 1 && row[1..].iter().all(|cell| !cell.text.is_empty());
        let is_worded =
            |row: &[Cell]| row[1..].iter().all(|cell| cell::kind(cell.text) == Kind::Word);
        let names_sites = |row: &[Cell]| names::role(row[0].text) == Some(Role::Site);
        if upper.len() != lower.len()
            || !(is_full(upper) && is_full(lower))
            || !matches!(names::role(index.text), Some(Role::Date | Role::Time | Role::Year))
        {
            continue;
        }
        let (quantities, sites) = if names_sites(upper) { (lower, upper) } else { (upper, lower) };
        if !is_worded(quantities)
            || !(names_sites(sites)
                || quantities[1..].windows(2).any(|pair| pair[0].text == pair[1].text))
        {
            break;
        }
        let (mut header, mut keys) = (vec![index.name()], vec![None]);
        for (quantity, site) in quantities.iter().zip(sites).skip(1) {
            header.push(names::of_both(&site.name(), &quantity.name()));
            keys.push(Some(Key {
                quantity: quantity.name(),
                site: Some(site.name()),
                place: None,
            }));
        }
        let mut table = Tidy::new(records.delimiter);
        table.header(line, &header)?;
        let required = if document.sheet_width.is_some() { 0 } else { header.len() };
        while let Some(line) = records.next_filled(&mut cells)? {
            table.row(line, &cells, required)?;
        }
        let convention =
            Convention { name: Some("a header of two levels"), keys, ..Convention::default() };
        return Ok(Some(table.finish(document, convention)));
    }
    Ok(None)
}
