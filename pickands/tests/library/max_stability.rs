use pickands::{TestOptions, test_max_stability};

use crate::support::{logistic_rows, ranked};

fn rejections(draw: impl Fn(u64) -> Vec<Vec<f64>>) -> usize {
    let rejects = |&seed: &u64| {
        let mut options = TestOptions::default();
        (options.seed, options.replicates) = (seed, 39);
        test_max_stability(&ranked(&draw(seed)), &options, &()).unwrap().warning().is_some()
    };
    (0..100).filter(rejects).count()
}

/// A count above 11 of 100 has chance 0.004 at the 5% level.
#[test]
fn max_stable_samples_are_seldom_rejected_even_when_rounded() {
    assert!(rejections(|seed| logistic_rows(3, 0.6, 100, seed)) <= 11);
    let round = |row: Vec<f64>| row.iter().map(|z| (2.0 * z.ln()).round()).collect();
    assert!(
        rejections(|seed| logistic_rows(3, 0.6, 100, seed).into_iter().map(round).collect()) <= 11
    );
}

#[test]
fn clayton_samples_are_rejected() {
    // Independent unit Frechet variables over a shared one have the Clayton(1) copula.
    let clayton = |row: Vec<f64>| row[1..].iter().map(|z| z / row[0]).collect();
    assert!(
        rejections(|seed| logistic_rows(4, 1.0, 100, seed).into_iter().map(clayton).collect())
            >= 90
    );
}

#[test]
fn identical_columns_pass_and_a_large_sample_is_thinned() {
    let rows: Vec<Vec<f64>> = (0..3000).map(|row| vec![f64::from(row); 3]).collect();
    let outcome = test_max_stability(&ranked(&rows), &TestOptions::default(), &()).unwrap();
    assert!(outcome.rows == 1000 && outcome.p_value > 0.05, "{outcome:?}");
}
