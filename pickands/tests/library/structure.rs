//! The structure-variable method: against closed forms, and against itself.

use approx::assert_relative_eq;
use pickands::risk::{
    self, AtLeast, Levels, Response, Risk, RiskMethod, RiskOptions, Row, Structure,
};
use pickands::{Dataset, FitOptions, Margins, Refusal, Sample, Ties};
use proptest::prelude::*;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{logistic_rows, ranked};

fn dataset(rows: &[Vec<f64>]) -> Dataset {
    Dataset::from_sample(&ranked(rows)).unwrap()
}

pub fn risk_at(data: &Dataset, model: &Structure, periods: &[f64]) -> Risk {
    let mut options = RiskOptions::default();
    options.back_test = false;
    risk::of_joint_model(data, model, &Levels::ReturnPeriods(periods.to_vec()), &options, &())
        .unwrap()
}

fn risk_of(rows: &[Vec<f64>], periods: &[f64]) -> Risk {
    let data = dataset(rows);
    risk_at(&data, &Structure::new(&data).unwrap(), periods)
}

fn inverted(dimension: usize, rows: usize, seed: u64) -> Vec<Vec<f64>> {
    let negated = |row: Vec<f64>| row.into_iter().map(|z| -z).collect();
    logistic_rows(dimension, 0.5, rows, seed).into_iter().map(negated).collect()
}

