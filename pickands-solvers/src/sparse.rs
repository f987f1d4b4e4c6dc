use alloc::{vec, vec::Vec};

use pickands_core::Real;

/// Affine functions a'x + offset, with the terms of all in one list.
#[derive(Clone, Debug)]
pub struct SparseRows<T> {
    starts: Vec<usize>,
    terms: Vec<(usize, T)>,
    offsets: Vec<T>,
}

impl<T: Real> SparseRows<T> {
    pub fn new() -> Self {
        Self { starts: vec![0], terms: Vec::new(), offsets: Vec::new() }
    }

    pub fn push(&mut self, terms: impl IntoIterator<Item = (usize, T)>, offset: T) {
        self.terms.extend(terms);
        self.starts.push(self.terms.len());
        self.offsets.push(offset);
    }

    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    #[inline]
    pub fn terms(&self, row: usize) -> &[(usize, T)] {
        &self.terms[self.starts[row]..self.starts[row + 1]]
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &[(usize, T)]> {
        self.starts.windows(2).map(|ends| &self.terms[ends[0]..ends[1]])
    }

    pub fn offsets(&self) -> &[T] {
        &self.offsets
    }

    /// Writes each a'x + offset.
    pub fn values(&self, x: &[T], out: &mut [T]) {
        for ((out, terms), &offset) in out.iter_mut().zip(self.iter()).zip(&self.offsets) {
            *out = product(terms, x) + offset;
        }
    }

    /// Adds each a, times its weight, to `sum`.
    #[cfg(any(feature = "interior-point", feature = "argmin"))]
    pub fn add_transposed(&self, weights: &[T], sum: &mut [T]) {
        for (terms, &weight) in self.iter().zip(weights) {
            terms.iter().for_each(|&(i, a)| sum[i] += weight * a);
        }
    }
}

#[inline]
pub fn product<T: Real>(terms: &[(usize, T)], x: &[T]) -> T {
    terms.iter().fold(T::zero(), |sum, &(i, a)| sum + a * x[i])
}

#[inline]
pub fn scaled<T: Real>(terms: &[(usize, T)], factor: T) -> impl Iterator<Item = (usize, T)> {
    terms.iter().map(move |&(i, a)| (i, factor * a))
}

/// Adds `weight` a a' to the lower triangle of a column-major matrix. Terms must ascend.
#[cfg(any(feature = "interior-point", feature = "argmin"))]
#[inline]
pub fn add_outer(matrix: &mut [f64], stride: usize, terms: &[(usize, f64)], weight: f64) {
    for (first, &(j, b)) in terms.iter().enumerate() {
        let (column, factor) = (&mut matrix[j * stride..], weight * b);
        terms[first..].iter().for_each(|&(i, a)| column[i] += factor * a);
    }
}
