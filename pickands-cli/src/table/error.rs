//! What is wrong with a table, and where.

use std::fmt;

/// The result of reading.
pub type Result<T> = std::result::Result<T, Error>;

/// Bad input: the cause, and as much of the place as is known.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    line: Option<usize>,
    column: Option<String>,
    cause: String,
}

impl Error {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { file: None, line: None, column: None, cause: cause.into() }
    }

    pub(super) fn on_line(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub(super) fn in_cell(line: usize, column: &str, cause: impl Into<String>) -> Self {
        Self { column: Some(column.to_owned()), ..Self::on_line(line, cause) }
    }

    pub(super) fn in_file(self, file: String) -> Self {
        Self { file: Some(file), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        match (self.line, &self.column) {
            (Some(line), Some(column)) => write!(f, "line {line}, column {column}: ")?,
            (Some(line), None) => write!(f, "line {line}: ")?,
            (None, _) => {}
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}
