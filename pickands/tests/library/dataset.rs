//! The defaults and conversions that a Rust caller gets without any front end.

use pickands::risk::{self, Levels, RiskOptions};
use pickands::series::{Series, SeriesOptions, Times};
use pickands::{
    Band, BandOptions, Dataset, DatasetOptions, DependenceFunction, Error, Estimate, Estimator,
    Interval, Margins, Method, Points, Refusal, SieveChoice,
};
use pickands_core::estimation as core;

use crate::support::{logistic_rows, model, ranked};

fn in_units(columns: Vec<Vec<f64>>, step_days: i64) -> Dataset {
    let seconds: Vec<i64> =
        (0..columns[0].len() as i64).map(|row| row * step_days * 86_400).collect();
    let years = seconds.iter().map(|time| 1970 + (time / 31_556_952) as i32).collect();
    let times = Times::new(seconds, years, 365.2425).unwrap();
    let mut options = DatasetOptions::default();
    options.in_units = true;
    Dataset::new(&Series::new(columns, Some(&times), &SeriesOptions::default()).unwrap(), &options)
        .unwrap()
}

#[test]
fn days_get_pareto_tails_and_a_clock() {
    let rows = logistic_rows(2, 0.5, 1500, 1);
    let exponential = |column: usize| rows.iter().map(|row| row[column].recip()).collect();
    let days = in_units(vec![exponential(0), exponential(1)], 1);
    assert_eq!(days.sample().margins(), Margins::Gpd);
    assert!((days.clock().return_period(10.0).unwrap() - 3652.425).abs() < 1e-9);
    assert!(matches!(days.clock().return_period(0.001), Err(Refusal::ShortPeriod { .. })));
}

#[test]
fn a_gev_without_a_most_likely_fit_falls_back_on_l_moments() {
    // Values that crowd at their upper end have a shape below -1.
    let crowded = |step: i32| (1..=15).map(|row| -f64::from(row * step % 16).powi(4)).collect();
    let data = in_units(vec![crowded(1), crowded(7)], 366);
    assert_eq!(data.sample().margins(), Margins::GevMoments);
    assert!(data.diagnostics().iter().any(|found| found.code() == "gev-by-moments"));
}

#[test]
fn a_refusal_that_was_released_as_text_still_has_its_cause() {
    let (model, options) = (model("logistic:alpha=0.5", 3), RiskOptions::default());
    let levels = Levels::ReturnPeriods(vec![10.0, 20.0]);
    let error = risk::of_model(&model, Margins::Frechet, &levels, &options, &()).unwrap_err();
    assert!(matches!(error, Error::Invalid(_)));
    assert!(matches!(error.refusal(), Some(Refusal::LevelCount { found: 2, columns: 3, .. })));
    let error = pickands::pairs::check_width(4000, false).unwrap_err();
    assert!(matches!(error.refusal(), Some(Refusal::TooManyPairs { would_stream: true, .. })));
    assert_eq!(Error::Invalid("of a caller's own".into()).refusal(), None);
}

#[test]
fn the_types_of_the_core_convert_both_ways() {
    let (sample, mut method) = (ranked(&logistic_rows(2, 0.5, 60, 1)), Method::default());
    method.sieve = SieveChoice::BernsteinDominance { degree: Some(5) };
    let again = Method::from(core::Method::from(method.clone()));
    assert_eq!(format!("{again:?}"), format!("{method:?}"));

    let estimator = Estimator::new(&method, 2).unwrap();
    let (ours, in_core) = (
        estimator.estimate(&sample).unwrap(),
        core::Estimator::from(estimator).estimate(&sample).unwrap(),
    );
    assert_eq!(
        Interval::from(in_core.extremal_interval(0.9).unwrap()),
        ours.extremal_interval(0.9).unwrap()
    );
    assert_eq!(ours.adequacy().unwrap().map(core::Adequacy::from), in_core.adequacy().unwrap());
    let (points, options) = (Points::lattice(2, 4).unwrap(), BandOptions::default());
    let band = in_core.band(&points, &options.into()).unwrap();
    assert_eq!(core::Band::from(ours.band(&points, &options, &()).unwrap()), band);
    assert_eq!(Band::from(band.clone()).upper, band.upper);
    assert_eq!(Estimate::from(in_core).extremal_coefficient(), ours.extremal_coefficient());
}

#[test]
fn an_event_of_your_own_has_a_storm_for_each_run_of_its_rows() {
    // Every row stands three times, so a storm is three rows long.
    let rows = logistic_rows(2, 0.5, 3000, 1);
    let thrice = |column: usize| rows.iter().flat_map(|row| [row[column].ln(); 3]).collect();
    let data = in_units(vec![thrice(0), thrice(1)], 1);
    let event = |row: &risk::Row| row.exceedance(0) * row.exceedance(1) < 1e-6;
    let probability = |storms| {
        let mut options = RiskOptions::default();
        options.storms = storms;
        let model = risk::Structure::new(&data).unwrap();
        risk::of_event(&data, &model, &event, &options, &()).unwrap().chance.probability
    };
    let ratio = probability(None) / probability(Some(risk::StormGap::Rows(1)));
    assert!((ratio - 3.0).abs() < 0.15, "{ratio}");
}
