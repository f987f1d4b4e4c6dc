use std::ops::ControlFlow;

use approx::assert_abs_diff_eq;
use pickands::models::{Model, Sampler};
use pickands::pairs::{PairsOptions, by_distance, pairs};
use pickands::{CoreError, DependenceFunction, Error, Location, Margins, simulate};

pub fn simulated_columns(model: &dyn Sampler, rows: usize) -> Vec<Vec<f64>> {
    let rows: Vec<Vec<f64>> = simulate(model, 1).take(rows).collect();
    (0..model.dimension()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

#[test]
fn each_pair_is_the_fit_of_its_own_complete_rows() {
    let model = Model::dirichlet(&[0.3, 1.0, 3.0, 9.0]).unwrap();
    let mut columns = simulated_columns(&model, 400);
    columns[0][..50].fill(f64::NAN);
    columns[2][30..70].fill(f64::NAN);
    let found = pairs(&columns, &PairsOptions::default(), &()).unwrap().pairs;
    assert_eq!(
        found.iter().map(|pair| pair.rows).collect::<Vec<_>>(),
        [350, 330, 350, 360, 400, 360]
    );
    for pair in found {
        let ([i, j], theta) = (pair.columns, pair.theta.unwrap());
        let rows: Vec<[f64; 2]> =
            columns[i].iter().zip(&columns[j]).map(|(&a, &b)| [a, b]).collect();
        let alone = pickands::fit(&rows).unwrap();
        assert_eq!(theta.fit, alone.record().extremal_coefficient);
        assert_eq!(theta.pilot, alone.estimate().pilot().extremal_coefficient());
        assert_abs_diff_eq!(
            theta.fit.estimate,
            model.pairwise_coefficient(i, j).unwrap(),
            epsilon = 0.12
        );
    }
}

#[test]
fn projection_brings_theta_within_its_bounds() {
    let columns = simulated_columns(&Model::independence(8).unwrap(), 40);
    let found = pairs(&columns, &PairsOptions::default(), &()).unwrap().pairs;
    let thetas: Vec<_> = found.into_iter().map(|pair| pair.theta.unwrap()).collect();
    assert!(thetas.iter().any(|theta| theta.pilot > 2.0));
    assert!(
        thetas
            .iter()
            .all(|theta| [1.0, theta.fit.lower, theta.fit.estimate, theta.fit.upper, 2.0]
                .is_sorted())
    );
}

#[test]
fn a_pair_that_cannot_be_fitted_holds_its_reason() {
    let mut columns = simulated_columns(&Model::logistic(4, 0.5).unwrap(), 40);
    columns[0][..20].fill(f64::NAN);
    columns[1][22..].fill(f64::NAN);
    columns[3].fill(1.0);
    let found = pairs(&columns, &PairsOptions::default(), &()).unwrap().pairs;
    let reason = |pair: usize| found[pair].theta.as_ref().unwrap_err().to_string();
    assert!(found[0].rows == 2 && reason(0).contains("2 complete rows"));
    assert!(found[1].theta.is_ok() && reason(2).starts_with("column 4 is constant"));
    assert!(pairs(&columns[..2], &PairsOptions::default(), &()).is_err());
}

#[test]
fn bad_input_and_cancelling_end_the_work() {
    let mut columns = simulated_columns(&Model::logistic(3, 0.5).unwrap(), 20);
    let mut options = PairsOptions::default();
    let stop = |_: &str, _, _| ControlFlow::Break(());
    assert_eq!(pairs(&columns, &options, &stop), Err(Error::Cancelled));
    assert!(pairs(&columns[..1], &options, &()).is_err());
    (columns[2][7], options.margins) = (-1.0, Margins::Frechet);
    let refusal = pairs(&columns, &options, &());
    assert!(matches!(refusal, Err(Error::Core(CoreError::BadCell { row: 7, column: 2, .. }))));
}

#[test]
fn distances_are_great_circles_and_fall_into_round_classes() {
    let place = |longitude, latitude| Location::new(longitude, latitude).unwrap();
    let degree = 6371.0088_f64.to_radians();
    for (from, to, degrees) in [
        (place(179.5, 0.0), place(-179.5, 0.0), 1.0),
        (place(10.0, 60.0), place(190.0, 60.0), 60.0),
        (place(0.0, 45.0), place(90.0, 45.0), 60.0),
        (place(20.0, 35.0), place(-160.0, -35.0), 180.0),
    ] {
        assert_abs_diff_eq!(from.distance_km(to), degrees * degree, epsilon = 1e-8);
    }
    assert!(Location::new(0.0, 91.0).is_err() && Location::new(f64::NAN, 0.0).is_err());

    let mut options = PairsOptions::default();
    options.locations = Some([0.0, 0.1, 0.3, 3.0].map(|north| place(5.0, north)).to_vec());
    let found = pairs(&simulated_columns(&Model::logistic(4, 0.5).unwrap(), 50), &options, &())
        .unwrap()
        .pairs;
    let classes = by_distance(&found);
    let ranges: Vec<_> =
        classes.iter().map(|class| (class.from_km, class.to_km, class.pairs)).collect();
    assert_eq!(ranges, [(0.0, 50.0, 3), (300.0, 350.0, 3)]);
    let mut near = [0, 1, 3].map(|pair| found[pair].theta.as_ref().unwrap().fit.estimate);
    near.sort_by(f64::total_cmp);
    assert_eq!([classes[0].least, classes[0].median, classes[0].greatest], near);
}

#[test]
fn heavy_ties_and_short_overlaps_are_reported() {
    let mut columns = simulated_columns(&Model::logistic(3, 0.5).unwrap(), 60);
    let warnings =
        |columns: &[Vec<f64>]| pairs(columns, &PairsOptions::default(), &()).unwrap().warnings;
    assert!(warnings(&columns).is_empty());
    columns[0][..40].fill(f64::NAN);
    columns[2][..30].fill(0.0);
    let found = warnings(&columns);
    assert!(found[0].starts_with("2 of 3 pairs") && found[1].contains("tied in x3,"), "{found:?}");
}
