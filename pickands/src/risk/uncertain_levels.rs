//! Widens intervals by the error of the fitted laws that turn levels into chances.

use std::f64::consts::SQRT_2;

use pickands_core::internal::dot;
use pickands_core::nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand_distr::StandardNormal;

use super::chance::Chance;
use super::clustering::clustering;
use super::levels::ColumnLevel;
use super::model::JointModel;
use super::query::Query;
use super::result::{CurvePoint, Risk};
use crate::estimation::band::quantile_pair;
use crate::law::{Laws, Posterior};
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Dataset, Error};

/// The posterior of each column's fitted distribution.
pub(super) struct UncertainMargins<'a> {
    laws: &'a Laws,
    posteriors: Vec<Option<Posterior>>,
    /// The Cholesky factor of the correlation between the columns' errors.
    factor: DMatrix<f64>,
}

impl<'a> UncertainMargins<'a> {
    pub fn new(data: &'a Dataset, query: &Query) -> Result<Self, Error> {
        let (sample, laws) = (data.sample(), data.laws());
        let scores: Vec<Vec<f64>> = sample.columns().map(tail_scores).collect();
        let posteriors = parallel::try_map(scores.len(), "margins", query.progress(), |column| {
            let weight = clustering(sample, scores[column].clone()).1.recip();
            let (values, rows) =
                (data.fitted_values(column), data.observed_values(column).len() as f64);
            // A peak stands for all the windows that hold it.
            let windows = data.peaks(column).and(laws.tails().nth(column)).map_or(1.0, |tail| {
                tail.rate * rows
                    / values.iter().filter(|&&value| value > tail.threshold).count() as f64
            });
            let rng = random::stream(query.seed(), Purpose::Posterior, column as u64);
            Ok(Posterior::new(
                laws,
                column,
                (&values, (weight * windows).min(1.0), weight * rows),
                rng,
            ))
        })?;
        Ok(Self { laws, posteriors, factor: correlation_factor(&scores) })
    }

    /// Ascending draws of the probability that a column exceeds its threshold.
    fn exceedances(&self, column: usize, level: ColumnLevel) -> Vec<f64> {
        let known = self.posteriors[column].as_ref().zip(level.value);
        let draws =
            known.map(|(posterior, value)| posterior.exceedances(self.laws.sign(column) * value));
        draws.unwrap_or_else(|| vec![level.probability])
    }

    /// Draws of the value that a column exceeds with this probability, from the least extreme.
    pub fn values(&self, column: usize, exceedance: f64) -> Vec<f64> {
        let signed = |level: f64| self.laws.sign(column) * level + 0.0;
        match &self.posteriors[column] {
            Some(posterior) => posterior.levels(exceedance).into_iter().map(signed).collect(),
            None => vec![self.laws.level(column, exceedance).unwrap_or(f64::NAN)],
        }
    }

    /// One of each column's ordered `draws`, for the replicate that has this query.
    pub fn pick(&self, draws: &[Vec<f64>], replicate: &Query) -> Vec<f64> {
        let mut rng = random::stream(replicate.seed(), Purpose::Posterior, u64::MAX);
        let normals = &self.factor
            * DVector::from_fn(draws.len(), |_, _| rng.sample::<f64, _>(StandardNormal));
        let one = |(draws, normal): (&Vec<f64>, &f64)| {
            let place = libm::erfc(-normal / SQRT_2) / 2.0 * draws.len() as f64;
            draws[(place as usize).min(draws.len() - 1)]
        };
        draws.iter().zip(&normals).map(one).collect()
    }

    /// Adds the error of the margins to the values of a curve's band.
    pub fn widen_band(&self, point: &mut CurvePoint, confidence: f64) {
        let Some((lower, upper)) = &mut point.band else { return };
        for (column, level) in point.levels.iter().enumerate() {
            let (sign, Some(value)) = (self.laws.sign(column), level.value) else { continue };
            let (low, high) =
                quantile_pair(&mut self.values(column, level.probability), confidence);
            let (low, high) = if sign > 0.0 { (low, high) } else { (high, low) };
            let moved = |limit: f64, other: f64, side: f64| {
                value + side * sign * (limit - value).hypot(other - value)
            };
            lower[column].value = lower[column].value.map(|limit| moved(limit, low, -1.0));
            upper[column].value = upper[column].value.map(|limit| moved(limit, high, 1.0));
        }
    }
}

