//! What a study needs beyond a plain run: pilots of one's own, and shards.

use std::path::PathBuf;
use std::sync::Arc;

use pickands_analysis::commands::study::{StudyAnswer, StudyRequest};
use pickands_analysis::pickands::PilotEstimator;
use pickands_analysis::pickands::study::{Study, merge};
use pickands_analysis::{Request, Value};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::commands::values_of;
use crate::errors::{exception, refusal};
use crate::given::{Given, value_of};
use crate::job::{self, Manner};

fn study_of(values: impl IntoIterator<Item = (impl AsRef<str>, Value)>) -> PyResult<Study> {
    let mut request = StudyRequest::default();
    for (name, value) in values {
        request.set(name.as_ref(), value).map_err(exception)?;
    }
    request.study().map_err(exception)
}

/// One study from grids that differ only in their pilot. A grid that comes with a pilot of one's
/// own takes that one.
#[pyfunction]
pub fn cross_pilots(
    measure: &Bound<'_, PyAny>,
    grids: Vec<(Py<Given>, Option<Py<Given>>)>,
) -> PyResult<Given> {
    let (py, measure) = (measure.py(), value_of(measure)?);
    let value = |given: &Py<Given>| given.get().0.clone();
    let grids: Vec<_> =
        grids.iter().map(|(grid, own)| (value(grid), own.as_ref().map(value))).collect();
    job::run(py, &Manner::ONE_THREAD, move |_| {
        let mut studies = Vec::new();
        for (grid, own) in grids {
            let mut study = study_of([("measure", measure.clone()), ("grid", grid)])?;
            if let Some(Value::Object(own)) = own
                && let Some(pilot) = own.downcast_ref::<Arc<dyn PilotEstimator>>()
            {
                study.cases.iter_mut().for_each(|case| case.method.pilot = Arc::clone(pilot));
            }
            studies.push(study);
        }
        let mut whole = studies.first().ok_or_else(|| refusal("grid", "it has no pilots"))?.clone();
        for (at, first) in std::mem::take(&mut whole.cases).iter().enumerate() {
            for mut case in studies.iter().filter_map(|study| study.cases.get(at).cloned()) {
                // Neighbours that share a model share the work on its true values.
                case.truth = Arc::clone(&first.truth);
                whole.cases.push(case);
            }
        }
        Ok(Given(Value::object(whole)))
    })
}

/// Runs a shard into the part at `path`, or resumes it there.
#[pyfunction]
pub fn run_shard(
    options: &Bound<'_, PyDict>,
    shard: usize,
    shards: usize,
    path: PathBuf,
    manner: Manner<'_>,
) -> PyResult<()> {
    let values = values_of(options)?;
    job::run(options.py(), &manner, move |job| {
        study_of(values)?.run_shard(shard, shards, &path, job).map_err(exception)
    })
}

/// Joins the parts of a study.
#[pyfunction]
pub fn merge_shards(py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<Answer> {
    job::run(py, &Manner::ONE_THREAD, move |_| {
        Ok(Answer::new(Box::new(StudyAnswer::from(merge(&paths).map_err(exception)?))))
    })
}
