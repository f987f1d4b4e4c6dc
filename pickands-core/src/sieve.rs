use alloc::{sync::Arc, vec, vec::Vec};
use core::fmt;

use crate::density::{Derivatives, PairPoint};
use crate::simd::vector::dot;
use crate::solver::Constraints;
use crate::{
    BernsteinPolynomial, DependenceFunction, Error, Points, Real, SpectralMixture, simplex,
};

/// A family of dependence functions: the combinations of a basis whose coefficients meet some
/// constraints. A [`Projector`](crate::Projector) finds the member nearest to a pilot.
pub trait Sieve<T: Real = f64>: Send + Sync {
    /// A short name for reports.
    fn name(&self) -> &str;

    /// The number of variables.
    fn dimension(&self) -> usize;

    /// The number of basis functions.
    fn coefficient_count(&self) -> usize;

    /// Writes each basis function's value at `w`. The caller vouches that `w` is a point of the
    /// simplex and that `out` has one place for each coefficient.
    fn basis_unchecked(&self, w: &[T], out: &mut [T]);

    /// What makes a combination a member.
    ///
    /// # Errors
    /// If they cannot be built.
    fn constraints(&self) -> Result<Constraints<T>, Error>;

    /// The member with these coefficients. [`FittedFunction::combination`] serves any sieve.
    ///
    /// # Errors
    /// If there are too many or too few.
    fn function(&self, coefficients: &[T]) -> Result<FittedFunction<T>, Error>;

    /// The points at which to fit when the user names none.
    ///
    /// # Errors
    /// If they would be past the [`limits`](crate::limits).
    fn default_design(&self) -> Result<Points<T>, Error> {
        simplex::design::default_design(self.dimension())
    }

    /// Refuses a design that cannot determine a member.
    ///
    /// # Errors
    /// Saying what is missing.
    fn check_design(&self, _design: &Points<T>) -> Result<(), Error> {
        Ok(())
    }

    /// Removes what a solver's tolerance left of infeasibility. Bounds, and constraints with an
    /// interior point, are seen to already.
    fn repair(&self, _coefficients: &mut [T]) {}

    /// Each basis function's value at `w`.
    ///
    /// # Errors
    /// If `w` is not a point of the simplex.
    fn basis(&self, w: &[T]) -> Result<Vec<T>, Error> {
        simplex::check_point(w, self.dimension())?;
        let mut values = vec![T::zero(); self.coefficient_count()];
        self.basis_unchecked(w, &mut values);
        Ok(values)
    }
}

/// A member of a [`Sieve`].
#[derive(Clone)]
#[non_exhaustive]
pub enum FittedFunction<T: Real = f64> {
    /// A polynomial. Its values are kept within [max w, 1] against rounding.
    Bernstein(BernsteinPolynomial<T>),
    /// A spectral mixture.
    Spectral(SpectralMixture<T>),
    /// Any other function.
    Other(Arc<dyn DependenceFunction<T>>),
}

impl<T: Real> FittedFunction<T> {
    /// The combination of `sieve`'s basis with `coefficients`.
    ///
    /// # Errors
    /// If there are too many or too few.
    pub fn combination(sieve: impl Sieve<T> + 'static, coefficients: &[T]) -> Result<Self, Error> {
        Error::check_length("coefficients", sieve.coefficient_count(), coefficients.len())?;
        Ok(Self::Other(Arc::new(Combination { sieve, coefficients: coefficients.to_vec() })))
    }

    fn inner(&self) -> &dyn DependenceFunction<T> {
        match self {
            Self::Bernstein(polynomial) => polynomial,
            Self::Spectral(mixture) => mixture,
            Self::Other(function) => function,
        }
    }
}

impl<T: Real> DependenceFunction<T> for FittedFunction<T> {
    fn dimension(&self) -> usize {
        self.inner().dimension()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        let mut value = [T::zero()];
        self.values_unchecked(w, &mut value);
        value[0]
    }

    fn values_unchecked(&self, weights: &[T], out: &mut [T]) {
        self.inner().values_unchecked(weights, out);
        if let Self::Bernstein(_) = self {
            for (w, value) in weights.chunks_exact(self.dimension()).zip(out) {
                *value = simplex::clamp_to_bounds(*value, w);
            }
        }
    }

    fn log_density_unchecked(&self, u: &[T]) -> Option<T> {
        self.inner().log_density_unchecked(u)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
        self.inner().pair_derivatives(at)
    }
}

impl<T: Real> fmt::Debug for FittedFunction<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bernstein(polynomial) => polynomial.fmt(f),
            Self::Spectral(mixture) => mixture.fmt(f),
            Self::Other(_) => f.debug_tuple("Other").finish_non_exhaustive(),
        }
    }
}

struct Combination<S, T> {
    sieve: S,
    coefficients: Vec<T>,
}

impl<T: Real, S: Sieve<T>> DependenceFunction<T> for Combination<S, T> {
    fn dimension(&self) -> usize {
        self.sieve.dimension()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        let mut basis = vec![T::zero(); self.coefficients.len()];
        self.sieve.basis_unchecked(w, &mut basis);
        dot(&basis, &self.coefficients)
    }
}
