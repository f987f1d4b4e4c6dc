//! Sliding maxima.

use std::collections::VecDeque;
use std::ops::Range;

use crate::{Refusal, Sample};

/// Replaces each column by its maxima over every `window` rows that lie within one of the
/// `stretches`, and gives the row at which each starts. A window with a gap is a gap, since the
/// missing value may have been its largest.
pub(super) fn slide(
    columns: &mut [Vec<f64>],
    stretches: &[Range<usize>],
    window: usize,
) -> Result<Vec<usize>, Refusal> {
    let starts = |stretch: &Range<usize>| stretch.start..(stretch.end + 1).saturating_sub(window);
    let starts: Vec<usize> = stretches.iter().flat_map(starts).collect();
    if starts.len() < Sample::<f64>::MIN_ROWS {
        let longest = stretches.iter().map(Range::len).max().unwrap_or(0);
        return Err(Refusal::Window { window, longest });
    }
    for column in columns {
        let maxima = maxima(column, window);
        *column = starts.iter().map(|&start| maxima[start + window - 1]).collect();
    }
    Ok(starts)
}

/// For each row, the maximum of the `window` rows that end there.
fn maxima(values: &[f64], window: usize) -> Vec<f64> {
    let (mut falling, mut last_gap) = (VecDeque::<usize>::new(), None);
    let maximum = |(row, &value): (usize, &f64)| {
        while falling.pop_back_if(|&mut earlier| !(values[earlier] > value)).is_some() {}
        falling.push_back(row);
        falling.pop_front_if(|&mut first| row - first >= window);
        last_gap = if value.is_nan() { Some(row) } else { last_gap };
        if last_gap.is_some_and(|gap| row - gap < window) { f64::NAN } else { values[falling[0]] }
    };
    values.iter().enumerate().map(maximum).collect()
}
