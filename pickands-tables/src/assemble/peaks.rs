//! Annual peaks, which stations reach on different days.

use pickands_calendar::Moment;

use super::axis::Axis;
use crate::dates::{Dates, Resolution};
use crate::note::Note;
use crate::table::Table;

/// The table with one row for each water year, if its values are annual peaks.
pub fn by_year(mut table: Table) -> Table {
    let (Some(month), Some(dates)) = (table.peak_year_start, &table.dates) else { return table };
    let start = |&day: &Moment| {
        Moment::date(day.year() - i32::from(day.month() < month), month, 1).unwrap_or(day)
    };
    let moments = dates.moments.iter().map(start).collect();
    let axis = Axis::of(Dates { moments, resolution: Resolution::Month, ..dates.clone() });
    for column in &mut table.columns {
        let mut peaks = vec![f64::NAN; axis.count()];
        for (&row, &value) in axis.rows.iter().zip(column.iter()) {
            peaks[row as usize] = peaks[row as usize].max(value);
        }
        *column = peaks;
    }
    table.notes.push(Note::PeaksByYear { month });
    Table { lines: (1..=axis.count()).collect(), has_lines: false, ..table }.dated(Some(axis.dates))
}
