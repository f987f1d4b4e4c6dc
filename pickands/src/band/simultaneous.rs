//! The pilot plus and minus q t(w), where t^2 = v(w) + V and q is a quantile of the largest
//! |G(w)| / t(w) of a Student process with the pilot's covariance.
//!
//! V keeps t from vanishing where the estimated variance v does, which would ruin the coverage.
//! The process is Student's, not Gaussian, because t is estimated too.

use pickands_core::internal::dot;
use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};

use super::{Band, BandOptions, limits_around};
use crate::random::{self, Purpose};
use crate::spread::Spread;
use crate::{
    DependenceFunction, Error, Estimate, Points, Progress, SpectralSieve, limits, parallel,
    values_in_parallel,
};

const POINTS_PER_TASK: usize = 32;

pub(super) fn band(
    estimate: &Estimate,
    points: &Points,
    options: &BandOptions,
    progress: &dyn Progress,
) -> Result<Band, Error> {
    let spread = estimate.spread()?;
    let quantile = critical_value(
        spread,
        &SpectralSieve::design_for(estimate.dimension())?,
        options,
        progress,
    )?;
    let (pilots, fits) =
        (values_in_parallel(estimate.pilot(), points)?, values_in_parallel(estimate, points)?);
    let limits =
        points.iter().zip(spread.variances(points)).enumerate().map(|(index, (w, variance))| {
            limits_around(
                pilots[index],
                quantile * (variance + spread.mean_variance).sqrt(),
                fits[index],
                w,
            )
        });
    let (lower, upper) = limits.unzip();
    Ok(Band { lower, upper, replicates: options.replicate_count(), failed: 0 })
}

/// Single precision is ample for a Monte Carlo quantile, and twice as fast.
fn critical_value(
    spread: &Spread,
    grid: &Points,
    options: &BandOptions,
    progress: &dyn Progress,
) -> Result<f64, Error> {
    let replicates = options.replicate_count();
    let tasks: Vec<&[f64]> = grid.as_flat().chunks(POINTS_PER_TASK * grid.dimension()).collect();
    limits::check_replicates(replicates, 2, spread.length + tasks.len())?;
    let chi_squared = ChiSquared::new(spread.degrees).expect("there are at least 2 degrees");
    let multipliers: Vec<Vec<f32>> = parallel::map(replicates, |replicate| {
        let mut rng = random::stream(options.seed, Purpose::Multipliers, replicate as u64);
        let scale = (spread.degrees / rng.sample(chi_squared)).sqrt() as f32;
        (0..spread.length).map(|_| scale * rng.sample::<f32, _>(StandardNormal)).collect()
    });
    let maxima = parallel::try_map(tasks.len(), "band", progress, |task| {
        let standardised: Vec<Vec<f32>> =
            tasks[task].chunks(grid.dimension()).map(|w| standardised(spread, w)).collect();
        let largest = |draw: &Vec<f32>| {
            standardised.iter().map(|point| dot(point, draw).abs()).fold(0.0, f32::max)
        };
        Ok(multipliers.iter().map(largest).collect::<Vec<f32>>())
    })?;
    let mut largest: Vec<f32> = (0..replicates)
        .map(|draw| maxima.iter().map(|task| task[draw]).fold(0.0, f32::max))
        .collect();
    let rank = ((replicates + 1) as f64 * options.level).ceil() as usize;
    Ok(f64::from(*largest.select_nth_unstable_by(rank.clamp(1, replicates) - 1, f32::total_cmp).1))
}

fn standardised(spread: &Spread, w: &[f64]) -> Vec<f32> {
    let deviations = spread.deviations(w);
    let scale =
        (dot(&deviations, &deviations) + spread.mean_variance).sqrt().max(f64::MIN_POSITIVE);
    deviations.iter().map(|deviation| (deviation / scale) as f32).collect()
}
