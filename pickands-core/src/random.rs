//! Random streams that depend on a seed, a purpose and an index alone: never on a thread.

use alloc::vec::Vec;

use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// The purposes that this crate has. Changing a number changes results.
pub(crate) const SUBSAMPLE: u64 = 1;
pub(crate) const MULTIPLIERS: u64 = 2;

/// Stream number `index` of those that a seed has for a purpose.
pub fn stream(seed: u64, purpose: u64, index: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(derive(derive(seed, purpose), index))
}

/// A seed for the part of a job named by `key`.
pub fn derive(seed: u64, key: u64) -> u64 {
    let scramble = |value| SplitMix64::seed_from_u64(value).next_u64();
    scramble(scramble(seed) ^ key)
}

/// `count` of the numbers below `total`, in random order and without repeats.
pub fn choose(rng: &mut impl Rng, total: usize, count: usize) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..total).collect();
    for place in 0..count.min(total) {
        numbers.swap(place, rng.random_range(place..total));
    }
    numbers.truncate(count);
    numbers
}
