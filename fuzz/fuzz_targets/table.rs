//! Any bytes are refused, or give a rectangular table with no infinity.
#![no_main]

use pickands_tables::{Input, Options, parse, read_points, read_stations};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    pickands_fuzz::check_table(parse(bytes, &Options::default()));
    if let Ok(points) = read_points(Input::new("", bytes)) {
        assert!(points.rows.iter().flatten().all(|weight| weight.is_finite()));
    }
    if let Ok(stations) = read_stations(Input::new("", bytes), &["a".into(), "b".into()]) {
        assert_eq!(stations.stations.len(), 2);
    }
});
