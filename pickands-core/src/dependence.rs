use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use crate::density::{Derivatives, PairPoint};
use crate::{Error, Points, Real, simplex};

/// A Pickands dependence function A on the simplex, or an estimate of one.
///
/// Pilots' results, fits and parametric models all implement it. A point has all `d` weights,
/// and weight `i` belongs to variable `i`. Implement [`dimension`](Self::dimension) and
/// [`value_unchecked`](Self::value_unchecked); call the others.
///
/// ```
/// use pickands_core::DependenceFunction;
///
/// struct Euclidean;
/// impl DependenceFunction for Euclidean {
///     fn dimension(&self) -> usize { 2 }
///     fn value_unchecked(&self, w: &[f64]) -> f64 { w[0].hypot(w[1]) }
/// }
/// assert!((Euclidean.extremal_coefficient() - 2f64.sqrt()).abs() < 1e-15);
/// assert!((Euclidean.stable_tail(&[3.0, 4.0])? - 5.0).abs() < 1e-14);
/// assert!(Euclidean.value(&[0.5, 0.6]).is_err());
/// # Ok::<(), pickands_core::Error>(())
/// ```
pub trait DependenceFunction<T: Real = f64>: Send + Sync {
    /// The number of variables, d.
    fn dimension(&self) -> usize;

    /// A(w). The caller vouches that `w` holds d non-negative weights that sum to 1; otherwise
    /// the result is meaningless and the call may panic.
    fn value_unchecked(&self, w: &[T]) -> T;

    /// A at points laid end to end in `weights`, vouched for likewise. Override it when many
    /// points are cheaper together; a value must not depend on the other points.
    fn values_unchecked(&self, weights: &[T], out: &mut [T]) {
        for (w, value) in weights.chunks_exact(self.dimension()).zip(out) {
            *value = self.value_unchecked(w);
        }
    }

    /// A(w).
    ///
    /// # Errors
    /// If `w` is not a point of this function's simplex.
    fn value(&self, w: &[T]) -> Result<T, Error> {
        simplex::check_point(w, self.dimension())?;
        Ok(self.value_unchecked(w))
    }

    /// A at each of `points`.
    ///
    /// # Errors
    /// If the points have another dimension.
    fn values(&self, points: &Points<T>) -> Result<Vec<T>, Error> {
        Error::check_length("weights", self.dimension(), points.dimension())?;
        let mut values = vec![T::zero(); points.len()];
        self.values_unchecked(points.as_flat(), &mut values);
        Ok(values)
    }

    /// The stable tail dependence function, l(z) = sum(z) A(z / sum(z)).
    ///
    /// # Errors
    /// If `z` has the wrong length, or an entry that is negative or NaN.
    fn stable_tail(&self, z: &[T]) -> Result<T, Error> {
        Error::check_length("arguments", self.dimension(), z.len())?;
        for &entry in z {
            Error::check_range("an argument of l", entry, entry >= T::zero(), "0 or more")?;
        }
        let largest = z.iter().copied().fold(T::zero(), T::max);
        if largest == T::zero() || largest.is_infinite() {
            return Ok(largest);
        }
        let total: T = z.iter().map(|&entry| entry / largest).sum();
        let w: Vec<T> = z.iter().map(|&entry| entry / largest / total).collect();
        Ok(largest * (total * self.value_unchecked(&w)))
    }

    /// The extreme-value copula, C(u) = exp(-l(-ln u)).
    ///
    /// # Errors
    /// If `u` has the wrong length, or an entry outside [0, 1].
    fn copula(&self, u: &[T]) -> Result<T, Error> {
        for &entry in u {
            let is_probability = entry >= T::zero() && entry <= T::one();
            Error::check_range("an argument of the copula", entry, is_probability, "in [0, 1]")?;
        }
        let z: Vec<T> = u.iter().map(|entry| entry.ln().abs()).collect();
        Ok((-self.stable_tail(&z)?).exp())
    }

    /// The logarithm of the copula's density at `u`, or `None` if there is none to give.
    ///
    /// Models and fits of two variables have one, unless some of their mass lies on a curve, as
    /// under complete dependence, a max-linear model or a spectral fit with no smoothing. With
    /// more variables the logistic model and independence do. A pilot has none.
    ///
    /// # Errors
    /// If `u` has the wrong length, or an entry that is not strictly between 0 and 1.
    fn log_density(&self, u: &[T]) -> Result<Option<T>, Error> {
        Error::check_length("arguments", self.dimension(), u.len())?;
        for &entry in u {
            let (is_inside, allowed) =
                (entry > T::zero() && entry < T::one(), "strictly between 0 and 1");
            Error::check_range("an argument of the density", entry, is_inside, allowed)?;
        }
        Ok(self.log_density_unchecked(u))
    }

    /// The same, at a point that the caller vouches for. Override it to give a density.
    fn log_density_unchecked(&self, u: &[T]) -> Option<T> {
        let &[u, v] = u else { return None };
        let at = PairPoint::new(-libm::log(u.as_f64()), -libm::log(v.as_f64()));
        self.pair_derivatives(at)?.log_density(at).map(T::of)
    }

    /// Not public API. The exact derivatives of l, if there are two variables and they are known.
    #[doc(hidden)]
    fn pair_derivatives(&self, _at: PairPoint) -> Option<Derivatives> {
        None
    }

    /// The extremal coefficient theta = d A(1/d, ..., 1/d): 1 under complete dependence, d under
    /// independence.
    fn extremal_coefficient(&self) -> T {
        let d = T::of_count(self.dimension());
        d * self.value_unchecked(&vec![d.recip(); self.dimension()])
    }

    /// The extremal coefficient of variables `first` and `second` alone, from 1 to 2.
    ///
    /// # Errors
    /// If either is not below the dimension.
    fn pairwise_coefficient(&self, first: usize, second: usize) -> Result<T, Error> {
        let mut z = vec![T::zero(); self.dimension()];
        for index in [first, second] {
            Error::check_range(
                "a variable's index",
                index as f64,
                index < z.len(),
                "below the dimension",
            )?;
            z[index] = T::one();
        }
        self.stable_tail(&z)
    }
}

macro_rules! forward_through {
    ($($pointer:ty),*) => {$(
        impl<T: Real, F: DependenceFunction<T> + ?Sized> DependenceFunction<T> for $pointer {
            fn dimension(&self) -> usize {
                (**self).dimension()
            }

            fn value_unchecked(&self, w: &[T]) -> T {
                (**self).value_unchecked(w)
            }

            fn values_unchecked(&self, weights: &[T], out: &mut [T]) {
                (**self).values_unchecked(weights, out);
            }

            fn log_density_unchecked(&self, u: &[T]) -> Option<T> {
                (**self).log_density_unchecked(u)
            }

            fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
                (**self).pair_derivatives(at)
            }
        }
    )*};
}
forward_through!(&F, Box<F>, Arc<F>);
