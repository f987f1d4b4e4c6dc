//! A test of max-stability. The madogram leans on large values and the power pilot on small ones;
//! they estimate the same function only if the sample is max-stable.

use std::sync::Arc;

use pickands_core::internal::Reordered;

use super::options::TestOptions;
use super::ranks::{ascending_rows, ranked_subsample};
use crate::diagnostic::{Diagnostic, Resampled};
use crate::models::{Sampler, SpectralSampler};
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::solver::Solver;
use crate::{
    Error, FittedFunction, PilotEstimator, Points, Progress, Projector, Sample, SpectralSieve,
    StandardPilot, limits,
};

const POINTS: usize = 16;

/// The outcome of [`test_max_stability`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct MaxStability {
    /// Small if the sample is not max-stable. It is at least 1 / (replicates + 1).
    pub p_value: f64,
    /// The mean squared gap between the two pilots.
    #[cfg_attr(feature = "serde", serde(default))]
    pub statistic: f64,
    /// The rows tested.
    #[cfg_attr(feature = "serde", serde(default))]
    pub rows: usize,
    /// The samples simulated.
    #[cfg_attr(feature = "serde", serde(default))]
    pub replicates: usize,
    /// Those that failed, and so had no part in the p-value.
    #[cfg_attr(feature = "serde", serde(default))]
    pub failed: usize,
}

impl MaxStability {
    /// Whether the p-value is 5% or less.
    pub fn is_rejected(&self) -> bool {
        self.p_value <= 0.05
    }

    /// What a p-value of 5% or less means and what to try, in plain words; otherwise `None`.
    pub fn warning(&self) -> Option<String> {
        self.is_rejected()
            .then(|| Diagnostic::NotMaxStable { p_value: self.p_value, focus: None }.to_string())
    }

    /// That replicates failed, and that the data fail the test, if they do.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.diagnostics_at(None)
    }

    /// The same, for a result whose pilot has this focus.
    pub fn diagnostics_at(&self, focus: Option<f64>) -> Vec<Diagnostic> {
        let focus = focus.filter(|&focus| focus > 1.0);
        let Self { p_value, failed, replicates, .. } = *self;
        let failures =
            Diagnostic::FailedReplicates { purpose: Resampled::Test, failed, replicates };
        let rejection = self.is_rejected().then_some(Diagnostic::NotMaxStable { p_value, focus });
        (failed > 0).then_some(failures).into_iter().chain(rejection).collect()
    }
}

/// Tests whether the sample's copula is max-stable, as a Pickands function assumes.
///
/// The gap between two pilots is compared with the gaps in samples simulated from a spectral fit.
/// Those are given the data's own ties. Only ranks count, whatever the sample's margins.
///
/// # Errors
/// If an option or the dimension is past the [`limits`], or the spectral fit fails.
pub fn test_max_stability(
    sample: &Sample,
    options: &TestOptions,
    progress: &dyn Progress,
) -> Result<MaxStability, Error> {
    limits::check_replicates(options.replicates, 1, 1)?;
    let points = Points::quasi_random(sample.dimension(), POINTS, 0)?;
    let sample = ranked_subsample(sample, options)?;
    let pilots = [StandardPilot::Madogram, StandardPilot::POWER]
        .map(|pilot| Reordered::new(pilot, &sample, &points));
    let statistic = gap(&pilots, &sample.ascending_rows().flatten().copied().collect::<Vec<_>>());

    let sieve = SpectralSieve::new(&SpectralSieve::atoms_for(&sample)?, 0.0)?;
    let fit = Projector::new(Arc::new(sieve), &Solver::Auto)?
        .project(&StandardPilot::Madogram.estimate(&sample)?)?;
    let FittedFunction::Spectral(mixture) = fit.function else {
        unreachable!("a spectral sieve holds mixtures")
    };
    let sampler = SpectralSampler::new(&mixture);

    let gaps =
        parallel::try_map(options.replicates, "test of max-stability", progress, |replicate| {
            let mut draws = vec![0.0; sample.rows() * sample.dimension()];
            sampler.sample_unchecked(
                &mut random::stream(options.seed, Purpose::NullSample, replicate as u64),
                &mut draws,
            );
            Ok(gap(&pilots, &ascending_rows(&draws, sample.dimension())))
        })?;
    // Under complete dependence every gap is the same, but for rounding.
    let as_large = gaps.iter().filter(|&&gap| gap >= statistic * (1.0 - 1e-9)).count();
    let p_value = (1 + as_large) as f64 / (1 + gaps.len()) as f64;
    Ok(MaxStability {
        p_value,
        statistic,
        rows: sample.rows(),
        replicates: options.replicates,
        failed: 0,
    })
}

fn gap(pilots: &[Reordered; 2], ascending_rows: &[u32]) -> f64 {
    let [large, small] = pilots.each_ref().map(|pilot| pilot.values(ascending_rows));
    large.iter().zip(small).map(|(large, small)| (large - small).powi(2)).sum::<f64>()
        / POINTS as f64
}