/// Normal rows in which the columns of a group share this much of their variance.
fn normal(groups: &[usize], share: f64, rows: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let row = |_| {
        let shared: Vec<f64> = groups.iter().map(|_| rng.sample(StandardNormal)).collect();
        let cell = |&group: &usize| {
            share.sqrt() * shared[group]
                + (1.0 - share).sqrt() * rng.sample::<f64, _>(StandardNormal)
        };
        groups.iter().map(cell).collect()
    };
    (0..rows).map(row).collect()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[test]
fn far_beyond_the_data_it_holds_whether_dependence_stays_or_weakens() {
    const PERIOD: f64 = 12_500.0;
    type Draw = fn(u64) -> Vec<Vec<f64>>;
    let stays: Draw = |seed| logistic_rows(4, 0.5, 5000, seed);
    let chi = 4.0 - 6.0 * 2f64.sqrt() + 4.0 * 3f64.sqrt() - 2.0;
    for (draw, truth, miss, is_dependent) in [
        (stays, chi / PERIOD, 1.2, true),
        (|seed| inverted(4, 5000, seed), PERIOD.powi(-2), 3.5, false),
    ] {
        let risks: Vec<Risk> = (0..30).map(|seed| risk_of(&draw(seed), &[PERIOD])).collect();
        let ratios = || risks.iter().map(|risk| risk.all().probability / truth);
        assert!(median(ratios().map(|ratio| ratio.max(ratio.recip()))) < miss);
        let holds = |risk: &&Risk| {
            risk.all().limits.is_some_and(|(lower, upper)| (lower..upper).contains(&truth))
        };
        assert!(risks.iter().filter(holds).count() >= 28);
        let belief = median(risks.iter().filter_map(|risk| risk.tail?.asymptotic_dependence));
        assert!(if is_dependent { belief > 0.85 } else { belief < 0.38 }, "{belief}");
    }
}

#[test]
fn a_short_series_keeps_its_estimate_and_gets_limits_that_allow_for_weakening() {
    let (levels, truth) = (Levels::ReturnPeriods(vec![100.0]), 0.01_f64.powf(2f64.sqrt()));
    let held = |seed: u64| {
        let [default, named] = [RiskMethod::Auto, RiskMethod::Pickands].map(|method| {
            let (mut fit, mut options) = (FitOptions::default(), RiskOptions::default());
            (fit.band, fit.check, options.method, options.back_test) = (None, false, method, false);
            risk::of_dataset(&dataset(&inverted(2, 60, seed)), &fit, &levels, &options, &())
                .unwrap()
                .1
                .all()
        });
        assert_eq!(default.probability, named.probability);
        [default, named].map(|all| {
            usize::from(all.limits.is_some_and(|(lower, upper)| (lower..upper).contains(&truth)))
        })
    };
    let [default, named] =
        (0..40).map(held).fold([0, 0], |sum, one| [sum[0] + one[0], sum[1] + one[1]]);
    assert!(default >= 36 && named < 24, "{default} {named}");
}

#[test]
fn negative_dependence_is_rarer_than_independence() {
    let mut rows = normal(&[0, 0], 0.5, 5000, 1);
    rows.iter_mut().for_each(|row| row[1] = -row[1]);
    // By quadrature, two normal variables with correlation -0.5 both exceed their 0.95 quantiles so often.
    let (truth, both) = (5.98e-5, risk_of(&rows, &[20.0]).all());
    let (lower, upper) = both.limits.unwrap();
    assert!(lower < truth && truth < upper && upper < 0.05 * 0.05 / 2.0, "{both:?}");
}

#[test]
fn independent_groups_are_found_and_multiplied() {
    let rows = normal(&[0, 1, 0, 2, 1], 0.6, 4000, 2);
    let (whole, period) = (risk_of(&rows, &[300.0]), [300.0]);
    assert_eq!(whole.groups, [vec![0, 2], vec![1, 4], vec![3]]);
    let pair = |first: usize, second: usize| {
        risk_of(&Vec::from_iter(rows.iter().map(|row| vec![row[first], row[second]])), &period)
            .all()
            .probability
    };
    assert_relative_eq!(
        whole.all().probability,
        pair(0, 2) * pair(1, 4) / 300.0,
        max_relative = 1e-9
    );
}

#[test]
fn uncorrelated_student_columns_are_not_split() {
    for seed in 0..10 {
        let (mut rows, mut rng) = (
            normal(&[0, 1, 2, 3], 0.0, 1000 + 400 * seed as usize, seed),
            Xoshiro256PlusPlus::seed_from_u64(!seed),
        );
        for row in &mut rows {
            let divisor = (rng.sample::<f64, _>(Exp1) + rng.sample::<f64, _>(Exp1)).sqrt();
            row.iter_mut().for_each(|x| *x /= divisor);
        }
        assert_eq!(risk_of(&rows, &[100.0]).groups, Vec::<Vec<usize>>::new());
    }
}

#[test]
fn bisection_finds_the_structure_variable_that_counts_have_in_closed_form() {
    let data = dataset(&logistic_rows(2, 0.7, 3000, 3));
    let (model, options) = (Structure::new(&data).unwrap(), RiskOptions::default());
    for period in [10.0, 80.0, 5000.0] {
        let count = AtLeast::new(2, &Levels::ReturnPeriods(vec![period]), data.laws()).unwrap();
        let closure = |row: &Row| row.exceedance(0).max(row.exceedance(1)) < 1.0 / period;
        let closed = risk::of_event(&data, &model, &count, &options, &()).unwrap();
        let searched = risk::of_event(&data, &model, &closure, &options, &()).unwrap();
        assert_relative_eq!(
            closed.chance.probability,
            searched.chance.probability,
            max_relative = 0.02
        );
    }
}

fn gumbel(rows: &[Vec<f64>]) -> Dataset {
    let logs = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().map(|z| z.ln()))));
    Dataset::from_sample(&Sample::from_rows(&logs, Margins::Gumbel, Ties::Average).unwrap())
        .unwrap()
}

/// The largest of two logistic Gumbel variables is Gumbel, moved by alpha ln 2.
#[test]
fn the_largest_column_has_its_known_level_and_shortfall() {
    let data = gumbel(&logistic_rows(2, 0.5, 5000, 4));
    let (model, largest) =
        (Structure::new(&data).unwrap(), Response::function(|row| row[0].max(row[1])));
    let ask = |level| {
        risk::of_response(&data, &model, &largest, &level, &RiskOptions::default(), &()).unwrap()
    };
    let (found, truth) = (ask(Levels::ReturnPeriods(vec![2000.0])), 2000f64.ln() + 0.5 * 2f64.ln());
    let (lower, upper) = found.threshold_limits.unwrap();
    assert!(lower < truth && truth < upper && (found.threshold - truth).abs() < 0.3, "{found:?}");
    assert!((found.mean_beyond.unwrap() - found.threshold - 1.0).abs() < 0.15, "{found:?}");
    assert_relative_eq!(
        ask(Levels::Values(vec![found.threshold])).chance.return_period(),
        2000.0,
        max_relative = 0.01
    );
}

