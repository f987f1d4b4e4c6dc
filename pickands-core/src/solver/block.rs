use alloc::{vec, vec::Vec};

use nalgebra::DMatrix;

use super::row::Row;
use crate::{Error, Real, limits};

const MAX_SIZE: usize = 200;
const MAX_EIGEN_SWEEPS: usize = 10_000;

/// The set in which a [`Block`] must lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Cone {
    /// Positive semi-definite matrices.
    Semidefinite,
    /// Matrices whose diagonal entries are at least the sum of the absolute values beside them.
    /// As linear rows there are m 2^(m-1) for a matrix of size m.
    DiagonallyDominant,
}

/// A small symmetric matrix whose entries are linear in x, and which must lie in a [`Cone`].
///
/// Symmetric matrices are *packed*: the upper triangle, column by column, so that entry (i, j)
/// with i <= j stands at j (j + 1) / 2 + i.
#[derive(Clone, Debug, PartialEq)]
pub struct Block<T: Real = f64> {
    size: usize,
    cone: Cone,
    entries: Vec<Row<T>>,
}

impl<T: Real> Block<T> {
    /// A block whose entry (i, j), for i <= j, is the sum that `entry(i, j)` gives as
    /// (variable, coefficient) pairs.
    ///
    /// # Errors
    /// If `size` is not from 1 to 200.
    pub fn new<I>(
        size: usize,
        cone: Cone,
        mut entry: impl FnMut(usize, usize) -> I,
    ) -> Result<Self, Error>
    where
        I: IntoIterator<Item = (usize, T)>,
    {
        Error::check_range(
            "a block's size",
            size as f64,
            (1..=MAX_SIZE).contains(&size),
            "from 1 to 200",
        )?;
        let entries = positions(size).map(|(i, j)| Row::new(entry(i, j), T::zero())).collect();
        Ok(Self { size, cone, entries })
    }

    /// The number of rows of the matrix.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Where the matrix must lie.
    pub fn cone(&self) -> Cone {
        self.cone
    }

    /// The packed entries, each a row with bound 0.
    pub fn entries(&self) -> &[Row<T>] {
        &self.entries
    }

    /// The packed matrix at `x`.
    pub fn matrix(&self, x: &[T]) -> Vec<T> {
        self.entries.iter().map(|entry| entry.slack(x)).collect()
    }

    /// The least slack of the block at `x` (its least eigenvalue, or margin of dominance), and a
    /// packed matrix Z of the dual cone with trace(Z S) equal to it. [`row`](Self::row) turns Z
    /// into the block's most violated row.
    pub fn weakest(&self, x: &[T]) -> (T, Vec<T>) {
        let matrix = self.matrix(x);
        match self.cone {
            Cone::Semidefinite => {
                let (value, v) = least_eigenpair(self.size, &matrix);
                (value, positions(self.size).map(|(i, j)| v[i] * v[j]).collect())
            }
            Cone::DiagonallyDominant => {
                let margin = |i: usize| {
                    let beside =
                        (0..self.size).filter(|&j| j != i).map(|j| matrix[packed(i, j)].abs());
                    matrix[packed(i, i)] - beside.sum::<T>()
                };
                let start = (margin(0), 0);
                let (slack, worst) = (1..self.size)
                    .map(|i| (margin(i), i))
                    .fold(start, |a, b| if b.0 < a.0 { b } else { a });
                (slack, self.dominance_dual(worst, |j| matrix[packed(worst, j)] < T::zero()))
            }
        }
    }

    /// The inequality trace(Z S(x)) >= 0 for a packed matrix Z.
    pub fn row(&self, dual: &[T]) -> Row<T> {
        let terms = self
            .weighted_entries(dual)
            .flat_map(|(entry, weight)| entry.terms().iter().map(move |&(i, a)| (i, weight * a)));
        Row::new(terms, T::zero())
    }

