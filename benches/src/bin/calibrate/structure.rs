//! The default risk far beyond the data, on long series and on short ones.

use pickands::risk::{self, AtLeast, Chance, Levels, RiskOptions, Row, Structure};
use pickands::{Dataset, Error, Margins, Sample, Ties};
use rayon::prelude::*;

use crate::laws::Law;
use crate::measure::{covers, plain_fit, ranked};

/// The last is no part of the means: it shows where the method is weak.
const LAWS: [Law; 7] = [
    Law::Logistic(0.5),
    Law::Logistic(0.85),
    Law::Student,
    Law::Gaussian(0.8),
    Law::Gaussian(0.5),
    Law::Inverted,
    Law::Clayton,
];
const ROWS: usize = 5000;
const PERIOD: f64 = 12_500.0;

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2].midpoint(values[(values.len() - 1) / 2])
}

/// Prints a row for each law, whose `truth` is set beside the `estimate` from each seed.
fn table(
    (title, samples): (String, u64),
    truth: impl Fn(Law) -> f64,
    estimate: impl Fn(Law, u64) -> Result<Chance, Error> + Sync,
) -> Result<(), Error> {
    println!(
        "\n| {title} | Typical miss | Median / truth | Interval holds it | Median upper limit / truth |"
    );
    let mut product = 1.0;
    for law in LAWS {
        let found: Vec<Chance> = (0..samples)
            .into_par_iter()
            .map(|seed| estimate(law, seed))
            .collect::<Result<_, _>>()?;
        let truth = truth(law);
        let ratios = || found.iter().map(|chance| chance.probability / truth);
        let miss = median(ratios().map(|ratio| ratio.max(ratio.recip())));
        let held = found.iter().map(|&chance| covers(chance, truth)).sum::<f64>() / samples as f64;
        let upper = median(found.iter().filter_map(|chance| Some(chance.limits?.1 / truth)));
        println!("| {law:?} | {miss:.2} | {:.2} | {held:.1}% | {upper:.2} |", median(ratios()));
        product *= if matches!(law, Law::Clayton) { 1.0 } else { miss };
    }
    println!("| Geometric mean of the first six | {:.2} |", product.powf(1.0 / 6.0));
    Ok(())
}

fn all_exceed(sample: &Sample, period: f64) -> Result<Chance, Error> {
    let data = Dataset::from_sample(sample)?;
    let all = AtLeast::new(sample.dimension(), &Levels::ReturnPeriods(vec![period]), data.laws())?;
    Ok(risk::of_event(&data, &Structure::new(&data)?, &all, &RiskOptions::default(), &())?.chance)
}

/// Rows on the unit Frechet scale.
fn frechet(law: Law, dimension: usize, count: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut rows = law.rows(dimension, count, seed);
    rows.iter_mut()
        .flatten()
        .for_each(|x| *x = -(-law.exceedance(*x).clamp(1e-300, 1.0 - 1e-15)).ln_1p().recip());
    rows
}

/// X(t) = max(`memory` X(t - 1), (1 - `memory`) Z(t)), after it has forgotten its start.
pub fn with_memory(
    law: Law,
    (dimension, count): (usize, usize),
    memory: f64,
    seed: u64,
) -> Vec<Vec<f64>> {
    const WARM_UP: usize = 50;
    let mut rows = frechet(law, dimension, WARM_UP + count, seed);
    for row in 1..rows.len() {
        rows[row] = Vec::from_iter(
            (0..dimension)
                .map(|at| (memory * rows[row - 1][at]).max((1.0 - memory) * rows[row][at])),
        );
    }
    rows.split_off(WARM_UP)
}

pub fn long(samples: u64) -> Result<(), Error> {
    for (memory, dimension) in [(0.0, 2), (0.0, 4), (0.6, 2), (0.6, 4)] {
        let truth = |law: Law| law.all_exceed_with_memory(dimension, PERIOD.recip(), memory);
        table((format!("d = {dimension}, memory {memory}"), samples), truth, |law, seed| {
            let sample = ranked(&with_memory(law, (dimension, ROWS), memory, seed))?;
            all_exceed(&if memory > 0.0 { sample.in_time_order(1) } else { sample }, PERIOD)
        })?;
    }
    Ok(())
}

/// Thresholds that the series has often seen, and seldom.
pub fn within(samples: u64) -> Result<(), Error> {
    for period in [20.0, 100.0, 500.0] {
        table(
            (format!("d = 3, period {period}"), samples),
            |law| law.all_exceed(3, 1.0 / period),
            |law, seed| all_exceed(&ranked(&law.rows(3, ROWS, seed))?, period),
        )?;
    }
    Ok(())
}

pub fn short(samples: u64) -> Result<(), Error> {
    let (levels, mut options) = (Levels::ReturnPeriods(vec![100.0]), RiskOptions::default());
    options.back_test = false;
    for dimension in [2, 4] {
        table(
            (format!("d = {dimension}"), samples),
            |law| law.all_exceed(dimension, 0.01),
            |law, seed| {
                let data = Dataset::from_sample(&ranked(&law.rows(dimension, 60, seed))?)?;
                Ok(risk::of_dataset(&data, &plain_fit(), &levels, &options, &())?.1.all())
            },
        )?;
    }
    Ok(())
}

/// The sum of four columns with known Gumbel margins. It has no closed form, so its threshold is the
/// one that 2,000 of 25 million simulated rows exceed.
pub fn sums(samples: u64) -> Result<(), Error> {
    let gumbel = |law: Law, count: usize, seed: u64| {
        let mut rows = frechet(law, 4, count, seed);
        rows.iter_mut().flatten().for_each(|z| *z = z.ln());
        rows
    };
    let threshold = |law: Law| {
        let of_part = |part: u64| {
            Vec::from_iter(gumbel(law, 100_000, !part).iter().map(|row| row.iter().sum::<f64>()))
        };
        let mut sums: Vec<f64> = (0..250).into_par_iter().flat_map_iter(of_part).collect();
        (format!("{law:?}"), *sums.select_nth_unstable_by(2000, |a, b| b.total_cmp(a)).1)
    };
    let thresholds = std::collections::HashMap::from(LAWS.map(threshold));
    table(
        ("The sum of four".into(), samples),
        |_| PERIOD.recip(),
        |law, seed| {
            let data = Dataset::from_sample(&Sample::from_rows(
                &gumbel(law, ROWS, seed),
                Margins::Gumbel,
                Ties::Average,
            )?)?;
            let threshold = thresholds[&format!("{law:?}")];
            let event = |row: &Row| (0..4).map(|column| row.value(column)).sum::<f64>() > threshold;
            Ok(risk::of_event(
                &data,
                &Structure::new(&data)?,
                &event,
                &RiskOptions::default(),
                &(),
            )?
            .chance)
        },
    )
}
