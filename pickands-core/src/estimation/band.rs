//! The pilot plus and minus q t(w), where t^2 = v(w) + V and q is a quantile of the largest
//! |G(w)| / t(w) of a Student process with the pilot's covariance.
//!
//! V keeps t from vanishing where the estimated variance v does, which would ruin the coverage.
//! The process is Student's, not Gaussian, because t is estimated too.

use alloc::vec::Vec;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};

use super::estimate::Estimate;
use super::spread::{Overall, Spread};
use super::workers;
use crate::simd::vector::dot;
use crate::student::check_level;
use crate::{DependenceFunction, Error, PilotFault, Points, Real, SpectralSieve, limits, random};

const POINTS_PER_TASK: usize = 32;

/// How to make the simultaneous band. Start from the default and set fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct BandOptions {
    /// Strictly between 0 and 1. Default: 0.95.
    pub level: f64,
    /// The draws of random multipliers. Default: 1,000.
    pub replicates: usize,
    /// Decides them. Default: 1.
    pub seed: u64,
}

impl Default for BandOptions {
    fn default() -> Self {
        Self { level: 0.95, replicates: 1000, seed: 1 }
    }
}

/// Limits for A at some points.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Band<T: Real = f64> {
    /// The lower limit at each point.
    pub lower: Vec<T>,
    /// The upper limit at each point.
    pub upper: Vec<T>,
}

impl<T: Real> Band<T> {
    #[doc(hidden)]
    pub fn new(lower: Vec<T>, upper: Vec<T>) -> Self {
        Self { lower, upper }
    }
}

type Progress<'a> = &'a (dyn Fn(usize, usize) -> ControlFlow<()> + Sync);

impl<T: Real> Estimate<T> {
    /// The band that holds the whole function at its level, at `points`. It solves no further
    /// problem, and the limits at one point do not depend on the others.
    ///
    /// # Errors
    /// If an option is out of range or past the [`limits`], or the points have another dimension.
    pub fn band(&self, points: &Points<T>, options: &BandOptions) -> Result<Band<T>, Error> {
        self.band_with_progress(points, options, &|_, _| ControlFlow::Continue(()))
    }

    /// The same, telling `progress` how many steps are done, and of how many.
    ///
    /// # Errors
    /// As for [`band`](Self::band), or [`Error::Cancelled`] if `progress` breaks.
    pub fn band_with_progress(
        &self,
        points: &Points<T>,
        options: &BandOptions,
        progress: Progress,
    ) -> Result<Band<T>, Error> {
        check_level(options.level)?;
        let (spread, workers) = (self.spread()?, &*self.tools.workers);
        let floor = spread.overall()?.mean_variance;
        let [pilots, fits] = self.pilot_and_fit(points)?;
        let quantile = self.critical_value(spread, options, progress)?;
        let tasks: Vec<&[T]> =
            points.as_flat().chunks(POINTS_PER_TASK * self.dimension()).collect();
        let of_task = |task: usize| {
            Vec::from_iter(tasks[task].chunks(self.dimension()).map(|w| spread.variance(w)))
        };
        let variances = workers::map(workers, tasks.len(), of_task).concat();
        let limits = points.iter().enumerate().map(|(index, w)| {
            let margin = T::of(quantile * libm::sqrt(variances[index] + floor));
            limits_around(pilots[index], margin, fits[index], w)
        });
        let (lower, upper) = limits.unzip();
        Ok(Band { lower, upper })
    }

    /// Single precision finds the draw at the quantile twice as fast. Its value is then taken in
    /// double precision, so that it does not depend on the width of the vectors.
    fn critical_value(
        &self,
        spread: &Spread<T>,
        options: &BandOptions,
        progress: Progress,
    ) -> Result<f64, Error> {
        let (grid, workers) =
            (SpectralSieve::<T>::design_for(self.dimension())?, &*self.tools.workers);
        let tasks: Vec<&[T]> = grid.as_flat().chunks(POINTS_PER_TASK * grid.dimension()).collect();
        let (replicates, overall) = (options.replicates, spread.overall()?);
        Error::check_range(
            "the number of replicates",
            replicates as f64,
            replicates >= 2,
            "2 or more",
        )?;
        limits::check(
            "numbers to keep for the replicates",
            replicates.checked_mul(overall.length + tasks.len()),
            limits::MAX_MATRIX_ENTRIES,
            "use fewer replicates or points",
        )?;
        let chi_squared = ChiSquared::new(overall.degrees).map_err(|_| PilotFault::Variance)?;
        let multipliers: Vec<Vec<f32>> = workers::map(workers, replicates, |replicate| {
            let mut rng = random::stream(options.seed, random::MULTIPLIERS, replicate as u64);
            let scale = libm::sqrt(overall.degrees / rng.sample(chi_squared)) as f32;
            (0..overall.length).map(|_| scale * rng.sample::<f32, _>(StandardNormal)).collect()
        });
        let (done, is_cancelled) = (AtomicUsize::new(0), AtomicBool::new(false));
        let maxima = workers::map(workers, tasks.len(), |task| {
            if is_cancelled.load(Ordering::Relaxed) {
                return Vec::new();
            }
            let single =
                |w| standardised(spread, overall, w).into_iter().map(|x| x as f32).collect();
            let points: Vec<Vec<f32>> = tasks[task].chunks(grid.dimension()).map(single).collect();
            let largest = |draw: &Vec<f32>| {
                points.iter().map(|point| dot(point, draw).abs()).fold(0.0, f32::max)
            };
            let maxima = multipliers.iter().map(largest).collect();
            let verdict = progress(done.fetch_add(1, Ordering::Relaxed) + 1, tasks.len());
            is_cancelled.fetch_or(verdict.is_break(), Ordering::Relaxed);
            maxima
        });
        if is_cancelled.into_inner() {
            return Err(Error::Cancelled);
        }
        let of_draw = |draw: usize| {
            let each = maxima.iter().enumerate().map(|(task, maxima)| (maxima[draw], draw, task));
            each.max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let mut largest: Vec<_> = (0..replicates).filter_map(of_draw).collect();
        let rank = libm::ceil((replicates + 1) as f64 * options.level) as usize;
        let place = rank.clamp(1, replicates) - 1;
        let (_, draw, task) = *largest.select_nth_unstable_by(place, |a, b| a.0.total_cmp(&b.0)).1;
        let draw: Vec<f64> = multipliers[draw].iter().map(|&x| x.into()).collect();
        let at = |w| dot(&standardised(spread, overall, w), &draw).abs();
        Ok(tasks[task].chunks(grid.dimension()).map(at).fold(0.0, f64::max))
    }
}

fn standardised<T: Real>(spread: &Spread<T>, overall: &Overall, w: &[T]) -> Vec<f64> {
    let deviations = spread.deviations(w);
    let scale =
        libm::sqrt(dot(&deviations, &deviations) + overall.mean_variance).max(f64::MIN_POSITIVE);
    deviations.iter().map(|deviation| deviation / scale).collect()
}

/// `pilot` plus and minus `margin`, cut to the bounds of A at `w`, and widened to hold `fit`.
fn limits_around<T: Real>(pilot: T, margin: T, fit: T, w: &[T]) -> (T, T) {
    let floor = w.iter().copied().fold(T::zero(), T::max);
    let cut = |value: T| value.max(floor).min(T::one());
    // Under negative dependence the cut would leave no width, as if A were known.
    let lower = if pilot - margin < T::one() { pilot } else { T::one() } - margin;
    (cut(lower.min(fit)), cut((pilot + margin).max(fit)))
}
