use alloc::vec::Vec;

use super::{BernsteinPolynomial, basis::Basis};
use crate::solver::{Block, Cone, Constraints};
use crate::{Error, FittedFunction, MultiIndices, Points, Real, Sieve, limits};

/// Bernstein polynomials of one degree that are convex and lie between max w and 1.
///
/// Coefficients are in [0, 1], are 1 at the vertices, and at least 1 - 1/k beside them.
/// Convexity is imposed on the matrix of second differences at each multi-index of sum k - 2.
///
/// A polynomial cannot reach strong dependence, and for d >= 3 a member need not belong to any
/// distribution. The [`SpectralSieve`](crate::SpectralSieve) has neither fault.
///
/// ```
/// use pickands_core::{BernsteinSieve, Sieve};
///
/// let sieve: &dyn Sieve = &BernsteinSieve::new(2, 2)?;
/// let constraints = sieve.constraints()?;
/// assert!(constraints.most_violated(&[1.0, 0.6, 1.0]).is_none());
/// assert!(constraints.most_violated(&[1.0, 0.4, 1.0]).is_some());
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BernsteinSieve {
    pub(super) basis: Basis,
    cone: Cone,
}

impl BernsteinSieve {
    /// The `bernstein` sieve: second differences are positive semi-definite. It contains the
    /// paper's sieve, equals it for d = 2, and ignores the order of the variables.
    ///
    /// # Errors
    /// If the degree is 0, or the coefficients are past the [`limits`](crate::limits).
    pub fn new(dimension: usize, degree: usize) -> Result<Self, Error> {
        Ok(Self { basis: Basis::of_positive_degree(dimension, degree)?, cone: Cone::Semidefinite })
    }

    /// The `bernstein-dominance` sieve of Marcon and others (2017): second differences are
    /// diagonally dominant. It depends on which variable comes last.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn dominance(dimension: usize, degree: usize) -> Result<Self, Error> {
        Ok(Self { cone: Cone::DiagonallyDominant, ..Self::new(dimension, degree)? })
    }

    /// The degree k.
    pub fn degree(&self) -> usize {
        self.basis.degree
    }

    /// The resolution of the default design lattice: max(100, 2k) for d = 2, max(24, 1.5k) for
    /// d = 3, and k + 3 above.
    pub fn default_resolution(&self) -> usize {
        match self.basis.dimension {
            2 => (2 * self.degree()).max(100),
            3 => (3 * self.degree()).div_ceil(2).max(24),
            _ => self.degree() + 3,
        }
    }

    /// The design lattice of this resolution.
    ///
    /// # Errors
    /// If the resolution is below the degree, or the problem would be past the
    /// [`limits`](crate::limits).
    pub fn lattice<T: Real>(&self, resolution: usize) -> Result<Points<T>, Error> {
        let points = MultiIndices::new(self.basis.dimension, resolution)?.count();
        self.check_point_count(points)?;
        limits::check(
            "design points times coefficients",
            points.checked_mul(self.basis.len()),
            limits::MAX_MATRIX_ENTRIES,
            "lower the degree or the grid's resolution, or use the spectral sieve",
        )?;
        Points::lattice(self.basis.dimension, resolution)
    }

    pub(super) fn blocks<T: Real>(&self) -> Result<Vec<Block<T>>, Error> {
        let Some(sum) = self.degree().checked_sub(2) else { return Ok(Vec::new()) };
        let mut blocks = Vec::new();
        MultiIndices::new(self.basis.dimension, sum)?.for_each(|index| {
            let mut base = index.to_vec();
            blocks.push(Block::new(base.len() - 1, self.cone, |i, j| {
                self.basis.second_difference(&mut base, i, j)
            }));
        });
        blocks.into_iter().collect()
    }

    pub(super) fn least_beside_vertex<T: Real>(&self) -> T {
        T::one() - T::of_count(self.degree()).recip()
    }

    /// The coefficients of 1 - sum over i < d of w_i (1 - w_i) / 4, whose second differences are a
    /// multiple of the identity.
    fn interior_point<T: Real>(&self) -> Vec<T> {
        let degree = self.degree();
        let divisor = T::of_count(4 * degree * (degree - 1).max(1));
        let mut point = Vec::with_capacity(self.basis.len());
        self.basis.indices.for_each(|index| {
            let depth: usize =
                index[..index.len() - 1].iter().map(|part| part * (degree - part)).sum();
            point.push(T::one() - T::of_count(depth) / divisor);
        });
        point
    }

    fn check_point_count(&self, points: usize) -> Result<(), Error> {
        if points < self.basis.len() {
            Err(Error::GridTooCoarse { points, degree: self.degree() })
        } else {
            Ok(())
        }
    }
}

impl<T: Real> Sieve<T> for BernsteinSieve {
    fn name(&self) -> &str {
        if self.cone == Cone::Semidefinite { "bernstein" } else { "bernstein-dominance" }
    }

    fn dimension(&self) -> usize {
        self.basis.dimension
    }

    fn coefficient_count(&self) -> usize {
        self.basis.len()
    }

    fn basis_unchecked(&self, w: &[T], out: &mut [T]) {
        self.basis.evaluate(w, out);
    }

    fn constraints(&self) -> Result<Constraints<T>, Error> {
        let mut constraints = Constraints::new(self.basis.len())?;
        (0..self.basis.len())
            .try_for_each(|position| constraints.bound(position, T::zero(), T::one()))?;
        for i in 0..self.basis.dimension {
            // At degree 1 every neighbour of a vertex is a vertex too.
            for j in (0..self.basis.dimension).filter(|&j| j == i || self.degree() > 1) {
                let least = if i == j { T::one() } else { self.least_beside_vertex() };
                constraints.bound(self.basis.beside_vertex(i, j), least, T::one())?;
            }
        }
        self.blocks()?.into_iter().try_for_each(|block| constraints.add_block(block))?;
        constraints.set_interior_point(self.interior_point())?;
        Ok(constraints)
    }

    fn function(&self, coefficients: &[T]) -> Result<FittedFunction<T>, Error> {
        BernsteinPolynomial::new(self.basis.dimension, self.degree(), coefficients.to_vec())
            .map(FittedFunction::Bernstein)
    }

    fn default_design(&self) -> Result<Points<T>, Error> {
        self.lattice(self.default_resolution())
    }

    fn check_design(&self, design: &Points<T>) -> Result<(), Error> {
        self.check_point_count(design.len())
    }
}
