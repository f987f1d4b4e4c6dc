//! Multiple imputation by chained regressions on normal scores.
//!
//! A gap gets its regression's prediction, plus the residual of an observed row with a like
//! prediction. So it keeps the way in which the scatter narrows or widens in the extremes.

use std::cmp::Ordering;

use pickands_core::internal::dot;
use pickands_core::nalgebra::{DMatrix, DVector};
use rand::{Rng, RngExt};

use super::ranks::shares;
use crate::data::columns::check_length;
use crate::runtime::random::{self, Purpose};
use crate::{CoreError, Error, Margins, Refusal, Sample, Ties, limits};

const FEWEST_VALUES: usize = 10;
const ROUNDS: usize = 4;
const DONORS: usize = 10;
const MOST_PREDICTORS: usize = 12;
/// In rows' worth of variance.
const RIDGE: f64 = 1.0;
/// A large table gets fewer imputations, so that they have about so many cells in all.
const IMPUTATIONS: (usize, usize) = (2, 8);
const CELLS_IN_ALL: usize = 16_000_000;

/// The rows that have some values and lack others.
pub(super) fn partial_rows<C: AsRef<[f64]>>(columns: &[C]) -> usize {
    let gaps = |row: usize| columns.iter().filter(|column| column.as_ref()[row].is_nan()).count();
    let rows = columns.first().map_or(0, |column| column.as_ref().len());
    (0..rows).filter(|&row| (1..columns.len()).contains(&gaps(row))).count()
}

fn count_values(column: &[f64]) -> usize {
    column.iter().filter(|value| !value.is_nan()).count()
}

pub(super) fn check(columns: &[Vec<f64>], names: &[String]) -> Result<(), Refusal> {
    for (column, name) in columns.iter().zip(names) {
        let values = count_values(column);
        if values < FEWEST_VALUES.min(column.len()) {
            return Err(Refusal::TooFewToImpute { column: name.clone(), values });
        }
    }
    Ok(())
}

