//! Simulation by extremal functions (Dombry, Engelke and Oesting 2016).

use alloc::vec::Vec;

use rand::Rng;

use super::variates::exponential;

/// The law of the spectral function Y that is 1 at a chosen variable, the anchor. Coordinates are
/// drawn one by one, because most functions are rejected after a few.
pub(crate) trait ExtremalFunctions {
    /// How many numbers the coordinates of one function share.
    fn shared_len(&self) -> usize {
        1
    }

    /// Starts a fresh function.
    fn draw_shared(&self, anchor: usize, rng: &mut dyn Rng, shared: &mut [f64]);

    /// Y at a variable other than the anchor. It is asked for at most once a function.
    fn coordinate(&self, anchor: usize, variable: usize, rng: &mut dyn Rng, shared: &[f64]) -> f64;
}

pub(crate) fn draw_by_extremal_functions(
    law: &impl ExtremalFunctions,
    rng: &mut dyn Rng,
    z: &mut [f64],
    shared: &mut Vec<f64>,
) {
    shared.resize(law.shared_len(), 0.0);
    z.fill(0.0);
    for anchor in 0..z.len() {
        let mut arrival = exponential(rng);
        while arrival * z[anchor] < 1.0 {
            law.draw_shared(anchor, rng, shared);
            let mut height = |i| law.coordinate(anchor, i, rng, shared) / arrival;
            if !(0..anchor).rev().any(|i| height(i) >= z[i]) {
                z[anchor] = arrival.recip();
                for (i, value) in z.iter_mut().enumerate().skip(anchor + 1) {
                    *value = value.max(height(i));
                }
                break;
            }
            arrival += exponential(rng);
        }
    }
}

#[cfg(test)]
mod tests {
    use core::cell::Cell;

    use rand::SeedableRng;

    use super::*;

    /// The negative logistic model with theta = 1.
    struct Counting(Cell<usize>);

    impl ExtremalFunctions for Counting {
        fn draw_shared(&self, _: usize, rng: &mut dyn Rng, shared: &mut [f64]) {
            self.0.set(self.0.get() + 1);
            shared[0] = exponential(rng) + exponential(rng);
        }

        fn coordinate(&self, _: usize, _: usize, rng: &mut dyn Rng, shared: &[f64]) -> f64 {
            exponential(rng) / shared[0]
        }
    }

    #[test]
    fn a_row_takes_d_functions_on_average() {
        let law = Counting(Cell::new(0));
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..40_000 {
            draw_by_extremal_functions(&law, &mut rng, &mut [0.0; 5], &mut Vec::new());
        }
        assert!((law.0.get() as f64 / 40_000.0 - 5.0).abs() < 0.07);
    }
}
