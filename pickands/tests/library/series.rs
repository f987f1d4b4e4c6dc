//! Dates, windows, gaps and trends.

use approx::assert_relative_eq;
use pickands::law::Gpd;
use pickands::series::{Gaps, Series, SeriesOptions, Times};
use pickands::{BandKind, BandOptions, Margins, Points, Sample, Ties, fit_with};

use crate::levels::{both_logistic, every, holds, plain, risk_of};
use crate::support::{logistic_rows, ranked};

const DAY: i64 = 86_400;

fn on_days(days: impl IntoIterator<Item = i64>) -> Times {
    let (seconds, years) =
        days.into_iter().map(|day| (day * DAY, 1970 + (day as f64 / 365.2425) as i32)).unzip();
    Times::new(seconds, years, 365.2425).unwrap()
}

fn yearly(count: i64) -> Times {
    on_days((0..count).map(|year| (year as f64 * 365.2425).ceil() as i64))
}

fn series(
    columns: Vec<Vec<f64>>,
    times: Option<&Times>,
    change: impl FnOnce(&mut SeriesOptions),
) -> Series {
    let mut options = SeriesOptions::default();
    change(&mut options);
    Series::new(columns, times, &options).unwrap()
}

fn columns(rows: &[Vec<f64>], map: impl Fn(usize, usize, f64) -> f64) -> Vec<Vec<f64>> {
    (0..rows[0].len())
        .map(|at| (0..rows.len()).map(|row| map(row, at, rows[row][at])).collect())
        .collect()
}

#[test]
fn a_year_has_the_rows_that_its_calendar_gives() {
    let days = || 0..3653;
    for (times, expected) in [
        (on_days(days()), 365.2425),
        (on_days(days().filter(|day| day * 7919 % 10 > 1)), 365.2425),
        (on_days(days().filter(|day| !matches!(day % 7, 2 | 3))), 260.9),
        (on_days(days().filter(|&day| day as f64 % 365.2425 < 90.0)), 90.0),
        (on_days(days().step_by(7)), 52.18),
        (on_days((0..120).map(|month| (f64::from(month) * 30.437).ceil() as i64)), 12.0),
        (yearly(30), 1.0),
    ] {
        assert_relative_eq!(times.rows_per_year().unwrap(), expected, max_relative = 1e-3);
    }
}

#[test]
fn windows_follow_the_dates_and_stop_at_holes() {
    let times = on_days([2, 0, 1, 3, 4, 10, 11, 12]);
    let given = vec![
        vec![3.0, 1.0, 5.0, 2.0, 4.0, 9.0, 6.0, 7.0],
        vec![1.0, 1.0, 1.0, 1.0, f64::NAN, 2.0, 3.0, 1.0],
    ];
    let found = series(given, Some(&times), |options| options.window = 2);
    assert_eq!(found.columns[0], [5.0, 5.0, 3.0, 4.0, 9.0, 7.0]);
    assert_eq!(format!("{:?}", found.columns[1]), "[1.0, 1.0, 1.0, NaN, 3.0, 3.0]");
    assert_eq!(
        (found.source_rows, found.treatment.rows_per_year),
        (vec![1, 2, 0, 3, 5, 6], Some(365.2425 / 2.0))
    );
}

fn with_memory(memory: f64, seed: u64) -> Sample {
    let mut rows = logistic_rows(2, 0.5, 2000, seed);
    for row in 1..rows.len() {
        rows[row] = Vec::from_iter(
            (0..2).map(|at| (memory * rows[row - 1][at]).max((1.0 - memory) * rows[row][at])),
        );
    }
    ranked(&rows)
}

