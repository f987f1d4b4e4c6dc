//! Fits and models as functions of arrays of points.

use std::sync::Arc;

use pickands_analysis::Value;
use pickands_analysis::pickands::models::{Model, ModelError, ModelSpec};
use pickands_analysis::pickands::record::FitRecord;
use pickands_analysis::pickands::{CoreError, DependenceFunction, Points, limits};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rayon::prelude::*;

use crate::errors::{exception, refusal};
use crate::given::Given;
use crate::job::{self, Manner};
use crate::numbers;

/// The points that one thread takes at a time, and between looks for an interrupt.
const BATCH: usize = 64;

/// A dependence function.
#[pyclass(frozen, module = "pickands._native")]
pub struct Function(pub Arc<dyn DependenceFunction>);

#[pymethods]
impl Function {
    #[getter]
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// `value`, `stable_tail`, `copula` or `log_density` at each point. Errors name `keyword`.
    fn evaluate(
        &self,
        py: Python<'_>,
        quantity: String,
        points: PyBackedBytes,
        keyword: String,
    ) -> PyResult<Vec<u8>> {
        let (function, dimension) = (Arc::clone(&self.0), self.0.dimension());
        let is_short = points.len() <= 8 * BATCH * dimension;
        let manner = if is_short { Manner::ONE_THREAD } else { Manner::default() };
        job::run(py, &manner, move |job| {
            let points = numbers::from_bytes(&points);
            let batches: Vec<_> = (points.par_chunks(BATCH * dimension))
                .map(|batch| match job.is_cancelled() {
                    true => Ok(Vec::new()),
                    false => at_each(&*function, &quantity, batch),
                })
                .collect();
            let mut values = Vec::new();
            for batch in batches {
                values.extend(batch.map_err(|(at, error)| {
                    refusal(&keyword, format_args!("point {}: {error}", values.len() + at + 1))
                })?);
            }
            Ok(numbers::to_bytes(&values))
        })
    }
}

/// An error comes with the place of its point.
fn at_each(
    function: &dyn DependenceFunction,
    quantity: &str,
    batch: &[f64],
) -> Result<Vec<f64>, (usize, CoreError)> {
    let points = batch.chunks(function.dimension()).enumerate();
    if quantity == "value" {
        let mut scaled = Points::new(function.dimension()).map_err(|error| (0, error))?;
        for (at, weights) in points {
            scaled.push(weights).map_err(|error| (at, error))?;
        }
        return function.values(&scaled).map_err(|error| (0, error));
    }
    let one = |point| match quantity {
        "stable_tail" => function.stable_tail(point),
        "copula" => function.copula(point),
        _ => function.log_density(point).map(|density| density.unwrap_or(f64::NAN)),
    };
    points.map(|(at, point)| one(point).map_err(|error| (at, error))).collect()
}

/// A saved fit: as an option's value, as this release's JSON, and as a function or why it is none.
#[pyfunction]
pub fn read_fit(
    py: Python<'_>,
    json: String,
) -> PyResult<(Given, String, Option<Function>, String)> {
    job::run(py, &Manner::ONE_THREAD, move |_| {
        let record = FitRecord::from_json(&json).map_err(exception)?;
        let (function, problem) = match record.function() {
            Ok(function) => (Some(Function(Arc::new(function))), String::new()),
            Err(error) => (None, error.to_string()),
        };
        let json = record.to_json() + "\n";
        Ok((Given(Value::object(record)), json, function, problem))
    })
}

/// A model from its JSON or short form: as an option's value, as JSON and short form again, as a
/// function, and the bound on that function's relative error.
#[pyfunction]
#[pyo3(signature = (text, dimension))]
pub fn read_model(
    py: Python<'_>,
    text: String,
    dimension: Option<i128>,
) -> PyResult<(Given, String, String, Function, f64)> {
    let in_range = |asked: i128| {
        let most = limits::MAX_DIMENSION;
        usize::try_from(asked).ok().filter(|asked| (2..=most).contains(asked)).ok_or_else(|| {
            refusal("dim", format_args!("give a whole number from 2 to {most}, not {asked}"))
        })
    };
    let dimension = dimension.map(in_range).transpose()?;
    let unusable = |error: serde_json::Error| PyValueError::new_err(error.to_string());
    job::run(py, &Manner::ONE_THREAD, move |_| {
        let spec: ModelSpec = match text.trim_start().starts_with('{') {
            true => serde_json::from_str(&text).map_err(unusable)?,
            false => text.parse().map_err(of_model)?,
        };
        let model: Model = spec.build(dimension).map_err(of_model)?;
        let mut json = serde_json::to_value(model.spec()).map_err(unusable)?;
        // Some families' parameters do not tell it.
        json["parameters"]["dimension"] = model.dimension().into();
        let sized: ModelSpec = serde_json::from_value(json.clone()).map_err(unusable)?;
        let (short, error) = (model.spec().to_string(), model.relative_error());
        let function = Function(Arc::new(model));
        Ok((Given(Value::object(sized)), format!("{json:#}\n"), short, function, error))
    })
}

fn of_model(error: ModelError) -> PyErr {
    match error {
        ModelError::MissingDimension { .. } => PyValueError::new_err(format!("{error} with `dim`")),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// The names of the parametric families.
#[pyfunction]
pub fn families() -> Vec<&'static str> {
    ModelSpec::families().collect()
}
