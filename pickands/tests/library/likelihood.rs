//! Likelihood fits. Their coverage is measured by `benches/src/bin/calibrate_likelihood.rs`.

use std::ops::ControlFlow;

use pickands::family::{CompareOptions, compare};
use pickands::family::{
    Family, LikelihoodFit, LikelihoodOptions, compare_likelihood, fit_likelihood,
};
use pickands::models::{Model, Stations};
use pickands::{DependenceFunction, Error, Margins, Sample, StandardPilot, Ties, simulate};

use crate::support::{logistic_rows, model, on_threads, ranked};

fn draws(model: &Model, rows: usize, seed: u64) -> Vec<Vec<f64>> {
    simulate(model, seed).take(rows).collect()
}

fn at_focus(focus: f64) -> LikelihoodOptions {
    let mut options = LikelihoodOptions::default();
    options.focus = focus;
    options
}

fn fit(sample: &Sample, family: Family, focus: f64) -> LikelihoodFit {
    fit_likelihood(sample, family, &at_focus(focus), &()).unwrap()
}

fn assert_near_truth(fit: &LikelihoodFit, truth: &[f64]) {
    assert!(
        fit.converged && fit.parameters.len() == truth.len() && fit.diagnostic().is_none(),
        "{fit:?}"
    );
    for (found, truth) in fit.parameters.iter().zip(truth) {
        let ((lower, upper), error) = (found.limits.unwrap(), found.standard_error.unwrap());
        assert!((found.estimate - truth).abs() < 3.5 * error, "{found:?} for {truth}");
        assert!(
            error < 0.3 * truth && lower < found.estimate && found.estimate < upper,
            "{found:?}"
        );
    }
}

const ASYMMETRIC: &str =
    "asymmetric-logistic:indices=0,1,alpha=0.3,weights=0.4,0.8,indices=0,1,alpha=1,weights=0.6,0.2";

#[test]
fn each_family_is_recovered_and_ranked_first() {
    let cases: [(&str, usize, &[f64]); 6] = [
        ("logistic:alpha=0.4", 4, &[0.4]),
        ("negative-logistic:theta=0.8", 4, &[0.8]),
        ("dirichlet:alpha=0.4,1,2", 3, &[0.4, 1.0, 2.0]),
        ("husler-reiss:gamma=0.5,1,1.2", 3, &[0.5, 1.0, 1.2]),
        ("extremal-t:corr=0.8,0.6,0.7,nu=2", 3, &[0.8, 0.6, 0.7, 2.0]),
        (ASYMMETRIC, 2, &[0.3, 0.4, 0.8]),
    ];
    for (spec, dimension, truth) in cases {
        let model = model(spec, dimension);
        let sample = ranked(&draws(&model, 1500, 1));
        let found = compare_likelihood(&sample, Family::KNOWN, &at_focus(1.0), &()).unwrap();
        let place = found.ranking.iter().position(|fit| fit.family.name() == model.name()).unwrap();
        // Extremal-t holds Husler-Reiss as a limit, and so may lead it by chance.
        assert!(place <= usize::from(model.name() == "husler_reiss"), "{found:?}");
        assert_eq!(found.skipped.len(), if dimension == 2 { 1 } else { 2 });
        assert_near_truth(&found.ranking[place], truth);
        let last = found.ranking.len() - 1;
        let gap = found.ranking[last].criterion - found.ranking[0].criterion;
        assert!(
            found.gap_errors[0] == 0.0 && (2.0..30.0).contains(&(gap / found.gap_errors[last])),
            "{found:?}"
        );
    }
}

#[test]
fn with_known_margins_it_is_the_peak_of_the_density_and_errors_follow_its_curve() {
    let rows = logistic_rows(2, 0.5, 4000, 2);
    let sample = Sample::from_rows(&rows, Margins::Frechet, Ties::Average).unwrap();
    let found = fit(&sample, Family::Logistic, 1.0);
    let total = |alpha: f64| -> f64 {
        let model = Model::logistic(2, alpha).unwrap();
        let of_row = |z: &Vec<f64>| model.log_density(&[(-1.0 / z[0]).exp(), (-1.0 / z[1]).exp()]);
        rows.iter().map(|row| of_row(row).unwrap().unwrap()).sum()
    };
    let (alpha, error) =
        (found.parameters[0].estimate, found.parameters[0].standard_error.unwrap());
    assert!((total(alpha) - found.log_likelihood).abs() < 1e-8);
    for side in [-error, error] {
        assert!((total(alpha) - total(alpha + side) - 0.5).abs() < 0.07);
    }
    assert!((found.effective_parameters - 1.0).abs() < 0.15);
    assert_eq!(found.criterion, 2.0 * (found.effective_parameters - found.log_likelihood));
}

