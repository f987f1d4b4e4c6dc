//! Each hazard raises its diagnostic, and sound data raise none.

use std::sync::Arc;

use pickands::pairs::{PairsOptions, pairs};
use pickands::risk::{self, Levels, RiskOptions};
use pickands::study::{Case, Measure, Study, merge};
use pickands::{
    BandKind, Diagnostic, Fit, FitOptions, Gev, Margins, Sample, SieveChoice, StandardPilot, Ties,
    fit_with,
};

use crate::support::{logistic_rows, model};

fn fit(rows: &[Vec<f64>], margins: Margins, change: impl FnOnce(&mut FitOptions)) -> Fit {
    let mut options = FitOptions::default();
    (options.band, options.check) = (None, false);
    change(&mut options);
    fit_with(&Sample::from_rows(rows, margins, Ties::Average).unwrap(), &options, &()).unwrap()
}

fn codes(diagnostics: &[Diagnostic]) -> Vec<&'static str> {
    diagnostics.iter().map(Diagnostic::code).collect()
}

fn mapped(rows: &[Vec<f64>], map: impl Fn(usize, usize, f64) -> f64) -> Vec<Vec<f64>> {
    let row = |(at, row): (usize, &Vec<f64>)| {
        row.iter().enumerate().map(|(column, &z)| map(at, column, z)).collect()
    };
    rows.iter().enumerate().map(row).collect()
}

#[test]
fn a_named_margin_is_not_believed() {
    let frechet = logistic_rows(2, 1.0, 60, 1);
    let rain = mapped(&frechet, |_, _, z| 20.0 + 100.0 * (-1.0 / z).exp());
    let squares = mapped(&frechet, |_, _, z| (-4.0 / z).exp());
    for (rows, margins) in
        [(&rain, Margins::Gumbel), (&rain, Margins::Frechet), (&squares, Margins::Uniform)]
    {
        let fit = fit(rows, margins, |_| ());
        assert_eq!(codes(fit.diagnostics()), ["margins-mismatch"], "{margins:?}");
        assert_eq!(fit.diagnostics()[0].columns(), ["x1", "x2"]);
    }
    let columns = [0, 1].map(|column| rain.iter().map(|row| row[column]).collect::<Vec<_>>());
    let mut options = PairsOptions::default();
    options.margins = Margins::Gumbel;
    assert_eq!(codes(&pairs(&columns, &options, &()).unwrap().diagnostics), ["margins-mismatch"]);
}

#[test]
fn sound_margins_seldom_raise_an_alarm() {
    for margins in [Margins::Gumbel, Margins::Gev, Margins::GevMoments] {
        let is_flagged = |&seed: &u64| {
            let rounded =
                mapped(&logistic_rows(2, 0.7, 60, seed), |_, _, z| (z.ln() * 5.0).round() / 5.0);
            let fit = fit(&rounded, margins, |options| options.method.sieve = SieveChoice::None);
            codes(fit.diagnostics()).contains(&"margins-mismatch")
        };
        assert!((0..300).filter(is_flagged).count() <= 3, "{margins:?}");
    }
}

#[test]
fn a_law_is_not_fitted_through_an_atom_or_two_humps() {
    let rain = mapped(&logistic_rows(2, 0.6, 50, 2), |_, _, z| 40.0 + 10.0 * z.ln());
    let dry = mapped(&rain, |row, column, x| if column == 1 && row < 15 { 0.0 } else { x });
    let capped = mapped(&rain, |_, column, x| if column == 1 { x.min(55.0) } else { x });
    let humps = mapped(&rain, |row, column, x| x + (300 * column * (row % 2)) as f64);
    for (rows, margins, words) in [
        (dry, Margins::Gev, "x2 is zero in 15 of 50 rows"),
        (capped, Margins::GevMoments, "x2 is 55 in"),
        (humps, Margins::GevMoments, "x2 do not follow"),
    ] {
        let fit = fit(&rows, margins, |_| ());
        let found = fit.diagnostics().iter().find(|found| found.code() == "margins-mismatch");
        assert_eq!(found.expect(words).columns(), ["x2"]);
        assert!(found.unwrap().to_string().contains(words), "{found:?}");
    }
}

