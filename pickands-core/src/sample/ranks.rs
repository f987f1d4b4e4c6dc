use alloc::{vec, vec::Vec};

use crate::Real;

/// How equal values are ranked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Ties {
    /// Each gets the mean of their ranks.
    #[default]
    Average,
    /// Each gets the highest, as in the empirical distribution function.
    Max,
    /// They are put in a random order.
    Random {
        /// Decides the order.
        seed: u64,
    },
}

impl Ties {
    /// The name that the program and saved fits use, such as `average`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Average => "average",
            Self::Max => "max",
            Self::Random { .. } => "random",
        }
    }

    /// The rule with this [`name`](Self::name). Only `random` uses the seed.
    pub fn from_name(name: &str, seed: u64) -> Option<Self> {
        [Self::Average, Self::Max, Self::Random { seed }]
            .into_iter()
            .find(|ties| ties.name() == name)
    }
}

/// The rows of a column from its least value to its greatest.
pub(super) fn ascending_rows<T: Real>(values: &[T], ties: Ties, column: usize) -> Vec<u32> {
    let mut keyed: Vec<(u64, u32)> =
        values.iter().zip(0..).map(|(value, row)| (sort_key(value.as_f64()), row)).collect();
    keyed.sort_unstable();
    if let Ties::Random { seed } = ties {
        let stream = scramble(scramble(seed) ^ column as u64);
        for equal in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
            equal.sort_unstable_by_key(|&(_, row)| scramble(stream ^ u64::from(row)));
        }
    }
    keyed.into_iter().map(|(_, row)| row).collect()
}

/// Each value's rank over `divisor`.
pub(super) fn scaled_ranks<T: Real>(
    values: &[T],
    ascending: &[u32],
    ties: Ties,
    divisor: usize,
) -> Vec<T> {
    let is_tie = |a: &u32, b: &u32| {
        !matches!(ties, Ties::Random { .. }) && values[*a as usize] == values[*b as usize]
    };
    let mut scaled = vec![T::zero(); values.len()];
    let mut below = 0;
    for equal in ascending.chunk_by(is_tie) {
        let highest = below + equal.len();
        let rank =
            if ties == Ties::Average { (below + 1 + highest) as f64 / 2.0 } else { highest as f64 };
        equal.iter().for_each(|&row| scaled[row as usize] = T::of(rank / divisor as f64));
        below = highest;
    }
    scaled
}

/// An integer with the order of the float, and one value for both zeros.
fn sort_key(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    if value < 0.0 { !bits } else { bits | 1 << 63 }
}

/// The SplitMix64 bijection.
fn scramble(value: u64) -> u64 {
    let z = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
