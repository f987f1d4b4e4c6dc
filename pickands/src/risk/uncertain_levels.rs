//! Widens intervals by the error of the fitted laws that turn levels into chances.

use std::f64::consts::SQRT_2;

use pickands_core::internal::dot;
use pickands_core::nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand_distr::StandardNormal;

use super::clustering::clustering;
use super::levels::ColumnLevel;
use super::model::JointModel;
use super::query::Query;
use super::result::Risk;
use crate::estimation::band::quantile_pair;
use crate::law::exceedance_draws;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Dataset, Error};

/// Takes limits that allow for the dependence alone, and adds the error of the margins.
pub(super) fn widen(
    risk: &mut Risk,
    data: &Dataset,
    model: &dyn JointModel,
    query: &Query,
) -> Result<(), Error> {
    let (sample, options, progress) = (data.sample(), query.options, query.progress());
    let dimension = sample.dimension();
    let scores: Vec<Vec<f64>> = sample.columns().map(tail_scores).collect();
    let posteriors = parallel::try_map(dimension, "margins", progress, |column| {
        let level = risk.levels[column];
        let weight = clustering(sample, scores[column].clone()).1.recip();
        let values = sample.observations().nth(column).unwrap_or_default();
        let rng = &mut random::stream(options.seed, Purpose::Posterior, column as u64);
        let draws = level
            .value
            .and_then(|value| exceedance_draws(data.laws(), column, (values, weight), value, rng));
        Ok(draws.unwrap_or_else(|| vec![level.probability]))
    })?;
    let (factor, count) = (correlation_factor(&scores), options.replicate_count(dimension));
    let replicates = parallel::try_map(count, "intervals", progress, |index| {
        let query = query.of_replicate(index);
        let mut rng = random::stream(query.seed(), Purpose::Posterior, u64::MAX);
        let normals =
            &factor * DVector::from_fn(dimension, |_, _| rng.sample::<f64, _>(StandardNormal));
        let level = |(draws, normal): (&Vec<f64>, &f64)| {
            let place = libm::erfc(-normal / SQRT_2) / 2.0 * draws.len() as f64;
            ColumnLevel::of_chance(draws[(place as usize).min(draws.len() - 1)])
        };
        let levels: Vec<ColumnLevel> = posteriors.iter().zip(&normals).map(level).collect();
        let mut chances = model.at_least(&levels, &query)?;
        if !options.given.is_empty() {
            chances.extend(model.given(&levels, &options.given, &query)?);
        }
        Ok(chances.iter().map(|chance| chance.probability).collect::<Vec<f64>>())
    })?;
    // What no draw reaches is passed at most about once in the record, in one draw of them all.
    let unseen = 1.0 / (sample.rows() * count) as f64;
    let chances =
        risk.at_least.iter_mut().chain(risk.given.iter_mut().map(|other| &mut other.chance));
    for (index, chance) in chances.enumerate() {
        let mut drawn: Vec<f64> =
            replicates.iter().map(|chances| chances[index]).filter(|p| !p.is_nan()).collect();
        let (low, high) =
            if drawn.is_empty() { (0.0, 1.0) } else { quantile_pair(&mut drawn, options.level) };
        let estimate = chance.probability;
        chance.limits = Some(match chance.limits.filter(|_| estimate > 0.0) {
            None => (0.0, high.max(unseen)),
            Some((lower, upper)) => {
                // The two errors are nearly independent, so their logarithms add in squares.
                let both =
                    |one: f64, other: f64| (one / estimate).ln().hypot((other / estimate).ln());
                let upper = estimate * both(upper, high.max(estimate)).exp();
                (estimate * (-both(lower, low.min(estimate))).exp(), upper.min(1.0))
            }
        });
    }
    Ok(())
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
