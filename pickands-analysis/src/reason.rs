//! Why some of a table's columns have no result.

use std::fmt;

use pickands::{CoreError, Error};

/// An error of the library, with the name of the column that it is about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reason {
    /// What went wrong.
    pub error: Error,
    /// The column at fault, if one is.
    pub column: Option<String>,
}

impl Reason {
    pub(crate) fn new(error: &Error, names: &[String]) -> Self {
        let column = bad_column(error).and_then(|column| names.get(column)).cloned();
        Self { error: error.clone(), column }
    }

    fn write(&self, error: &Error, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (error, &self.column) {
            (Error::Core(CoreError::BadColumn { problem, .. }), Some(name)) => {
                write!(f, "column {name} {problem}")
            }
            (Error::Replicates { failed, replicates, first }, _) => {
                write!(f, "{failed} of {replicates} replicates failed; in the first, ")?;
                self.write(first, f)
            }
            _ => write!(f, "{error}"),
        }
    }
}

fn bad_column(error: &Error) -> Option<usize> {
    match error {
        Error::Core(CoreError::BadColumn { column, .. }) => Some(*column),
        Error::Replicates { first, .. } => bad_column(first),
        _ => None,
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(&self.error, f)
    }
}
