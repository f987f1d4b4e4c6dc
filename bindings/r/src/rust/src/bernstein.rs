//! The steps of `beed` and `madogram`, whose callers choose the design themselves.

use std::sync::Arc;

use pickands_analysis::pickands::solver::Solver;
use pickands_analysis::pickands::{
    self, BernsteinPolynomial, BernsteinSieve, CoreError, DependenceFunction, Margins,
    PilotEstimator, Points, Projector, Sample, StandardPilot, Ties, values_in_parallel,
};
use savvy::savvy_err;

use super::arguments::Matrix;
use super::failure::{Failure, Outcome};
use super::object::Object;
use super::work::Cancel;

/// Points evaluated between two looks at an interrupt.
const BATCH: usize = 4096;

pub fn method(pilot: &str, margins: &str) -> savvy::Result<(StandardPilot, Margins)> {
    let method = StandardPilot::from_name(pilot).zip(Margins::from_name(margins));
    method.ok_or_else(|| savvy_err!("no pilot {pilot} with margins {margins}"))
}

/// The pilot's `values` at the points.
pub fn pilot(
    data: &Matrix,
    points: &Matrix,
    pilot: StandardPilot,
    margins: Margins,
    cancel: &Cancel,
) -> Outcome {
    let columns: Vec<&[f64]> = data.columns().collect();
    let sample =
        Sample::from_columns(&columns, margins, Ties::Average).map_err(of_argument("data"))?;
    let estimate = pilot.estimate(&sample).map_err(of_argument("data"))?;
    let mut values = Vec::new();
    for batch in points.rows().collect::<Vec<_>>().chunks(BATCH) {
        cancel.check()?;
        let batch = Points::from_weights(points.width(), batch).map_err(of_argument("x"))?;
        values.extend(values_in_parallel(&*estimate, &batch).map_err(of_argument("x"))?);
    }
    Ok(Object::record([("values", Object::Numbers(values))]))
}

/// The `coefficients` of the paper's polynomial that is nearest to `values` at the points.
pub fn project(values: &[f64], points: &Matrix, degree: usize, cancel: &Cancel) -> Outcome {
    let sieve = BernsteinSieve::dominance(points.width(), degree).map_err(of_argument("k"))?;
    let projector = Projector::with_design(Arc::new(sieve), design(points)?, &Solver::Auto)
        .map_err(|error| match error {
            CoreError::GridTooCoarse { points, .. } => Failure::input(
                "x",
                format!(
                    "its {points} rows are too few for a polynomial of degree {degree}; give more, \
                     or lower `k`"
                ),
            ),
            error => of_argument("k")(error),
        })?;
    cancel.check()?;
    let projection = projector.project_values(values, None).map_err(of_argument("y"))?;
    Ok(Object::record([("coefficients", Object::Numbers(projection.coefficients))]))
}

/// The polynomial's `values` at the points, and its `extremal_coefficient`.
pub fn evaluate(coefficients: Vec<f64>, points: &Matrix, degree: usize) -> Outcome {
    let polynomial = BernsteinPolynomial::new(points.width(), degree, coefficients)
        .map_err(of_argument("beta"))?;
    let values = values_in_parallel(&polynomial, &design(points)?).map_err(of_argument("x"))?;
    Ok(Object::record([
        ("values", Object::Numbers(values)),
        ("extremal_coefficient", Object::Numbers(vec![polynomial.extremal_coefficient()])),
    ]))
}

fn design(points: &Matrix) -> Result<Points, Failure> {
    Points::from_weights(points.width(), points.rows()).map_err(of_argument("x"))
}

fn of_argument<E: Into<pickands::Error>>(argument: &str) -> impl Fn(E) -> Failure {
    move |error| match error.into() {
        error if error.is_bad_input() => Failure::input(argument, error),
        error => Failure::computation(error),
    }
}
