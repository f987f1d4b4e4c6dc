//! Percentile intervals for joint chances, from resampled rows.

use std::sync::Arc;

use super::joint::{Joint, any_by_pilot};
use super::levels::Levels;
use super::options::RiskOptions;
use super::result::Risk;
use super::tally::Simulation;
use crate::band::{quantile_pair, successes};
use crate::diagnostic::{Diagnostic, Resampled};
use crate::law::Laws;
use crate::screen::negative;
use crate::solver::Solver;
use crate::{
    DependenceFunction, Error, Estimate, Progress, Projector, Sample, SpectralSieve, parallel,
    random,
};

/// A replicate takes this share of the estimate's draws, since their errors average out.
pub(super) const DRAWS_DIVISOR: usize = 20;

/// Each replicate estimates its margins and its pilot afresh, and projects that on the unsmoothed
/// spectral sieve. The estimate's own sieve would not do: a low degree or much smoothing shuts out
/// strong dependence, and so cuts off one end of the interval. Without `levels` to find again under
/// each resample's margins, the columns keep their chances.
pub(super) fn add_intervals(
    risk: &mut Risk,
    estimate: &Estimate,
    options: &RiskOptions,
    levels: Option<&Levels>,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let sample = estimate.sample();
    let sieve = SpectralSieve::new(&SpectralSieve::atoms_for(sample)?, 0.0)?;
    let projector = Projector::new(Arc::new(sieve), &Solver::Auto)?;
    let start = projector.project(estimate.pilot())?;
    let resampler = estimate.resampler()?;
    let replicate = |index: usize| {
        let resample = resampler.draw(options.seed, index)?;
        let pilot = estimate.pilot_estimator().estimate(&resample)?;
        let values = pilot.values(projector.design())?;
        let function = projector.project_values(&values, Some(&start))?.function;
        let laws =
            Laws::new(resample.margins(), resample.fitted_margins(), &[], resample.dimension())?;
        let draws = options.draws.div_ceil(DRAWS_DIVISOR);
        let simulation =
            Simulation { draws, seed: random::derive(options.seed, index as u64), progress: &() };
        let located =
            levels.map_or_else(|| Ok(risk.levels.clone()), |levels| levels.locate(&laws))?;
        let mut chances = Joint::of_fit(&function).chances(&located, &simulation)?;
        // This one needs no distribution, and projection would bias it low under weak dependence.
        chances[0].probability = any_by_pilot(&*pilot, &located)?;
        Ok(chances.iter().map(|chance| chance.probability).collect::<Vec<f64>>())
    };
    let count = options.replicate_count(sample.dimension());
    let (refits, failed) =
        successes(parallel::try_map(count, "resampling", progress, |index| Ok(replicate(index)))?)?;
    for (index, chance) in risk.at_least.iter_mut().enumerate() {
        let mut values: Vec<f64> = refits.iter().map(|refit| refit[index]).collect();
        let (lower, upper) = quantile_pair(&mut values, options.level);
        let unseen = 3.0 * chance.standard_error.unwrap_or(0.0);
        chance.limits =
            Some((lower.min(chance.probability), upper.max(chance.probability + unseen).min(1.0)));
    }
    (risk.replicates, risk.failed) = (count, failed);
    risk.report(Diagnostic::about_replicates(
        Resampled::Intervals,
        (failed, count),
        options.level,
        2,
    ));
    Ok(())
}

/// Under negative dependence every fit stops at independence, so on that side only the bounds of probability are sure.
pub(super) fn allow_negative_dependence(risk: &mut Risk, sample: &Sample) {
    let pairs = negative::correlations(sample);
    if !pairs.iter().any(|pair| pair.is_negative(pairs.len())) {
        return;
    }
    for other in &mut risk.given {
        other.chance.limits = other.chance.limits.map(|(_, upper)| (0.0, upper));
    }
    let sum: f64 = risk.levels.iter().map(|level| level.probability).sum();
    for (index, chance) in risk.at_least.iter_mut().enumerate() {
        chance.limits = chance.limits.map(|(lower, upper)| match index {
            0 => (lower, upper.max(sum.min(1.0))),
            _ => (0.0, upper),
        });
    }
}
