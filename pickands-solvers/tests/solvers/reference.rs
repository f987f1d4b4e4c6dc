//! Values computed by other software.

use std::sync::Arc;

use pickands_core::solver::Status;
use pickands_core::{
    BernsteinSieve, DependenceFunction, Margins, PilotEstimator, Projector, Sample, StandardPilot,
    Ties,
};
use pickands_solvers::Solver;
use serde_json::{Value, from_value};

use crate::common::*;

#[test]
fn every_back_end_gives_the_reference_fits() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/estimates.json")).unwrap();
    let mut checked = 0;
    for case in cases {
        let words: Vec<&str> = case["options"].as_str().unwrap().split(' ').collect();
        let ["--columns", names, "--sieve", name, "--degree", degree, "--grid", grid] = words[..]
        else {
            assert!(words.contains(&"none"), "{words:?}");
            continue;
        };
        let data = columns(include_str!("../data/sample.csv"), names);
        let sample = Sample::from_columns(&data, Margins::Ranks, Ties::Average).unwrap();
        let pilot = StandardPilot::Madogram.estimate(&sample).unwrap();
        let (degree, is_semidefinite) = (degree.parse().unwrap(), name == "bernstein");
        let build = if is_semidefinite { BernsteinSieve::new } else { BernsteinSieve::dominance };
        let sieve = Arc::new(build(data.len(), degree).unwrap());
        let points: Vec<Vec<f64>> = from_value(case["points"].clone()).unwrap();
        let expected: Vec<f64> = from_value(case["values"].clone()).unwrap();
        for solver in general() {
            let is_quick = CONIC.iter().any(|quick| solver == *quick);
            if !is_quick
                && degree > if solver == Solver::Argmin || data.len() == 2 { 14 } else { 8 }
            {
                continue;
            }
            let design = sieve.lattice(grid.parse().unwrap()).unwrap();
            let fit = Projector::with_design(sieve.clone(), design, &solver)
                .unwrap()
                .project(&*pilot)
                .unwrap();
            let values: Vec<f64> = points.iter().map(|w| fit.function.value(w).unwrap()).collect();
            assert_close(&values, &expected, case["tolerance"].as_f64().unwrap(), (solver, &words));
            let residual = case["mean_squared_residual"].as_f64().unwrap();
            assert_close(&[fit.mean_squared_residual], &[residual], 1e-9, (solver, &words));
            assert_eq!(fit.solution.status, Status::Optimal);
        }
        checked += 1;
    }
    assert_eq!(checked, 18);
}

fn theta(sieve: BernsteinSieve, function: impl Fn(&[f64]) -> f64) -> f64 {
    project::<f64>(&projector(sieve, Solver::Auto), function).function.extremal_coefficient()
}

#[test]
fn noise_free_logistic_functions_project_with_the_known_bias() {
    let table = [
        (3, 14, 0.3, [1.43, 1.41]),
        // Clarabel's semi-definite cone gives 2.16480.
        (5, 7, 0.3, [2.44, 2.1648]),
        (5, 7, 0.5, [2.44, 2.24]),
        (7, 5, 0.5, [3.35, 2.78]),
    ];
    // Without the interior-point method, the larger semi-definite cases take too long.
    let rows = if cfg!(feature = "interior-point") { table.len() } else { 1 };
    for (dimension, degree, alpha, expected) in table.into_iter().take(rows) {
        let found = [BernsteinSieve::dominance, BernsteinSieve::new]
            .map(|build| theta(build(dimension, degree).unwrap(), |w| logistic(alpha, w)));
        assert_close(&found, &expected, 0.005, (dimension, degree, alpha));
    }
}

#[cfg(feature = "interior-point")]
#[test]
fn the_papers_sieve_is_far_from_complete_dependence_in_seven_dimensions() {
    let found = theta(BernsteinSieve::dominance(7, 7).unwrap(), complete_dependence);
    assert_close(&[found], &[3.2190], 1e-4, "theta");
}
