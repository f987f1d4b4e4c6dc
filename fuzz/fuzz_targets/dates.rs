//! Any bytes are refused, or give a time for each row, and maxima that are among the values.
#![no_main]

use pickands::maxima::{Block, MaximaOptions, Timestamp, by_calendar};
use pickands_tables::{Input, Options, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(table) = Reader::new(&Options::default()).needing_dates().read(Input::new("", bytes))
    else {
        return;
    };
    let dates = table.dates.as_ref().expect("dates were needed");
    let times = dates.moments.iter().map(|&moment| Timestamp::new(dates.calendar, moment));
    let Ok(times) = times.collect::<Result<Vec<_>, _>>() else { return };
    let mut options = MaximaOptions::new(
        [Block::Year, Block::Season, Block::Month, Block::Week][bytes.len() % 4],
    );
    options.min_coverage = 0.0;
    if let Ok(maxima) = by_calendar(&times, &table.columns, &options) {
        for (maxima, values) in maxima.columns.iter().zip(&table.columns) {
            assert!(maxima.iter().all(|maximum| maximum.is_nan() || values.contains(maximum)));
        }
    }
});
