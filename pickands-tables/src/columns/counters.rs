//! Columns that count in even steps, as the time of a model does.

use pickands_calendar::{Calendar, Moment};

use crate::dates::Dates;
use crate::left_out::{LeftOut, Reason};
use crate::note::Note;
use crate::series::Frame;

const FEWEST_ROWS: usize = 10;

/// Whether every step goes the same way, and nine in ten are the usual one but for rounding.
fn counts(column: &[f64]) -> bool {
    let steps = || column.windows(2).map(|pair| pair[1] - pair[0]);
    if column.len() < FEWEST_ROWS
        || !(steps().all(|step| step > 0.0) || steps().all(|step| step < 0.0))
    {
        return false;
    }
    let mut steps: Vec<f64> = steps().collect();
    let middle = steps.len() / 2;
    let usual = *steps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let even = steps.iter().filter(|&step| (step / usual - 1.0).abs() <= 0.15).count();
    10 * even >= 9 * steps.len()
}

fn as_years(name: &str, column: &[f64]) -> Option<Dates> {
    let least = if name.to_lowercase().contains("year") { 0.0 } else { 1700.0 };
    let start = |&year: &f64| {
        Moment::date(year as i32, 1, 1).filter(|_| year.fract() == 0.0 && year >= least)
    };
    let is_likely = least == 0.0 || column.iter().all(|&year| year <= 2500.0);
    Dates::new(Calendar::Gregorian, column.iter().map(start).collect::<Option<_>>()?)
        .ok()
        .filter(|_| is_likely)
}

/// Leaves counters out while two other columns remain, and notes them in any case.
pub fn leave_out(frame: &mut Frame) {
    let table = &mut frame.table;
    let found: Vec<usize> =
        (0..table.columns.len()).filter(|&at| counts(&table.columns[at])).collect();
    let others = table.columns.len() - found.len();
    for &at in found.iter().rev() {
        let column = table.names[at].clone();
        if others == 0 || table.notes.iter().any(|note| note.columns() == [column.clone()]) {
            continue;
        }
        let years = as_years(&column, &table.columns[at]).filter(|_| table.dates.is_none());
        let reason = if years.is_some() { Reason::Years } else { Reason::Counter };
        let is_kept = others < 2;
        table.notes.push(Note::LooksLike { column: column.clone(), reason, is_kept });
        if !is_kept {
            table.dates = table.dates.take().or(years);
            table.left_out.push(LeftOut { name: column, reason });
            table.names.remove(at);
            table.columns.remove(at);
            frame.keys.remove(at);
        }
    }
}
