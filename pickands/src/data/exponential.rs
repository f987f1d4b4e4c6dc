//! The columns of a sample on the exponential scale, where a value is the logarithm of its own
//! return period.

use pickands_core::internal::run_length;

use super::screen::ties::runs;
use crate::Sample;
use crate::runtime::parallel;
use crate::runtime::random::derive;

/// Serial dependence is judged on what lies above this, the largest 5% of a column.
const EXTREME: f32 = 3.0;
/// So few tied values share their mean. Any order among the very largest would be mere noise.
const SHORT_TIE: usize = 6;

/// X = -ln(1 - (rank - 1/2) / n). Long ties are broken in an order that is pseudo-random, but fixed by
/// the data and not by the order of rows or columns. With mean ranks, dry days would make steps.
#[derive(Debug)]
pub(crate) struct Exponentials {
    /// With the rows in the sample's order.
    pub columns: Vec<Vec<f32>>,
    /// For each row, the block of consecutive rows that it is in; empty if rows are independent.
    blocks: Vec<u32>,
    block_sizes: Vec<u32>,
}

impl Exponentials {
    pub fn new(sample: &Sample) -> Self {
        let rows = sample.rows();
        let by_rank: Vec<f32> =
            (0..rows).map(|rank| -(-(rank as f64 + 0.5) / rows as f64).ln_1p() as f32).collect();
        let columns: Vec<_> = sample.observations().zip(sample.ascending_rows()).collect();
        let has_ties = |&(values, ascending): &(&[f64], &[u32])| {
            runs(values, ascending).any(|run| run.len() > SHORT_TIE)
        };
        let keys = columns.iter().any(has_ties).then(|| TieKeys::new(sample));
        let columns = parallel::map(columns.len(), |column| {
            let (values, ascending) = columns[column];
            let (mut scaled, mut ranks) = (vec![0.0; rows], by_rank.iter());
            for run in runs(values, ascending) {
                if run.len() <= SHORT_TIE {
                    let mean = ranks.by_ref().take(run.len()).sum::<f32>() / run.len() as f32;
                    run.iter().for_each(|&row| scaled[row as usize] = mean);
                    continue;
                }
                for (row, &value) in
                    keys.iter().flat_map(|keys| keys.order(column, run)).zip(&mut ranks)
                {
                    scaled[row as usize] = value;
                }
            }
            scaled
        });
        let run = run_length(sample, || {
            let excess =
                |row: usize| columns.iter().map(|x| f64::from((x[row] - EXTREME).max(0.0))).sum();
            let excesses: Vec<f64> = (0..rows).map(excess).collect();
            let mean = excesses.iter().sum::<f64>() / rows as f64;
            excesses.iter().map(|excess| excess - mean).collect()
        });
        let blocks: Vec<u32> =
            sample.source_rows().filter(|_| run > 1).map(|row| (row / run) as u32).collect();
        let mut block_sizes = vec![0; blocks.iter().max().map_or(0, |&last| last as usize + 1)];
        blocks.iter().for_each(|&block| block_sizes[block as usize] += 1);
        Self { columns, blocks, block_sizes }
    }

    pub fn rows(&self) -> usize {
        self.columns[0].len()
    }

    /// How many times serial dependence raises the variance of the count of rows whose `values` are
    /// above `threshold`. It is at least 1.
    pub fn variance_inflation(&self, values: &[f32], threshold: f32) -> f64 {
        self.inflation_of(|row| f32::from(values[row] > threshold))
    }

    /// The same for the sum of any score of each row.
    pub fn inflation_of(&self, score: impl Fn(usize) -> f32) -> f64 {
        if self.blocks.is_empty() {
            return 1.0;
        }
        let (mut sums, mut squares) = (vec![0.0; self.block_sizes.len()], 0.0);
        for (row, &block) in self.blocks.iter().enumerate() {
            let score = f64::from(score(row));
            if score != 0.0 {
                sums[block as usize] += score;
                squares += score * score;
            }
        }
        let mean = sums.iter().sum::<f64>() / self.rows() as f64;
        let deviations =
            sums.iter().zip(&self.block_sizes).map(|(sum, &size)| sum - mean * f64::from(size));
        let between: f64 = deviations.map(|deviation| deviation * deviation).sum();
        let within = squares - mean * mean * self.rows() as f64;
        if within > 0.0 { (between / within).max(1.0) } else { 1.0 }
    }
}

/// A number for each row and each column that depends on its values alone.
struct TieKeys {
    rows: Vec<u64>,
    columns: Vec<u64>,
}

impl TieKeys {
    fn new(sample: &Sample) -> Self {
        let columns = column_keys(sample);
        let mut rows = row_keys(sample, columns.iter().copied());
        // Equal rows are neighbours in a sample, and are told apart by their place among equals.
        for equal in rows.chunk_by_mut(|a, b| a == b) {
            equal.iter_mut().zip(0..).for_each(|(key, place)| *key = derive(*key, place));
        }
        Self { rows, columns }
    }

    fn order(&self, column: usize, tied: &[u32]) -> Vec<u32> {
        let key = |&row: &u32| (derive(self.columns[column], self.rows[row as usize]), row);
        let mut keyed: Vec<_> = tied.iter().map(key).collect();
        keyed.sort_unstable();
        keyed.into_iter().map(|(_, row)| row).collect()
    }
}

fn hash(key: u64, value: f64) -> u64 {
    derive(key, (value + 0.0).to_bits())
}

fn row_keys(sample: &Sample, column_keys: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut rows = vec![0_u64; sample.rows()];
    for (values, key) in sample.observations().zip(column_keys) {
        rows.iter_mut()
            .zip(values)
            .for_each(|(sum, &value)| *sum = sum.wrapping_add(hash(key, value)));
    }
    rows
}

/// A number for each column that no order of rows or columns changes. Each value is taken with
/// the others of its row, so that columns of the same values in another order differ.
pub(crate) fn column_keys(sample: &Sample) -> Vec<u64> {
    let rows = row_keys(sample, std::iter::repeat(0));
    let key = |values: &[f64]| {
        values
            .iter()
            .zip(&rows)
            .fold(0_u64, |sum, (&value, &row)| sum.wrapping_add(hash(row, value)))
    };
    sample.observations().map(key).collect()
}
