//! Exact draws from models and fits.

use std::sync::Arc;

use pickands_core::internal::smoothing_ladder;

use crate::models::Sampler;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::solver::Solver;
use crate::{
    DependenceFunction, Error, FittedFunction, Points, Projection, Projector, SpectralMixture,
    SpectralSieve, values_in_parallel,
};

const SCATTERED_ATOMS: usize = 500;

/// The true Pickands function nearest to another function, and how far apart they are.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NearestMixture {
    /// The mixture, which [`SpectralSampler`](crate::models::SpectralSampler) samples exactly.
    pub mixture: SpectralMixture,
    /// The largest change in A over the spectral sieve's design.
    pub largest_change: f64,
    /// The root of the mean squared change over it.
    pub typical_change: f64,
}

/// Projects `function` on the spectral sieve, with the smoothing that moves it least.
///
/// For d >= 3 a convex polynomial within the bounds need not belong to any distribution, so a
/// Bernstein fit goes through here before it is sampled or asked for joint probabilities.
///
/// ```
/// use pickands::{BernsteinPolynomial, nearest_mixture};
///
/// let mixed = BernsteinPolynomial::new(2, 2, vec![1.0, 0.5, 1.0])?;
/// assert!(nearest_mixture(&mixed)?.largest_change < 1e-3);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If the dimension is past the [`limits`](crate::limits), or the function is not finite.
pub fn nearest_mixture(function: &dyn DependenceFunction) -> Result<NearestMixture, Error> {
    let dimension = function.dimension();
    let mut atoms = SpectralSieve::fixed_atoms(dimension)?;
    if dimension > 3 {
        atoms.append(&Points::quasi_random(dimension, SCATTERED_ATOMS, 0)?)?;
    }
    let design = SpectralSieve::design_for(dimension)?;
    let (values, ladder) =
        (values_in_parallel(function, &design)?, smoothing_ladder(&parallel::Threads, function)?);
    let projections = parallel::try_map(ladder.len(), "spectral projection", &(), |step| {
        let sieve = Arc::new(SpectralSieve::new(&atoms, ladder[step])?);
        let projector = Projector::with_design(sieve, design.clone(), &Solver::Auto)?;
        Ok(projector.project_values(&values, None)?)
    })?;
    let residual = |projection: &Projection| projection.mean_squared_residual;
    let Some(nearest) = projections.into_iter().min_by(|a, b| residual(a).total_cmp(&residual(b)))
    else {
        unreachable!("the ladder ends in 0")
    };
    let FittedFunction::Spectral(mixture) = nearest.function else {
        unreachable!("a spectral sieve holds mixtures")
    };
    let changes = mixture
        .values(&design)?
        .into_iter()
        .zip(values)
        .map(|(after, before)| (after - before).abs());
    let (largest_change, typical_change) =
        (changes.fold(0.0, f64::max), nearest.mean_squared_residual.sqrt());
    Ok(NearestMixture { mixture, largest_change, typical_change })
}

/// An endless stream of exact draws on the unit Frechet scale, one row at a time. A row depends
/// on the seed and its own number alone.
///
/// ```
/// use pickands::models::Model;
///
/// let model = Model::logistic(2, 0.5)?;
/// let below = pickands::simulate(&model, 1).take(20_000).filter(|z| z[0] <= 1.0 && z[1] <= 1.0);
/// assert!((below.count() as f64 / 20_000.0 - (-2f64.sqrt()).exp()).abs() < 0.01);
/// # Ok::<(), pickands::Error>(())
/// ```
pub fn simulate(sampler: &dyn Sampler, seed: u64) -> impl Iterator<Item = Vec<f64>> + '_ {
    (0..).map(move |row| {
        let mut draw = vec![0.0; sampler.dimension()];
        sampler.sample_unchecked(&mut random::stream(seed, Purpose::Simulation, row), &mut draw);
        draw
    })
}
