//! The largest models that are accepted, besides those in [`pickands_core::limits`]. Each is
//! checked before memory is taken for it.

use crate::ModelError;

/// Variables of a Husler-Reiss, Brown-Resnick, extremal-t or extremal skew-t model.
pub const MAX_MATRIX_DIMENSION: usize = 200;
/// Coefficients of a max-linear model, or weights of an asymmetric logistic one.
pub const MAX_WEIGHTS: usize = 10_000_000;

pub(crate) fn check(what: &'static str, size: usize, limit: usize) -> Result<usize, ModelError> {
    if size <= limit { Ok(size) } else { Err(ModelError::TooLarge { what, size, limit }) }
}

pub(crate) fn check_dimension(dimension: usize, limit: usize) -> Result<usize, ModelError> {
    if dimension < 2 {
        return Err(ModelError::TooFewVariables { found: dimension });
    }
    check("variables", dimension, limit)
}
