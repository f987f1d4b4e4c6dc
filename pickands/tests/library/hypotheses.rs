//! The tests of exchangeability, independence and fit. Their sizes and powers are measured more
//! closely by `benches/src/bin/calibrate_likelihood.rs`.

use std::ops::ControlFlow;

use pickands::family::{Family, FitMethod, LikelihoodOptions, test_fit};
use pickands::{
    Error, Sample, StandardPilot, TestOptions, TestResult, simulate, test_exchangeability,
    test_independence,
};

use crate::support::{logistic_rows, model, on_threads, ranked};

type Test = fn(&Sample, &TestOptions) -> TestResult;

const EXCHANGEABILITY: Test = |sample, options| test_exchangeability(sample, options, &()).unwrap();
const INDEPENDENCE: Test = |sample, options| test_independence(sample, options, &()).unwrap();
const BY_LIKELIHOOD: Test = |sample, options| {
    logistic_fit(sample, FitMethod::Likelihood(&LikelihoodOptions::default()), options)
};
const BY_DISTANCE: Test =
    |sample, options| logistic_fit(sample, FitMethod::Distance(None), options);

fn logistic_fit(sample: &Sample, method: FitMethod<'_>, options: &TestOptions) -> TestResult {
    test_fit(sample, Family::Logistic, method, &StandardPilot::Madogram, options, &()).unwrap()
}

fn options(replicates: usize, seed: u64) -> TestOptions {
    let mut options = TestOptions::default();
    (options.replicates, options.seed) = (replicates, seed);
    options
}

fn drawn(spec: &str, dimension: usize, rows: usize) -> Sample {
    ranked(&simulate(&model(spec, dimension), 1).take(rows).collect::<Vec<_>>())
}

#[test]
fn true_hypotheses_are_seldom_rejected_when_columns_are_rounded_unequally() {
    for (test, alpha) in
        [(EXCHANGEABILITY, 0.5), (INDEPENDENCE, 1.0), (BY_LIKELIHOOD, 0.5), (BY_DISTANCE, 0.5)]
    {
        let rejects = |&seed: &u64| {
            let round = |z: &Vec<f64>| vec![z[0].ln().round(), (4.0 * z[1].ln()).round()];
            let rows: Vec<_> = logistic_rows(2, alpha, 60, seed).iter().map(round).collect();
            test(&ranked(&rows), &options(19, seed)).is_rejected()
        };
        let rejected = (0..200).filter(rejects).count();
        assert!((1..=18).contains(&rejected), "{rejected}");
    }
}

#[test]
fn asymmetry_is_found_and_rules_out_the_logistic_family() {
    let spec =
        "asymmetric-logistic:indices=0,1,alpha=0.2,weights=0.4,1,indices=0,alpha=1,weights=0.6";
    let sample = drawn(spec, 2, 400);
    for test in [EXCHANGEABILITY, BY_LIKELIHOOD, BY_DISTANCE] {
        let found = on_threads(1, || test(&sample, &options(99, 1)));
        assert_eq!((found.p_value, found.rows, found.failed), (0.01, 400, 0));
        assert_eq!(found, on_threads(3, || test(&sample, &options(99, 1))));
    }
}

#[test]
fn unequal_pairs_are_not_exchangeable_and_the_odd_one_is_named() {
    let found = EXCHANGEABILITY(&drawn("husler-reiss:gamma=2,2,0.3", 3, 200), &options(99, 1));
    assert!(found.is_rejected());
    assert_eq!(found.leading_pair.unwrap().columns, [1, 2]);
    assert_eq!(EXCHANGEABILITY(&drawn("complete-dependence", 3, 50), &options(19, 1)).p_value, 1.0);
}

#[test]
fn dependence_of_either_sign_is_found() {
    for sign in [1.0, -1.0] {
        let noise = logistic_rows(2, 1.0, 100, 2);
        let join = |(z, noise): (&Vec<f64>, &Vec<f64>)| vec![z[0], noise[0], sign * z[1]];
        let rows: Vec<_> = logistic_rows(2, 0.5, 100, 1).iter().zip(&noise).map(join).collect();
        let found = INDEPENDENCE(&ranked(&rows), &options(99, 1));
        let pair = found.leading_pair.unwrap();
        assert!(found.is_rejected() && pair.columns == [0, 2] && sign * pair.correlation > 0.3);
    }
}

#[test]
fn options_are_checked_and_work_can_be_cancelled() {
    let (sample, stop) =
        (drawn("logistic:alpha=0.5", 2, 50), |_: &str, _: usize, _: usize| ControlFlow::Break(()));
    for test in [test_exchangeability, test_independence] {
        assert!(test(&sample, &options(0, 1), &()).is_err());
        assert_eq!(test(&sample, &options(9, 1), &stop), Err(Error::Cancelled));
        assert_eq!(
            test(&sample, &options(18, 1), &()).unwrap().diagnostics()[0].code(),
            "few-replicates"
        );
        assert_eq!(test(&sample, &options(19, 1), &()).unwrap().diagnostics(), []);
    }
}
