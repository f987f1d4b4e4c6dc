use approx::assert_abs_diff_eq;
use pickands_core::{
    DependenceFunction, Margins, PilotEstimator, Points, Real, Sample, StandardPilot, Ties,
    multivariate_madogram,
};
use proptest::prelude::*;
use serde_json::Value;

use crate::support::{MaxLinear, PILOTS, seeded};

pub fn reference_columns<T: Real>(count: usize) -> Vec<Vec<T>> {
    let lines = || include_str!("../data/sample.csv").lines().skip(1);
    (0..count)
        .map(|column| {
            lines()
                .map(|line| T::of(line.split(',').nth(column).unwrap().parse().unwrap()))
                .collect()
        })
        .collect()
}

fn reference_pilots_hold<T: Real>(least_tolerance: f64) {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/estimates.json")).unwrap();
    let mut checked = 0;
    for case in &cases {
        let options: Vec<&str> = case["options"].as_str().unwrap().split(' ').collect();
        let option = |name| options.iter().position(|word| *word == name).map(|at| options[at + 1]);
        let Some(pilot) = option("--pilot") else { continue };
        let suffix = if options.contains(&"--uncorrected") { "-uncorrected" } else { "" };
        let pilot = StandardPilot::from_name(&format!("{pilot}{suffix}")).unwrap();
        let margins = Margins::from_name(option("--margins").unwrap_or("ranks")).unwrap();
        let ties = Ties::from_name(option("--ties").unwrap_or("average"), 0).unwrap();
        let columns = reference_columns::<T>(option("--columns").unwrap().split(',').count());
        let estimate =
            pilot.estimate(&Sample::from_columns(&columns, margins, ties).unwrap()).unwrap();
        for (point, expected) in
            case["points"].as_array().unwrap().iter().zip(case["values"].as_array().unwrap())
        {
            let w: Vec<T> = point
                .as_array()
                .unwrap()
                .iter()
                .map(|weight| T::of(weight.as_f64().unwrap()))
                .collect();
            let epsilon = case["tolerance"].as_f64().unwrap().max(least_tolerance);
            assert_abs_diff_eq!(
                estimate.value(&w).unwrap().as_f64(),
                expected.as_f64().unwrap(),
                epsilon = epsilon
            );
        }
        checked += 1;
    }
    assert_eq!(checked, 24);
}

#[test]
fn reference_pilots_hold_in_both_precisions() {
    reference_pilots_hold::<f64>(0.0);
    reference_pilots_hold::<f32>(32.0 * f64::from(f32::EPSILON));
}

#[test]
fn weights_belong_to_their_own_columns() {
    let rows = [[1.0, 2.0], [2.0, 3.0], [3.0, 4.0], [4.0, 1.0], [5.0, 5.0]];
    let sample: Sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average).unwrap();
    let at =
        |pilot: StandardPilot, w: [f64; 2]| pilot.estimate(&sample).unwrap().value(&w).unwrap();
    assert_abs_diff_eq!(at(StandardPilot::Madogram, [0.25, 0.75]), 0.881592083894, epsilon = 1e-12);
    assert_abs_diff_eq!(at(StandardPilot::Madogram, [0.75, 0.25]), 0.809538954991, epsilon = 1e-12);
    assert_abs_diff_eq!(at(StandardPilot::Madogram, [1.0, 0.0]), 1.0, epsilon = 1e-14);
    assert_abs_diff_eq!(
        at(StandardPilot::HallTajvidi, [0.25, 0.75]),
        0.870002818083,
        epsilon = 1e-12
    );
}

#[test]
fn madogram_is_its_definition_even_at_tiny_weights() {
    let rows = MaxLinear::random(5, 1).draw(3000, 2);
    let mut points = Points::quasi_random(5, 70, 0).unwrap();
    points.push(&[1e-9, 1e-300, 0.0, 5e-324, 1.0]).unwrap();
    for margins in [Margins::Ranks, Margins::Ecdf, Margins::Frechet] {
        let sample = Sample::from_rows(&rows, margins, Ties::Max).unwrap();
        let columns: Vec<&[f64]> = sample.columns().collect();
        for (w, value) in points.iter().zip(multivariate_madogram(&sample, &points).unwrap()) {
            let gap = |row: usize| {
                let powers = columns
                    .iter()
                    .zip(w)
                    .map(|(u, &w)| if w > 0.0 { u[row].powf(1.0 / w) } else { 0.0 });
                powers.clone().fold(0.0, f64::max) - powers.sum::<f64>() / 5.0
            };
            assert_abs_diff_eq!(value, (0..3000).map(gap).sum::<f64>() / 3000.0, epsilon = 1e-14);
        }
    }
}

#[test]
fn every_pilot_converges_to_the_truth() {
    let model = MaxLinear::random(3, 5);
    let sample = Sample::from_rows(&model.draw(40_000, 1), Margins::Ranks, Ties::Average).unwrap();
    let points = Points::<f64>::lattice(3, 6).unwrap();
    for pilot in PILOTS {
        let values = pilot.estimate(&sample).unwrap().values(&points).unwrap();
        assert_abs_diff_eq!(&values[..], &model.values(&points).unwrap()[..], epsilon = 0.012);
    }
}

#[test]
fn only_the_madogram_takes_ecdf_margins() {
    let sample =
        Sample::from_columns(&reference_columns::<f64>(2), Margins::Ecdf, Ties::Max).unwrap();
    let refusal = StandardPilot::Cfg.estimate(&sample).err().unwrap().to_string();
    assert!(refusal.contains("ecdf") && refusal.contains("cfg"), "{refusal}");
}

fn all_values<T: Real>(rows: &[Vec<f64>], ties: Ties) -> Vec<T> {
    let rows: Vec<Vec<T>> =
        rows.iter().map(|row| row.iter().map(|&value| T::of(value)).collect()).collect();
    let sample = Sample::from_rows(&rows, Margins::Ranks, ties).unwrap();
    let points = Points::lattice(sample.dimension(), 3).unwrap();
    PILOTS
        .iter()
        .flat_map(|pilot| pilot.estimate(&sample).unwrap().values(&points).unwrap())
        .collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn pilots_ignore_row_order_and_increasing_maps(dimension in 2..5usize, count in 20..90usize, seed: u64) {
        let round = |row: Vec<f64>| row.iter().map(|z| (4.0 * z.ln()).round()).collect::<Vec<_>>();
        let rows: Vec<Vec<f64>> = MaxLinear::random(dimension, seed).draw(count, seed).into_iter().map(round).collect();
        let mut changed = rows.clone();
        changed.rotate_left(count / 3);
        changed.reverse();
        changed.iter_mut().for_each(|row| row[seed as usize % dimension] = row[seed as usize % dimension].powi(3) - 7.0);
        for ties in [Ties::Average, Ties::Max, Ties::Random { seed }] {
            prop_assert_eq!(all_values::<f64>(&rows, ties), all_values::<f64>(&changed, ties));
            prop_assert_eq!(all_values::<f32>(&rows, ties), all_values::<f32>(&changed, ties));
        }
    }
}
