//! Multiple imputation by chained regressions on normal scores.
//!
//! A gap gets its regression's prediction, plus the residual of an observed row with a like
//! prediction. So it keeps the way in which the scatter narrows or widens in the extremes. Each
//! imputation weights the rows at random, as in the Bayesian bootstrap, so that the regression and its
//! residuals vary as much as they are uncertain.

use std::cmp::Ordering;

use pickands_core::internal::dot;
use pickands_core::nalgebra::{DMatrix, DVector};
use rand::{Rng, RngExt};
use rand_distr::Gamma;

use super::overlap::Overlap;
use super::ranks::shares;
use crate::data::columns::check_length;
use crate::runtime::random::{self, Purpose};
use crate::{CoreError, Diagnostic, Error, Margins, Refusal, Sample, Ties, limits};

const FEWEST_VALUES: usize = 10;
const ROUNDS: usize = 4;
const DONORS: usize = 10;
const MOST_PREDICTORS: usize = 12;
/// In rows' worth of variance.
const RIDGE: f64 = 1.0;
/// A large table gets fewer imputations, so that they have about so many cells in all.
const IMPUTATIONS: (usize, usize) = (2, 8);
/// Where two columns share less than this part of the rows, most of the variance lies between the
/// imputations, so up to this many are made.
const LITTLE_SHARED: (f64, usize) = (1.0 / 3.0, 32);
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

/// Refuses columns that cannot be filled, and names a pair that barely can. Columns that are fitted
/// `pairwise` are checked as they are sampled.
pub(super) fn check(
    columns: &[Vec<f64>],
    names: &[String],
    pairwise: bool,
) -> Result<Option<Diagnostic>, Refusal> {
    for (column, name) in columns.iter().zip(names) {
        let values = count_values(column);
        if values < FEWEST_VALUES.min(column.len()) {
            return Err(Refusal::TooFewToImpute { column: name.clone(), values });
        }
    }
    let Some(least) = (!pairwise && columns.len() <= limits::MAX_TESTED_COLUMNS)
        .then(|| Overlap::least(columns))
        .flatten()
    else {
        return Ok(None);
    };
    let (columns, shared) = (least.columns.map(|at| names[at].clone()), least.shared);
    match least.is_too_little() {
        true => Err(Refusal::NoOverlap { columns, shared }),
        false => Ok(least.is_little().then_some(Diagnostic::LittleOverlap {
            columns,
            shared,
            rows: least.rows,
        })),
    }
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
    let least = Overlap::least(columns);
    if let Some(least) = least.filter(Overlap::is_too_little) {
        let problem = "shares too few rows with another column to fill its gaps from";
        return Err(CoreError::BadColumn { column: least.columns[1], problem }.into());
    }
    let is_thin = least.is_some_and(|least| least.share() < LITTLE_SHARED.0);
    let most = if is_thin { LITTLE_SHARED.1 } else { IMPUTATIONS.1 };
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
    for index in 0..(CELLS_IN_ALL / cells).clamp(IMPUTATIONS.0, most) {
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
        // With this shape a weighted mean of the donors varies as much as their own mean is uncertain.
        let law =
            Gamma::new(1.0 - 2.0 / DONORS as f64, 1.0).expect("there are more than two donors");
        let weights =
            Vec::from_iter(self.scores[0].iter().map(|_| rng.sample::<f64, _>(law).max(1e-9)));
        for _ in 0..ROUNDS {
            for column in 0..self.scores.len() {
                if !self.gaps[column].is_empty() {
                    self.refill(column, &self.training(column, &weights), rng);
                }
            }
        }
    }

    /// The `weights` of the rows that a column's regression learns from, and 0 for the others.
    fn training(&self, column: usize, weights: &[f64]) -> Vec<f64> {
        let without = |mut weights: Vec<f64>, column: usize| {
            self.gaps[column].iter().for_each(|&row| weights[row as usize] = 0.0);
            weights
        };
        let count = |weights: &[f64]| weights.iter().filter(|&&weight| weight > 0.0).count();
        let observed = without(weights.to_vec(), column);
        // Rows whose closest predictor was itself filled only repeat the round before. If they are
        // many, the rounds would not get far from their start, which is independence.
        let shared = without(observed.clone(), self.predictors[column][0]);
        let is_enough = count(&shared) >= FEWEST_VALUES.max(3 * self.predictors[column].len());
        if is_enough && 3 * count(&shared) < 2 * count(&observed) { shared } else { observed }
    }

    fn refill(&mut self, column: usize, weights: &[f64], rng: &mut impl Rng) {
        let predicted = self.predict(column, weights);
        let scores = &mut self.scores[column];
        let donor = |row: usize| {
            (predicted[row] as f32, (scores[row] - predicted[row]) as f32, weights[row] as f32)
        };
        let mut donors =
            Vec::from_iter((0..scores.len()).filter(|&row| weights[row] > 0.0).map(donor));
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
            let near = &donors[start..start + count];
            let mut left = rng.random::<f32>() * near.iter().map(|donor| donor.2).sum::<f32>();
            let chosen = near.iter().find(|donor| {
                left -= donor.2;
                left <= 0.0
            });
            scores[row] = predicted[row] + widening * f64::from(chosen.unwrap_or(&near[0]).1);
        }
    }

    /// The weighted ridge regression of a column on its predictors.
    fn predict(&self, column: usize, weights: &[f64]) -> Vec<f64> {
        let predictors = &self.predictors[column];
        let weighted = |&predictor: &usize| {
            Vec::from_iter(
                self.scores[predictor].iter().zip(weights).map(|(score, weight)| score * weight),
            )
        };
        let weighted = Vec::from_iter(predictors.iter().map(weighted));
        let product = |i: usize, other: usize| dot(&weighted[i], &self.scores[other]);
        let size = predictors.len();
        // Cholesky's method reads only the lower triangle.
        let lower = |i: usize, j: usize| {
            if j > i { 0.0 } else { product(i, predictors[j]) }
        };
        let gram = DMatrix::from_fn(size, size, lower) + DMatrix::identity(size, size) * RIDGE;
        let products = DVector::from_fn(size, |i, _| product(i, column));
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
