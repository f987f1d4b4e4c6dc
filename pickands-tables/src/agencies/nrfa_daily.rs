//! The National River Flow Archive's series: rows of `section,key,value`, then a date, a value and
//! perhaps a flag.

use crate::error::Result;
use crate::text::convention::Convention;
use crate::text::decode::Document;
use crate::text::records::Cell;
use crate::text::tidy::{self, Tidy};

fn is_entry(cells: &[Cell], section: &str, key: &str) -> bool {
    matches!(cells, [first, second, _, ..] if first.text == section && second.text == key)
}

pub fn rewrite(document: &Document, _: &str) -> Result<Option<Document<'static>>> {
    let find =
        |section, key| tidy::find_record(&document.text, 40, |cells| is_entry(cells, section, key));
    let Some((mut records, _)) = find("station", "id").filter(|_| find("dataType", "id").is_some())
    else {
        return Ok(None);
    };
    let mut convention = Convention { name: Some("NRFA series"), ..Convention::default() };
    let (mut table, mut cells) = (Tidy::new(records.delimiter), Vec::new());
    let mut quantity = "value".to_owned();
    while let Some(line) = records.next_filled(&mut cells)? {
        if !table.names().is_empty() || cells[0].text.starts_with(|c: char| c.is_ascii_digit()) {
            if table.names().is_empty() {
                table.header(line - 1, &["date", &quantity, "flag"])?;
            }
            table.row(line, &cells, 1)?;
        } else if is_entry(&cells, "station", "id") {
            convention.site = Some(cells[2].name());
        } else if is_entry(&cells, "dataType", "parameter") {
            quantity = cells[2].name().to_lowercase();
        }
    }
    Ok(Some(table.finish(document, convention)))
}
