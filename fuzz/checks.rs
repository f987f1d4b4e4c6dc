//! What the targets ask of anything that is accepted.

use pickands::models::{Model, Sampler};
use pickands::{DependenceFunction, Points, simulate};
use pickands_tables::{Plain, Table};

/// Above this, one value of an elliptical model takes too long for a fuzzer.
const EVALUATED_DIMENSION: usize = 3;

/// The function lies within the bounds of a Pickands function.
pub fn check_bounds(function: &dyn DependenceFunction) {
    for w in Points::quasi_random(function.dimension(), 2, 0).unwrap().iter() {
        let (value, floor) = (function.value(w).unwrap(), w.iter().copied().fold(0.0, f64::max));
        assert!(floor - 1e-5 <= value && value <= 1.0 + 1e-5, "A({w:?}) = {value}");
    }
}

/// Draws are finite and positive.
pub fn check_draws(sampler: &dyn Sampler) {
    let is_valid = |z: f64| z.is_finite() && z > 0.0;
    assert!(simulate(sampler, 1).take(3).flatten().all(is_valid));
}

/// The model's description builds it again, and it gives values and draws.
pub fn check_model(model: &Model) {
    if model.dimension() <= EVALUATED_DIMENSION {
        assert_eq!(&model.spec().build(Some(model.dimension())).unwrap(), model);
        check_bounds(model);
        check_draws(model);
    }
}

/// A refusal has words; a table is rectangular, finite, and has a valid date for each row or none.
pub fn check_table(read: pickands_tables::Result<Table>) {
    let table = match read {
        Ok(table) => table,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    assert!(!table.names.is_empty() && table.names.len() == table.columns.len());
    assert!(table.columns.iter().all(|column| column.len() == table.rows()));
    assert!(!table.columns.iter().flatten().any(|value| value.is_infinite()));
    assert!(!table.names.iter().any(|name| name.contains(char::is_control)));
    assert!(table.notes.iter().all(|note| !note.message(&Plain).is_empty()));
    assert!(table.stations.as_ref().is_none_or(|stations| stations.len() == table.names.len()));
    if let Some(dates) = &table.dates {
        assert_eq!(dates.moments.len(), table.rows());
        assert!(dates.moments.iter().all(|&moment| dates.calendar.has(moment)));
    }
}
