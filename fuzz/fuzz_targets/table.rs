//! Any bytes are refused, or give a rectangular table with no infinity.
#![no_main]

use pickands_tables::{Input, Options, parse, read_points, read_stations};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(table) = parse(bytes, &Options::default()) {
        assert_eq!(table.names.len(), table.columns.len());
        assert!(table.columns.iter().all(|column| column.len() == table.rows()));
        assert!(!table.columns.iter().flatten().any(|value| value.is_infinite()));
        assert!(!table.names.iter().any(|name| name.contains(char::is_control)));
    }
    if let Ok(points) = read_points(Input::new("", bytes)) {
        assert!(points.rows.iter().flatten().all(|weight| weight.is_finite()));
    }
    if let Ok(stations) = read_stations(Input::new("", bytes), &["a".into(), "b".into()]) {
        assert_eq!(stations.len(), 2);
    }
});
