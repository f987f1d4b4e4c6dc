//! The F-madogram of any column to each of a fixed set, a vector of them at a time.

use pickands_core::internal::vectorised;

use super::madogram::{Doubts, INDEPENDENT};
use crate::Sample;
use crate::limits::SHORT_RECORD;

const LANES: usize = 32;
type Lanes = [f32; LANES];

/// Columns on the uniform scale, side by side in tiles that stay in the cache.
pub(super) struct Tiles {
    count: usize,
    /// For each row of each tile, the values; and 1 where there is one, or 0 in a gap.
    tiles: Vec<Vec<[Lanes; 2]>>,
}

impl Tiles {
    /// NaN marks a gap.
    pub fn new(columns: &[&[f32]]) -> Self {
        let tile = |columns: &[&[f32]]| {
            let mut rows = vec![[[0.0; LANES]; 2]; columns[0].len()];
            for (lane, column) in columns.iter().enumerate() {
                for (row, &value) in rows.iter_mut().zip(*column).filter(|x| !x.1.is_nan()) {
                    (row[0][lane], row[1][lane]) = (value, 1.0);
                }
            }
            rows
        };
        Self { count: columns.len(), tiles: columns.chunks(LANES).map(tile).collect() }
    }

    /// For each of `columns`, its distance to each of the set, over the rows that both have.
    pub fn from(&self, columns: &[&[f32]]) -> (Vec<Vec<f32>>, Doubts) {
        let (mut all, mut doubts) = (vec![vec![0.0; self.count]; columns.len()], Doubts::default());
        for (at, tile) in self.tiles.iter().enumerate() {
            for (column, distances) in columns.iter().zip(&mut all) {
                let (sums, counts) = vectorised(
                    #[inline(always)]
                    || gaps(tile, column),
                );
                for ((distance, sum), rows) in
                    distances[at * LANES..].iter_mut().zip(sums).zip(counts)
                {
                    let is_measured = rows >= Sample::<f64>::MIN_ROWS as f32;
                    doubts.unmeasured += usize::from(!is_measured);
                    doubts.rough += usize::from(is_measured && rows < SHORT_RECORD as f32);
                    *distance = if is_measured { sum / (2.0 * rows) } else { INDEPENDENT as f32 };
                }
            }
        }
        (all, doubts)
    }
}

/// The sum of |u - v| in each lane, and its number of terms.
#[inline(always)]
fn gaps(tile: &[[Lanes; 2]], column: &[f32]) -> (Lanes, Lanes) {
    let (mut sums, mut counts) = ([0.0; LANES], [0.0; LANES]);
    for ([values, present], &own) in tile.iter().zip(column) {
        if !own.is_nan() {
            for lane in 0..LANES {
                sums[lane] += (values[lane] - own).abs() * present[lane];
                counts[lane] += present[lane];
            }
        }
    }
    (sums, counts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_are_the_plain_means_over_common_rows() {
        let cell = |column: usize, row: usize| match (row + column) % 9 {
            0 => f32::NAN,
            _ => (row * (column + 3) % 41) as f32 / 41.0,
        };
        let columns: Vec<Vec<f32>> =
            (0..45).map(|column| (0..50).map(|row| cell(column, row)).collect()).collect();
        let columns: Vec<&[f32]> = columns.iter().map(|column| &column[..]).collect();
        let (distances, _) = Tiles::new(&columns).from(&columns[..7]);
        for (first, second) in (0..7).flat_map(|first| (0..45).map(move |second| (first, second))) {
            let gaps = (0..50).map(|row| (cell(first, row) - cell(second, row)).abs());
            let gaps: Vec<f32> = gaps.filter(|gap| !gap.is_nan()).collect();
            let plain = gaps.iter().sum::<f32>() / (2 * gaps.len()) as f32;
            assert!((distances[first][second] - plain).abs() < 1e-6);
        }
    }
}
