//! Any bytes are refused, or give a time for each row, and maxima that are among the values.
#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../pickands-cli/src/table/mod.rs"]
mod table;

use pickands::maxima::{Block, MaximaOptions, Timestamp, by_calendar};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(series) = table::dates::parse(bytes, &Default::default(), &Default::default()) else {
        return;
    };
    assert_eq!(series.times.len(), series.table.rows());
    let stamp = |time: &jiff::civil::DateTime| {
        Timestamp::date(time.year(), time.month() as u8, time.day() as u8)?.at(
            time.hour() as u8,
            time.minute() as u8,
            time.second() as u8,
        )
    };
    let Ok(times) = series.times.iter().map(stamp).collect::<Result<Vec<_>, _>>() else { return };
    let mut options = MaximaOptions::new(
        [Block::Year, Block::Season, Block::Month, Block::Week][bytes.len() % 4],
    );
    options.min_coverage = 0.0;
    if let Ok(maxima) = by_calendar(&times, &series.table.columns, &options) {
        for (maxima, values) in maxima.columns.iter().zip(&series.table.columns) {
            assert!(maxima.iter().all(|maximum| maximum.is_nan() || values.contains(maximum)));
        }
    }
});
