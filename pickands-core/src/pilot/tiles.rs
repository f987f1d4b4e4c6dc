//! The pilots' inner loop: for each point, the mean over rows of a function of a weighted minimum.

use alloc::{vec, vec::Vec};

use pulp::{Simd, WithSimd};

use crate::Real;

/// Rows to a tile: a whole number of vectors for every instruction set and float type.
pub(super) const TILE_ROWS: usize = 32;
/// Rows are taken in blocks that stay in the first-level cache while many points pass over them.
const BLOCK_BYTES: usize = 24 * 1024;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Tile<T>(pub [T; TILE_ROWS]);

/// What is averaged, for a row x and a point's terms (i, c_i).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Summand {
    /// min of c_i x_i
    Product,
    /// min of c_i + x_i
    Sum,
    /// 2 to the power of minus the min of c_i x_i
    HalfPower,
}

/// A matrix stored as runs of rows, with one tile for each column of a run.
#[derive(Debug)]
pub(super) struct Tiles<T> {
    rows: usize,
    columns: usize,
    tiles: Vec<Tile<T>>,
}

impl<T: Real> Tiles<T> {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self {
            rows,
            columns,
            tiles: vec![Tile([T::zero(); TILE_ROWS]); rows.div_ceil(TILE_ROWS) * columns],
        }
    }

    pub fn set_column(&mut self, column: usize, values: &[T]) {
        for (tile, run) in
            self.tiles[column..].iter_mut().step_by(self.columns).zip(values.chunks(TILE_ROWS))
        {
            tile.0[..run.len()].copy_from_slice(run);
        }
    }

    pub fn column(&self, column: usize) -> Vec<T> {
        let mut values = Vec::with_capacity(self.rows + TILE_ROWS);
        self.tiles[column..]
            .iter()
            .step_by(self.columns)
            .for_each(|tile| values.extend_from_slice(&tile.0));
        values.truncate(self.rows);
        values
    }

    /// One mean for each point, given as its terms.
    pub fn means(&self, summand: Summand, points: &[&[(usize, T)]]) -> Vec<f64> {
        crate::simd::dispatch::arch().dispatch(Means { tiles: self, summand, points })
    }

    /// The plain twin of [`means`](Self::means).
    pub fn plain_means(&self, summand: Summand, points: &[&[(usize, T)]]) -> Vec<f64> {
        let term = |terms: &[(usize, T)], row: usize| {
            let run = &self.tiles[row / TILE_ROWS * self.columns..];
            let combined = terms.iter().map(|&(column, constant)| match summand {
                Summand::Sum => run[column].0[row % TILE_ROWS] + constant,
                _ => run[column].0[row % TILE_ROWS] * constant,
            });
            let least = combined
                .fold(T::infinity(), |least, value| if value < least { value } else { least });
            if summand == Summand::HalfPower { (-least).exp2() } else { least }
        };
        let mean = |terms| {
            (0..self.rows).map(|row| term(terms, row).as_f64()).sum::<f64>() / self.rows as f64
        };
        points.iter().copied().map(mean).collect()
    }
}

struct Means<'a, T> {
    tiles: &'a Tiles<T>,
    summand: Summand,
    points: &'a [&'a [(usize, T)]],
}

impl<T: Real> WithSimd for Means<'_, T> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<f64> {
        match self.summand {
            Summand::Product => self.run::<S, false, false>(simd),
            Summand::Sum => self.run::<S, true, false>(simd),
            Summand::HalfPower => self.run::<S, false, true>(simd),
        }
    }
}

