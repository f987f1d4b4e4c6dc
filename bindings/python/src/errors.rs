//! A request's error as the exception that Python's users expect.

use std::io;

use pickands_analysis::{Error, InputFault, pickands};
use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyTypeError, PyValueError};

use crate::keywords::Keywords;

pub fn exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let mut message = error.message(&Keywords);
    for diagnostic in error.diagnostics() {
        message += &format!("\n{}: {}", diagnostic.code(), diagnostic.message(&Keywords));
    }
    match &error {
        Error::UnknownOption { .. }
        | Error::Missing { .. }
        | Error::BadValue { value: None, .. } => PyTypeError::new_err(message),
        Error::Input { fault, .. } => match &**fault {
            InputFault::Unreadable(cause) => io::Error::new(cause.kind(), message).into(),
            _ => PyValueError::new_err(message),
        },
        Error::Library { error, .. } if matches!(**error, pickands::Error::Write { .. }) => {
            PyOSError::new_err(message)
        }
        _ if error.is_bad_input() => PyValueError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// For a fault in the argument called `keyword`.
pub fn refusal(keyword: &str, cause: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("`{keyword}`: {cause}"))
}