#[test]
fn standard_errors_under_ranks_are_those_of_the_jackknife() {
    let sample = ranked(&logistic_rows(3, 0.5, 1500, 3));
    // Rows are kept in order of the first column, so folds must be scattered.
    let fold_of = |row: usize| {
        pickands::simulate(&model("independence", 2), row as u64).next().unwrap()[0].to_bits() % 150
    };
    let folds: Vec<u64> = (0..1500).map(fold_of).collect();
    for focus in [1.0, 4.0] {
        let without = |fold: u64| {
            let kept: Vec<usize> = (0..1500).filter(|&row| folds[row] != fold).collect();
            fit(&sample.select_rows(&kept).unwrap(), Family::Logistic, focus).parameters[0].estimate
        };
        let estimates: Vec<f64> = (0..150).map(without).collect();
        let mean = estimates.iter().sum::<f64>() / 150.0;
        let jackknife = estimates.iter().map(|alpha| (alpha - mean).powi(2)).sum::<f64>().sqrt();
        let ratio =
            fit(&sample, Family::Logistic, focus).parameters[0].standard_error.unwrap() / jackknife;
        assert!((0.85..1.15).contains(&ratio), "{focus}: {ratio}");
    }
}

#[test]
fn censoring_and_dry_rows_leave_the_extremes_to_decide() {
    let rows = logistic_rows(2, 0.7, 4000, 4);
    let map = |low: fn(f64) -> f64| -> Sample {
        let row = |row: &Vec<f64>| row.iter().map(|&z| if z < 1.5 { low(z) } else { z }).collect();
        ranked(&rows.iter().map(row).collect::<Vec<_>>())
    };
    let (intact, reversed, dry) = (map(|z| z), map(|z| -z), map(|_| 0.0));
    assert!(fit(&reversed, Family::Logistic, 1.0).parameters[0].estimate > 0.74);
    let [expected, found] = [&intact, &reversed].map(|sample| fit(sample, Family::Logistic, 4.0));
    assert!((found.log_likelihood - expected.log_likelihood).abs() < 1e-8);
    assert_near_truth(&found, &[0.7]);
    assert_near_truth(&fit(&dry, Family::Logistic, 1.0), &[0.7]);
}

#[test]
fn a_parameter_at_its_edge_has_no_standard_error() {
    let base = logistic_rows(2, 0.5, 200, 5);
    let opposed: Vec<Vec<f64>> = base.iter().map(|z| vec![z[0], -z[1]]).collect();
    let identical: Vec<Vec<f64>> = base.iter().map(|z| vec![z[0], z[0]]).collect();
    for (rows, theta) in [(opposed, 2.0), (identical, 1.0)] {
        let found = compare_likelihood(&ranked(&rows), Family::KNOWN, &at_focus(1.0), &()).unwrap();
        assert_eq!(found.ranking.len(), 6);
        for fit in &found.ranking {
            assert!((fit.model.extremal_coefficient() - theta).abs() < 0.02, "{fit:?}");
            assert!(
                fit.parameters[0].is_at_edge && fit.parameters[0].standard_error.is_none(),
                "{fit:?}"
            );
            assert_eq!(fit.diagnostic().unwrap().code(), "parameter-at-edge");
        }
    }
    // Alone, the pairs would break the triangle inequality: one column follows each of two others.
    let bridged: Vec<Vec<f64>> =
        logistic_rows(2, 1.0, 300, 6).iter().map(|z| vec![z[0], z[0] * z[1], z[1]]).collect();
    let singular = fit(&ranked(&bridged), Family::HuslerReiss, 1.0);
    assert!(
        singular.parameters.iter().all(|one| one.is_at_edge && one.limits.is_none()),
        "{singular:?}"
    );
}

fn scattered(count: u8) -> Stations {
    let place = |i: u8| [f64::from(i) * 37.0 % 100.0, f64::from(i).powi(2) * 13.0 % 90.0];
    Stations::planar(&(0..count).map(place).collect::<Vec<_>>()).unwrap()
}