/// Takes limits that allow for the dependence alone, and adds the error of the margins.
pub(super) fn widen(
    risk: &mut Risk,
    (margins, rows): (&UncertainMargins, usize),
    model: &dyn JointModel,
    query: &Query,
) -> Result<(), Error> {
    let (options, approximation) = (query.options, model.approximation(risk)?);
    let (model, count) =
        (approximation.as_deref().unwrap_or(model), options.replicate_count(risk.levels.len()));
    let draws =
        parallel::map(risk.levels.len(), |column| margins.exceedances(column, risk.levels[column]));
    let replicates = parallel::try_map(count, "intervals", query.progress(), |index| {
        let query = query.of_replicate(index);
        let levels: Vec<_> =
            margins.pick(&draws, &query).into_iter().map(ColumnLevel::of_chance).collect();
        let mut chances = model.at_least(&levels, &query)?;
        if !options.given.is_empty() {
            chances.extend(model.given(&levels, &options.given, &query)?);
        }
        Ok(chances.iter().map(|chance| chance.probability).collect::<Vec<f64>>())
    })?;
    // What no draw reaches is passed at most about once in the record, in one draw of them all.
    let unseen = 1.0 / (rows * count) as f64;
    let chances =
        risk.at_least.iter_mut().chain(risk.given.iter_mut().map(|other| &mut other.chance));
    for (index, chance) in chances.enumerate() {
        let mut drawn: Vec<f64> =
            replicates.iter().map(|chances| chances[index]).filter(|p| !p.is_nan()).collect();
        let (low, high) =
            if drawn.is_empty() { (0.0, 1.0) } else { quantile_pair(&mut drawn, options.level) };
        chance.limits = Some(widened(*chance, (low, high)).unwrap_or((0.0, high.max(unseen))));
    }
    Ok(())
}

/// A probability's limits, with those that the margins alone give; `None` for a probability of 0.
pub(super) fn widened(chance: Chance, (low, high): (f64, f64)) -> Option<(f64, f64)> {
    let estimate = chance.probability;
    let (lower, upper) = chance.limits.filter(|_| estimate > 0.0)?;
    // The two errors are nearly independent, so their logarithms add in squares.
    let both = |one: f64, other: f64| (one / estimate).ln().hypot((other / estimate).ln());
    let upper = estimate * both(upper, high.max(estimate)).exp();
    Some((estimate * (-both(lower, low.min(estimate))).exp(), upper.min(1.0)))
}

/// Large where a row pulls a fitted tail up, with mean 0 and length 1.
fn tail_scores(uniform: &[f64]) -> Vec<f64> {
    let floor = 0.5 / uniform.len() as f64;
    let mut scores: Vec<f64> = uniform.iter().map(|u| (1.0 - u).max(floor).ln().powi(2)).collect();
    let mean = scores.iter().sum::<f64>() / scores.len() as f64;
    scores.iter_mut().for_each(|score| *score -= mean);
    let length = dot(&scores, &scores).sqrt().max(f64::MIN_POSITIVE);
    scores.iter().map(|score| score / length).collect()
}

/// Columns that are extreme together have their tails over- or underestimated together.
fn correlation_factor(scores: &[Vec<f64>]) -> DMatrix<f64> {
    let entry = |i: usize, j: usize| if i == j { 1.0 } else { 0.999 * dot(&scores[i], &scores[j]) };
    let factor = DMatrix::from_fn(scores.len(), scores.len(), entry).cholesky();
    factor.map_or_else(|| DMatrix::identity(scores.len(), scores.len()), |factor| factor.l())
}
