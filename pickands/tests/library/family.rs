//! Fitting parametric families, and ranking them.
#![cfg(feature = "argmin")]

use std::ops::ControlFlow;

use pickands::family::{CompareOptions, Comparison, Family, compare, fit_family};
use pickands::models::{Model, ModelSpec, Sampler};
use pickands::{DependenceFunction, Error, Margins, PilotEstimator, Sample, StandardPilot, Ties};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

const TRIVARIATE: [&str; 5] = [
    "logistic:alpha=0.5,dimension=3",
    "negative-logistic:theta=1.2,dimension=3",
    "dirichlet:alpha=0.5,1,2",
    "husler-reiss:lambda=0.8,0.3,0.7",
    "extremal-t:corr=0.7,0.2,0.5,nu=2",
];

fn model(short_form: &str) -> Model {
    short_form.parse::<ModelSpec>().unwrap().build(None).unwrap()
}

fn simulated(model: &Model, rows: usize, seed: u64) -> Sample {
    let draws = model.sample(&mut Xoshiro256PlusPlus::seed_from_u64(seed), rows).unwrap();
    let rows: Vec<&[f64]> = draws.chunks(model.dimension()).collect();
    Sample::from_rows(&rows, Margins::Ranks, Ties::Average).unwrap()
}

fn only(families: &[Family]) -> CompareOptions {
    let mut options = CompareOptions::default();
    options.families = families.to_vec();
    options
}

fn ranked(sample: &Sample, families: &[Family]) -> Comparison {
    compare(sample, &StandardPilot::Madogram, &only(families), None, &()).unwrap()
}

/// The largest error in a parameter: absolute for a correlation, and else relative.
fn worst_error(fitted: &Model, truth: &Model) -> f64 {
    let errors = ["alpha", "theta", "gamma", "corr", "nu"].into_iter().flat_map(|name| {
        let [found, expected] =
            [fitted, truth].map(|m| m.spec().parameter(name).unwrap_or_default());
        let unit = move |x: f64| if name == "corr" || x == 0.0 { 1.0 } else { x };
        found.into_iter().zip(expected).map(move |(a, b)| (a - b).abs() / unit(b))
    });
    errors.reduce(f64::max).unwrap()
}

#[test]
fn a_member_of_a_family_is_its_own_nearest() {
    let others = [
        "logistic:alpha=0.03,dimension=2",
        "logistic:alpha=0.98,dimension=80",
        "negative-logistic:theta=25,dimension=7",
        "dirichlet:alpha=0.3,4",
        "dirichlet:alpha=0.1,0.5,1,2,4,8,30",
        "husler-reiss:gamma=9",
        "paper-husler-reiss-mild",
        "husler-reiss:gamma=0.77,0.9,2.18,0.74,2.05,1.53,0.89,4.3,1.74,1.94",
        "extremal-t:corr=-0.3,nu=0.7",
        "extremal-t:corr=0.63,-0.36,0.72,0.45,-0.28,0.56,0.35,-0.32,-0.2,0.4,nu=2.5",
        "extremal-t:corr=0.8,nu=12,dimension=10",
    ];
    for truth in TRIVARIATE.into_iter().chain(others).map(model) {
        let fit = fit_family(truth.name().parse().unwrap(), &truth).unwrap();
        assert!(fit.converged && fit.distance < 1e-7, "{truth:?}: {fit:?}");
        assert!(worst_error(&fit.model, &truth) < 1e-3, "{truth:?}: {fit:?}");
    }
}

#[test]
fn parameters_are_recovered_from_two_thousand_rows() {
    for (truth, tolerance) in TRIVARIATE.map(model).into_iter().zip([0.06, 0.12, 0.4, 0.25, 0.4]) {
        let family = Family::from_name(truth.name()).unwrap();
        let result = ranked(&simulated(&truth, 2000, 1), Family::ALL);
        assert_eq!((result.ranking.len(), result.skipped.len()), (5, 0));
        let own = result.ranking.iter().find(|entry| entry.fit.family == family).unwrap();
        assert!(worst_error(&own.fit.model, &truth) < tolerance, "{truth:?}: {own:?}");
        let behind = own.score.cross_validated - result.ranking[0].score.cross_validated;
        assert!(behind <= 3.0 * own.score.standard_error, "{result:?}");
    }
}

