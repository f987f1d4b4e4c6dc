//! From the outcomes of replicates to cells with Monte Carlo standard errors.

use std::collections::BTreeMap;

use serde::Serialize;

use super::plan::Plan;
use super::replicate::{Measured, Outcome};
use super::{Labels, Measure};

/// The results of a [`Study`](super::Study).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// What was measured.
    pub measure: Measure,
    /// The samples drawn for each cell.
    pub replicates: usize,
    /// The seed.
    pub seed: u64,
    /// The level of bands and intervals.
    pub level: f64,
    /// The cells, in the order of the cases.
    pub cells: Vec<Cell>,
}

/// One figure of a study. A field that does not apply, or that no replicate gave, is `None`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cell {
    /// What it is about.
    #[serde(flatten)]
    pub labels: Labels,
    /// The [`Measure`].
    pub value: Option<f64>,
    /// Its Monte Carlo standard error.
    pub standard_error: Option<f64>,
    /// The figure that the paper prints.
    pub paper: Option<f64>,
    /// The estimate's MISE.
    pub mise: Option<f64>,
    /// Its pilot's.
    pub pilot_mise: Option<f64>,
    /// The mean percentage of points at which a band holds the truth.
    pub points_held: Option<f64>,
    /// The percentage of samples whose band holds the truth at every interior point of the design.
    pub interior_value: Option<f64>,
    /// The mean percentage of those points held.
    pub interior_points_held: Option<f64>,
    /// The mean width of a band over the simplex, or of theta's interval.
    pub width: Option<f64>,
    /// The replicates that failed, and so had no part in the figures.
    pub failed: usize,
    /// Why the first one did.
    pub failure: Option<String>,
    /// The resamples that failed within the other replicates' bands.
    pub failed_resamples: usize,
    /// The sieves that the estimates were projected on, which an automatic choice varies.
    pub sieves_used: Vec<SieveUse>,
    /// The mean of the solver's steps in those projections.
    pub iterations: Option<f64>,
    /// The largest of their [residuals](crate::solver::Residuals).
    pub residual: Option<f64>,
}

/// How often a [`Cell`]'s estimates were projected on one sieve.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SieveUse {
    /// The sieve's name.
    pub sieve: String,
    /// Its degree, if it has one.
    pub degree: Option<usize>,
    /// The number of replicates.
    pub replicates: usize,
}

impl Report {
    /// `outcomes` holds all replicates of the first case, then of the second, and so on.
    pub(super) fn new(plan: &Plan, outcomes: &[Outcome]) -> Self {
        let mut cells = Vec::new();
        for (case, outcomes) in plan.cases.iter().zip(outcomes.chunks(plan.replicates)) {
            for (index, (labels, paper)) in case.iter().enumerate() {
                cells.push(Cell::new(plan.measure, labels.clone(), *paper, outcomes, index));
            }
        }
        Self {
            measure: plan.measure,
            replicates: plan.replicates,
            seed: plan.seed,
            level: plan.level,
            cells,
        }
    }
}

impl Cell {
    fn new(
        measure: Measure,
        labels: Labels,
        paper: Option<f64>,
        outcomes: &[Outcome],
        index: usize,
    ) -> Self {
        let volume = (1..labels.dimension).fold(1.0, |volume, i| volume / i as f64);
        let (mut errors, mut covers, mut failures, mut failed_resamples) =
            (Vec::new(), Vec::new(), Vec::new(), 0usize);
        for outcome in outcomes {
            match outcome.measured.as_ref().map(|measured| &measured[index]) {
                Ok(&Measured::Errors { fit, pilot }) => errors.push((fit, pilot)),
                Ok(&Measured::Cover { held, interior, width, failed }) => {
                    covers.push((held, width, interior));
                    failed_resamples = failed_resamples.saturating_add(failed);
                }
                Ok(Measured::Failed(cause)) | Err(cause) => failures.push(cause),
            }
        }
        let (fit, pilot) = (
            Mean::of(errors.iter().map(|errors| errors.0)),
            Mean::of(errors.iter().map(|errors| errors.1)),
        );
        let figure = match measure {
            Measure::Mise => fit.times(volume),
            Measure::Improvement => {
                // The delta method: the ratio's error is that of the mean of these residuals.
                let ratio = fit.value / pilot.value;
                let error = Mean::of(
                    errors.iter().map(|errors| (errors.0 - ratio * errors.1) / pilot.value),
                )
                .error;
                Mean { value: 1.0 - ratio, error }.times(100.0)
            }
            Measure::Coverage => {
                Mean::of(covers.iter().map(|cover| f64::from(cover.0 == 1.0))).times(100.0)
            }
        };
        let solves: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.solve.as_ref()).collect();
        let mut uses = BTreeMap::new();
        solves.iter().for_each(|solve| *uses.entry((&solve.sieve, solve.degree)).or_default() += 1);
        let uses = uses.into_iter().map(|((sieve, degree), replicates)| SieveUse {
            sieve: sieve.clone(),
            degree,
            replicates,
        });
        let known = |value: f64| value.is_finite().then_some(value);
        Self {
            labels,
            value: known(figure.value),
            standard_error: known(figure.error),
            paper,
            mise: known(volume * fit.value),
            pilot_mise: known(volume * pilot.value),
            points_held: known(100.0 * Mean::of(covers.iter().map(|cover| cover.0)).value),
            interior_value: known(
                100.0 * Mean::of(covers.iter().map(|it| f64::from(it.2 == 1.0))).value,
            ),
            interior_points_held: known(100.0 * Mean::of(covers.iter().map(|it| it.2)).value),
            width: known(Mean::of(covers.iter().map(|cover| cover.1)).value),
            failed: failures.len(),
            failure: failures.first().map(|cause| cause.to_string()),
            failed_resamples,
            sieves_used: uses.collect(),
            iterations: known(Mean::of(solves.iter().map(|solve| solve.iterations as f64)).value),
            residual: solves.iter().map(|solve| solve.residual).reduce(f64::max),
        }
    }
}

/// A mean and its standard error; NaN where there are too few values.
#[derive(Clone, Copy)]
struct Mean {
    value: f64,
    error: f64,
}

impl Mean {
    fn of(values: impl ExactSizeIterator<Item = f64> + Clone) -> Self {
        let count = values.len() as f64;
        let value = values.clone().sum::<f64>() / count;
        let squares: f64 = values.map(|each| (each - value).powi(2)).sum();
        Self { value, error: (squares / (count * (count - 1.0))).sqrt() }
    }

    fn times(self, factor: f64) -> Self {
        Self { value: self.value * factor, error: self.error * factor }
    }
}
