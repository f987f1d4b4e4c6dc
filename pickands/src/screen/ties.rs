//! Ties that move the ranks a lot.

use crate::{Diagnostic, Sample};

/// One value in this share of a column, or this few distinct values, is heavy.
const HEAVY_TIE: f64 = 0.2;
const FEW_DISTINCT: usize = 10;

pub(crate) fn diagnostic(columns: Vec<String>) -> Option<Diagnostic> {
    (!columns.is_empty()).then_some(Diagnostic::HeavyTies { columns })
}

pub(crate) fn heavily_tied(sample: &Sample) -> impl Iterator<Item = bool> {
    sample.observations().zip(sample.ascending_rows()).map(|(values, ascending)| {
        let (distinct, longest) = runs(values, ascending)
            .fold((0, 0), |(count, longest), run| (count + 1, run.len().max(longest)));
        longest > 2
            && (longest as f64 > HEAVY_TIE * values.len() as f64
                || distinct < FEW_DISTINCT.min(values.len() / 2))
    })
}

/// The rows of each distinct value, from the least.
pub(crate) fn runs<'a>(
    values: &'a [f64],
    ascending: &'a [u32],
) -> impl DoubleEndedIterator<Item = &'a [u32]> {
    ascending.chunk_by(|&a, &b| values[a as usize] == values[b as usize])
}
