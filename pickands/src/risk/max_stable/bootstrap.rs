//! Percentile intervals for joint chances, from resampled rows.

use std::sync::Arc;

use super::distribution::{MaxStable, rates};
use crate::data::screen::negative;
use crate::diagnostic::{Diagnostic, Resampled};
use crate::estimation::band::{quantile_pair, successes};
use crate::law::Laws;
use crate::risk::chance::Chance;
use crate::risk::levels::ColumnLevel;
use crate::risk::model::JointModel;
use crate::risk::query::Query;
use crate::risk::result::Risk;
use crate::runtime::parallel;
use crate::solver::Solver;
use crate::{DependenceFunction, Error, Estimate, Projector, Sample, SpectralSieve};

/// Each replicate estimates its margins and its pilot afresh, and projects that on the unsmoothed
/// spectral sieve. The estimate's own sieve would not do: a low degree or much smoothing shuts out
/// strong dependence, and so cuts off one end of the interval. `locate` gives the thresholds under a
/// resample's margins. The result is the number of replicates that failed.
pub(in crate::risk) fn add_limits(
    at_least: &mut [Chance],
    estimate: &Estimate,
    locate: &(dyn Fn(&Laws) -> Result<Vec<ColumnLevel>, Error> + Sync),
    query: &Query,
) -> Result<usize, Error> {
    let (options, progress) = (query.options, query.progress());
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
        let located = locate(&laws)?;
        let mut chances =
            MaxStable::of_fit(&function)?.at_least(&located, &query.of_replicate(index))?;
        // This one needs no distribution, and projection would bias it low under weak dependence.
        chances[0].probability = any_by_pilot(&*pilot, &located)?;
        Ok(chances.iter().map(|chance| chance.probability).collect::<Vec<f64>>())
    };
    let count = options.replicate_count(sample.dimension());
    let (refits, failed) =
        successes(parallel::try_map(count, "resampling", progress, |index| Ok(replicate(index)))?)?;
    for (index, chance) in at_least.iter_mut().enumerate() {
        let mut values: Vec<f64> = refits.iter().map(|refit| refit[index]).collect();
        let (lower, upper) = quantile_pair(&mut values, options.level);
        let unseen = 3.0 * chance.standard_error.unwrap_or(0.0);
        chance.limits =
            Some((lower.min(chance.probability), upper.max(chance.probability + unseen).min(1.0)));
    }
    Ok(failed)
}

/// Records the resamples behind a risk's limits.
pub(in crate::risk) fn report(risk: &mut Risk, failed: usize, query: &Query) {
    let (count, level) = (query.options.replicate_count(risk.levels.len()), query.options.level);
    (risk.replicates, risk.failed) = (count, failed);
    risk.report(Diagnostic::about_replicates(Resampled::Intervals, (failed, count), level, 2));
}

/// The probability that any column exceeds, by a raw estimate cut to the bounds of l.
fn any_by_pilot(pilot: &dyn DependenceFunction, levels: &[ColumnLevel]) -> Result<f64, Error> {
    let z = rates(levels);
    let (least, most) = (z.iter().copied().fold(0.0, f64::max), z.iter().sum());
    Ok(-(-pilot.stable_tail(&z)?.max(least).min(most)).exp_m1())
}

/// Under negative dependence every fit stops at independence, so on that side only the bounds of probability are sure.
pub(in crate::risk) fn allow_negative_dependence(risk: &mut Risk, sample: &Sample) {
    let pairs = negative::correlations(sample);
    let opposed = Vec::from_iter(
        pairs.iter().filter(|pair| pair.is_negative(pairs.len())).map(|pair| pair.columns),
    );
    if opposed.is_empty() {
        return;
    }
    let others: Vec<usize> = risk.given.iter().map(|other| other.column).collect();
    for other in &mut risk.given {
        let takes_part = |column: &usize| *column == other.column || !others.contains(column);
        if opposed.iter().any(|pair| pair.iter().all(takes_part)) {
            other.chance.limits = other.chance.limits.map(|(_, upper)| (0.0, upper));
        }
    }
    let sum: f64 = risk.levels.iter().map(|level| level.probability).sum();
    for (index, chance) in risk.at_least.iter_mut().enumerate() {
        chance.limits = chance.limits.map(|(lower, upper)| match index {
            0 => (lower, upper.max(sum.min(1.0))),
            _ => (0.0, upper),
        });
    }
}
