//! Ties that move the ranks a lot.

use crate::limits::SHORT_RECORD;
use crate::{Diagnostic, Sample};

/// One value in this share of a column, or this few distinct values, is heavy.
const HEAVY_TIE: f64 = 0.2;
const FEW_DISTINCT: usize = 10;
/// All but 1% of a focused pilot's weight is on the largest n times this over the focus.
const REACH: f64 = 3.0;

pub(crate) fn diagnostic(columns: Vec<String>) -> Option<Diagnostic> {
    (!columns.is_empty()).then_some(Diagnostic::HeavyTies { columns })
}

/// For each column. At a high `focus` only its largest values count, so dry days do no harm.
pub(crate) fn heavily_tied(sample: &Sample, focus: Option<f64>) -> impl Iterator<Item = bool> {
    let share = (REACH / focus.unwrap_or(1.0)).min(1.0);
    let counted = ((share * sample.rows() as f64) as usize).max(SHORT_RECORD).min(sample.rows());
    sample.observations().zip(sample.ascending_rows()).map(move |(values, ascending)| {
        let (distinct, longest) = runs(values, &ascending[ascending.len() - counted..])
            .fold((0, 0), |(count, longest), run| (count + 1, run.len().max(longest)));
        longest > 2
            && (longest as f64 > HEAVY_TIE * counted as f64
                || distinct < FEW_DISTINCT.min(counted / 2))
    })
}

/// The rows of each distinct value, from the least.
pub(crate) fn runs<'a>(
    values: &'a [f64],
    ascending: &'a [u32],
) -> impl DoubleEndedIterator<Item = &'a [u32]> {
    ascending.chunk_by(|&a, &b| values[a as usize] == values[b as usize])
}
