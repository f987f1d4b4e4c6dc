//! One sample of one case, and the loop over them.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::{Case, Measure, Study};
use crate::estimation::band::Refits;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::solver::SolverError;
use crate::{
    Band, BandKind, BandOptions, CoreError, DependenceFunction, Error, Estimate, Estimator,
    FittedFunction, Margins, Points, Progress, Sample, SpectralSieve, values_in_parallel,
};

const INTERIOR_POINTS: usize = 512;
/// Not the scramble of any design, so that a fit is judged away from where it was made.
const SCRAMBLE: u32 = 7;
/// A limit that misses the truth by a solver's accuracy, as at independence, holds it.
const COVERAGE_SLACK: f64 = 1e-6;
/// Batches grow until they take this long. It bounds the work lost to an interruption, and
/// changes no result.
const BATCH_TIME: Duration = Duration::from_secs(2);

/// What one replicate gave.
pub(super) struct Outcome {
    /// For each cell of its case, or why it failed.
    pub measured: Result<Vec<Measured>, String>,
    pub solve: Option<Solve>,
}

/// The projection that gave an estimate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Solve {
    pub sieve: String,
    pub degree: Option<usize>,
    pub iterations: usize,
    pub residual: f64,
}

impl Solve {
    fn of(estimate: &Estimate) -> Option<Self> {
        let (projector, projection) = estimate.projector().zip(estimate.projection())?;
        let degree = match &projection.function {
            FittedFunction::Bernstein(polynomial) => Some(polynomial.degree()),
            _ => None,
        };
        Some(Self {
            sieve: projector.sieve().name().into(),
            degree,
            iterations: projection.solution.iterations,
            residual: projection.solution.residuals.largest(),
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Measured {
    /// Mean squared errors over the simplex.
    Errors { fit: f64, pilot: f64 },
    /// The share of points held, and of the design's interior points; the mean width; and the
    /// band's own failed replicates.
    Cover { held: f64, interior: f64, width: f64, failed: usize },
    /// This band could not be made, though the case's others may have been.
    Failed(String),
}

/// Runs `replicates` of each case in turn, but for the first `skip` of all those, and hands the
/// outcomes to `keep` in order.
pub(super) fn run(
    study: &Study,
    replicates: &[usize],
    skip: usize,
    progress: &dyn Progress,
    mut keep: impl FnMut(Vec<Outcome>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut truth: Option<Truth> = None;
    for (index, case) in study.cases.iter().enumerate() {
        let first = index * replicates.len();
        let mut done = skip.saturating_sub(first);
        if done >= replicates.len() {
            continue;
        }
        let truth = match &mut truth {
            Some(truth) if std::sync::Arc::ptr_eq(&truth.of.truth, &case.truth) => truth,
            stale => stale.insert(Truth::new(study.measure, case)?),
        };
        let estimator = Estimator::new(&case.method, case.truth.dimension())?;
        estimator.prepare();
        let mut size = parallel::threads();
        while done < replicates.len() {
            let batch = &replicates[done..replicates.len().min(done + size)];
            let overall = |stage: &str, finished, _| {
                progress.advance(
                    stage,
                    first + done + finished,
                    study.cases.len() * replicates.len(),
                )
            };
            let start = Instant::now();
            keep(parallel::try_map(batch.len(), "study", &overall, |place| {
                match measure(study, case, &estimator, truth, batch[place]) {
                    Ok(outcome) => Ok(outcome),
                    Err(
                        Error::Cancelled | Error::Core(CoreError::Solver(SolverError::Cancelled)),
                    ) => Err(Error::Cancelled),
                    Err(error) => Ok(Outcome { measured: Err(error.to_string()), solve: None }),
                }
            })?)?;
            done += batch.len();
            size *= if start.elapsed() < BATCH_TIME / 2 { 2 } else { 1 };
        }
    }
    Ok(())
}

/// A model's values where estimates are judged.
struct Truth<'a> {
    of: &'a Case,
    points: Points,
    values: Vec<f64>,
    theta: f64,
}

impl<'a> Truth<'a> {
    fn new(measure: Measure, case: &'a Case) -> Result<Self, Error> {
        let dimension = case.truth.dimension();
        let mut points = Points::quasi_random(dimension, INTERIOR_POINTS, SCRAMBLE)?;
        if measure == Measure::Coverage {
            points.append(&SpectralSieve::design_for(dimension)?)?;
        }
        let values = values_in_parallel(&*case.truth, &points)?;
        Ok(Self { of: case, points, values, theta: case.truth.extremal_coefficient() })
    }

    fn error_of(&self, function: &dyn DependenceFunction) -> Result<f64, Error> {
        let squares = function
            .values(&self.points)?
            .into_iter()
            .zip(&self.values)
            .map(|(value, truth)| (value - truth).powi(2));
        let error = squares.sum::<f64>() / self.values.len() as f64;
        if error.is_finite() {
            Ok(error)
        } else {
            Err(Error::Invalid("the estimate is not finite".into()))
        }
    }

    fn cover_by(&self, band: &Band) -> Measured {
        let limits = || band.lower.iter().zip(&band.upper);
        let is_held: Vec<bool> = limits()
            .zip(&self.values)
            .map(|((&low, &high), &truth)| holds(low, high, truth))
            .collect();
        let share =
            |held: &[bool]| held.iter().filter(|&&it| it).count() as f64 / held.len() as f64;
        let of_design = self.points.iter().zip(&is_held).skip(INTERIOR_POINTS);
        let interior: Vec<bool> =
            of_design.filter(|it| !it.0.contains(&0.0)).map(|it| *it.1).collect();
        let width = limits().take(INTERIOR_POINTS).map(|(lower, upper)| upper - lower).sum::<f64>()
            / INTERIOR_POINTS as f64;
        Measured::Cover {
            held: share(&is_held),
            interior: share(&interior),
            width,
            failed: band.failed,
        }
    }
}

fn holds(lower: f64, upper: f64, truth: f64) -> bool {
    lower - COVERAGE_SLACK <= truth && truth <= upper + COVERAGE_SLACK
}

fn measure(
    study: &Study,
    case: &Case,
    estimator: &Estimator,
    truth: &Truth,
    replicate: usize,
) -> Result<Outcome, Error> {
    let keys = case
        .model
        .bytes()
        .map(u64::from)
        .chain([case.truth.dimension(), case.rows, replicate].map(|key| key as u64));
    let seed = keys.fold(study.seed, random::derive);
    let estimate = estimator.estimate(&draw(case, seed)?)?;
    let solve = Solve::of(&estimate);
    if study.measure == Measure::Coverage {
        return Ok(Outcome { measured: Ok(covers(study, &estimate, truth, seed)?), solve });
    }
    let fit = truth.error_of(&estimate)?;
    let pilot =
        if estimate.projection().is_some() { truth.error_of(estimate.pilot())? } else { fit };
    Ok(Outcome { measured: Ok(vec![Measured::Errors { fit, pilot }]), solve })
}

fn draw(case: &Case, seed: u64) -> Result<Sample, Error> {
    let mut values = vec![0.0; case.rows * case.truth.dimension()];
    case.truth.sample_unchecked(&mut random::stream(seed, Purpose::Study, 0), &mut values);
    match case.margins {
        Margins::Uniform => values.iter_mut().for_each(|z| *z = (-1.0 / *z).exp()),
        Margins::Gumbel | Margins::Gev | Margins::GevMoments => {
            values.iter_mut().for_each(|z| *z = z.ln())
        }
        _ => {}
    }
    let rows: Vec<&[f64]> = values.chunks(case.truth.dimension()).collect();
    Ok(Sample::from_rows(&rows, case.margins, case.ties)?)
}

fn covers(
    study: &Study,
    estimate: &Estimate,
    truth: &Truth,
    seed: u64,
) -> Result<Vec<Measured>, Error> {
    // The pointwise and coefficient bands come from the same refits, which are most of the work.
    let mut refits = None;
    let mut measured = Vec::new();
    for &kind in &study.bands {
        let options = BandOptions { kind, level: study.level, replicates: study.resamples, seed };
        let band = if matches!(kind, BandKind::Pointwise | BandKind::Coefficient)
            && Refits::suit(estimate, kind)
        {
            refits
                .get_or_insert_with(|| Refits::new(estimate, &options, &()))
                .as_ref()
                .map_err(Error::clone)
                .and_then(|refits| refits.band(&options, &truth.points))
        } else {
            estimate.band(&truth.points, &options, &())
        };
        measured.push(band.map_or_else(
            |error| Measured::Failed(error.to_string()),
            |band| truth.cover_by(&band),
        ));
    }
    let theta = estimate.extremal_interval(study.level)?;
    let held = f64::from(holds(theta.lower, theta.upper, truth.theta));
    measured.push(Measured::Cover {
        held,
        interior: held,
        width: theta.upper - theta.lower,
        failed: 0,
    });
    Ok(measured)
}
