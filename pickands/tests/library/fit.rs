use pickands::models::SpectralSampler;
use pickands::record::{FitRecord, SieveRecord};
use pickands::{
    BandKind, DependenceFunction, FitOptions, FittedFunction, Method, Points, SieveChoice,
    fit_with, nearest_mixture,
};

use crate::support::{estimate, logistic_rows, model, on_threads, ranked};

fn warnings(rows: &[Vec<f64>], method: Method) -> String {
    let mut options = FitOptions::default();
    options.method = method;
    fit_with(&ranked(rows), &options, &()).unwrap().record().warnings.join("\n")
}

#[test]
fn a_record_reads_back_exactly_and_ignores_threads_and_row_order() {
    for dimension in [2, 3, 5] {
        let mut rows = logistic_rows(dimension, 0.6, 80, 1);
        let fit = on_threads(1, || pickands::fit(&rows).unwrap());
        let saved = FitRecord::from_json(&fit.record().to_json()).unwrap();
        assert_eq!(&saved, fit.record());
        let points = Points::quasi_random(dimension, 20, 0).unwrap();
        assert_eq!(saved.function().unwrap().values(&points), fit.values(&points));
        rows.reverse();
        assert_eq!(on_threads(3, || pickands::fit(&rows).unwrap()).record(), &saved);
    }
}

#[test]
fn sound_data_give_no_warning() {
    assert_eq!(warnings(&logistic_rows(3, 0.6, 100, 1), Method::default()), "");
}

#[test]
fn each_hazard_gives_its_warning() {
    let rows = logistic_rows(3, 0.2, 200, 1);
    let changed = |change: fn(usize, f64) -> f64| -> Vec<Vec<f64>> {
        rows.iter().enumerate().map(|(row, z)| vec![z[0], change(row, z[1])]).collect()
    };
    assert!(warnings(&rows, Method::paper()).contains("degree 7 cannot express the data"));
    assert!(warnings(&rows[..12], Method::default()).contains("only 12 rows"));
    assert!(warnings(&changed(|_, z| z.max(1.0)), Method::default()).contains("tied in x2"));
    assert!(
        warnings(&changed(|row, z| if row % 2 == 0 { z } else { f64::NAN }), Method::default())
            .contains("100 of 200 rows")
    );
}

#[test]
fn a_coefficient_band_keeps_the_automatic_choice_among_polynomials() {
    let mut options = FitOptions::default();
    (options.band, options.replicates, options.check) =
        (Some(BandKind::Coefficient), Some(20), false);
    let fit = fit_with(&ranked(&logistic_rows(4, 0.8, 60, 1)), &options, &()).unwrap();
    assert!(matches!(fit.record().sieve, SieveRecord::Bernstein { .. }));
}

#[test]
fn samples_from_a_fit_give_that_fit_back() {
    for dimension in [3, 5] {
        let truth = model(
            if dimension == 3 {
                "tawn_trivariate:alpha=0.5,theta=0.6,phi=0.3,psi=0"
            } else {
                "dirichlet:alpha=0.5,1,2,3,4"
            },
            dimension,
        );
        let fit = estimate(
            &ranked(&pickands::simulate(&truth, 1).take(200).collect::<Vec<_>>()),
            SieveChoice::Auto,
        );
        let (mixture, moved) = match &fit.projection().unwrap().function {
            FittedFunction::Spectral(mixture) => (mixture.clone(), 0.0),
            polynomial => nearest_mixture(polynomial)
                .map(|nearest| (nearest.mixture, nearest.largest_change))
                .unwrap(),
        };
        assert!(moved < 0.02, "{moved}");
        let draws: Vec<_> =
            pickands::simulate(&SpectralSampler::new(&mixture), 2).take(100_000).collect();
        let points = Points::quasi_random(dimension, 30, 0).unwrap();
        let again = estimate(&ranked(&draws), SieveChoice::None).values(&points).unwrap();
        approx::assert_abs_diff_eq!(
            &again[..],
            &fit.values(&points).unwrap()[..],
            epsilon = 0.007 + moved
        );
    }
}
