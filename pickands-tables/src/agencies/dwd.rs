//! The Deutscher Wetterdienst's product files, in which -999 is missing without a word on it.

use crate::names;
use crate::spelling::codes::{Code, Meaning};
use crate::text::decode::Document;
use crate::text::records::Cell;
use crate::text::tidy;

pub fn annotate(document: &mut Document) {
    let is_header = |cells: &[Cell]| {
        let has = |start| cells.iter().any(|cell| names::key(cell.text).starts_with(start));
        cells.len() > 2 && has("stationsid") && has("messdatum")
    };
    if tidy::find_record(&document.text, 10, is_header).is_some() {
        document.convention.name = Some("DWD");
        document.convention.codes.push(Code::new("-999", Meaning::Missing));
    }
}