    /// Every linear row of the block, or `None` for a semi-definite one of size 2 or more.
    ///
    /// # Errors
    /// If there are more than [`limits::MAX_POINTS`].
    pub fn linear_rows(&self) -> Result<Option<Vec<Row<T>>>, Error> {
        if self.cone == Cone::Semidefinite && self.size > 1 {
            return Ok(None);
        }
        let patterns = 1usize.checked_shl(self.size as u32 - 1);
        let count = patterns.and_then(|patterns| patterns.checked_mul(self.size));
        let count = limits::check(
            "linear rows",
            count,
            limits::MAX_POINTS,
            "use a solver that takes blocks",
        )?;
        let row = |index: usize| {
            let (i, signs) = (index % self.size, index / self.size);
            self.row(&self.dominance_dual(i, |j| (signs >> (j - usize::from(j > i))) & 1 == 1))
        };
        Ok(Some((0..count).map(row).collect()))
    }

    /// Each entry with its weight in trace(Z S).
    pub(super) fn weighted_entries<'a>(
        &'a self,
        dual: &'a [T],
    ) -> impl Iterator<Item = (&'a Row<T>, T)> {
        let weights =
            positions(self.size).zip(dual).map(|((i, j), &z)| if i == j { z } else { z + z });
        self.entries.iter().zip(weights).filter(|(_, weight)| *weight != T::zero())
    }

    /// How far a packed matrix is outside the dual cone; 0 if it is inside.
    pub(super) fn dual_violation(&self, dual: &[T]) -> T {
        let least = match self.cone {
            Cone::Semidefinite => least_eigenpair(self.size, dual).0,
            Cone::DiagonallyDominant => positions(self.size)
                .map(|(i, j)| {
                    let mean_diagonal = (dual[packed(i, i)] + dual[packed(j, j)]) / T::of(2.0);
                    if i == j { mean_diagonal } else { mean_diagonal - dual[packed(i, j)].abs() }
                })
                .fold(T::zero(), T::min),
        };
        (-least).max(T::zero())
    }

    fn dominance_dual(&self, i: usize, is_added: impl Fn(usize) -> bool) -> Vec<T> {
        let mut dual = vec![T::zero(); self.entries.len()];
        for j in 0..self.size {
            dual[packed(i, j)] = T::of(if j == i {
                1.0
            } else if is_added(j) {
                0.5
            } else {
                -0.5
            });
        }
        dual
    }
}

pub(super) fn packed(i: usize, j: usize) -> usize {
    let (low, high) = (i.min(j), i.max(j));
    high * (high + 1) / 2 + low
}

pub(super) fn positions(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|j| (0..=j).map(move |i| (i, j)))
}

/// The least eigenvalue of a packed symmetric matrix, and its unit vector; NaN if there is none.
pub fn least_eigenpair<T: Real>(size: usize, matrix: &[T]) -> (T, Vec<T>) {
    let undefined = || (T::nan(), vec![T::nan(); size]);
    match *matrix {
        _ if !matrix.iter().all(|entry| entry.is_finite()) => undefined(),
        [only] => (only, vec![T::one()]),
        [a, b, c] => {
            let half_gap = (a - c) / T::of(2.0);
            let radius = half_gap.hypot(b);
            let v = if half_gap > T::zero() {
                [-b, half_gap + radius]
            } else {
                [radius - half_gap, -b]
            };
            let length = v[0].hypot(v[1]);
            let v = if length > T::zero() { v.map(|v| v / length) } else { [T::one(), T::zero()] };
            ((a + c) / T::of(2.0) - radius, v.to_vec())
        }
        _ => {
            let full = DMatrix::from_fn(size, size, |i, j| matrix[packed(i, j)].as_f64());
            full.try_symmetric_eigen(f64::EPSILON, MAX_EIGEN_SWEEPS).map_or_else(
                undefined,
                |eigen| {
                    let (index, value) = eigen.eigenvalues.argmin();
                    (
                        T::of(value),
                        eigen.eigenvectors.column(index).iter().map(|&v| T::of(v)).collect(),
                    )
                },
            )
        }
    }
}
