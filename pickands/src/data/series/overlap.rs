//! The rows in which two columns both have a value. Their dependence shows there and nowhere else.

use crate::data::upper_triangle;

/// Fewer shared rows than this are too few to impute from, unless they are half of all.
const FEWEST: usize = 10;
/// Fewer than this share of all rows, and than this many, leave the imputation in doubt.
const LITTLE: (f64, usize) = (0.25, 100);

#[derive(Clone, Copy)]
pub(super) struct Overlap {
    pub columns: [usize; 2],
    pub shared: usize,
    /// Those in which any column has a value.
    pub rows: usize,
}

impl Overlap {
    /// That of the pair which shares the fewest rows.
    pub fn least<C: AsRef<[f64]>>(columns: &[C]) -> Option<Self> {
        let word = |values: &[f64]| {
            values.iter().fold(0_u64, |bits, value| bits << 1 | u64::from(!value.is_nan()))
        };
        let present: Vec<Vec<u64>> =
            columns.iter().map(|column| column.as_ref().chunks(64).map(word).collect()).collect();
        let any = |at: usize| present.iter().fold(0, |any, words| any | words[at]).count_ones();
        let rows = (0..present.first()?.len()).map(|at| any(at) as usize).sum();
        let of_pair = |columns: [usize; 2]| {
            let both = present[columns[0]].iter().zip(&present[columns[1]]);
            Self { columns, rows, shared: both.map(|(a, b)| (a & b).count_ones() as usize).sum() }
        };
        upper_triangle::pairs(columns.len()).map(of_pair).min_by_key(|overlap| overlap.shared)
    }

    pub fn share(&self) -> f64 {
        self.shared as f64 / self.rows as f64
    }

    pub fn is_too_little(&self) -> bool {
        self.shared < FEWEST && self.share() < 0.5
    }

    pub fn is_little(&self) -> bool {
        self.share() < LITTLE.0 && self.shared < LITTLE.1
    }
}
