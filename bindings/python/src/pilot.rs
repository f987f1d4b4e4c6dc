//! A pilot that is written in Python.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::{Duration, Instant};

use pickands_analysis::pickands::{CoreError, DependenceFunction, Pilot, PilotEstimator, Sample};
use pyo3::exceptions::PySystemExit;
use pyo3::prelude::*;

use crate::job::Job;
use crate::numbers;

static IS_EXITING: AtomicBool = AtomicBool::new(false);
static CALLS_UNDER_WAY: AtomicUsize = AtomicUsize::new(0);
const PATIENCE_AT_EXIT: Duration = Duration::from_secs(5);

/// `bind(columns, dimension)` takes a sample on the uniform scale, and gives an object whose methods
/// `values` and `influence` take weights. All of these arrays are bytes.
pub struct PythonPilot {
    pub name: String,
    pub bind: Py<PyAny>,
    pub has_influence: bool,
}

struct Estimate {
    bound: Py<PyAny>,
    dimension: usize,
    rows: usize,
    has_influence: bool,
}

/// The traits cannot carry an exception, so one ends the job, which then raises it.
pub fn in_python<T>(call: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
    let job = Job::current().filter(|job| !job.is_cancelled())?;
    CALLS_UNDER_WAY.fetch_add(1, SeqCst);
    let outcome = if IS_EXITING.load(SeqCst) { None } else { Python::try_attach(call) };
    CALLS_UNDER_WAY.fetch_sub(1, SeqCst);
    outcome.unwrap_or_else(|| Err(PySystemExit::new_err(()))).map_err(|error| job.fail(error)).ok()
}

/// For `atexit`. Work in a daemon thread, or after an interrupt, may still be calling a pilot, and
/// a thread that enters Python while it shuts down crashes it.
#[pyfunction]
pub fn stop_pilots(py: Python<'_>) {
    IS_EXITING.store(true, SeqCst);
    let start = Instant::now();
    py.detach(|| {
        while CALLS_UNDER_WAY.load(SeqCst) > 0 && start.elapsed() < PATIENCE_AT_EXIT {
            thread::sleep(Duration::from_millis(1));
        }
    });
}

impl PilotEstimator for PythonPilot {
    fn name(&self) -> &str {
        &self.name
    }

    fn estimate(&self, sample: &Sample) -> Result<Box<dyn Pilot>, CoreError> {
        let columns = sample.columns().map(numbers::to_bytes).collect::<Vec<_>>().concat();
        let (dimension, rows) = (sample.dimension(), sample.rows());
        let bound = in_python(|py| self.bind.call1(py, (columns, dimension)));
        let bound = bound.ok_or(CoreError::Cancelled)?;
        Ok(Box::new(Estimate { bound, dimension, rows, has_influence: self.has_influence }))
    }
}

impl Estimate {
    /// After a failure it gives harmless numbers, which nobody will see.
    fn call(&self, method: &str, weights: &[f64], count: usize) -> Vec<f64> {
        let given = in_python(|py| {
            let bytes = self.bound.bind(py).call_method1(method, (numbers::to_bytes(weights),))?;
            Ok(numbers::from_bytes(bytes.extract()?))
        });
        given.filter(|values| values.len() == count).unwrap_or_else(|| vec![1.0; count])
    }
}

impl DependenceFunction for Estimate {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn value_unchecked(&self, w: &[f64]) -> f64 {
        self.call("values", w, 1)[0]
    }

    fn values_unchecked(&self, weights: &[f64], out: &mut [f64]) {
        if !out.is_empty() {
            out.copy_from_slice(&self.call("values", weights, out.len()));
        }
    }
}

impl Pilot for Estimate {
    fn influence_unchecked(&self, w: &[f64]) -> Option<Vec<f64>> {
        self.has_influence.then(|| self.call("influence", w, self.rows))
    }
}