impl<T: Real> Means<'_, T> {
    #[inline(always)]
    fn run<S: Simd, const ADD: bool, const HALF_POWER: bool>(self, simd: S) -> Vec<f64> {
        let Tiles { rows, columns, ref tiles } = *self.tiles;
        let runs_per_block = (BLOCK_BYTES / size_of::<Tile<T>>() / columns).max(4);
        let mut last = Tile([T::one(); TILE_ROWS]);
        last.0[(rows - 1) % TILE_ROWS + 1..].fill(T::zero());
        let last_run = (rows - 1) / TILE_ROWS;
        let cap = if HALF_POWER { T::LARGEST_HALVING } else { T::max_value() };

        let mut sums = vec![0.0; self.points.len()];
        for (block_index, block) in tiles.chunks(runs_per_block * columns).enumerate() {
            for (terms, sum) in self.points.iter().zip(&mut sums) {
                let mut total = T::splat(simd, T::zero());
                for (run_index, run) in block.chunks_exact(columns).enumerate() {
                    let minima = minima::<T, S, ADD>(simd, run, terms, cap);
                    let [mut values, factors] = match HALF_POWER {
                        true => half_powers(simd, &minima),
                        false => [minima, Tile([T::one(); TILE_ROWS])],
                    };
                    if block_index * runs_per_block + run_index == last_run {
                        let live = T::split::<S>(&last.0).0;
                        for (value, &live) in
                            T::split_mut::<S>(&mut values.0).0.iter_mut().zip(live)
                        {
                            *value = T::lanes_mul(simd, *value, live);
                        }
                    }
                    let mut parts = [T::splat(simd, T::zero()); 2];
                    let products =
                        T::split::<S>(&values.0).0.iter().zip(T::split::<S>(&factors.0).0);
                    for (at, (&value, &factor)) in products.enumerate() {
                        parts[at % 2] = T::lanes_mul_add(simd, value, factor, parts[at % 2]);
                    }
                    total = T::lanes_add(simd, total, T::lanes_add(simd, parts[0], parts[1]));
                }
                *sum += T::lanes_sum(simd, total).as_f64();
            }
        }
        sums.iter_mut().for_each(|sum| *sum /= rows as f64);
        sums
    }
}

#[inline(always)]
fn minima<T: Real, S: Simd, const ADD: bool>(
    simd: S,
    run: &[Tile<T>],
    terms: &[(usize, T)],
    cap: T,
) -> Tile<T> {
    let mut minima = Tile([cap; TILE_ROWS]);
    for &(column, constant) in terms {
        let constant = T::splat(simd, constant);
        for (least, &x) in
            T::split_mut::<S>(&mut minima.0).0.iter_mut().zip(T::split::<S>(&run[column].0).0)
        {
            let value =
                if ADD { T::lanes_add(simd, x, constant) } else { T::lanes_mul(simd, x, constant) };
            *least = T::lanes_min(simd, *least, value);
        }
    }
    minima
}

/// Two factors of 2^(-x). Each step of the series is taken for the whole tile before the next, so
/// that no multiplication waits for the one before it.
#[inline(always)]
fn half_powers<T: Real, S: Simd>(simd: S, x: &Tile<T>) -> [Tile<T>; 2] {
    let (mut fractions, mut scales) = (*x, *x);
    let both =
        T::split_mut::<S>(&mut fractions.0).0.iter_mut().zip(T::split_mut::<S>(&mut scales.0).0);
    for (fraction, scale) in both {
        [*fraction, *scale] = T::lanes_reduce(simd, *fraction);
    }
    let highest = T::HALF_POWER_SERIES.len() - 1;
    let mut series = Tile([T::of(T::HALF_POWER_SERIES[highest]); TILE_ROWS]);
    for &coefficient in T::HALF_POWER_SERIES[..highest].iter().rev() {
        let coefficient = T::splat(simd, T::of(coefficient));
        let fractions = T::split::<S>(&fractions.0).0;
        for (sum, &fraction) in T::split_mut::<S>(&mut series.0).0.iter_mut().zip(fractions) {
            *sum = T::lanes_mul_add(simd, *sum, fraction, coefficient);
        }
    }
    [series, scales]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kernel_matches_its_twin<T: Real>() {
        for rows in [1, 31, 32, 33, 2500] {
            let mut tiles = Tiles::new(rows, 3);
            for column in 0..3 {
                let values: Vec<T> = (0..rows)
                    .map(|row| T::of(((row * (column + 2) * 37) % 101) as f64 / 9.0))
                    .collect();
                tiles.set_column(column, &values);
            }
            let terms = [(0, T::of(1.5)), (1, T::of(400.0)), (2, T::of(0.01))];
            let points = [&terms[..], &terms[..2], &terms[1..2]];
            for summand in [Summand::Product, Summand::Sum, Summand::HalfPower] {
                let expected = tiles.plain_means(summand, &points);
                // The scalar path is what machines without AVX2 run.
                let scalar =
                    pulp::Arch::Scalar.dispatch(Means { tiles: &tiles, summand, points: &points });
                for means in [tiles.means(summand, &points), scalar] {
                    for (mean, expected) in means.iter().zip(&expected) {
                        assert!(
                            (mean - expected).abs()
                                <= 64.0 * T::epsilon().as_f64() * expected.max(1.0),
                            "{mean} {expected}"
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn kernel_matches_its_twin_in_both_precisions() {
        kernel_matches_its_twin::<f32>();
        kernel_matches_its_twin::<f64>();
    }
}
