//! The best partition among several numbers of clusters.

use std::ops::RangeInclusive;

use super::madogram::{self, Distances};
use super::pam::{self, Partition};
use crate::data::wide::Columns;
use crate::runtime::parallel;
use crate::{Diagnostic, Error, Progress};

pub(super) struct Found {
    pub partition: Partition,
    pub silhouettes: Vec<f64>,
    /// Each number of clusters, with its mean silhouette.
    pub tried: Vec<(usize, f64)>,
    pub diagnostics: Vec<Diagnostic>,
}

/// PAM on every distance.
pub(super) fn among_all(
    table: &Columns,
    counts: RangeInclusive<usize>,
    progress: &dyn Progress,
) -> Result<Found, Error> {
    let (distances, diagnostics) = madogram::measure(table, progress)?;
    let start = pam::build(&distances, *counts.end(), progress)?;
    let swap = |count: usize| pam::swap(&distances, &start[..count]);
    Ok(Found { diagnostics, ..best(&distances, counts, swap, progress)? })
}

/// The partition with the highest mean silhouette, and of those the one with fewest clusters.
pub(super) fn best(
    distances: &Distances,
    counts: RangeInclusive<usize>,
    partition: impl Fn(usize) -> Partition + Sync + Send,
    progress: &dyn Progress,
) -> Result<Found, Error> {
    let mut outcomes = parallel::try_map(counts.clone().count(), "swaps", progress, |step| {
        let partition = partition(counts.start() + step);
        Ok((partition.silhouettes(distances), partition))
    })?;
    let tried: Vec<(usize, f64)> =
        counts.zip(outcomes.iter().map(|(widths, _)| mean(widths.iter().copied()))).collect();
    let best = (0..tried.len())
        .fold(0, |best, step| if tried[step].1 > tried[best].1 { step } else { best });
    let (silhouettes, partition) = outcomes.swap_remove(best);
    Ok(Found { partition, silhouettes, tried, diagnostics: Vec::new() })
}

pub(super) fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}
