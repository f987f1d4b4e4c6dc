use alloc::{vec, vec::Vec};

use super::kernel::AtomKernel;
use crate::density::{Derivatives, PairPoint};
use crate::simd::vector::{add_scaled, dot};
use crate::{DependenceFunction, Error, Points, Real};

/// A(w) = sum_j m_j (sum_i (w_i v_ji)^(1/s))^s, with atoms v_j, masses m_j and smoothing s.
///
/// At s = 0 the inner norm is the maximum. For any s this is a mixture of asymmetric logistic
/// models, so it is the dependence function of a real distribution, which can be sampled exactly.
///
/// ```
/// use pickands_core::{DependenceFunction, Points, SpectralMixture};
///
/// // One atom at the centre is the logistic model with alpha = s.
/// let logistic: SpectralMixture = SpectralMixture::new(Points::centre(4)?, vec![4.0], 0.5)?;
/// assert!((logistic.extremal_coefficient() - 2.0).abs() < 1e-14);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SpectralMixture<T: Real = f64> {
    kernel: AtomKernel<T>,
    masses: Vec<T>,
}

impl<T: Real> SpectralMixture<T> {
    /// A mixture with one mass for each atom.
    ///
    /// # Errors
    /// Unless the smoothing is in [0, 1), no mass is negative, and sum_j m_j v_ji is 1 for each
    /// variable i (to 1e-9 in `f64`).
    pub fn new(atoms: Points<T>, masses: Vec<T>, smoothing: T) -> Result<Self, Error> {
        Error::check_length("masses", atoms.len(), masses.len())?;
        let mut moments = vec![T::zero(); atoms.dimension()];
        for (atom, &mass) in atoms.iter().zip(&masses) {
            Error::check_range(
                "a mass",
                mass,
                mass >= T::zero() && mass.is_finite(),
                "finite and not negative",
            )?;
            add_scaled(&mut moments, mass, atom);
        }
        let slack = (T::of(1000.0) * T::epsilon()).max(T::of(1e-9));
        for moment in moments {
            Error::check_range(
                "a variable's sum of mass times atom",
                moment,
                (moment - T::one()).abs() <= slack,
                "1",
            )?;
        }
        Ok(Self { kernel: AtomKernel::new(atoms, smoothing)?, masses })
    }

    /// The atoms v_j.
    pub fn atoms(&self) -> &Points<T> {
        &self.kernel.atoms
    }

    /// The masses m_j, which sum to the dimension.
    pub fn masses(&self) -> &[T] {
        &self.masses
    }

    /// The smoothing s.
    pub fn smoothing(&self) -> T {
        self.kernel.smoothing
    }
}

impl<T: Real> DependenceFunction<T> for SpectralMixture<T> {
    fn dimension(&self) -> usize {
        self.atoms().dimension()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        let mut norms = vec![T::zero(); self.masses.len()];
        self.kernel.evaluate(w, &mut norms);
        crate::simplex::clamp_to_bounds(dot(&norms, &self.masses), w)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
        let term = |(atom, mass): (&[T], &T)| {
            let loadings = [atom[0], atom[1]].map(|weight| mass.as_f64() * weight.as_f64());
            Derivatives::of_logistic(at, self.smoothing().as_f64(), loadings)
        };
        let terms = self.atoms().iter().zip(&self.masses).map(term);
        (self.dimension() == 2).then(|| terms.fold(Derivatives::ZERO, Derivatives::plus))
    }
}
