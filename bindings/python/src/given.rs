//! The value of an option, from what Python has for it.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use pickands_analysis::pickands::PilotEstimator;
use pickands_analysis::pickands::risk::Response;
use pickands_analysis::{Input, Value};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList};

use crate::numbers;
use crate::pilot::{PythonPilot, in_python};

/// A value that is no number or text: a file, table, fit, model, study, pilot or function.
#[pyclass(frozen, module = "pickands._native")]
pub struct Given(pub Value);

#[pymethods]
impl Given {
    /// A file, which is opened when a request needs it.
    #[staticmethod]
    fn file(path: PathBuf) -> Self {
        let name = path.display().to_string();
        Self(Value::Input(match path.is_file() {
            true => Input::seekable(name, move || File::open(&path)),
            false => Input::deferred(name, move || Ok((Box::new(File::open(&path)?), None))),
        }))
    }

    /// What a file called `name` would hold.
    #[staticmethod]
    fn contents(name: &str, contents: &[u8]) -> Self {
        Self(Input::bytes(name, contents).into())
    }

    /// A pilot; see [`PythonPilot`].
    #[staticmethod]
    fn pilot(name: String, bind: Py<PyAny>, has_influence: bool) -> Self {
        let pilot: Arc<dyn PilotEstimator> = Arc::new(PythonPilot { name, bind, has_influence });
        Self(Value::object(pilot))
    }

    /// A function from the bytes of a row's values to a number.
    #[staticmethod]
    fn response(function: Py<PyAny>) -> Self {
        Self(Value::object(Response::function(move |row| {
            in_python(|py| function.call1(py, (numbers::to_bytes(row),))?.extract(py))
                .unwrap_or(f64::NAN)
        })))
    }
}

/// A bool, int, float, str or [`Given`], or a list of them.
pub fn value_of(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if let Ok(given) = object.cast::<Given>() {
        given.get().0.clone()
    } else if let Ok(items) = object.cast::<PyList>() {
        Value::List(items.iter().map(|item| value_of(&item)).collect::<PyResult<_>>()?)
    } else if object.is_instance_of::<PyBool>() {
        Value::Bool(object.extract()?)
    } else if object.is_instance_of::<PyFloat>() {
        Value::Number(object.extract()?)
    } else if let Some(whole) = object.cast::<PyInt>().ok().and_then(|int| int.extract().ok()) {
        Value::Integer(whole)
    } else {
        Value::Text(object.str()?.to_string_lossy().into_owned())
    })
}
