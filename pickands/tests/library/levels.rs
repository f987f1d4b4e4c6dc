//! Risks that are measured at their own level.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use pickands::models::Model;
use pickands::rand::{RngExt, SeedableRng};
use pickands::risk::{self, Levels, Risk, RiskOptions};
use pickands::{FitOptions, Gev, Margins, Sample, Ties, fit_with};

use crate::support::{logistic_rows, ranked};

pub fn plain() -> FitOptions {
    let mut options = FitOptions::default();
    (options.band, options.check) = (None, false);
    options
}

pub fn risk_of(sample: &Sample, levels: Levels, change: impl FnOnce(&mut RiskOptions)) -> Risk {
    let mut options = RiskOptions::default();
    options.back_test = false;
    change(&mut options);
    risk::of_sample(sample, &plain(), &levels, &options, &()).unwrap().1
}

pub fn every(period: f64) -> Levels {
    Levels::ReturnPeriods(vec![period])
}

/// Two logistic columns with alpha = 1/2 both pass levels of these chances with this chance.
pub fn both_logistic(p: f64, q: f64) -> f64 {
    p + q + (-(-p).ln_1p().hypot((-q).ln_1p())).exp_m1()
}

pub fn holds(chance: risk::Chance, truth: f64) -> bool {
    chance.limits.is_some_and(|(lower, upper)| (lower..=upper).contains(&truth))
}

/// Half the rows are dry in every column, and the others independent. So all d columns pass levels
/// of chance p with chance (2 p)^d / 2.
fn dry_or_independent(dimension: usize, rows: usize, seed: u64) -> Sample {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
    let row = |_| {
        let wetness = f64::from(rng.random::<bool>());
        (0..dimension).map(|_| wetness * rng.random::<f64>()).collect()
    };
    ranked(&(0..rows).map(row).collect::<Vec<_>>())
}

#[test]
fn shared_dry_rows_do_not_pass_for_shared_extremes() {
    let risk =
        risk_of(&dry_or_independent(3, 20_000, 1), every(20.0), |options| options.back_test = true);
    // The pilot averages over nearby levels, so it is high where dependence fades this fast.
    assert!((0.0004..0.001).contains(&risk.all().probability), "{risk:?}");
    assert_relative_eq!(risk.any().probability, (1.0 - 0.9_f64.powi(3)) / 2.0, max_relative = 0.03);
    let periods: Vec<f64> = risk.back_test.iter().map(|test| test.return_periods[0]).collect();
    assert_eq!((periods[0], periods[1], periods[periods.len() - 1]), (20.0, 2.0, 1024.0));
    for test in &risk.back_test {
        // Each column passes in n / T rows, however they are shared out.
        for counts in [&test.predicted, &test.observed] {
            assert_relative_eq!(
                counts.iter().sum::<f64>(),
                60_000.0 / test.return_periods[0],
                max_relative = 1e-6
            );
        }
    }
}

#[test]
fn a_tie_across_the_border_passes_in_part() {
    // Two rows of each column pass: the 9 and half of each 5; and half of each of the four 7s.
    let rows = [[9.0, 7.0], [5.0, 7.0], [5.0, 1.0], [1.0, 7.0], [2.0, 7.0], [3.0, 2.0]];
    let risk =
        risk_of(&ranked(&rows.map(Vec::from)), every(3.0), |options| options.back_test = true);
    assert_abs_diff_eq!(&risk.back_test[0].observed[..], &[3.25, 0.75][..], epsilon = 1e-9);
}

#[test]
fn beyond_the_data_fading_lies_between_staying_and_independence() {
    let sample = dry_or_independent(2, 2400, 2);
    assert_eq!(risk_of(&sample, every(200.0), |_| ()).fading, None);
    let risk = risk_of(&sample, every(2000.0), |_| ());
    let fading = risk.fading.as_ref().unwrap();
    assert!(
        0.25e-6 <= fading[1].probability * (1.0 + 1e-9)
            && fading[1].probability <= risk.all().probability
    );
    assert_relative_eq!(fading[0].probability + fading[1].probability, 1e-3, max_relative = 1e-9);
    assert_eq!(risk.diagnostics[0].code(), "beyond-data");
    assert_eq!(risk_of(&dry_or_independent(2, 47, 2), every(2000.0), |_| ()).fading, None);

    let stable = risk_of(&ranked(&logistic_rows(2, 0.3, 2400, 1)), every(2000.0), |_| ());
    assert!(stable.fading.as_ref().unwrap()[1].probability > 0.7 * stable.all().probability);
}

