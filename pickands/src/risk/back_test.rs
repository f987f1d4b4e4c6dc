//! The rows of the data that lie in an event, beside those that a model predicts.

use pickands_core::internal::exponential;

use super::chance::Chance;
use super::clustering::clustering;
use super::counts::{at_least, how_many};
use super::event::{Event, Row};
use super::levels::{ColumnLevel, highest_period};
use super::model::JointModel;
use super::query::Query;
use super::result::{BackTest, Risk};
use crate::data::screen::ties::runs;
use crate::law::Laws;
use crate::runtime::parallel;
use crate::{Dataset, Diagnostic, Error, Sample};

/// The test at the thresholds asked, and then at equal return periods of 2, 4, 8, ... rows.
pub(super) fn of_risk(
    data: &Dataset,
    model: &dyn JointModel,
    risk: &Risk,
    in_units: bool,
    query: &Query,
) -> Result<Vec<BackTest>, Error> {
    let Some(sample) = data.observed_rows() else { return Ok(Vec::new()) };
    let inner = query.estimates_only();
    let test = |levels: &[ColumnLevel], chances: &[Chance]| BackTest {
        return_periods: levels.iter().map(|level| level.probability.recip()).collect(),
        predicted: chances.iter().map(|chance| sample.rows() as f64 * chance.probability).collect(),
        observed: by_rank(sample, levels),
        passed: None,
    };
    let count = highest_period(sample).log2() as usize;
    let others = parallel::try_map(count, "back-test", query.progress(), |step| {
        let levels = vec![ColumnLevel::of_chance(f64::from(2 << step).recip()); risk.levels.len()];
        let refitted = model.refitted(&levels)?;
        Ok(test(&levels, &refitted.as_deref().unwrap_or(model).at_least(&levels, &inner)?))
    })?;
    let passed = in_units.then(|| by_value(sample, data.laws(), &risk.levels));
    Ok([BackTest { passed, ..test(&risk.levels, &risk.at_least) }]
        .into_iter()
        .chain(others)
        .collect())
}

/// How far a predicted count is from the observed one, as a share of what chance allows.
fn discrepancy(predicted: f64, observed: f64, inflation: f64) -> f64 {
    let allowed = 0.1 * observed + 2.5 * (inflation * (1.0 + predicted.max(observed))).sqrt();
    (predicted - observed).abs() / allowed
}

/// How many times clusters of extreme rows raise the variance of their count.
fn inflation(sample: &Sample) -> f64 {
    if sample.window().is_none() {
        return 1.0;
    }
    let mut extremes = vec![0.0; sample.rows()];
    for ascending in sample.ascending_rows() {
        let largest = ascending.iter().rev().take((sample.rows() as f64).sqrt() as usize);
        largest.for_each(|&row| extremes[row as usize] = 1.0);
    }
    clustering(sample, extremes).1
}

/// About the count at the thresholds asked that is furthest out, if chance cannot explain it.
pub(super) fn failure(data: &Dataset, risk: &Risk) -> Option<Diagnostic> {
    let test = risk.back_test.first()?;
    let counts =
        (1..).zip(test.predicted.iter().zip(test.passed.as_ref().unwrap_or(&test.observed)));
    let gap = |&(_, (&predicted, &observed)): &(usize, (&f64, &f64))| {
        discrepancy(predicted, observed, 1.0)
    };
    let (count, (&predicted, &observed)) = counts.max_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    fails(data, predicted, observed).then_some(Diagnostic::BackTestFails {
        count: Some(count),
        predicted,
        observed,
    })
}

pub(super) fn fails(data: &Dataset, predicted: f64, observed: f64) -> bool {
    let is_out = |inflation: f64| discrepancy(predicted, observed, inflation) > 1.0;
    is_out(1.0) && is_out(data.observed_rows().map_or(1.0, inflation))
}

/// The rows that a prediction is tested on: those with no imputed value.
pub(super) fn rows(data: &Dataset) -> f64 {
    data.observed_rows().map_or(0, Sample::rows) as f64
}

/// Those of them that lie in an event.
pub(super) fn observed(data: &Dataset, event: &dyn Event, query: &Query) -> f64 {
    let Some(sample) = data.observed_rows() else { return 0.0 };
    match event.as_at_least() {
        Some(event) if event.in_units => {
            by_value(sample, data.laws(), &event.levels)[event.count - 1]
        }
        Some(event) => by_rank(sample, &event.levels)[event.count - 1],
        None => {
            let columns: Vec<_> = sample.columns().zip(sample.observations()).collect();
            let (mut exceedances, mut values) =
                (vec![0.0; columns.len()], vec![0.0; columns.len()]);
            let is_in = |&row: &usize| {
                for (column, (uniform, observed)) in columns.iter().enumerate() {
                    exceedances[column] = -(-exponential(sample, uniform[row])).exp_m1();
                    values[column] = data.laws().sign(column) * observed[row];
                }
                event.contains(&Row { values: Some(&values), ..query.row(&exceedances) })
            };
            (0..sample.rows()).filter(is_in).count() as f64
        }
    }
}

/// For r = 1 to d, the rows in which at least r columns are among their n p largest.
fn by_rank(sample: &Sample, levels: &[ColumnLevel]) -> Vec<f64> {
    let rows = sample.rows() as f64;
    let (mut whole, mut partial) = (vec![0_u16; sample.rows()], Vec::new());
    for ((values, ascending), level) in
        sample.observations().zip(sample.ascending_rows()).zip(levels)
    {
        let mut room = rows * level.probability;
        for run in runs(values, ascending).rev() {
            let share = room / run.len() as f64;
            if share < 1.0 - 1e-9 {
                partial.extend(run.iter().filter(|_| share > 1e-9).map(|&row| (row, share)));
                break;
            }
            run.iter().for_each(|&row| whole[row as usize] += 1);
            room -= run.len() as f64;
        }
    }
    let mut exactly = vec![0.0; levels.len() + 1];
    whole.iter().for_each(|&count| exactly[usize::from(count)] += 1.0);
    partial.sort_by_key(|&(row, _)| row);
    for shares in partial.chunk_by(|a, b| a.0 == b.0) {
        let sure = usize::from(whole[shares[0].0 as usize]);
        exactly[sure] -= 1.0;
        let more = how_many(shares.iter().map(|&(_, share)| share));
        exactly[sure..].iter_mut().zip(more).for_each(|(rows, chance)| *rows += chance);
    }
    at_least(exactly)
}

/// The same for the values themselves.
fn by_value(sample: &Sample, laws: &Laws, levels: &[ColumnLevel]) -> Vec<f64> {
    let mut exactly = vec![0.0; levels.len() + 1];
    exceeding(sample, laws, levels).into_iter().for_each(|count| exactly[count] += 1.0);
    at_least(exactly)
}

/// For each row, the columns whose values exceed their thresholds. One without a value is never exceeded.
pub(super) fn exceeding(sample: &Sample, laws: &Laws, levels: &[ColumnLevel]) -> Vec<usize> {
    let mut counts = vec![0; sample.rows()];
    for (column, (values, level)) in sample.observations().zip(levels).enumerate() {
        let level = level.value.map_or(f64::INFINITY, |value| laws.sign(column) * value);
        counts
            .iter_mut()
            .zip(values)
            .for_each(|(count, &value)| *count += usize::from(value > level));
    }
    counts
}