#[test]
fn memory_widens_intervals_and_bands_and_its_absence_does_not() {
    let truth = both_logistic(0.05, 0.05);
    let held = |seed| {
        holds(risk_of(&with_memory(0.8, seed).in_time_order(1), every(20.0), |_| ()).all(), truth)
    };
    assert!((0..40).filter(|&seed| held(seed)).count() >= 35);
    for kind in [BandKind::Simultaneous, BandKind::Pointwise] {
        let width = |sample: Sample| {
            let mut options = BandOptions::default();
            (options.kind, options.replicates) = (kind, Some(200));
            let fit = fit_with(&sample, &plain(), &()).unwrap();
            let band = fit.estimate().band(&Points::centre(2).unwrap(), &options, &()).unwrap();
            band.upper[0] - band.lower[0]
        };
        let widening =
            |memory| width(with_memory(memory, 1).in_time_order(1)) / width(with_memory(memory, 1));
        assert!(widening(0.0) == 1.0 && widening(0.8) > 1.5, "{kind:?}: {}", widening(0.8));
    }
}

#[test]
fn imputing_beats_dropping_and_ignores_the_order_of_rows() {
    let theta = |columns: &[Vec<f64>], gaps| {
        let sample = series(columns.to_vec(), None, |options| options.gaps = gaps)
            .sample(Margins::Ranks, Ties::Average);
        fit_with(&sample.unwrap(), &plain(), &()).unwrap().record().extremal_coefficient
    };
    let (mut imputed, mut dropped) = (0.0, 0.0);
    for seed in 0..20 {
        let holes = logistic_rows(5, 1.0, 80, 100 + seed);
        let is_hole = |row: usize, at: usize| (-1.0 / holes[row][at]).exp() < 0.2;
        let mut holed =
            columns(
                &logistic_rows(5, 0.5, 80, seed),
                |row, at, z| if is_hole(row, at) { f64::NAN } else { z },
            );
        let found = theta(&holed, Gaps::Impute);
        imputed += (found.estimate - 5f64.sqrt()).powi(2);
        dropped += (theta(&holed, Gaps::Drop).estimate - 5f64.sqrt()).powi(2);
        if seed == 0 {
            holed.iter_mut().for_each(|column| column.reverse());
            assert_eq!(theta(&holed, Gaps::Impute), found);
        }
    }
    assert!(imputed < 0.7 * dropped, "{imputed} {dropped}");
}

#[test]
fn trends_and_steps_are_named_and_a_line_is_taken_out_exactly() {
    let codes = |change: fn(usize) -> f64| {
        let changed = columns(&logistic_rows(2, 1.0, 70, 1), |year, at, z| {
            10.0 * z.ln() + at as f64 * change(year)
        });
        let found = series(changed, Some(&yearly(70)), |_| ()).diagnostics;
        assert!(found.iter().all(|found| found.columns() == ["x2"]));
        Vec::from_iter(found.iter().map(pickands::Diagnostic::code))
    };
    assert_eq!(codes(|_| 0.0), [""; 0]);
    assert_eq!(codes(|year| 3.0 * year as f64), ["trend"]);
    assert!(codes(|year| if year < 30 { 0.0 } else { 60.0 }).contains(&"step-change"));

    // One wild value does not move the line.
    let line =
        Vec::from_iter((0..11).map(|row| if row == 4 { 100.0 } else { 2.0 * f64::from(row) }));
    let found = series(vec![line], None, |options| options.detrend = true);
    assert_eq!(
        (found.treatment.slopes["x1"], found.columns[0][0], found.columns[0][4]),
        (2.0, 20.0, 112.0)
    );
}

#[test]
fn a_pareto_tail_is_recovered_and_its_levels_invert() {
    for shape in [-0.4, 0.3] {
        let quantile = |chance: f64| (chance.powf(-shape) - 1.0) / shape;
        let values =
            Vec::from_iter((0..20_000).map(|at| quantile((f64::from(at) + 0.5) / 20_000.0)));
        let law = Gpd::fit(&values, Some(0.1), "x").unwrap();
        assert!((law.shape - shape).abs() < 0.005 && law.rate == 0.1, "{}", law.shape);
        for chance in [0.9, 0.3, 0.1, 1e-3] {
            assert_relative_eq!(law.level(chance), quantile(chance), max_relative = 0.01);
            assert_relative_eq!(law.exceedance(law.level(chance)), chance, max_relative = 1e-9);
        }
    }
}