#[test]
fn husler_reiss_beats_logistic_on_unequal_pairs() {
    let sample = simulated(&model("paper-husler-reiss-weak"), 2000, 2);
    let result = ranked(&sample, &[Family::Logistic, Family::HuslerReiss]);
    let [first, second] = &result.ranking[..] else { panic!("{result:?}") };
    assert_eq!((first.fit.family, first.fit.parameter_count), (Family::HuslerReiss, 3));
    let lead = second.score.cross_validated - first.score.cross_validated;
    assert!(lead > 3.0 * second.score.standard_error, "{result:?}");
}

#[test]
fn more_parameters_lower_the_distance_but_do_not_win() {
    let truth = model("logistic:alpha=0.6,dimension=4");
    let (mut nearer, mut wins) = (0, 0);
    for seed in 0..20 {
        let result =
            ranked(&simulated(&truth, 150, seed), &[Family::Logistic, Family::HuslerReiss]);
        let nearest =
            result.ranking.iter().min_by(|a, b| a.fit.distance.total_cmp(&b.fit.distance));
        nearer += usize::from(nearest.unwrap().fit.family == Family::HuslerReiss);
        wins += usize::from(result.ranking[0].fit.family == Family::HuslerReiss);
    }
    assert!(nearer >= 15 && wins <= 5, "nearer {nearer} times, first {wins} times");
}

#[test]
fn the_ends_of_dependence_are_approached() {
    for truth in ["independence:dimension=3", "complete-dependence:dimension=3"].map(model) {
        for &family in Family::ALL {
            let fit = fit_family(family, &truth).unwrap();
            assert!(fit.converged && fit.distance < 2e-3, "{truth:?}: {fit:?}");
        }
        assert_eq!(ranked(&simulated(&truth, 30, 3), Family::ALL).ranking.len(), 5);
    }
}

#[test]
fn the_reference_is_scored_on_the_same_folds_or_skipped() {
    let sample = simulated(&model(TRIVARIATE[2]), 200, 4);
    let (pilot, options) = (StandardPilot::Madogram, only(&[Family::Logistic]));
    let same = |rows: &Sample| -> Result<Box<dyn DependenceFunction>, Error> {
        Ok(Box::new(fit_family(Family::Logistic, &pilot.estimate(rows)?)?.model))
    };
    let result = compare(&sample, &pilot, &options, Some(&same), &()).unwrap();
    let (reference, own) = (result.reference.unwrap(), result.ranking[0].score);
    assert!((reference.cross_validated - own.cross_validated).abs() < 1e-12);
    assert!((reference.distance - own.distance).abs() < 1e-12);

    let failing = |_: &Sample| Err(Error::Invalid("no fit".into()));
    let result = compare(&sample, &pilot, &options, Some(&failing), &()).unwrap();
    assert_eq!((result.reference, result.skipped[0].family), (None, None));
}

#[test]
fn a_family_with_too_many_parameters_is_skipped() {
    let sample = simulated(&model("logistic:alpha=0.5,dimension=21"), 40, 5);
    let result = ranked(&sample, &[Family::HuslerReiss, Family::Logistic]);
    assert_eq!((result.ranking.len(), result.skipped[0].family), (1, Some(Family::HuslerReiss)));
    assert!(result.skipped[0].reason.to_string().contains("210, and the limit is 200"));
    let alone =
        compare(&sample, &StandardPilot::Madogram, &only(&[Family::HuslerReiss]), None, &());
    assert_eq!(alone.unwrap_err(), result.skipped[0].reason);
}

#[test]
fn bad_options_are_refused_and_progress_cancels() {
    let (sample, pilot) = (simulated(&model(TRIVARIATE[0]), 20, 6), StandardPilot::Madogram);
    for folds in [0, 1, 21, usize::MAX] {
        let mut options = CompareOptions::default();
        options.folds = folds;
        let refusal = compare(&sample, &pilot, &options, None, &()).unwrap_err();
        assert!(refusal.to_string().contains("number of folds"), "{refusal}");
    }
    assert!(matches!(compare(&sample, &pilot, &only(&[]), None, &()), Err(Error::Invalid(_))));
    assert!("max-linear".parse::<Family>().unwrap_err().to_string().contains("extremal_t"));
    let stop = |_: &str, _, _| ControlFlow::Break(());
    assert_eq!(compare(&sample, &pilot, &only(Family::ALL), None, &stop), Err(Error::Cancelled));
}

#[test]
#[cfg(feature = "threads")]
fn the_number_of_threads_changes_nothing() {
    let sample = simulated(&model(TRIVARIATE[4]), 100, 7);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| ranked(&sample, Family::ALL))
    };
    assert_eq!(on(1), on(3));
}
