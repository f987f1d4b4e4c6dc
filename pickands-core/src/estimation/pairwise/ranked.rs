//! A column's ranks, in the forms that the inner loops need.

use alloc::{vec, vec::Vec};

use crate::Ties;
use crate::simd::vector::dot;

/// The ranks of one column among some of its rows.
#[derive(Clone, Debug, Default)]
pub struct Ranked {
    /// Each row's [`level`].
    pub(super) levels: Vec<u16>,
    /// The rows, from the greatest value to the least.
    pub(super) descending: Vec<u16>,
    pub(super) has_ties: bool,
    /// Mean ranks, centred and of length 1.
    standard: Vec<f32>,
}

/// Where a rank's terms stand in a table. Whole ranks stand together, to share the cache.
fn level(twice_rank: usize, rows: usize) -> u16 {
    (twice_rank / 2 - 1 + twice_rank % 2 * rows) as u16
}

pub(super) fn rank_at(level: usize, rows: usize) -> f64 {
    if level < rows { level as f64 + 1.0 } else { (level - rows) as f64 + 1.5 }
}

impl Ranked {
    /// From each row with its value, the greatest first. `None` if all the values are equal.
    pub fn new(descending: &[(u16, f64)], ties: Ties) -> Option<Self> {
        let rows = descending.len();
        if descending.first()?.1 == descending[rows - 1].1 {
            return None;
        }
        let (mut levels, mut standard) = (vec![0; rows], vec![0.0; rows]);
        let (mut highest, mut squares, mut has_ties) = (rows, 0.0, false);
        for equal in descending.chunk_by(|a, b| a.1 == b.1) {
            let twice_mean = 2 * highest + 1 - equal.len();
            let level = level(if ties == Ties::Max { 2 * highest } else { twice_mean }, rows);
            let centred = twice_mean as f32 - (rows + 1) as f32;
            for &(row, _) in equal {
                (levels[usize::from(row)], standard[usize::from(row)]) = (level, centred);
            }
            squares += equal.len() as f64 * f64::from(centred * centred);
            has_ties |= equal.len() > 1;
            highest -= equal.len();
        }
        let length = libm::sqrt(squares) as f32;
        standard.iter_mut().for_each(|rank| *rank /= length);
        let descending = descending.iter().map(|&(row, _)| row).collect();
        Some(Self { levels, descending, has_ties, standard })
    }

    /// Spearman's correlation with a column on the same rows.
    pub fn correlation(&self, other: &Self) -> f64 {
        dot(&self.standard, &other.standard).into()
    }

    pub(super) fn top_level(&self) -> usize {
        self.levels[usize::from(self.descending[0])].into()
    }
}
