//! Random streams that depend on a seed, a purpose and an index alone: never on a thread.

use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// Keeps the uses of one seed apart. Changing a number changes results.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    Subsample = 1,
    Multipliers = 2,
    Resample = 3,
    NullSample = 4,
    #[cfg(feature = "argmin")]
    Folds = 5,
    #[cfg(feature = "serde")]
    Study = 6,
    Simulation = 7,
}

pub(crate) fn stream(seed: u64, purpose: Purpose, index: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(derive(derive(seed, purpose as u64), index))
}

/// A seed for the part of a job named by `key`.
pub(crate) fn derive(seed: u64, key: u64) -> u64 {
    let scramble = |value| SplitMix64::seed_from_u64(value).next_u64();
    scramble(scramble(seed) ^ key)
}

/// `count` of the numbers below `total`, in random order and without repeats.
pub(crate) fn choose(rng: &mut impl Rng, total: usize, count: usize) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..total).collect();
    for place in 0..count.min(total) {
        numbers.swap(place, rng.random_range(place..total));
    }
    numbers.truncate(count);
    numbers
}

/// The rows of one bootstrap replicate.
pub(crate) fn resampled_rows(seed: u64, replicate: usize, rows: usize) -> Vec<usize> {
    let mut rng = stream(seed, Purpose::Resample, replicate as u64);
    (0..rows).map(|_| rng.random_range(0..rows)).collect()
}
