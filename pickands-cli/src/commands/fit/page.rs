//! A fit as a report.

use std::path::Path;

use pickands::record::FitRecord;

use super::words;
use crate::figure::Figure;
use crate::report::Report;
use crate::table::Table;

pub fn of(record: &FitRecord, table: &Table, figure: &Figure) -> Report {
    let file = Path::new(&table.file).file_name().unwrap_or_default();
    let mut report = Report::new(&format!("Dependence of extremes in {}", file.display()));
    let meaning = [
        words::meaning(record.extremal_coefficient.estimate, record.columns.len()),
        words::max_stability(record.max_stability.as_ref()),
    ];
    report.answer(&words::headline(record), &meaning);
    report.warnings(&record.warnings);
    report.figure(figure);
    report.heading("Estimates");
    for (title, grid) in words::sections(record) {
        report.paragraph(&(title + "."));
        report.table(&grid);
    }
    report.heading("Data and method");
    report.facts(&words::facts(record, table));
    report
}