#[test]
fn a_response_that_cannot_be_answered_says_why() {
    let rows = logistic_rows(2, 0.5, 300, 5);
    let uniform = Vec::from_iter(
        rows.iter().map(|row| row.iter().map(|z| (-1.0 / z).exp()).collect::<Vec<_>>()),
    );
    let data = Dataset::from_sample(
        &Sample::from_rows(&uniform, Margins::Uniform, Ties::Average).unwrap(),
    )
    .unwrap();
    let refusal = |data: &Dataset, response: Response, values: &[f64]| {
        let (model, level) = (Structure::new(data).unwrap(), Levels::Values(values.to_vec()));
        risk::of_response(data, &model, &response, &level, &RiskOptions::default(), &())
            .unwrap_err()
    };
    let sum = || Response::sum(vec![1.0, 1.0]);
    assert_eq!(refusal(&data, sum(), &[2.5]).refusal(), Some(Refusal::OutOfReach));
    assert!(matches!(refusal(&data, sum(), &[1.5, 1.6]).refusal(), Some(Refusal::OneLevel { .. })));
    assert_eq!(
        refusal(&data, Response::sum(vec![0.0; 2]), &[1.0]).refusal(),
        Some(Refusal::ZeroWeights)
    );
    assert!(refusal(&data, Response::sum(vec![1.0; 3]), &[1.0]).to_string().contains("weights"));
    assert_eq!(refusal(&dataset(&rows), sum(), &[1.0]).refusal(), Some(Refusal::NoDistribution));
    let gap = refusal(&gumbel(&rows), Response::function(|row| row[0] - row[1]), &[2.0]);
    assert!(matches!(gap.refusal(), Some(Refusal::NotIncreasing { column: 1, .. })), "{gap}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_counts_agree_with_the_margins_and_heed_no_order(
        logs in prop::collection::vec(0.05..12.0_f64, 2..6),
        groups in prop::collection::vec(0..2_usize, 5),
        (share, rows, step, seed) in (0.0..0.99_f64, 200..2500_usize, 0.001..1.0_f64, any::<u64>()),
    ) {
        let periods: Vec<f64> = logs.iter().map(|log| log.exp()).collect();
        let mut table = normal(&groups[..logs.len()], share, rows, seed);
        // Half the values are dry, and the others rounded.
        table.iter_mut().flatten().for_each(|x| *x = (*x / step).ceil().max(0.0));
        let found = risk_of(&table, &periods);
        let (each, counts) = (periods.iter().map(|period| period.recip()), Vec::from_iter(found.at_least.iter().map(|one| one.probability)));
        let (total, slack) = (each.clone().sum::<f64>(), 1.0 + 1e-9);
        prop_assert!((counts.iter().sum::<f64>() / total - 1.0).abs() < 1e-9, "{counts:?} for {total}");
        prop_assert!(counts.is_sorted_by(|a, b| a * slack >= *b), "{counts:?}");
        prop_assert!(counts[0] * slack >= each.clone().fold(0.0, f64::max) && counts[0] <= total.min(1.0) * slack);
        let all = counts[logs.len() - 1];
        prop_assert!(all <= each.fold(1.0, f64::min) * slack && all * slack >= total - (logs.len() - 1) as f64);
        for chance in &found.at_least {
            prop_assert!(chance.limits.is_some_and(|(lower, upper)| (lower..=upper).contains(&chance.probability)), "{chance:?}");
        }

        table.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        table.iter_mut().for_each(|row| row.reverse());
        let turned = risk_of(&table, &Vec::from_iter(periods.into_iter().rev()));
        for (one, other) in found.at_least.iter().zip(&turned.at_least) {
            prop_assert!((one.probability / other.probability - 1.0).abs() < 1e-6, "{one:?} {other:?}");
        }
    }
}
