//! A fit for the terminal.

use pickands::record::FitRecord;

use super::words;
use crate::output::text::{facts, paragraph};
use crate::table::Table;

pub fn of(record: &FitRecord, table: &Table) -> String {
    let mut parts = vec![
        paragraph(&words::headline(record)),
        paragraph(&words::meaning(record.extremal_coefficient.estimate, record.columns.len())),
        paragraph(&words::max_stability(record.max_stability.as_ref())),
        facts(&words::facts(record, table)),
    ];
    parts.extend(
        words::sections(record).map(|(title, grid)| format!("{}{grid}", paragraph(&title))),
    );
    parts.join("\n")
}