#[test]
fn a_level_needs_enough_replicates() {
    let rows = logistic_rows(2, 0.6, 60, 1);
    for (band, level, replicates, is_short) in [
        (BandKind::Pointwise, 0.95, 2, true),
        (BandKind::Pointwise, 0.95, 38, true),
        (BandKind::Pointwise, 0.95, 39, false),
        (BandKind::Simultaneous, 0.999, 500, true),
        (BandKind::Simultaneous, 0.95, 19, false),
    ] {
        let fit = fit(&rows, Margins::Ranks, |options| {
            (options.band, options.level, options.replicates) =
                (Some(band), level, Some(replicates));
        });
        assert_eq!(
            codes(fit.diagnostics()).contains(&"few-replicates"),
            is_short,
            "{band:?} {replicates}"
        );
    }
    let mut options = RiskOptions::default();
    options.replicates = Some(5);
    let (fit, levels) = (fit(&rows, Margins::Ranks, |_| ()), Levels::ReturnPeriods(vec![10.0]));
    let risk = risk::of_estimate(fit.estimate(), &levels, &options, &()).unwrap();
    assert!(codes(&risk.diagnostics).contains(&"few-replicates"));
}

#[test]
fn negative_dependence_is_named_and_claims_no_certainty() {
    for dimension in [2, 3] {
        let rows = logistic_rows(dimension, 0.5, 100, 3);
        let opposed = mapped(&rows, |_, column, z| if column == 1 { -z } else { z });
        let fit = fit(&opposed, Margins::Ranks, |_| ());
        assert_eq!(codes(fit.diagnostics()), ["negative-dependence"]);
        assert!(fit.diagnostics()[0].columns().contains(&"x2".into()));
        let theta = fit.record().extremal_coefficient;
        assert!(theta.upper - theta.lower > 0.05, "{theta:?}");
        let levels = Levels::ReturnPeriods(vec![10.0]);
        let risk =
            risk::of_estimate(fit.estimate(), &levels, &RiskOptions::default(), &()).unwrap();
        assert_eq!(risk.all().limits.unwrap().0, 0.0);
    }
}

#[test]
fn fewer_than_two_rows_a_column_are_few() {
    for (rows, expected) in [(31, &["few-rows"][..]), (32, &[])] {
        let rows = logistic_rows(16, 0.6, rows, 1);
        let fit = fit(&rows, Margins::Ranks, |options| options.method.sieve = SieveChoice::None);
        assert_eq!(codes(fit.diagnostics()), expected);
    }
}

#[test]
fn moments_give_a_law_where_the_likelihood_has_no_maximum() {
    let law = Gev::new(35.0, 2.0, -1.3).unwrap();
    let rows = mapped(&logistic_rows(2, 0.6, 400, 1), |_, _, z| law.level(-(-1.0 / z).exp_m1()));
    assert!(Sample::from_rows(&rows, Margins::Gev, Ties::Average).is_err());
    let fit = fit(&rows, Margins::GevMoments, |_| ());
    assert!(
        fit.record().gev.iter().all(|gev| (gev.shape + 1.3).abs() < 0.35),
        "{:?}",
        fit.record().gev
    );
}

#[test]
fn intervals_allow_for_margins_by_moments() {
    let grid = "models = ['logistic:alpha=0.6']; dimensions = [2]; sizes = [150]; replicates = 300; \
                margins = ['gev-moments']; sieves = ['none']; bands = ['simultaneous']; resamples = 20";
    let theta = crate::support::cells(Measure::Coverage, grid).pop().unwrap();
    assert!((91.0..98.5).contains(&theta.value.unwrap()), "{theta:?}");
}

#[test]
fn parameters_are_saved_and_keep_shards_apart() {
    let power = |exponent| Arc::new(StandardPilot::Power { exponent });
    let rows = logistic_rows(2, 0.6, 60, 1);
    let fit = fit(&rows, Margins::Ranks, |options| options.method.pilot = power(0.05));
    assert!(fit.record().to_json().contains("\"exponent\": 0.05"));

    let folder = tempfile::tempdir().unwrap();
    let shard = |name: &str, shard, exponent, truth: &str| {
        let mut case = Case::new("one name", Arc::new(model(truth, 2)), 30);
        case.method.pilot = power(exponent);
        let mut study = Study::new(Measure::Mise, vec![case]);
        study.replicates = 2;
        study.run_shard(shard, 2, &folder.path().join(name), &()).unwrap();
        folder.path().join(name)
    };
    let first = shard("first", 1, 0.05, "logistic:alpha=0.5");
    assert!(merge(&[&first, &shard("same", 2, 0.05, "logistic:alpha=0.5")]).is_ok());
    assert!(merge(&[&first, &shard("exponent", 2, 0.5, "logistic:alpha=0.5")]).is_err());
    assert!(merge(&[&first, &shard("model", 2, 0.05, "logistic:alpha=0.6")]).is_err());
}
