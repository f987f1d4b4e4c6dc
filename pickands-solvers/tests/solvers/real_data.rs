//! Other people's data, in the folder that `PICKANDS_DATA` names.

use std::{env, fs, path::PathBuf};

use pickands_core::solver::{Constraints, Problem, Row, Status};
use pickands_solvers::Solver;
use serde_json::{Value, from_value};

use crate::common::*;

fn data(name: &str) -> PathBuf {
    PathBuf::from(env::var_os("PICKANDS_DATA").expect("PICKANDS_DATA is set")).join(name)
}

/// The problem min x'Px/2 + q'x with l <= Ax <= u, and its target.
fn quadratic_program(file: &Value) -> (Problem, Vec<f64>) {
    let entries = |key: &str| from_value::<Vec<(usize, usize, f64)>>(file[key].clone()).unwrap();
    let numbers = |key: &str| from_value::<Vec<Option<f64>>>(file[key].clone()).unwrap();
    let target: Vec<f64> = numbers("q").into_iter().map(|q| -q.unwrap()).collect();
    let size = target.len();
    let mut hessian = vec![0.0; size * size];
    entries("P").into_iter().for_each(|(i, j, value)| hessian[i * size + j] = value);
    let (matrix, mut constraints) = (entries("A"), Constraints::new(size).unwrap());
    for (index, (lower, upper)) in numbers("l").into_iter().zip(numbers("u")).enumerate() {
        let terms = matrix.iter().filter(|entry| entry.0 == index);
        let row = |sign: f64, bound: f64| {
            Row::new(terms.clone().map(|&(_, j, a)| (j, sign * a)), sign * bound)
        };
        if let Some(bound) = lower.filter(|_| lower == upper) {
            constraints.add_equality(row(1.0, bound)).unwrap();
            continue;
        }
        for (sign, bound) in [(1.0, lower), (-1.0, upper)] {
            bound
                .into_iter()
                .for_each(|bound| constraints.add_inequality(row(sign, bound)).unwrap());
        }
    }
    (Problem::quadratic(hessian, constraints).unwrap(), target)
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn maros_meszaros_problems_reach_their_published_optima() {
    let paths: Vec<PathBuf> =
        fs::read_dir(data("qp")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(paths.len(), 13);
    let mut failures = Vec::new();
    for path in paths {
        let file: Value = serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap();
        let (problem, target) = quadratic_program(&file);
        let (constant, optimum) = (file["r"].as_f64().unwrap(), file["optimum"].as_f64().unwrap());
        // The solvers that multiply dense matrices at each step are for the small problems.
        let is_dense =
            |solver: &Backend| *solver == Solver::ArgminBfgs || *solver == Solver::ArgminNewtonCg;
        for solver in general().into_iter().filter(|solver| target.len() < 100 || !is_dense(solver))
        {
            let outcome =
                solve(&solver, &problem, &target).map(|s| (s.objective + constant, s.status));
            let is_right = |&(found, status): &(f64, Status)| {
                status == Status::Optimal && (found / optimum - 1.0).abs() <= 1e-6
            };
            if !outcome.as_ref().is_ok_and(is_right) {
                failures
                    .push(format!("{} by {solver:?}: {outcome:?}, not {optimum}", file["name"]));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[cfg(feature = "interior-point")]
#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_papers_method_gives_the_known_theta_of_each_french_cluster() {
    use pickands_core::{
        BernsteinSieve, DependenceFunction, Margins, PilotEstimator, Sample, StandardPilot, Ties,
    };

    let text = fs::read_to_string(data("france-rainfall.csv")).unwrap();
    let projector = projector(BernsteinSieve::dominance(7, 7).unwrap(), Solver::Auto);
    for (names, expected) in [
        ("s01,s21,s38,s42,s43,s68,s70", 3.4379),
        ("s28,s45,s74,s76,s90,s91,s92", 3.2994),
        ("s07,s12,s26,s30,s34,s82,s83", 3.6948),
        ("s24,s32,s40,s46,s47,s80,s81", 3.7312),
        ("s17,s23,s36,s41,s57,s86,s88", 3.7270),
        ("s16,s44,s49,s55,s60,s78,s84", 3.9287),
        ("s25,s39,s52,s67,s69,s87,s89", 3.3997),
    ] {
        let sample =
            Sample::from_columns(&columns(&text, names), Margins::Ecdf, Ties::Max).unwrap();
        let fit = projector.project(&*StandardPilot::Madogram.estimate(&sample).unwrap()).unwrap();
        assert_close(&[fit.function.extremal_coefficient()], &[expected], 1e-3, names);
        assert_eq!((fit.solution.solver, fit.solution.status), ("interior-point", Status::Optimal));
    }
    if cfg!(target_os = "linux") {
        let status = fs::read_to_string("/proc/self/status").unwrap();
        let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1).unwrap();
        assert!(peak.parse::<usize>().unwrap() < 500 * 1024, "the peak is {peak} KiB");
    }
}
