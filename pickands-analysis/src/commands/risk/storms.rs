//! What a risk of storms needs beyond one of rows.

use pickands::Refusal;
use pickands::risk::Risk;

use crate::error::Error;

/// The storms for each row in which a column exceeds its level; 1 if rows are counted.
pub fn index(risk: &Risk, column: usize) -> f64 {
    risk.storms.as_ref().map_or(1.0, |storms| storms.column_indices[column])
}

/// The probability that a column exceeds its level in one row.
pub fn row_probability(risk: &Risk, column: usize) -> f64 {
    risk.levels[column].probability / index(risk, column)
}

fn remedy(error: &pickands::Error) -> Option<&'static str> {
    Some(match error.refusal()? {
        Refusal::NoOrder => {
            "`storms` needs a column of dates, or `rows_per_year` to say that the rows are in order"
        }
        Refusal::StormGap { .. } => "give `storms` a shorter gap, or auto",
        Refusal::StormsTooFrequent { .. } => {
            "give a longer `return_period`, or `storms` a shorter gap"
        }
        Refusal::Imputed => "`storms` needs some rows in which every value was observed",
        _ => return None,
    })
}

/// The error with its remedy if it is about storms, and `otherwise` as that has it.
pub fn explain(error: pickands::Error, otherwise: impl FnOnce(pickands::Error) -> Error) -> Error {
    match remedy(&error) {
        Some(remedy) => Error::remedied(error, remedy),
        None => otherwise(error),
    }
}
