//! Names of columns, and errors about them.

use crate::{CoreError, Error};

/// An error about the `chosen` columns, with their numbers in the whole table.
pub(crate) fn in_whole_table(mut error: Error, chosen: &[usize]) -> Error {
    match &mut error {
        Error::Core(CoreError::BadCell { column, .. } | CoreError::BadColumn { column, .. }) => {
            *column = chosen[*column];
        }
        Error::Replicates { first, .. } => **first = in_whole_table((**first).clone(), chosen),
        _ => {}
    }
    error
}

/// Refuses an optional list that has not one entry for each of `expected` columns.
pub(crate) fn check_length(
    what: &'static str,
    expected: usize,
    found: Option<usize>,
) -> Result<(), Error> {
    match found {
        Some(found) if found != expected => {
            Err(CoreError::WrongLength { what, expected, found }.into())
        }
        _ => Ok(()),
    }
}

/// A column's given name, or else `x1`, `x2`, ...
pub(crate) fn name_of(names: Option<&[String]>, column: usize) -> String {
    names.map_or_else(|| format!("x{}", column + 1), |names| names[column].clone())
}

pub(crate) fn names_of(names: Option<&[String]>, count: usize) -> Vec<String> {
    (0..count).map(|column| name_of(names, column)).collect()
}

/// Whether an error belongs to the chosen columns alone, so that others may still be fitted.
pub(crate) fn is_local(error: &Error) -> bool {
    match error {
        Error::Core(CoreError::TooFewRows { .. } | CoreError::BadColumn { .. }) => true,
        Error::Refused(crate::Refusal::ThinTail { .. }) => true,
        Error::Core(CoreError::Solver(_)) => !error.is_bad_input(),
        Error::Replicates { first, .. } => is_local(first),
        _ => false,
    }
}
