//! What all built-in pilots do with a point's weights and a column's ranks.

use alloc::vec::Vec;

use crate::Real;

/// Points that share one pass over the rows.
const BATCH: usize = 64;

pub(super) fn support<T: Real>(w: &[T]) -> impl Iterator<Item = (usize, T)> + '_ {
    w.iter().copied().enumerate().filter(|(_, weight)| *weight > T::zero())
}

/// 1 / weight, kept small enough that a product with any E is finite.
pub(super) fn rate<T: Real>(weight: T) -> T {
    weight.recip().min(T::max_value() / T::of(4096.0))
}

/// Fills `out` with `finish` of the mean that each point's `terms` give.
pub(super) fn in_batches<'a, T: Real, I: Iterator<Item = (usize, T)>>(
    weights: &'a [T],
    dimension: usize,
    terms: impl Fn(&'a [T]) -> I,
    means: impl Fn(&[&[(usize, T)]]) -> Vec<f64>,
    finish: impl Fn(&[T], f64) -> f64,
    out: &mut [T],
) {
    for (batch, out) in weights.chunks(BATCH * dimension).zip(out.chunks_mut(BATCH)) {
        let terms: Vec<(usize, T)> = batch.chunks_exact(dimension).flat_map(&terms).collect();
        let mut rest = &terms[..];
        let points: Vec<_> = batch
            .chunks_exact(dimension)
            .filter_map(|w| rest.split_off(..support(w).count()))
            .collect();
        for ((w, mean), value) in batch.chunks_exact(dimension).zip(means(&points)).zip(out) {
            *value = T::of(finish(w, mean));
        }
    }
}

/// A row raises the rank of every row above it, and by half that of those tied with it. Gives the
/// effect of a row below all these, which are some or all of `rows`.
pub fn add_rank_influence<T: Real>(
    uniform: &[T],
    ascending: &[u32],
    slopes: &[T],
    rows: usize,
    influence: &mut [T],
) -> f64 {
    let per_row = 1.0 / rows as f64;
    let mut above = 0.0;
    for equal in ascending.chunk_by(|&a, &b| uniform[a as usize] == uniform[b as usize]).rev() {
        let level: f64 = equal.iter().map(|&row| slopes[row as usize].as_f64()).sum();
        let effect = T::of((above + level / 2.0) * per_row);
        equal.iter().for_each(|&row| influence[row as usize] += effect);
        above += level;
    }
    above * per_row
}
