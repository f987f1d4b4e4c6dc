//! The three bootstrap bands of Marcon and others (2017).

use pickands_core::internal::dot;

use super::options::{Band, BandKind, BandOptions};
use crate::runtime::parallel;
use crate::{
    DependenceFunction, Error, Estimate, FittedFunction, Pilot, Points, Progress, Projection,
    Projector, limits,
};

/// The coefficients of the fits to resampled rows, all on the estimate's own prepared problem.
pub(crate) struct Refits<'a> {
    projector: &'a Projector,
    coefficients: Vec<Vec<f64>>,
    failed: usize,
}

impl<'a> Refits<'a> {
    pub fn new(
        estimate: &'a Estimate,
        options: &BandOptions,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let (projector, projection) = sieve_for(estimate, options.kind)?;
        let (coefficients, failed) =
            resample(estimate, options, projection.coefficients.len(), progress, |pilot| {
                Ok(projector
                    .project_values(&pilot.values(projector.design())?, Some(projection))?
                    .coefficients)
            })?;
        Ok(Self { projector, coefficients, failed })
    }

    /// Whether the estimate's sieve can give this kind of band.
    #[cfg(feature = "serde")]
    pub fn suit(estimate: &Estimate, kind: BandKind) -> bool {
        sieve_for(estimate, kind).is_ok()
    }

    /// The coefficient band if `options` ask for it, otherwise the pointwise one.
    pub fn band(&self, options: &BandOptions, points: &Points) -> Result<Band, Error> {
        let by_coefficient = (options.kind == BandKind::Coefficient)
            .then(|| columnwise_limits(&self.coefficients, options.level));
        let limits_at = |w: &[f64]| {
            let basis = self.projector.sieve().basis(w)?;
            let Some((lower, upper)) = &by_coefficient else {
                let mut values: Vec<f64> =
                    self.coefficients.iter().map(|refit| dot(&basis, refit)).collect();
                return Ok(quantile_pair(&mut values, options.level));
            };
            // A user's basis may take negative values, which swap a coefficient's limits.
            let terms = basis
                .iter()
                .zip(lower.iter().zip(upper))
                .map(|(b, (low, high))| (b * low, b * high));
            Ok(terms.fold((0.0, 0.0), |sum, (a, b)| (sum.0 + a.min(b), sum.1 + a.max(b))))
        };
        let (lower, upper) = points.iter().map(limits_at).collect::<Result<_, Error>>()?;
        Ok(Band {
            lower,
            upper,
            replicates: self.coefficients.len() + self.failed,
            failed: self.failed,
        })
    }
}

pub(super) fn pilot_band(
    estimate: &Estimate,
    points: &Points,
    options: &BandOptions,
    progress: &dyn Progress,
) -> Result<Band, Error> {
    let (values, failed) = resample(estimate, options, points.len(), progress, |pilot| {
        let values = pilot.values(points)?;
        let is_finite = values.iter().all(|value| value.is_finite());
        is_finite.then_some(values).ok_or_else(|| Error::Invalid("the pilot is not finite".into()))
    })?;
    let (lower, upper) = columnwise_limits(&values, options.level);
    Ok(Band { lower, upper, replicates: options.replicate_count(), failed })
}

pub(super) fn projected_band(
    estimate: &Estimate,
    points: &Points,
    options: &BandOptions,
    progress: &dyn Progress,
) -> Result<Band, Error> {
    let (projector, projection) = sieve_for(estimate, options.kind)?;
    let raw = pilot_band(estimate, projector.design(), options, progress)?;
    let project =
        |limit: &[f64]| projector.project_values(limit, Some(projection))?.function.values(points);
    // Projection does not keep order, so the two curves may cross.
    let limits = project(&raw.lower)?
        .into_iter()
        .zip(project(&raw.upper)?)
        .map(|(a, b)| (a.min(b), a.max(b)));
    let (lower, upper) = limits.unzip();
    Ok(Band { lower, upper, ..raw })
}

fn sieve_for(estimate: &Estimate, kind: BandKind) -> Result<(&Projector, &Projection), Error> {
    let Some((projector, projection)) = estimate.projector().zip(estimate.projection()) else {
        return Err(Error::Invalid(format!(
            "the {} band needs a sieve; for the pilot alone use simultaneous or pointwise",
            kind.name()
        )));
    };
    let is_spectral = matches!(projection.function, FittedFunction::Spectral(_));
    if is_spectral && kind == BandKind::Coefficient {
        return Err(Error::Invalid(
            "spectral masses jump between atoms, so they have no coefficient band; \
             use a Bernstein sieve or another band"
                .into(),
        ));
    }
    Ok((projector, projection))
}

/// `statistic` of the pilot of each resample that succeeds, and the number that fail.
fn resample(
    estimate: &Estimate,
    options: &BandOptions,
    width: usize,
    progress: &dyn Progress,
    statistic: impl Fn(&dyn Pilot) -> Result<Vec<f64>, Error> + Sync,
) -> Result<(Vec<Vec<f64>>, usize), Error> {
    limits::check_replicates(options.replicate_count(), 2, width)?;
    let resampler = estimate.resampler()?;
    let replicate = |index: usize| {
        statistic(&*estimate.pilot_estimator().estimate(&resampler.draw(options.seed, index)?)?)
    };
    successes(parallel::try_map(options.replicate_count(), "resampling", progress, |index| {
        Ok(replicate(index))
    })?)
}

/// The replicates that succeeded and the number that failed, unless most did.
pub(crate) fn successes<R>(outcomes: Vec<Result<R, Error>>) -> Result<(Vec<R>, usize), Error> {
    let (replicates, failed) =
        (outcomes.len(), outcomes.iter().filter(|outcome| outcome.is_err()).count());
    match outcomes.iter().find_map(|outcome| outcome.as_ref().err()) {
        Some(first) if 2 * failed > replicates => {
            Err(Error::Replicates { failed, replicates, first: Box::new(first.clone()) })
        }
        _ => Ok((outcomes.into_iter().flatten().collect(), failed)),
    }
}

fn columnwise_limits(replicates: &[Vec<f64>], level: f64) -> (Vec<f64>, Vec<f64>) {
    let column =
        |index: usize| replicates.iter().map(|replicate| replicate[index]).collect::<Vec<_>>();
    (0..replicates[0].len()).map(|index| quantile_pair(&mut column(index), level)).unzip()
}

/// Of r values, the ceil(r a / 2)-th and ceil(r (1 - a / 2))-th smallest, for a = 1 - `level`.
pub(crate) fn quantile_pair(values: &mut [f64], level: f64) -> (f64, f64) {
    let count = values.len();
    let mut order_statistic = |share: f64| {
        // 1 - 0.95 is a little over 0.05, which must not raise a whole rank.
        let rank = (count as f64 * share - 1e-9).ceil() as usize;
        *values.select_nth_unstable_by(rank.clamp(1, count) - 1, f64::total_cmp).1
    };
    (order_statistic((1.0 - level) / 2.0), order_statistic((1.0 + level) / 2.0))
}

#[cfg(test)]
mod tests {
    #[test]
    fn quantiles_are_the_papers_order_statistics() {
        for (count, expected) in [(500, (13.0, 488.0)), (1000, (25.0, 975.0)), (2, (1.0, 2.0))] {
            let mut values: Vec<f64> = (1..=count).rev().map(f64::from).collect();
            assert_eq!(super::quantile_pair(&mut values, 0.95), expected);
        }
    }
}
