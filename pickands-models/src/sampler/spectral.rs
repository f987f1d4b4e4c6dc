use pickands_core::internal::{Derivatives, PairPoint};
use pickands_core::{DependenceFunction, Real, SpectralMixture};
use rand::Rng;

use super::interface::{Sampler, fill_rows};
use crate::law::{Atoms, SetRates};

/// Exact draws from a [`SpectralMixture`], with any smoothing.
///
/// A row takes d choices of an atom on average, however many atoms there are.
///
/// ```
/// use pickands_core::{Points, SpectralMixture};
/// use pickands_models::{Sampler, SpectralSampler};
/// use rand::SeedableRng;
///
/// // One atom at the centre, with no smoothing, is complete dependence.
/// let mixture: SpectralMixture = SpectralMixture::new(Points::centre(2)?, vec![2.0], 0.0)?;
/// let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
/// let row = SpectralSampler::new(&mixture).sample(&mut rng, 1)?;
/// assert_eq!(row[0], row[1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SpectralSampler<T: Real = f64> {
    mixture: SpectralMixture<T>,
    atoms: Atoms,
}

impl<T: Real> SpectralSampler<T> {
    /// Prepares the tables from which atoms are chosen.
    pub fn new(mixture: &SpectralMixture<T>) -> Self {
        let loadings = (mixture.atoms().iter().zip(mixture.masses()))
            .filter(|&(_, &mass)| mass > T::zero())
            .flat_map(|(atom, mass)| atom.iter().map(|weight| mass.as_f64() * weight.as_f64()))
            .collect();
        let atoms = Atoms::new(mixture.dimension(), loadings, mixture.smoothing().as_f64());
        Self { mixture: mixture.clone(), atoms }
    }

    /// Not public API: see [`SetRates`].
    #[doc(hidden)]
    pub fn set_rates(&self, z: &[f64]) -> SetRates {
        self.atoms.rates(z)
    }
}

impl<T: Real> DependenceFunction<T> for SpectralSampler<T> {
    fn dimension(&self) -> usize {
        self.mixture.dimension()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        self.mixture.value_unchecked(w)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
        self.mixture.pair_derivatives(at)
    }
}

impl<T: Real> Sampler<T> for SpectralSampler<T> {
    fn sample_unchecked(&self, rng: &mut dyn Rng, out: &mut [T]) {
        fill_rows(&self.atoms, self.dimension(), rng, out);
    }
}
