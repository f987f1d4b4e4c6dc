//! Gaussian variables as vectors of loadings on independent normals.

use alloc::vec::Vec;

use nalgebra::DMatrix;

/// A variable with less of its variance left than this is, to rounding, a sum of earlier ones.
const LEAST_PIVOT_SHARE: f64 = 1e-14;

/// The rows of the lower Cholesky factor, or `None` if the matrix is not positive definite.
pub(crate) fn cholesky_rows(
    size: usize,
    entry: impl Fn(usize, usize) -> f64,
) -> Option<Vec<Vec<f64>>> {
    let lower = DMatrix::from_fn(size, size, &entry).cholesky()?.unpack();
    let is_definite = |i| lower[(i, i)] * lower[(i, i)] > LEAST_PIVOT_SHARE * entry(i, i);
    (0..size).map(|i| is_definite(i).then(|| lower.row(i).iter().copied().collect())).collect()
}

/// Over the length of the shorter.
pub(crate) fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

pub(crate) fn minus_multiple(vector: &[f64], multiple: f64, other: &[f64]) -> Vec<f64> {
    vector.iter().zip(other).map(|(a, b)| a - multiple * b).collect()
}

/// Scales `vector` to length 1, and returns the length that it had.
pub(crate) fn normalise(vector: &mut [f64]) -> f64 {
    let length = libm::sqrt(dot(vector, vector).max(f64::MIN_POSITIVE));
    vector.iter_mut().for_each(|entry| *entry /= length);
    length
}
