//! Groups of rows whose sums of influence values are nearly independent of each other.

use alloc::{vec, vec::Vec};

use super::traits::Pilot;
use crate::random::derive;
use crate::simd::vector::dot;
use crate::{Real, Sample};

/// This many sums give a standard error to within about 1%.
const MOST_GROUPS: usize = 4096;
/// With fewer runs than this their variance is too rough.
const FEWEST_RUNS: usize = 20;
/// An autocorrelation counts if it is this many standard errors above 0. The first lag's bar is
/// higher, since most records that are tested have no memory.
const FIRST_LAG: f64 = 3.0;
const LATER_LAG: f64 = 1.5;
/// Cutting a series into runs loses the covariance across each cut, about a lag in every run.
const RUN_PER_LAG: usize = 8;
const MOST_LAGS: usize = 1000;

/// The rows in a run: 1, unless the sample is in order of time and its `influence` values are
/// autocorrelated.
pub fn run_length<T: Real>(sample: &Sample<T>, influence: impl FnOnce() -> Vec<f64>) -> usize {
    let Some(window) = sample.window() else { return 1 };
    let mut series = vec![0.0; sample.rows() + sample.dropped()];
    sample.source_rows().zip(influence()).for_each(|(row, value)| series[row] = value);
    run_in_series(&series, sample.rows(), window)
}

/// The same from the influence values in order of time, with 0 for all but `rows` of them.
pub(crate) fn run_in_series(series: &[f64], rows: usize, window: usize) -> usize {
    let least = if window > 1 { 2 * window } else { 1 };
    let longest = (series.len() / FEWEST_RUNS).max(1);
    let error = dot(series, series) / libm::sqrt(rows as f64);
    let is_correlated = |&lag: &usize| {
        dot(series, &series[lag..]) > error * if lag == 1 { FIRST_LAG } else { LATER_LAG }
    };
    let memory = (1..longest.min(MOST_LAGS)).take_while(is_correlated).count();
    (RUN_PER_LAG * memory).clamp(1, longest).max(least).min(series.len().div_ceil(3))
}

/// A partition of a sample's rows.
#[derive(Clone, Debug)]
pub struct Groups {
    /// Empty if each row is a group.
    of_row: Vec<u32>,
    sizes: Vec<u32>,
}

impl Groups {
    /// Each row alone, or in runs of `run` rows. Very many are joined at random.
    pub fn new<T: Real>(sample: &Sample<T>, run: usize) -> Self {
        Self::of_runs(sample.source_rows(), run)
    }

    pub(crate) fn of_runs(times: impl ExactSizeIterator<Item = usize>, run: usize) -> Self {
        let rows = times.len();
        if run == 1 && rows <= MOST_GROUPS {
            return Self { of_row: Vec::new(), sizes: vec![1; rows] };
        }
        // Without runs the caller's order must not count.
        let runs: Vec<usize> =
            if run == 1 { (0..rows).collect() } else { times.map(|time| time / run).collect() };
        let mut labels = vec![u32::MAX; runs.iter().max().map_or(0, |last| last + 1)];
        runs.iter().for_each(|&run| labels[run] = 0);
        let count = labels.iter().filter(|&&label| label == 0).count();
        for (label, index) in labels.iter_mut().filter(|label| **label == 0).zip(0..) {
            *label = if count > MOST_GROUPS { derive(0, index) % MOST_GROUPS as u64 } else { index }
                as u32;
        }
        let (of_row, mut sizes): (Vec<u32>, _) =
            (runs.into_iter().map(|run| labels[run]).collect(), vec![0; count.min(MOST_GROUPS)]);
        of_row.iter().for_each(|&group| sizes[group as usize] += 1);
        Self { of_row, sizes }
    }

    /// The sum over each group of one value for each row.
    pub fn sums<T: Real>(&self, values: &[T]) -> Vec<f64> {
        if self.of_row.is_empty() {
            return values.iter().map(|value| value.as_f64()).collect();
        }
        let mut sums = vec![0.0; self.sizes.len()];
        self.of_row
            .iter()
            .zip(values)
            .for_each(|(&group, value)| sums[group as usize] += value.as_f64());
        sums
    }

    /// The sums of a pilot's influence values.
    pub(crate) fn influence<T: Real>(&self, pilot: &dyn Pilot<T>, w: &[T]) -> Vec<f64> {
        let Some(sparse) = pilot.sparse_influence(w) else {
            return self.sums(&pilot.influence_unchecked(w).unwrap_or_default());
        };
        let mut sums: Vec<f64> =
            self.sizes.iter().map(|&size| f64::from(size) * sparse.rest).collect();
        for (&row, value) in sparse.rows.iter().zip(sparse.values) {
            sums[*self.of_row.get(row as usize).unwrap_or(&row) as usize] += value - sparse.rest;
        }
        sums
    }
}
