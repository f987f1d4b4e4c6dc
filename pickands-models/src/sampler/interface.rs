use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use pickands_core::limits::MAX_CELLS;
use pickands_core::{DependenceFunction, Real};
use rand::Rng;

use crate::law::Law;
use crate::{ModelError, limits};

/// A max-stable distribution with unit Frechet margins, from which exact draws can be made.
///
/// `exp(-1 / z)` puts a draw on the uniform scale, and `ln z` on the Gumbel scale.
pub trait Sampler<T: Real = f64>: DependenceFunction<T> {
    /// Fills `out` with independent rows of d finite, positive values, one row after another.
    /// The caller vouches that its length is a multiple of d. Filling it in parts, with the same
    /// generator, gives the same rows.
    fn sample_unchecked(&self, rng: &mut dyn Rng, out: &mut [T]);

    /// `rows` independent rows, laid end to end.
    ///
    /// # Errors
    /// If that is more than [`MAX_CELLS`] values.
    fn sample(&self, rng: &mut dyn Rng, rows: usize) -> Result<Vec<T>, ModelError> {
        limits::check("rows to draw at once", rows, MAX_CELLS / self.dimension().max(1))?;
        let mut out = vec![T::zero(); rows * self.dimension()];
        self.sample_unchecked(rng, &mut out);
        Ok(out)
    }
}

macro_rules! sample_through {
    ($($pointer:ty),*) => {$(
        impl<T: Real, S: Sampler<T> + ?Sized> Sampler<T> for $pointer {
            fn sample_unchecked(&self, rng: &mut dyn Rng, out: &mut [T]) {
                (**self).sample_unchecked(rng, out);
            }
        }
    )*};
}
sample_through!(&S, Box<S>, Arc<S>);

pub(crate) fn fill_rows<T: Real>(
    law: &dyn Law,
    dimension: usize,
    rng: &mut dyn Rng,
    out: &mut [T],
) {
    let (least, most) = (T::min_positive_value().as_f64(), T::max_value().as_f64());
    let mut z = vec![0.0; dimension];
    let mut scratch = Vec::new();
    for row in out.chunks_exact_mut(dimension) {
        law.draw(rng, &mut z, &mut scratch);
        for (cell, &value) in row.iter_mut().zip(&z) {
            *cell = T::of(value.clamp(least, most));
        }
    }
}
