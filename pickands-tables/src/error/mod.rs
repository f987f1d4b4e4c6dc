//! What is wrong with a table, and where.

mod cause;
mod message;

use std::fmt;

use crate::dialect::{Dialect, Plain};
pub use cause::{Cause, DatePart, Foreign, Oversize};

/// The result of reading.
pub type Result<T> = std::result::Result<T, Error>;

/// Bad input: the cause, and as much of the place as is known.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Error {
    /// What messages call the file.
    pub file: Option<String>,
    /// The line, or the row of a sheet, counted from 1.
    pub line: Option<usize>,
    /// The name of the column.
    pub column: Option<String>,
    /// What is wrong.
    pub cause: Box<Cause>,
}

impl Error {
    /// An error with no place.
    pub fn new(cause: Cause) -> Self {
        Self { file: None, line: None, column: None, cause: Box::new(cause) }
    }

    pub(crate) fn on_line(line: usize, cause: Cause) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub(crate) fn in_cell(line: usize, column: &str, cause: Cause) -> Self {
        Self { column: Some(column.to_owned()), ..Self::on_line(line, cause) }
    }

    /// The same error in a file, unless it has one already or the name is empty.
    pub fn in_file(self, file: impl Into<String>) -> Self {
        let file = Some(file.into()).filter(|file| !file.is_empty());
        Self { file: self.file.or(file), ..self }
    }

    /// The place, the cause and the remedy.
    pub fn message(&self, dialect: &dyn Dialect) -> String {
        let file = self.file.as_ref().map_or(String::new(), |file| format!("{file}: "));
        let place = match (self.line, &self.column) {
            (Some(line), Some(column)) => format!("line {line}, column {column}: "),
            (Some(line), None) => format!("line {line}: "),
            (None, Some(column)) => format!("column {column}: "),
            (None, None) => String::new(),
        };
        format!("{file}{place}{}", message::of(&self.cause, dialect))
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self::new(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(&Plain))
    }
}

impl std::error::Error for Error {}