#[test]
fn brown_resnick_is_recovered_by_both_methods_on_any_number_of_threads() {
    let stations = scattered(20);
    let sample = ranked(&draws(&Model::brown_resnick(&stations, 30.0, 1.2).unwrap(), 200, 7));
    let mut options = at_focus(1.0);
    options.stations = Some(stations.clone());
    let run = || fit_likelihood(&sample, Family::BrownResnick, &options, &()).unwrap();
    let found = on_threads(1, run);
    assert_eq!(found, on_threads(3, run));
    assert_near_truth(&found, &[30.0, 1.2]);

    let mut options = CompareOptions::default();
    (options.families, options.stations) =
        (vec![Family::Logistic, Family::BrownResnick], Some(stations));
    let nearest = compare(&sample, &StandardPilot::Madogram, &options, None, &()).unwrap();
    let spec = nearest.ranking[0].fit.model.spec();
    assert!((spec.parameter("range_km").unwrap()[0] - 30.0).abs() < 7.0, "{spec}");
    assert!((spec.parameter("smoothness").unwrap()[0] - 1.2).abs() < 0.2, "{spec}");
}

#[test]
fn the_asymmetric_logistic_is_fitted_by_distance_too() {
    let truth = model(ASYMMETRIC, 2);
    assert!(
        pickands::family::fit_family(Family::AsymmetricLogistic, &truth).unwrap().distance < 1e-6
    );
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_cause() {
    let sample = ranked(&logistic_rows(3, 0.5, 50, 8));
    let refusal = |family, focus, places: &[[f64; 2]]| {
        let mut options = at_focus(focus);
        options.stations = Some(Stations::planar(places).unwrap());
        fit_likelihood(&sample, family, &options, &()).unwrap_err().to_string()
    };
    let (spatial, height) = (Family::BrownResnick, 3_f64.sqrt());
    for (message, expected) in [
        (refusal(Family::Logistic, 0.5, &[]), "the focus is 0.5"),
        (refusal(Family::Logistic, f64::NAN, &[]), "the focus is NaN"),
        (refusal(Family::Logistic, 20.0, &[]), "column 1 has 2 values above"),
        (refusal(Family::AsymmetricLogistic, 1.0, &[]), "2 columns, not 3"),
        (refusal(spatial, 1.0, &[[0.0; 2]]), "each of the 3 columns, and has 1"),
        (refusal(spatial, 1.0, &[[0.0; 2], [1.0; 2], [0.0; 2]]), "columns 1 and 3 are at the same"),
        (refusal(spatial, 1.0, &[[0.0; 2], [2.0, 0.0], [1.0, height]]), "two or more distances"),
    ] {
        assert!(message.contains(expected), "{message}");
    }
    let stop = |_: &str, _: usize, _: usize| ControlFlow::Break(());
    assert_eq!(
        compare_likelihood(&sample, Family::ALL, &at_focus(1.0), &stop),
        Err(Error::Cancelled)
    );
}

#[test]
fn the_smallest_samples_give_models() {
    for (dimension, rows, seed) in (0..12).map(|seed| (2 + seed % 3, 3 + seed / 2, seed as u64)) {
        let sample = ranked(&logistic_rows(dimension, 0.6, rows, seed));
        let found = compare_likelihood(&sample, Family::ALL, &at_focus(1.0), &()).unwrap();
        assert_eq!(found.skipped, []);
        assert!(found.ranking.iter().all(|fit| fit.criterion.is_finite()));
    }
}

#[test]
fn rows_that_repeat_in_time_add_no_certainty() {
    let rows = logistic_rows(2, 0.5, 400, 9);
    let repeated: Vec<Vec<f64>> = rows.iter().flat_map(|row| vec![row.clone(); 4]).collect();
    let error =
        |sample: &Sample| fit(sample, Family::Logistic, 1.0).parameters[0].standard_error.unwrap();
    let [unordered, ordered] = [ranked(&repeated), ranked(&repeated).in_time_order(1)];
    let once = error(&ranked(&rows));
    assert!(error(&unordered) < 0.6 * once && (error(&ordered) / once - 1.0).abs() < 0.25);
}

#[test]
fn ranks_leave_no_bias_in_the_smoothness() {
    let stations = scattered(12);
    let truth = Model::brown_resnick(&stations, 120.0, 1.5).unwrap();
    let mut options = at_focus(1.0);
    options.stations = Some(stations);
    let smoothness = |seed| {
        let fit =
            fit_likelihood(&ranked(&draws(&truth, 50, seed)), Family::BrownResnick, &options, &());
        fit.unwrap().parameters[1].estimate
    };
    let mean = (0..30).map(smoothness).sum::<f64>() / 30.0;
    assert!((mean - 1.5).abs() < 0.07, "{mean}");
}
