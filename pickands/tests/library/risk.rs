use approx::assert_relative_eq;
use pickands::models::{Model, Sampler, SpectralSampler};
use pickands::risk::{self, Levels, Risk, RiskOptions};
use pickands::{
    DependenceFunction, Error, Fit, FitOptions, FittedFunction, Margins, Sample, SieveChoice, Ties,
    fit_with, simulate,
};

fn every(period: f64) -> Levels {
    Levels::ReturnPeriods(vec![period])
}

fn of_model(model: &Model, levels: &Levels) -> Result<Risk, Error> {
    risk::of_model(model, Margins::Frechet, levels, &RiskOptions::default(), &())
}

fn resampled(replicates: usize) -> RiskOptions {
    let mut options = RiskOptions::default();
    options.replicates = Some(replicates);
    options
}

/// A fit of simulated rows on the Gumbel scale.
fn fitted(model: &Model, rows: usize, seed: u64, margins: Margins, sieve: SieveChoice) -> Fit {
    let gumbel = |row: Vec<f64>| row.into_iter().map(f64::ln).collect::<Vec<_>>();
    let rows: Vec<_> = simulate(model, seed).take(rows).map(gumbel).collect();
    let mut options = FitOptions::default();
    (options.band, options.check, options.method.sieve) = (None, false, sieve);
    fit_with(&Sample::from_rows(&rows, margins, Ties::Average).unwrap(), &options, &()).unwrap()
}

fn assert_agrees_with_draws(risk: &Risk, sampler: &dyn Sampler, draws: usize) {
    let levels: Vec<f64> =
        risk.levels.iter().map(|level| -1.0 / (-level.probability).ln_1p()).collect();
    let passing = |row: Vec<f64>| row.iter().zip(&levels).filter(|(z, level)| z > level).count();
    let counts: Vec<usize> = simulate(sampler, 77).take(draws).map(passing).collect();
    for (index, chance) in risk.at_least.iter().enumerate() {
        let share = counts.iter().filter(|&&count| count > index).count() as f64 / draws as f64;
        let error = (share.max(chance.probability) / draws as f64)
            .sqrt()
            .hypot(chance.standard_error.unwrap_or(0.0));
        assert!(
            (share - chance.probability).abs() <= 4.0 * error,
            "r = {}: {share}, {chance:?}",
            index + 1
        );
    }
}

#[test]
fn logistic_chances_are_the_high_precision_ones() {
    let reference: serde_json::Value =
        serde_json::from_str(include_str!("../data/logistic-risk.json")).unwrap();
    for case in reference["cases"].as_array().unwrap() {
        let list = |name: &str| serde_json::from_value::<Vec<f64>>(case[name].clone()).unwrap();
        let (alpha, periods) = (case["alpha"].as_f64().unwrap(), list("return_periods"));
        let model = Model::logistic(periods.len(), alpha).unwrap();
        let risk = of_model(&model, &Levels::ReturnPeriods(periods.clone())).unwrap();
        for (chance, expected) in risk.at_least.iter().zip(list("at_least")) {
            let (absolute, context) = ((chance.probability - expected).abs(), (alpha, &periods));
            assert!(absolute <= 1e-12 * expected, "{context:?}: {chance:?} for {expected}");
        }
    }
}

#[test]
fn differences_of_l_agree_with_the_logistic_integral() {
    for (alpha, period) in [(0.2, 3.0), (0.5, 100.0), (0.8, 1e9)] {
        // Without pairs or singletons this is the logistic model by another name.
        let general = Model::tawn_trivariate(alpha, 0.0, 0.0, 1.0).unwrap();
        let [found, expected] = [general, Model::logistic(3, alpha).unwrap()]
            .map(|model| of_model(&model, &every(period)).unwrap());
        for (found, expected) in found.at_least.iter().zip(&expected.at_least) {
            assert_relative_eq!(
                found.probability,
                expected.probability,
                max_relative = 1e-13,
                epsilon = 0.0
            );
        }
    }
}

