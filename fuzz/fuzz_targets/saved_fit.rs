//! Any text is refused, or gives a fit that is within the bounds and reads back the same.
#![no_main]

use pickands::record::FitRecord;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(record) = FitRecord::from_json(text) else { return };
    assert_eq!(FitRecord::from_json(&record.to_json()).unwrap(), record);
    if let Ok(function) = record.function() {
        pickands_fuzz::check_bounds(&function);
    }
});
