use approx::assert_abs_diff_eq;
use pickands_core::{
    DependenceFunction, Error, Ladder, Margins, PilotChoice, PilotEstimator, PilotReason, Points,
    Real, Sample, StandardPilot, Ties, top_focus,
};
use serde_json::Value;

use crate::pilots::reference_columns;
use crate::support::MaxLinear;

fn focused(focus: f64) -> StandardPilot {
    StandardPilot::Focused { focus: Some(focus) }
}

fn ranked(rows: &[Vec<f64>]) -> Sample {
    Sample::from_rows(rows, Margins::Ranks, Ties::Average).unwrap()
}

fn reference_holds<T: Real>(least_tolerance: f64) {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/focused.json")).unwrap();
    assert_eq!(cases.len(), 4);
    for case in cases {
        let options: Vec<&str> = case["options"].as_str().unwrap().split(' ').collect();
        let columns = reference_columns::<T>(options[1].split(',').count());
        let sample = Sample::from_columns(&columns, Margins::Ranks, Ties::Average).unwrap();
        let pilot = focused(options[5].parse().unwrap()).estimate(&sample).unwrap();
        let points: Vec<Vec<f64>> = serde_json::from_value(case["points"].clone()).unwrap();
        for (at, point) in points.iter().enumerate() {
            let w: Vec<T> = point.iter().map(|&weight| T::of(weight)).collect();
            let epsilon = case["tolerance"].as_f64().unwrap().max(least_tolerance);
            assert_abs_diff_eq!(
                pilot.value(&w).unwrap().as_f64(),
                case["values"][at].as_f64().unwrap(),
                epsilon = epsilon
            );
            let squares =
                pilot.influence(&w).unwrap().unwrap().into_iter().map(|phi| phi.as_f64().powi(2));
            let expected = case["standard_errors"][at].as_f64().unwrap();
            assert_abs_diff_eq!(
                squares.sum::<f64>().sqrt() / sample.rows() as f64,
                expected,
                epsilon = 0.05 * expected + 2e-4
            );
        }
    }
}

#[test]
fn reference_values_hold_in_both_precisions() {
    reference_holds::<f64>(0.0);
    reference_holds::<f32>(32.0 * f64::from(f32::EPSILON));
}

/// At this focus nine rows in ten are left out of the kernel.
#[test]
fn a_high_focus_gives_the_formula_over_all_rows() {
    let (rows, focus) = (4000, 333.0);
    let data = MaxLinear::random(3, 1).draw(rows, 1);
    for margins in [Margins::Ranks, Margins::Ecdf] {
        let sample = Sample::from_rows(&data, margins, Ties::Average).unwrap();
        let pilot = focused(focus).estimate(&sample).unwrap();
        let exponential = |row: &Vec<f64>, i: usize| {
            -((data.iter().filter(|other| other[i] <= row[i]).count() as f64 - 0.5) / rows as f64)
                .ln()
        };
        let e: Vec<[f64; 3]> =
            data.iter().map(|row| [0, 1, 2].map(|i| exponential(row, i))).collect();
        for w in &Points::<f64>::quasi_random(3, 12, 0).unwrap() {
            let p = 1.5 * focus * w.iter().copied().fold(0.0, f64::max);
            let terms = || e.iter().map(|e| [0, 1, 2].map(|i| (-p * e[i] / w[i]).exp()));
            let largest: f64 = terms().map(|terms| terms.into_iter().fold(0.0, f64::max)).sum();
            let s = largest * w.iter().map(|w| w / (w + p)).sum::<f64>()
                / terms().flatten().sum::<f64>();
            assert_abs_diff_eq!(pilot.value(w).unwrap(), p * s / (1.0 - s), epsilon = 1e-11);
        }
    }
}

#[test]
fn influence_values_give_the_variance_under_each_kind_of_margins() {
    let (model, w, rows, replicates) = (MaxLinear::random(3, 3), [0.2, 0.5, 0.3], 600, 500);
    for (margins, focus) in
        [(Margins::Ranks, 1.0), (Margins::Ranks, 30.0), (Margins::Gumbel, 4.0), (Margins::Gev, 4.0)]
    {
        let (mut values, mut predicted) = (Vec::new(), 0.0);
        for seed in 0..replicates {
            let frechet = model.draw(rows, seed);
            let sample = Sample::from_fn(
                rows,
                3,
                |row, column| frechet[row][column].ln(),
                margins,
                Ties::Average,
            );
            let pilot = focused(focus).estimate(&sample.unwrap()).unwrap();
            predicted +=
                pilot.influence(&w).unwrap().unwrap().iter().map(|phi| phi * phi).sum::<f64>();
            values.push(pilot.value(&w).unwrap());
        }
        let mean = values.iter().sum::<f64>() / replicates as f64;
        assert_abs_diff_eq!(mean, model.value(&w).unwrap(), epsilon = 0.01);
        let ratio = predicted
            / (rows * rows) as f64
            / values.iter().map(|value| (value - mean).powi(2)).sum::<f64>();
        assert!((0.8..1.25).contains(&ratio), "{margins:?} at {focus}: {ratio}");
    }
}

#[test]
fn the_automatic_pilot_is_the_madogram_only_where_that_is_right() {
    let choice = |rows: &[Vec<f64>]| {
        let PilotChoice { pilot, reason, .. } =
            PilotChoice::new(StandardPilot::Auto, &ranked(rows));
        (pilot.name(), reason)
    };
    let model = MaxLinear::random(5, 1);
    assert_eq!(choice(&model.draw(50, 1)), ("madogram", None));
    assert_eq!(choice(&model.draw(49, 1)), ("focused", Some(PilotReason::ManyColumns)));
    let mut dry = model.draw(300, 1);
    dry.iter_mut().step_by(2).flatten().for_each(|value| *value *= 1e-9);
    assert_eq!(choice(&dry), ("focused", Some(PilotReason::LevelsDiffer)));
    let same: Vec<Vec<f64>> = (0..200).map(|row| vec![f64::from(row); 3]).collect();
    assert_eq!(choice(&same), ("madogram", None));
}

#[test]
fn the_ladder_stops_where_the_rows_or_their_ties_do() {
    let mut rows = MaxLinear::random(2, 1).draw(228, 1);
    let foci = |sample: &Sample| {
        Vec::from_iter(
            Ladder::new(sample).unwrap().rungs(0.95).unwrap().iter().map(|rung| rung.focus),
        )
    };
    assert_eq!(
        (top_focus(&ranked(&rows)), foci(&ranked(&rows))),
        (19.0, vec![1.0, 2.0, 4.0, 8.0, 16.0])
    );
    assert_eq!(foci(&ranked(&rows).in_time_order(4)), [1.0, 2.0, 4.0]);
    assert_eq!(foci(&ranked(&rows[..5])), [1.0]);
    assert!(matches!(
        focused(229.0).estimate(&ranked(&rows)),
        Err(Error::TooFewRows { needed: 229, .. })
    ));
    assert!(matches!(focused(f64::NAN).estimate(&ranked(&rows)), Err(Error::OutOfRange { .. })));
    // A gauge that overflows on more than half the rows.
    rows.iter_mut().for_each(|row| row[1] = row[1].min(1.0));
    assert_eq!(foci(&ranked(&rows)), [1.0, 2.0]);
    assert!(matches!(
        focused(200.0).estimate(&ranked(&rows)),
        Err(Error::BadColumn { column: 1, .. })
    ));
}