#[test]
fn independent_groups_multiply_far_in_the_tail() {
    let two_groups = [[1.0, 0.0], [1.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 1.0]];
    let risk = of_model(&Model::max_linear(&two_groups).unwrap(), &every(1e10)).unwrap();
    assert_relative_eq!(risk.at_least[2].probability, 1e-10, max_relative = 1e-13, epsilon = 0.0);
    assert_relative_eq!(risk.all().probability, 1e-20, max_relative = 1e-13, epsilon = 0.0);
}

#[test]
fn a_fit_in_seven_dimensions_agrees_with_draws_from_it() {
    let model = Model::dirichlet(&[0.5, 1.0, 1.0, 2.0, 2.0, 4.0, 8.0]).unwrap();
    let fit = fitted(&model, 200, 1, Margins::Ranks, SieveChoice::Auto);
    let levels = Levels::ReturnPeriods(vec![5.0, 10.0, 10.0, 20.0, 8.0, 50.0, 10.0]);
    let risk = risk::of_record(fit.record(), &levels, &RiskOptions::default(), &()).unwrap();
    let Ok(FittedFunction::Spectral(mixture)) = fit.record().function() else {
        panic!("not spectral")
    };
    assert_agrees_with_draws(&risk, &SpectralSampler::new(&mixture), 200_000);
    assert_eq!((risk.largest_change, risk.all().standard_error), (None, None));
}

#[test]
fn many_columns_are_simulated_with_a_standard_error() {
    let logistic = Model::logistic(14, 0.6).unwrap();
    for model in
        [&logistic, &Model::negative_logistic(13, 1.0).unwrap(), &Model::independence(20).unwrap()]
    {
        let risk = of_model(model, &every(8.0)).unwrap();
        assert!(risk.any().standard_error.is_none() && risk.all().standard_error > Some(0.0));
        assert_agrees_with_draws(&risk, model, 50_000);
    }
    for smoothing in [0.0, 0.3] {
        let fit = fitted(
            &logistic,
            60,
            2,
            Margins::Ranks,
            SieveChoice::Spectral { smoothing: Some(smoothing) },
        );
        let risk = risk::of_estimate(fit.estimate(), &every(8.0), &resampled(0), &()).unwrap();
        let Ok(FittedFunction::Spectral(mixture)) = fit.record().function() else {
            panic!("not spectral")
        };
        assert_agrees_with_draws(&risk, &SpectralSampler::new(&mixture), 50_000);
    }
}

#[test]
fn simulation_keeps_its_accuracy_at_long_return_periods() {
    let risk = of_model(&Model::logistic(92, 0.5).unwrap(), &every(1e12)).unwrap();
    assert_relative_eq!(
        risk.any().probability,
        92f64.sqrt() * 1e-12,
        max_relative = 1e-10,
        epsilon = 0.0
    );
    // Given any, one column passes alone with chance d (1 - (1 - 1/d)^alpha).
    let several = risk.any().probability * (1.0 - 92.0 * (1.0 - (91.0_f64 / 92.0).sqrt()));
    let (found, error) = (risk.at_least[1].probability, risk.at_least[1].standard_error.unwrap());
    assert!((found - several).abs() < 4.0 * error && error < 0.01 * several);
}

#[test]
fn a_polynomial_of_three_columns_or_a_bare_pilot_is_moved_first() {
    let degree_4 = SieveChoice::Bernstein { degree: Some(4) };
    for (dimension, sieve, is_moved) in
        [(2, degree_4.clone(), false), (3, degree_4, true), (2, SieveChoice::None, true)]
    {
        let fit = fitted(&Model::logistic(dimension, 0.7).unwrap(), 200, 3, Margins::Ranks, sieve);
        let risk = risk::of_estimate(fit.estimate(), &every(100.0), &resampled(20), &()).unwrap();
        assert_eq!(
            (risk.largest_change.is_some(), risk.warnings.len()),
            (is_moved, usize::from(is_moved))
        );
        assert_relative_eq!(
            risk.any().probability,
            1.0 - 0.99_f64.powf(fit.extremal_coefficient()),
            max_relative = 0.02
        );
        let (lower, upper) = risk.all().limits.unwrap();
        assert!(0.0 < lower && lower < risk.all().probability && risk.all().probability < upper);
    }
}

