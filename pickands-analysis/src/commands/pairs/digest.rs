//! What words and figures need of the pairs, in memory that does not grow with their number.

use pickands::pairs::{Density, Pair, PairsOptions};
use pickands_tables::Table;

use crate::diagnostic::Diagnostic;
use crate::reason::Reason;

/// With more pairs than this, words and figures come from counts, and a streamed answer keeps none.
pub const FEW: usize = 50_000;
/// With more pairs than this, only the extremes are listed.
pub const LISTED: usize = 45;
/// Thetas nearer than this differ by rounding or by a solver's tolerance.
pub const SAME_THETA: f64 = 1e-6;

#[derive(Debug)]
pub struct Digest {
    pub pairs: usize,
    pub fitted: usize,
    /// The pairs whose pilot is not from 1 to 2.
    pub outside: usize,
    /// The pairs of least and of greatest theta, each with it, ascending.
    pub lowest: Vec<(f64, Pair)>,
    pub highest: Vec<(f64, Pair)>,
    pub thetas: Density,
    /// The pilots and the fits, in cells to draw, if there are distances.
    pub drawn: Option<[Density; 2]>,
    /// For each column, the sum of its pairs' thetas and their number.
    sums: Vec<(f64, f64)>,
    first_unfitted: Option<Pair>,
}

impl Digest {
    pub fn new(options: &PairsOptions, columns: usize) -> Self {
        Self {
            pairs: 0,
            fitted: 0,
            outside: 0,
            lowest: Vec::new(),
            highest: Vec::new(),
            thetas: Density::new(100, 1000),
            drawn: options.locations.as_ref().map(|_| [0; 2].map(|_| Density::new(1000, 50))),
            sums: vec![(0.0, 0.0); columns],
            first_unfitted: None,
        }
    }

    pub fn add(&mut self, pairs: &[Pair]) {
        self.pairs += pairs.len();
        for pair in pairs {
            let Ok(theta) = &pair.theta else {
                self.first_unfitted.get_or_insert_with(|| pair.clone());
                continue;
            };
            let (pilot, estimate) = (theta.pilot, theta.fit.estimate);
            self.fitted += 1;
            self.outside += usize::from(!(1.0 - SAME_THETA..=2.0 + SAME_THETA).contains(&pilot));
            self.thetas.add(pair.distance_km, estimate);
            for (density, theta) in self.drawn.iter_mut().flatten().zip([pilot, estimate]) {
                density.add(pair.distance_km, theta);
            }
            for column in pair.columns {
                self.sums[column] = (self.sums[column].0 + estimate, self.sums[column].1 + 1.0);
            }
            let insert = |list: &mut Vec<(f64, Pair)>| {
                list.insert(list.partition_point(|it| it.0 <= estimate), (estimate, pair.clone()));
            };
            if self.lowest.get(LISTED - 1).is_none_or(|last| estimate < last.0) {
                insert(&mut self.lowest);
                self.lowest.truncate(LISTED);
            }
            if self.highest.len() < LISTED || estimate >= self.highest[0].0 {
                insert(&mut self.highest);
                self.highest.drain(..self.highest.len().saturating_sub(LISTED));
            }
        }
    }

    /// Each column's mean theta with the others; NaN if it is in no fitted pair.
    pub fn means(&self) -> Vec<f64> {
        self.sums.iter().map(|(sum, count)| sum / count).collect()
    }

    /// It is exact if the pairs are few, and so were `kept`.
    pub fn median(&self, kept: &[Pair]) -> f64 {
        if self.pairs > FEW {
            return self.thetas.median().unwrap_or(f64::NAN);
        }
        let thetas = kept.iter().filter_map(|pair| Some(pair.theta.as_ref().ok()?.fit.estimate));
        let mut thetas: Vec<f64> = thetas.collect();
        thetas.sort_by(f64::total_cmp);
        thetas[(self.fitted - 1) / 2].midpoint(thetas[self.fitted / 2])
    }

    pub fn unfitted(&self, table: &Table) -> Option<Diagnostic> {
        let first = self.first_unfitted.as_ref()?;
        Some(Diagnostic::PairsUnfitted {
            count: self.pairs - self.fitted,
            pairs: self.pairs,
            first: first.columns.map(|column| table.names[column].clone()),
            reason: Reason::new(first.theta.as_ref().err()?, &table.names),
        })
    }
}
