//! The madogram's marginal term, mean exp(-E / w), at a cost that does not grow with the rows.
//!
//! Values of E are put in bins, eight to an octave. In a bin with centre c and E = c (1 + delta),
//! exp(-E/w) = exp(-x) sum_k (-x delta)^k / k! with x = c/w, so a bin needs only the moments of
//! delta. As |delta| <= 1/17, the terms left out come to less than 2e-17 for every w.

use alloc::{vec, vec::Vec};

use pulp::{Simd, WithSimd};

use super::tiles::{TILE_ROWS, Tile};
use crate::Real;
use crate::simd::vector::kernel;

const MOMENTS: usize = 13;
/// The bits of an `f64` below its exponent and three leading fraction bits.
const WITHIN_BIN_BITS: u32 = 49;
/// Past this x a bin adds nothing, and its series would overflow.
const LARGEST_ARGUMENT: f64 = 60.0;

/// The centres of a tile of bins, and each one's sums of (-delta)^k / (k! n).
#[derive(Clone, Debug)]
struct Bins<T> {
    centres: Tile<T>,
    moments: [Tile<T>; MOMENTS],
}

#[derive(Debug)]
pub(super) struct MarginalTerm<T>(Vec<Bins<T>>);

impl<T: Real> MarginalTerm<T> {
    /// For values that are finite and not negative.
    pub fn new(values: &[T]) -> Self {
        let key = |value: &T| (value.as_f64().to_bits() >> WITHIN_BIN_BITS) as usize;
        let positive = || values.iter().filter(|&&value| value > T::zero());
        let (lowest, highest) = positive()
            .map(key)
            .fold((usize::MAX, 0), |(low, high), key| (low.min(key), high.max(key)));
        let centre = |key: usize| f64::from_bits((2 * key as u64 + 1) << (WITHIN_BIN_BITS - 1));

        let mut sums = vec![[0.0; MOMENTS]; (highest + 1).saturating_sub(lowest)];
        for value in positive() {
            let (offset, mut power) = (1.0 - value.as_f64() / centre(key(value)), 1.0);
            for sum in &mut sums[key(value) - lowest] {
                *sum += power;
                power *= offset;
            }
        }
        let mut zeros = [0.0; MOMENTS];
        zeros[0] = (values.len() - positive().count()) as f64;
        let all = sums.into_iter().enumerate().map(|(index, sums)| (centre(lowest + index), sums));
        let occupied: Vec<_> =
            all.chain([(0.0, zeros)]).filter(|(_, sums)| sums[0] > 0.0).collect();
        Self(occupied.chunks(TILE_ROWS).map(|bins| Bins::new(bins, values.len())).collect())
    }

    /// The mean of exp(-E `rate`).
    pub fn mean(&self, rate: T) -> f64 {
        sum_over_bins(&self.0, rate).as_f64()
    }
}

impl<T: Real> Bins<T> {
    fn new(bins: &[(f64, [f64; MOMENTS])], rows: usize) -> Self {
        let empty = Tile([T::zero(); TILE_ROWS]);
        let mut tile = Self { centres: empty, moments: [empty; MOMENTS] };
        for (lane, (centre, sums)) in bins.iter().enumerate() {
            tile.centres.0[lane] = T::of(*centre);
            let mut divisor = rows as f64;
            for (order, sum) in sums.iter().enumerate() {
                tile.moments[order].0[lane] = T::of(sum / divisor);
                divisor *= (order + 1) as f64;
            }
        }
        tile
    }
}

kernel! {
    fn sum_over_bins<'a>(simd, bins: &'a [Bins<T>], rate: T) -> T {
        let (rate, cap) = (T::splat(simd, rate), T::splat(simd, T::of(LARGEST_ARGUMENT)));
        let mut total = T::splat(simd, T::zero());
        for tile in bins {
            for (index, &centre) in T::split::<S>(&tile.centres.0).0.iter().enumerate() {
                let x = T::lanes_min(simd, T::lanes_mul(simd, centre, rate), cap);
                let mut series = T::splat(simd, T::zero());
                for moment in tile.moments.iter().rev() {
                    series = T::lanes_mul_add(simd, series, x, T::split::<S>(&moment.0).0[index]);
                }
                let decay = T::lanes_half_power(simd, T::lanes_mul(simd, x, T::splat(simd, T::LOG2_E())));
                total = T::lanes_mul_add(simd, series, decay, total);
            }
        }
        T::lanes_sum(simd, total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binned_mean_is_the_plain_mean_at_every_scale() {
        let values: Vec<f64> = (1..=700).map(|rank| libm::log(700.0 / f64::from(rank))).collect();
        let term = MarginalTerm::new(&values);
        for rate in (0..60).map(|power| libm::pow(1.7, f64::from(power))) {
            let plain = values.iter().map(|value| libm::exp(-value * rate)).sum::<f64>() / 700.0;
            assert!((term.mean(rate) - plain).abs() < 2e-15, "rate {rate}");
        }
    }
}