#[test]
fn intervals_hold_chances_that_rest_on_a_handful_of_rows() {
    let held = |draw: &dyn Fn(u64) -> Sample, truth| {
        (0..100)
            .filter(|&seed| holds(risk_of(&draw(seed), every(10.0), |_| ()).all(), truth))
            .count()
    };
    assert!(held(&|seed| ranked(&logistic_rows(2, 0.5, 120, seed)), both_logistic(0.1, 0.1)) >= 90);
    assert!(held(&|seed| dry_or_independent(3, 120, seed), 0.004) >= 90);
}

#[test]
fn theta_of_many_independent_columns_is_their_number() {
    let theta = |seed| {
        fit_with(&ranked(&logistic_rows(30, 1.0, 60, seed)), &plain(), &())
            .unwrap()
            .record()
            .extremal_coefficient
    };
    let thetas = Vec::from_iter((0..8).map(theta));
    assert!(thetas.iter().map(|theta| theta.estimate).sum::<f64>() / 8.0 > 27.0, "{thetas:?}");
    assert!(thetas.iter().filter(|theta| theta.upper > 30.0 - 1e-9).count() >= 6, "{thetas:?}");
}

#[test]
fn the_curve_and_conditional_chances_are_those_of_the_closed_form() {
    let ask = |options: &mut RiskOptions| (options.curve, options.given) = (true, vec![0]);
    let mut options = RiskOptions::default();
    ask(&mut options);
    let exact = risk::of_model(
        &Model::logistic(2, 0.5).unwrap(),
        Margins::Ranks,
        &every(50.0),
        &options,
        &(),
    )
    .unwrap();
    let estimated = risk_of(&ranked(&logistic_rows(2, 0.5, 200_000, 1)), every(50.0), ask);
    for (risk, max_relative) in [(&exact, 1e-9), (&estimated, 0.03)] {
        assert_eq!(risk.curve.len(), 41);
        for [first, second] in risk.curve.iter().map(|point| point.levels) {
            assert_relative_eq!(
                both_logistic(first.probability, second.probability),
                0.02,
                max_relative = max_relative
            );
        }
        assert_relative_eq!(
            risk.given[0].chance.probability,
            both_logistic(0.02, 0.02) / 0.02,
            max_relative = max_relative
        );
    }
    assert!(holds(estimated.given[0].chance, estimated.given[0].observed.unwrap()));
    // The sample is unit Frechet.
    let middle = estimated.curve[20].levels[0];
    assert_relative_eq!(
        middle.value.unwrap(),
        -1.0 / (-middle.probability).ln_1p(),
        max_relative = 0.05
    );
}

#[test]
fn intervals_allow_for_fitted_margins_even_past_their_end() {
    let law = Gev::new(30.0, 10.0, -0.2).unwrap();
    let sample = |seed| {
        let rows = logistic_rows(2, 0.5, 40, seed);
        let cell = |row: usize, column: usize| law.level(-(-1.0 / rows[row][column]).exp_m1());
        Sample::from_fn(40, 2, cell, Margins::Gev, Ties::Average).ok()
    };
    let risks = Vec::from_iter(
        (0..60)
            .filter_map(sample)
            .map(|sample| risk_of(&sample, Levels::Values(vec![law.level(0.01)]), |_| ())),
    );
    let held = risks.iter().filter(|risk| holds(risk.all(), both_logistic(0.01, 0.01))).count();
    assert!(held >= 50, "{held} of {}", risks.len());
    let past = risks.iter().find(|risk| risk.all().probability == 0.0).unwrap();
    assert!(
        past.all().limits.unwrap().1 > 0.0
            && past.diagnostics.iter().any(|found| found.code() == "level-past-end")
    );
}
