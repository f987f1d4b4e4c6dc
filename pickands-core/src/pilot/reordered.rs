//! A pilot on many samples that differ only in the order of each column, as those of a test do.

use alloc::vec::Vec;

use super::estimate::{Estimate, from_madogram};
use super::kind::StandardPilot;
use super::tiles::Tiles;
use crate::{Points, Sample};

/// All that no order changes: the transformed values, the points' terms and the marginal terms.
#[derive(Debug)]
pub struct Reordered<'a> {
    estimate: Estimate<f64>,
    points: &'a Points<f64>,
    /// Each column's transformed values, by rank.
    by_rank: Vec<Vec<f64>>,
    terms: Vec<Vec<(usize, f64)>>,
    /// The madogram at each point, less its mean of maxima.
    marginal_parts: Option<Vec<f64>>,
}

impl<'a> Reordered<'a> {
    /// For a pilot that averages over all rows, and points of the sample's dimension.
    pub fn new(kind: StandardPilot, sample: &Sample<f64>, points: &'a Points<f64>) -> Self {
        let estimate = Estimate::new(kind, sample);
        let by_rank = |(column, rows): (usize, &[u32])| {
            let values = estimate.tiles.column(column);
            rows.iter().map(|&row| values[row as usize]).collect()
        };
        Self {
            by_rank: sample.ascending_rows().enumerate().map(by_rank).collect(),
            terms: points.iter().map(|w| estimate.terms(w).collect()).collect(),
            marginal_parts: (kind == StandardPilot::Madogram)
                .then(|| points.iter().map(|w| estimate.madogram(w, 0.0)).collect()),
            estimate,
            points,
        }
    }

    /// The pilot at the points, given each column's rows from its least value to its greatest.
    pub fn values(&self, ascending_rows: &[u32]) -> Vec<f64> {
        let rows = self.estimate.sample.rows();
        let mut tiles = Tiles::new(rows, self.by_rank.len());
        let mut values = alloc::vec![0.0; rows];
        for (column, order) in ascending_rows.chunks_exact(rows).enumerate() {
            order.iter().zip(&self.by_rank[column]).for_each(|(&row, &x)| values[row as usize] = x);
            tiles.set_column(column, &values);
        }
        let terms: Vec<_> = self.terms.iter().map(Vec::as_slice).collect();
        let means = tiles.means(self.estimate.summand(), &terms);
        let finish = |(point, (w, mean)): (usize, (&[f64], f64))| match &self.marginal_parts {
            Some(parts) => from_madogram(w, mean + parts[point]),
            None => self.estimate.finish(w, mean),
        };
        self.points.iter().zip(means).enumerate().map(finish).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Margins, PilotEstimator, Ties};

    #[test]
    fn gives_what_the_reordered_sample_gives() {
        let sample = |steps: [usize; 3]| {
            let tied = |row: usize, column: usize| (row * steps[column] % 41 / (column + 1)) as f64;
            Sample::from_fn(41, 3, tied, Margins::Ranks, Ties::Average).unwrap()
        };
        let (first, second) = (sample([1, 2, 3]), sample([5, 17, 29]));
        let points = Points::quasi_random(3, 9, 0).unwrap();
        let order: Vec<u32> = second.ascending_rows().flatten().copied().collect();
        for kind in [StandardPilot::Madogram, StandardPilot::POWER, StandardPilot::Cfg] {
            let expected = kind.estimate(&second).unwrap().values(&points).unwrap();
            let found = Reordered::new(kind, &first, &points).values(&order);
            assert_eq!(found.len(), 9);
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-13), "{kind:?}");
        }
    }
}
