//! The Theil-Sen line: the median of the slopes between pairs of rows.

use rand::RngExt;

use crate::runtime::random::{self, Purpose};

/// With more pairs than this, so many are drawn at random.
const MOST_PAIRS: usize = 2_000_000;

/// Moves every value to the line's level at the last time, and gives the line's slope.
pub(super) fn remove(values: &mut [f64], times: &[f64]) -> f64 {
    let (slope, last) = (slope(values, times), times.last().copied().unwrap_or(0.0));
    values.iter_mut().zip(times).for_each(|(value, time)| *value += slope * (last - time));
    slope
}

fn slope(values: &[f64], times: &[f64]) -> f64 {
    let rows: Vec<usize> = (0..values.len()).filter(|&row| !values[row].is_nan()).collect();
    let between = |(a, b): (usize, usize)| {
        (values[rows[b]] - values[rows[a]]) / (times[rows[b]] - times[rows[a]])
    };
    let mut slopes: Vec<f64> = if rows.len().saturating_mul(rows.len()) / 2 <= MOST_PAIRS {
        (0..rows.len()).flat_map(|b| (0..b).map(move |a| (a, b))).map(between).collect()
    } else {
        let mut rng = random::stream(0, Purpose::Subsample, 2);
        let mut row = || rng.random_range(0..rows.len());
        (0..MOST_PAIRS).map(|_| between((row(), row()))).collect()
    };
    slopes.retain(|slope| slope.is_finite());
    let Some(last) = slopes.len().checked_sub(1) else { return 0.0 };
    let mut order = |rank: usize| *slopes.select_nth_unstable_by(rank, f64::total_cmp).1;
    order(last / 2).midpoint(order(last.div_ceil(2))) + 0.0
}
