//! The values of a sample that were observed, as against imputed.

use crate::{Margins, Sample};

#[derive(Debug)]
pub(super) struct Observed {
    /// With NaN for each gap, in the order of the rows that the sample was made from.
    pub columns: Vec<Vec<f64>>,
    /// The rows that have no gap, if they make a sample.
    pub complete: Option<Sample>,
}

impl Observed {
    /// `None` if nothing was imputed. Without the `given` columns, a value counts as observed if every
    /// imputation has it.
    pub fn new(sample: &Sample, given: Option<&[Vec<f64>]>) -> Option<Self> {
        sample.imputations().first()?;
        let agreed = |column: usize| {
            let mut values = in_source_order(sample, column);
            for other in sample.imputations() {
                let both = values.iter_mut().zip(in_source_order(other, column));
                both.filter(|(own, other)| **own != *other).for_each(|(own, _)| *own = f64::NAN);
            }
            values
        };
        let columns =
            given.map_or_else(|| (0..sample.dimension()).map(agreed).collect(), <[_]>::to_vec);
        let margins =
            if sample.fitted_margins().is_empty() { sample.margins() } else { Margins::Ranks };
        let complete = Sample::from_columns(&columns, margins, sample.ties()).ok();
        let in_order = |complete: Sample| match sample.window() {
            Some(window) => complete.in_time_order(window),
            None => complete,
        };
        Some(Self { columns, complete: complete.map(in_order) })
    }
}

/// A column in the order of the rows that the sample was made from, with NaN for those that it dropped.
pub(super) fn in_source_order(sample: &Sample, column: usize) -> Vec<f64> {
    let mut ordered = vec![f64::NAN; sample.rows() + sample.dropped()];
    let values = sample.observations().nth(column).unwrap_or_default();
    sample.source_rows().zip(values).for_each(|(row, &value)| ordered[row] = value);
    ordered
}

/// The local maxima of some sliding maxima. Each is one peak, however many windows hold it.
pub(super) fn peaks(mut windows: Vec<f64>) -> Vec<f64> {
    windows.dedup();
    let is_below = |at: usize, value: f64| windows.get(at).is_none_or(|&other| !(other > value));
    let is_peak = |&at: &usize| {
        let value = windows[at];
        !value.is_nan() && is_below(at.wrapping_sub(1), value) && is_below(at + 1, value)
    };
    (0..windows.len()).filter(is_peak).map(|at| windows[at]).collect()
}
