use std::sync::Arc;

use pickands::solver::Solver;
use pickands::study::Measure;
use pickands::{DependenceFunction, Estimator, FittedFunction, Method, SieveChoice};

use crate::support::{cells, estimate, logistic_rows, ranked};

#[test]
fn identical_columns_are_completely_dependent() {
    for dimension in [2, 3, 7, 20] {
        let rows: Vec<Vec<f64>> = (0..200).map(|row| vec![f64::from(row); dimension]).collect();
        let theta = pickands::fit(&rows).unwrap().extremal_coefficient();
        assert!((theta - 1.0).abs() < 0.02, "d = {dimension}: {theta}");
    }
}

#[test]
fn the_chosen_degree_is_the_lowest_adequate_one() {
    let sample = ranked(&logistic_rows(3, 0.5, 200, 4));
    let chosen = estimate(&sample, SieveChoice::Auto);
    let FittedFunction::Bernstein(polynomial) = &chosen.projection().unwrap().function else {
        panic!("{chosen:?}")
    };
    let is_adequate = |&degree: &usize| {
        estimate(&sample, SieveChoice::Bernstein { degree: Some(degree) })
            .adequacy()
            .unwrap()
            .unwrap()
            .adequate
    };
    assert_eq!([2, 3, 4, 6, 8, 11, 16].into_iter().find(is_adequate), Some(polynomial.degree()));
    assert!(polynomial.degree() > 2);
}

#[test]
fn strong_dependence_goes_to_the_spectral_sieve() {
    let sample = ranked(&logistic_rows(3, 0.1, 500, 1));
    let chosen = estimate(&sample, SieveChoice::Auto);
    assert!(matches!(chosen.projection().unwrap().function, FittedFunction::Spectral(_)));
    assert!((chosen.extremal_coefficient() - 3f64.powf(0.1)).abs() < 0.02);
}

#[test]
fn the_default_improves_on_the_raw_madogram() {
    let grid = "models = ['logistic:alpha=0.5', 'logistic:alpha=0.9']; dimensions = [2, 3]; sizes = [100]; replicates = 60";
    for cell in cells(Measure::Improvement, grid) {
        assert!(cell.value.unwrap() > 0.0, "{cell:?}");
    }
}

#[test]
fn a_named_solver_is_used_for_the_candidates_that_it_takes() {
    let sample = ranked(&logistic_rows(2, 0.6, 100, 1));
    for solver in [Solver::GoldfarbIdnani, Solver::InteriorPoint, Solver::Nnls] {
        let mut method = Method::default();
        method.solver = Some(Arc::new(solver));
        let estimate = Estimator::new(&method, 2).unwrap().estimate(&sample).unwrap();
        assert_eq!(estimate.projection().unwrap().solution.solver, solver.name());
        assert!(estimate.adequacy().unwrap().unwrap().adequate);
    }
}
