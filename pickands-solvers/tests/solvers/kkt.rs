//! The optimality conditions, recomputed densely in `f64` without the library's own check.

use nalgebra::{DMatrix, DVector};
use pickands_core::Real;
use pickands_core::solver::{Cone, Problem, Row, Solution};

fn vector<T: Real>(values: &[T]) -> DVector<f64> {
    DVector::from_iterator(values.len(), values.iter().map(|value| value.as_f64()))
}

/// The largest failure of any condition, with gradients measured against the objective's.
pub fn violation<T: Real>(problem: &Problem<T>, target: &[T], solution: &Solution<T>) -> f64 {
    let (constraints, all, x) = (problem.constraints(), &solution.multipliers, vector(&solution.x));
    let size = x.len();
    let matrix =
        |rows, values: Vec<T>| DMatrix::from_column_slice(rows, size, vector(&values).as_slice());
    let (hessian, linear) = match problem.design() {
        Some(design) => {
            let (m, rows) = (matrix(design.rows(), design.to_column_major()), design.rows() as f64);
            (m.tr_mul(&m) / rows, m.tr_mul(&vector(target)) / rows)
        }
        None => (matrix(size, problem.hessian()), vector(target)),
    };
    let scale = hessian.amax().max(linear.amax());
    let mut gradient = (hessian * &x - linear - vector(&all.bounds)) / scale;
    let mut failures = Vec::new();
    let mut pair = |slack: f64, multiplier: f64| {
        failures.extend([
            -slack,
            -multiplier,
            if multiplier > 0.0 { multiplier * slack } else { 0.0 },
        ]);
    };
    for (i, multiplier) in all.bounds.iter().map(|m| m.as_f64() / scale).enumerate() {
        pair(x[i] - constraints.lower()[i].as_f64(), multiplier.max(0.0));
        pair(constraints.upper()[i].as_f64() - x[i], (-multiplier).max(0.0));
    }
    let mut slack_of = |row: &Row<T>, multiplier: f64| {
        let normal = vector(&row.to_dense(size));
        gradient -= multiplier * &normal;
        normal.dot(&x) - row.bound().as_f64()
    };
    for (row, multiplier) in constraints.equalities().iter().zip(&all.equalities) {
        pair(-slack_of(row, multiplier.as_f64() / scale).abs(), 0.0);
    }
    for (row, multiplier) in constraints.inequalities().iter().zip(&all.inequalities) {
        pair(slack_of(row, multiplier.as_f64() / scale), multiplier.as_f64() / scale);
    }
    for (block, dual) in constraints.blocks().iter().zip(&all.blocks) {
        let (m, at) = (block.size(), |i: usize, j: usize| i.max(j) * (i.max(j) + 1) / 2 + i.min(j));
        let z = DMatrix::from_fn(m, m, |i, j| dual[at(i, j)].as_f64() / scale);
        let s = DMatrix::from_fn(m, m, |i, j| slack_of(&block.entries()[at(i, j)], z[(i, j)]));
        failures.push(z.dot(&s).abs());
        if block.cone() == Cone::Semidefinite {
            failures.extend([-s.symmetric_eigenvalues().min(), -z.symmetric_eigenvalues().min()]);
        } else {
            for (i, j) in (0..m).flat_map(|i| (0..m).map(move |j| (i, j))) {
                failures.push(s.row(i).abs().sum() - 2.0 * s[(i, i)]);
                failures.push(z[(i, j)].abs() - (z[(i, i)] + z[(j, j)]) / 2.0);
            }
        }
    }
    assert!(failures.iter().chain(&gradient).all(|failure| !failure.is_nan()));
    failures.into_iter().fold(gradient.amax(), f64::max)
}