/// A sample with its imputations. Rows with no value stay out.
pub(super) fn sample(columns: &[&[f64]], margins: Margins, ties: Ties) -> Result<Sample, Error> {
    let given = columns.first().map_or(0, |column| column.len());
    columns
        .iter()
        .try_for_each(|column| check_length("values in each column", given, Some(column.len())))?;
    let cells = limits::check(
        "cells",
        given.checked_mul(columns.len()),
        limits::MAX_CELLS,
        "use fewer columns",
    )?;
    if partial_rows(columns) == 0 {
        return Ok(Sample::from_columns(columns, margins, ties)?);
    }
    if let Some(column) = columns.iter().position(|column| count_values(column) < 2) {
        return Err(CoreError::BadColumn {
            column,
            problem: "has too few values to fill its gaps from",
        }
        .into());
    }
    // In the order of their values, so that the order they came in changes no result.
    let mut rows: Vec<usize> =
        (0..given).filter(|&row| columns.iter().any(|column| !column[row].is_nan())).collect();
    let key = |value: f64| if value.is_nan() { f64::INFINITY } else { value };
    rows.sort_by(|&a, &b| {
        let mut orders = columns.iter().map(|column| key(column[a]).total_cmp(&key(column[b])));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    let mut place = vec![usize::MAX; given];
    rows.iter().enumerate().for_each(|(at, &row)| place[row] = at);
    let mut chain = Chain::new(columns, &rows);
    let mut samples = Vec::new();
    for index in 0..(CELLS_IN_ALL / cells).clamp(IMPUTATIONS.0, IMPUTATIONS.1) {
        chain.draw(&mut random::stream(0, Purpose::Imputation, index as u64));
        chain.fill_values(columns, margins.is_rank_based());
        let cell = |row: usize, column: usize| match columns[column][row] {
            value if value.is_nan() => {
                chain.scores[column].get(place[row]).copied().unwrap_or(value)
            }
            value => value,
        };
        samples.push(Sample::from_fn(given, columns.len(), cell, margins, ties)?);
    }
    Ok(samples.remove(0).with_imputations(samples)?)
}

/// Tukey's lambda curve, which is within 0.01 of the normal quantile over its middle 98%.
fn score(share: f64) -> f64 {
    4.91 * (share.powf(0.14) - (1.0 - share).powf(0.14))
}

struct Chain {
    scores: Vec<Vec<f64>>,
    /// For each column, the rows that it lacks.
    gaps: Vec<Vec<u32>>,
    predictors: Vec<Vec<usize>>,
}

impl Chain {
    fn new(columns: &[&[f64]], rows: &[usize]) -> Self {
        let (mut scores, mut gaps) = (Vec::new(), Vec::<Vec<u32>>::new());
        for column in columns {
            let shares = shares(&Vec::from_iter(rows.iter().map(|&row| column[row])));
            gaps.push(
                (0..).zip(&shares).filter(|(_, share)| share.is_nan()).map(|(at, _)| at).collect(),
            );
            scores.push(Vec::from_iter(
                shares.iter().map(|&share| if share.is_nan() { 0.0 } else { score(share) }),
            ));
        }
        let closest = |column: usize| {
            let others = (0..columns.len()).filter(|&other| other != column);
            let mut others: Vec<_> =
                others.map(|other| (dot(&scores[column], &scores[other]).abs(), other)).collect();
            others.sort_by(|a, b| b.0.total_cmp(&a.0));
            let most = ((rows.len() - gaps[column].len()) / 4).clamp(1, MOST_PREDICTORS);
            others.into_iter().take(most).map(|(_, other)| other).collect()
        };
        Self { predictors: (0..columns.len()).map(closest).collect(), scores, gaps }
    }

    fn draw(&mut self, rng: &mut impl Rng) {
        for (scores, gaps) in self.scores.iter_mut().zip(&self.gaps) {
            gaps.iter().for_each(|&row| scores[row as usize] = 0.0);
        }
        for _ in 0..ROUNDS {
            for column in 0..self.scores.len() {
                if !self.gaps[column].is_empty() {
                    self.refill(column, rng);
                }
            }
        }
    }

    fn refill(&mut self, column: usize, rng: &mut impl Rng) {
        let mut is_observed = vec![true; self.scores[column].len()];
        self.gaps[column].iter().for_each(|&row| is_observed[row as usize] = false);
        let predicted = self.predict(column);
        let scores = &mut self.scores[column];
        let observed = (0..scores.len()).filter(|&row| is_observed[row]);
        let mut donors: Vec<(f32, f32)> = observed
            .map(|row| (predicted[row] as f32, (scores[row] - predicted[row]) as f32))
            .collect();
        donors.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let count = DONORS.min(donors.len());
        // The rows that a regression was fitted to lie closer to it than new ones do.
        let spare = donors.len().saturating_sub(self.predictors[column].len()).max(1);
        let widening = (donors.len() as f64 / spare as f64).sqrt();
        for row in self.gaps[column].iter().map(|&row| row as usize) {
            let wanted = predicted[row] as f32;
            let first = donors.partition_point(|donor| donor.0 < wanted);
            let mut last = first;
            // Where predictions are tied, as on dry days, every row of the tie is as near as any.
            if donors.get(first).is_some_and(|donor| donor.0 == wanted) {
                last = donors.partition_point(|donor| donor.0 <= wanted);
            }
            let start =
                rng.random_range(first..=last).saturating_sub(count / 2).min(donors.len() - count);
            scores[row] =
                predicted[row] + widening * f64::from(donors[start + rng.random_range(0..count)].1);
        }
    }

    /// The ridge regression of a column on its predictors, fitted where it is observed.
    fn predict(&self, column: usize) -> Vec<f64> {
        let (predictors, gaps) = (&self.predictors[column], &self.gaps[column]);
        let observed_product = |a: usize, b: usize| {
            let (a, b) = (&self.scores[a], &self.scores[b]);
            dot(a, b) - gaps.iter().map(|&row| a[row as usize] * b[row as usize]).sum::<f64>()
        };
        let size = predictors.len();
        // Cholesky's method reads only the lower triangle.
        let lower = |i: usize, j: usize| {
            if j > i { 0.0 } else { observed_product(predictors[i], predictors[j]) }
        };
        let gram = DMatrix::from_fn(size, size, lower) + DMatrix::identity(size, size) * RIDGE;
        let products = DVector::from_fn(size, |i, _| observed_product(predictors[i], column));
        let slopes = gram.cholesky().map_or(DVector::zeros(size), |factor| factor.solve(&products));
        let mut predicted = vec![0.0; self.scores[column].len()];
        for (&predictor, &slope) in predictors.iter().zip(&slopes) {
            predicted
                .iter_mut()
                .zip(&self.scores[predictor])
                .for_each(|(sum, score)| *sum += slope * score);
        }
        predicted
    }

    /// Turns the scores in the gaps into values, by each column's own quantiles. Past its ends they
    /// go on in a line if only their order counts, so that they are not tied.
    fn fill_values(&mut self, columns: &[&[f64]], may_pass_ends: bool) {
        for ((scores, gaps), column) in self.scores.iter_mut().zip(&self.gaps).zip(columns) {
            let mut sorted: Vec<f64> =
                column.iter().copied().filter(|value| !value.is_nan()).collect();
            sorted.sort_unstable_by(f64::total_cmp);
            let knots = Vec::from_iter(
                (0..sorted.len()).map(|at| score((at as f64 + 0.5) / sorted.len() as f64)),
            );
            for row in gaps.iter().map(|&row| row as usize) {
                let above =
                    knots.partition_point(|&knot| knot < scores[row]).clamp(1, knots.len() - 1);
                let share = (scores[row] - knots[above - 1]) / (knots[above] - knots[above - 1]);
                let share = if may_pass_ends { share } else { share.clamp(0.0, 1.0) };
                scores[row] = sorted[above - 1] + share * (sorted[above] - sorted[above - 1]);
            }
        }
    }
}
