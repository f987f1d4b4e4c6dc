//! On real data, the answers to neighbouring questions agree with each other and with the counts.

use pickands::risk::{self, AtLeast, Levels, MaxStable, RiskOptions, Structure};
use pickands::{Dataset, Margins, Sample, Ties};
use rayon::prelude::*;

use crate::structure::risk_at;
use crate::support::model as model_of;

/// A file, some of its columns, and -1 if their small values are the extreme ones.
const SERIES: [(&str, [&str; 3], f64); 5] = [
    ("dutch-daily.csv", ["esbeek", "vilsteren", "st_anthonis"], 1.0),
    ("miami-s22.csv", ["rain_in", "sea_ft", "ground_ft"], 1.0),
    ("danube-daily.csv", ["g02", "g03", "g04"], 1.0),
    ("danube-daily.csv", ["g01", "g13", "g23"], 1.0),
    ("stocks-returns-pct.csv", ["JPM", "BAC", "XOM"], -1.0),
];
const PERIODS: [f64; 8] = [2.0, 5.0, 20.0, 100.0, 365.0, 3000.0, 20_000.0, 100_000.0];

/// The named columns of a plain CSV file, with NaN in every row that lacks one of them.
fn read(file: &str, names: &[&str], sign: f64) -> Vec<Vec<f64>> {
    let folder = std::env::var("PICKANDS_DATA").expect("PICKANDS_DATA is not set");
    let text = std::fs::read_to_string(format!("{folder}/{file}")).unwrap();
    let header: Vec<&str> = text.lines().next().unwrap().split(',').collect();
    let places =
        Vec::from_iter(names.iter().map(|name| header.iter().position(|one| one == name).unwrap()));
    let row = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        let values = places.iter().map(|&at| cells[at].parse::<f64>().ok().map(|x| sign * x));
        values.collect::<Option<Vec<f64>>>().unwrap_or(vec![f64::NAN; names.len()])
    };
    text.lines().skip(1).map(row).collect()
}

fn dataset(rows: &[Vec<f64>], columns: &[usize]) -> Dataset {
    let cell = |row: usize, column: usize| rows[row][columns[column]];
    let sample = Sample::from_fn(rows.len(), columns.len(), cell, Margins::Ranks, Ties::Average);
    Dataset::from_sample(&sample.unwrap().in_time_order(1)).unwrap()
}

/// Every choice of one of the periods for each column, as places among them.
fn grid(dimension: u32) -> Vec<Vec<usize>> {
    let count = PERIODS.len();
    (0..count.pow(dimension))
        .map(|cell| (0..dimension).map(|at| cell / count.pow(at) % count).collect())
        .collect()
}

/// For each cell of the grid, the probabilities of at least 1, 2, ... columns. Each is within its
/// allowance of the rows that were observed.
fn answers(data: &Dataset) -> Vec<(Vec<usize>, Vec<f64>)> {
    let (model, options) = (Structure::new(data).unwrap(), RiskOptions::default());
    let (rows, any_model) = (
        data.sample().rows() as f64,
        MaxStable::of_model(&model_of("independence", data.sample().dimension())),
    );
    let answer = |cell: Vec<usize>| {
        let periods = Vec::from_iter(cell.iter().map(|&at| PERIODS[at]));
        let found = Vec::from_iter(
            risk_at(data, &model, &periods).at_least.iter().map(|chance| chance.probability),
        );
        for (count, predicted) in (1..).zip(found.iter().map(|probability| rows * probability)) {
            let event =
                AtLeast::new(count, &Levels::ReturnPeriods(periods.clone()), data.laws()).unwrap();
            let observed =
                risk::of_event(data, &any_model, &event, &options, &()).unwrap().observed;
            let allowance = 0.1 * observed + 2.0 * (1.0 + predicted.max(observed)).sqrt();
            assert!(
                (predicted - observed).abs() <= allowance,
                "{periods:?}: {predicted} for {observed}"
            );
        }
        (cell, found)
    };
    grid(data.sample().dimension() as u32).into_par_iter().map(answer).collect()
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn counts_agree_and_no_probability_rises_with_a_threshold_or_another_column() {
    let mut worst = 0.0_f64;
    for (file, names, sign) in SERIES {
        let rows = read(file, &names, sign);
        let (all, mut rises) = (answers(&dataset(&rows, &[0, 1, 2])), Vec::new());
        let pairs = [[0, 1], [0, 2], [1, 2]].map(|pair| (pair, answers(&dataset(&rows, &pair))));
        for answers in pairs.iter().map(|(_, answers)| answers).chain([&all]) {
            for ((cell, found), (lower, before)) in
                answers.iter().flat_map(|one| answers.iter().map(move |other| (one, other)))
            {
                if lower.iter().zip(cell).all(|(lower, higher)| lower <= higher) {
                    rises.extend(
                        (1..)
                            .zip(found.iter().zip(before))
                            .map(|(count, (found, before))| (found / before, count, lower, cell)),
                    );
                }
            }
        }
        for ((cell, found), (pair, answers)) in
            all.iter().flat_map(|one| pairs.iter().map(move |pair| (one, pair)))
        {
            let (fewer, before) = &answers[cell[pair[0]] + PERIODS.len() * cell[pair[1]]];
            rises.push((found[2] / before[1], 3, fewer, cell));
        }
        let largest = rises.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        println!("{names:?}: {largest:.3?}");
        worst = worst.max(largest.0);
    }
    assert!(worst <= 1.05, "{worst}");
}
