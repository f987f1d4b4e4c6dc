use alloc::{vec, vec::Vec};

use super::basis::Basis;
use super::pair;
use crate::density::{Derivatives, PairPoint};
use crate::simd::vector::dot;
use crate::{DependenceFunction, Error, Points, Real, simplex};

/// B(w) = sum_a beta_a (k! / prod a_i!) prod w_i^a_i, over the multi-indices a of sum k in the
/// order of [`MultiIndices`](crate::MultiIndices).
///
/// Any finite coefficients are accepted; a [`BernsteinSieve`](crate::BernsteinSieve) says which
/// make it convex and bounded.
///
/// ```
/// use pickands_core::{BernsteinPolynomial, DependenceFunction};
///
/// // 1 - w1 w2
/// let mixed: BernsteinPolynomial = BernsteinPolynomial::new(2, 2, vec![1.0, 0.5, 1.0])?;
/// assert!((mixed.raise_degree()?.value(&[0.2, 0.8])? - 0.84).abs() < 1e-15);
/// assert_eq!(mixed.hessian(&[0.2, 0.8])?, [2.0]);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct BernsteinPolynomial<T: Real = f64> {
    basis: Basis,
    coefficients: Vec<T>,
}

impl<T: Real> BernsteinPolynomial<T> {
    /// The polynomial with these coefficients.
    ///
    /// # Errors
    /// If the degree is 0 or past the [`limits`](crate::limits), or there are not
    /// C(k + d - 1, d - 1) finite coefficients.
    pub fn new(dimension: usize, degree: usize, coefficients: Vec<T>) -> Result<Self, Error> {
        let basis = Basis::of_positive_degree(dimension, degree)?;
        Error::check_length("coefficients", basis.len(), coefficients.len())?;
        for &coefficient in &coefficients {
            Error::check_range("a coefficient", coefficient, coefficient.is_finite(), "finite")?;
        }
        Ok(Self { basis, coefficients })
    }

    /// The Bernstein operator: beta_a = A(a / k). For a Pickands function it is within
    /// d / (2 sqrt k) of A everywhere.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn approximating(
        function: &dyn DependenceFunction<T>,
        degree: usize,
    ) -> Result<Self, Error> {
        let dimension = Basis::of_positive_degree(function.dimension(), degree)?.dimension;
        Self::new(dimension, degree, function.values(&Points::lattice(dimension, degree)?)?)
    }

    /// The degree k.
    pub fn degree(&self) -> usize {
        self.basis.degree
    }

    /// The coefficients beta.
    pub fn coefficients(&self) -> &[T] {
        &self.coefficients
    }

    /// The same function, written in degree k + 1.
    ///
    /// # Errors
    /// If that is past the [`limits`](crate::limits).
    pub fn raise_degree(&self) -> Result<Self, Error> {
        let basis = Basis::new(self.basis.dimension, self.degree() + 1)?;
        let mut coefficients = vec![T::zero(); basis.len()];
        let mut own = self.coefficients.iter();
        self.basis.indices.for_each(|index| {
            let (mut base, coefficient) = (index.to_vec(), own.next().copied().unwrap_or_default());
            for (i, &part) in index.iter().enumerate() {
                coefficients[basis.indices.position_above(&mut base, &[i])] +=
                    T::of_count(part + 1) * coefficient;
            }
        });
        coefficients.iter_mut().for_each(|sum| *sum /= T::of_count(basis.degree));
        Ok(Self { basis, coefficients })
    }

    /// The d - 1 derivatives in w_1, ..., w_(d-1), with w_d = 1 minus their sum.
    ///
    /// # Errors
    /// If `w` is not a point of the simplex.
    pub fn gradient(&self, w: &[T]) -> Result<Vec<T>, Error> {
        let last = self.basis.dimension - 1;
        let mut gradient = vec![T::zero(); last];
        self.for_each_derivative_term(w, 1, |base, weight| {
            let mut above = |i| self.coefficients[self.basis.indices.position_above(base, &[i])];
            for (i, slope) in gradient.iter_mut().enumerate() {
                *slope += weight * (above(i) - above(last));
            }
        })?;
        Ok(gradient)
    }

    /// The d - 1 by d - 1 second derivatives in the same coordinates, row after row.
    ///
    /// # Errors
    /// If `w` is not a point of the simplex.
    pub fn hessian(&self, w: &[T]) -> Result<Vec<T>, Error> {
        let size = self.basis.dimension - 1;
        let mut hessian = vec![T::zero(); size * size];
        self.for_each_derivative_term(w, 2, |base, weight| {
            for (index, entry) in hessian.iter_mut().enumerate() {
                let terms = self.basis.second_difference::<T>(base, index / size, index % size);
                *entry += weight
                    * terms
                        .iter()
                        .map(|&(position, sign)| sign * self.coefficients[position])
                        .sum::<T>();
            }
        })?;
        Ok(hessian)
    }

    /// Visits each multi-index of sum k - order with k! / (k - order)! times its basis value.
    fn for_each_derivative_term(
        &self,
        w: &[T],
        order: usize,
        mut visit: impl FnMut(&mut [usize], T),
    ) -> Result<(), Error> {
        simplex::check_point(w, self.basis.dimension)?;
        let Some(degree) = self.degree().checked_sub(order) else { return Ok(()) };
        let lower = Basis::new(self.basis.dimension, degree)?;
        let mut values = vec![T::zero(); lower.len()];
        lower.evaluate(w, &mut values);
        let factor = T::of_count((degree + 1..=self.degree()).product());
        let mut values = values.into_iter();
        lower.indices.for_each(|index| {
            visit(&mut index.to_vec(), factor * values.next().unwrap_or_default())
        });
        Ok(())
    }
}

impl<T: Real> DependenceFunction<T> for BernsteinPolynomial<T> {
    fn dimension(&self) -> usize {
        self.basis.dimension
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        let mut values = vec![T::zero(); self.coefficients.len()];
        self.basis.evaluate(w, &mut values);
        dot(&values, &self.coefficients)
    }

    fn pair_derivatives(&self, at: PairPoint) -> Option<Derivatives> {
        if self.dimension() != 2 {
            return None;
        }
        let (mut beta, mut own) = (vec![0.0; self.degree() + 1], self.coefficients.iter());
        let mut next = || own.next().map_or(0.0, |coefficient| coefficient.as_f64());
        self.basis.indices.for_each(|index| beta[index[0]] = next());
        Some(pair::derivatives(&beta, libm::sqrt(T::epsilon().as_f64()), at))
    }
}