#[test]
fn values_go_through_fitted_saved_and_known_margins() {
    let model = Model::logistic(2, 0.5).unwrap();
    let fit = fitted(&model, 300, 4, Margins::Gev, SieveChoice::Auto);
    let by_period = risk::of_estimate(fit.estimate(), &every(50.0), &resampled(40), &()).unwrap();
    let values =
        Levels::Values(by_period.levels.iter().map(|level| level.value.unwrap()).collect());
    let by_value = risk::of_estimate(fit.estimate(), &values, &resampled(40), &()).unwrap();
    let saved = risk::of_record(fit.record(), &values, &RiskOptions::default(), &()).unwrap();
    for risk in [&by_value, &saved] {
        assert_relative_eq!(
            risk.all().probability,
            by_period.all().probability,
            max_relative = 1e-10
        );
    }
    let width = |risk: &Risk| risk.all().limits.map(|(lower, upper)| upper - lower).unwrap();
    assert!(width(&by_value) > 2.0 * width(&by_period), "refitted margins add their own error");

    for (margins, level) in [
        (Margins::Frechet, 4.0),
        (Margins::Gumbel, 4f64.ln()),
        (Margins::Uniform, (-0.25_f64).exp()),
    ] {
        let risk = risk::of_model(
            &model,
            margins,
            &Levels::Values(vec![level]),
            &RiskOptions::default(),
            &(),
        );
        assert_relative_eq!(
            risk.unwrap().any().probability,
            1.0 - (-2f64.sqrt() / 4.0).exp(),
            max_relative = 1e-14
        );
    }
}

#[test]
fn intervals_cover_the_true_chances() {
    // Few rows and theta just under 1.5, which the low degrees often chosen for them cannot reach.
    let model = Model::logistic(2, 0.5).unwrap();
    let truth = of_model(&model, &every(100.0)).unwrap().all().probability;
    let covers = |&seed: &u64| {
        let fit = fitted(&model, 50, seed, Margins::Ranks, SieveChoice::Auto);
        let risk = risk::of_estimate(fit.estimate(), &every(100.0), &resampled(100), &()).unwrap();
        risk.all().limits.is_some_and(|(lower, upper)| (lower..=upper).contains(&truth))
    };
    let covered = (0..200).filter(covers).count();
    assert!((182..=198).contains(&covered), "{covered}");
}

#[test]
fn failed_replicates_are_counted() {
    let rows: Vec<[f64; 2]> = (0..30).map(|row| [f64::from(row), f64::from(row > 27)]).collect();
    let fit = pickands::fit(&rows).unwrap();
    let risk = risk::of_estimate(fit.estimate(), &every(10.0), &resampled(100), &()).unwrap();
    assert!(risk.failed > 0 && risk.warnings[0].starts_with(&format!("{} of 100", risk.failed)));
}

#[test]
fn bad_levels_are_refused_with_their_cause() {
    let model = Model::logistic(3, 0.5).unwrap();
    let refusal = |levels| of_model(&model, &levels).unwrap_err().to_string();
    for period in [1.0, -5.0, f64::NAN, f64::INFINITY] {
        assert!(refusal(every(period)).contains("above 1"));
    }
    assert!(refusal(Levels::ReturnPeriods(vec![5.0, 5.0])).contains("2 levels were given for 3"));
    assert!(refusal(Levels::Values(vec![1.0, -1.0, 1.0])).contains("column 2 always passes"));

    let bounded: Vec<Vec<f64>> = simulate(&model, 5)
        .take(200)
        .map(|row| row.iter().map(|z| -z.powf(-0.3)).collect())
        .collect();
    for (margins, cause) in
        [(Margins::Gev, "`x1` never passes the level 5"), (Margins::Ranks, "gev margins")]
    {
        let sample = Sample::from_rows(&bounded, margins, Ties::Average).unwrap();
        let fit = fit_with(&sample, &FitOptions::default(), &()).unwrap();
        let error =
            risk::of_record(fit.record(), &Levels::Values(vec![5.0]), &RiskOptions::default(), &());
        assert!(error.unwrap_err().to_string().contains(cause));
    }
}
