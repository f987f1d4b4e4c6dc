//! Time steps, in seconds.

pub(crate) const DAY: i64 = 86_400;

/// Months and years differ a little in length, and clocks drift.
pub(crate) fn is_near(gap: u64, step: u64) -> bool {
    8 * gap.abs_diff(step) <= step
}

/// The lower median.
pub(crate) fn median<T: Ord + Copy>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values = Vec::from_iter(values);
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable(middle).1)
}

/// The median of the gaps between ascending times, leaving out repeats.
pub(crate) fn median_gap(times: &[i64]) -> Option<i64> {
    median(times.windows(2).map(|two| two[1] - two[0]).filter(|&gap| gap > 0))
}
