//! Dense matrices and triangular factors that need no `std`.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use pickands_core::Real;
use pickands_core::internal::{add_scaled, add_strided, dot, dot_strided, rotate};

const CACHE_LINE: usize = 64;
/// Columns of a triangle that go through the kernels together.
const GROUP: usize = 4;

/// A column-major matrix whose columns are padded with zeros to whole, aligned cache lines.
#[derive(Debug)]
pub struct Columns<T> {
    storage: Vec<T>,
    first: usize,
    stride: usize,
    count: usize,
}

impl<T: Real> Columns<T> {
    pub fn zeros(rows: usize, count: usize) -> Self {
        let line = CACHE_LINE / size_of::<T>();
        let stride = rows.max(1).next_multiple_of(line);
        let storage = vec![T::zero(); stride * count + line];
        let first = storage.as_ptr().align_offset(CACHE_LINE).min(line);
        Self { storage, first, stride, count }
    }

    /// A copy with room for `count` columns, which must be no fewer than now.
    pub fn widened(&self, count: usize) -> Self {
        let mut copy = Self::zeros(self.stride, count);
        copy.span_mut(0..self.count).copy_from_slice(self.span(0..self.count));
        copy
    }

    /// The padded length of a column.
    pub fn stride(&self) -> usize {
        self.stride
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn span(&self, columns: Range<usize>) -> &[T] {
        &self.storage[self.first + columns.start * self.stride..][..columns.len() * self.stride]
    }

    #[inline]
    pub fn span_mut(&mut self, columns: Range<usize>) -> &mut [T] {
        &mut self.storage[self.first + columns.start * self.stride..][..columns.len() * self.stride]
    }

    #[inline]
    pub fn column(&self, index: usize) -> &[T] {
        self.span(index..index + 1)
    }

    #[inline]
    pub fn column_mut(&mut self, index: usize) -> &mut [T] {
        self.span_mut(index..index + 1)
    }

    /// Applies a plane rotation to columns `index` and `index + 1`.
    pub fn rotate(&mut self, index: usize, cos: T, sin: T) {
        let stride = self.stride;
        let (left, right) = self.span_mut(index..index + 2).split_at_mut(stride);
        rotate(left, right, cos, sin);
    }

    /// Replaces the lower triangle by its Cholesky factor L. False if a pivot is not positive.
    pub fn cholesky(&mut self) -> bool {
        let (size, stride) = (self.count, self.stride);
        for j in 0..size {
            let (done, rest) = self.span_mut(0..size).split_at_mut(j * stride);
            let column = &mut rest[j..size];
            for earlier in done.chunks_exact(stride).filter(|earlier| earlier[j] != T::zero()) {
                add_scaled(column, -earlier[j], &earlier[j..size]);
            }
            if !(column[0] > T::zero()) {
                return false;
            }
            let root = column[0].sqrt();
            column.iter_mut().for_each(|entry| *entry /= root);
        }
        true
    }

    /// Solves L x = b in place, for the leading part of the lower triangle L that is as long as `x`.
    pub fn solve_lower(&self, x: &mut [T]) {
        for group in groups(x.len()) {
            let mut negated = [T::zero(); GROUP];
            for j in group.clone() {
                let column = self.column(j);
                let value = x[j] / column[j];
                (j + 1..group.end).for_each(|i| x[i] -= column[i] * value);
                (x[j], negated[j - group.start]) = (value, -value);
            }
            add_strided(
                &mut x[group.end..],
                self.below(&group),
                self.stride,
                &negated[..group.len()],
            );
        }
    }

    /// Solves L'x = b in the same way.
    pub fn solve_lower_transposed(&self, x: &mut [T]) {
        for group in groups(x.len()).rev() {
            let mut known = [T::zero(); GROUP];
            dot_strided(
                &mut known[..group.len()],
                self.below(&group),
                self.stride,
                &x[group.end..],
            );
            for j in group.clone().rev() {
                let column = self.column(j);
                let rest = x[j] - known[j - group.start];
                x[j] = (j + 1..group.end).rev().fold(rest, |rest, i| rest - column[i] * x[i])
                    / column[j];
            }
        }
    }

    /// Adds the product with `x` of the symmetric matrix whose lower triangle this is.
    #[cfg(feature = "interior-point")]
    pub fn add_symmetric_product(&self, x: &[T], sum: &mut [T]) {
        let (x, sum) = (&x[..self.count], &mut sum[..self.count]);
        for group in groups(self.count) {
            let (mut parts, below) = ([T::zero(); GROUP], self.below(&group));
            dot_strided(&mut parts[..group.len()], below, self.stride, &x[group.end..]);
            add_strided(&mut sum[group.end..], below, self.stride, &x[group.clone()]);
            for (j, part) in group.clone().zip(parts) {
                let term = |i: usize| self.column(i.min(j))[i.max(j)] * x[i];
                sum[j] += part + group.clone().map(term).sum();
            }
        }
    }

    /// A group's columns, from the row below its part of the diagonal.
    #[inline]
    fn below(&self, group: &Range<usize>) -> &[T] {
        &self.span(group.clone())[group.end..]
    }
}

#[inline]
fn groups(count: usize) -> impl DoubleEndedIterator<Item = Range<usize>> {
    (0..count.div_ceil(GROUP)).map(move |group| GROUP * group..count.min(GROUP * (group + 1)))
}

/// The factor R of a QR factorisation whose columns come and go. It is held by rows, which
/// rotations and back-substitution both run along.
#[derive(Debug)]
pub struct Triangle<T> {
    rows: Columns<T>,
    size: usize,
}

impl<T: Real> Triangle<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { rows: Columns::zeros(capacity, capacity), size: 0 }
    }

    /// Appends the column whose diagonal entry is `diagonal`.
    pub fn push(&mut self, above: &[T], diagonal: T) {
        let size = self.size;
        if size == self.rows.count() {
            let mut larger = Columns::zeros(2 * size + 1, 2 * size + 1);
            for i in 0..size {
                larger.column_mut(i)[..size].copy_from_slice(&self.rows.column(i)[..size]);
            }
            self.rows = larger;
        }
        for (i, &entry) in above[..size].iter().chain([&diagonal]).enumerate() {
            self.rows.column_mut(i)[size] = entry;
        }
        self.size += 1;
    }

    /// Removes a column. Each rotation (i, cos, sin) of rows i and i + 1 that restores the
    /// triangle is passed on, to be applied to Q.
    pub fn remove(&mut self, column: usize, mut rotated: impl FnMut(usize, T, T)) {
        let (size, stride) = (self.size, self.rows.stride());
        for i in 0..size {
            let from = i.max(column + 1);
            self.rows.column_mut(i).copy_within(from..size, from - 1);
        }
        self.size -= 1;
        for i in column..self.size {
            let (upper, lower) = self.rows.span_mut(i..i + 2).split_at_mut(stride);
            let length = hypot(upper[i], lower[i]);
            let (cos, sin) = (upper[i] / length, lower[i] / length);
            upper[i] = length;
            rotate(&mut upper[i + 1..size - 1], &mut lower[i + 1..size - 1], cos, sin);
            rotated(i, cos, sin);
        }
    }

    /// Solves R x = b in place.
    pub fn solve(&self, x: &mut [T]) {
        self.rows.solve_lower_transposed(&mut x[..self.size]);
    }

    /// Solves R'x = b in place.
    pub fn solve_transposed(&self, x: &mut [T]) {
        self.rows.solve_lower(&mut x[..self.size]);
    }
}

/// The library's careful and slow routine, only where the squares leave the normal range.
#[inline]
pub fn hypot<T: Real>(a: T, b: T) -> T {
    let square = a * a + b * b;
    if square.is_normal() { square.sqrt() } else { a.hypot(b) }
}

pub fn norm<T: Real>(x: &[T]) -> T {
    dot(x, x).sqrt()
}

/// The largest absolute value; 0 if there is none.
pub fn largest<T: Real>(x: &[T]) -> T {
    x.iter().fold(T::zero(), |largest, x| if x.abs() > largest { x.abs() } else { largest })
}

/// Where entry (i, j) of a symmetric matrix stands in its packed form.
#[inline(always)]
pub fn packed(i: usize, j: usize) -> usize {
    let (low, high) = (i.min(j), i.max(j));
    high * (high + 1) / 2 + low
}

/// The places (i, j) of a packed matrix, in order.
#[inline(always)]
pub fn positions(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|j| (0..=j).map(move |i| (i, j)))
}

/// The number of packed entries of a symmetric matrix.
#[inline(always)]
pub fn packed_length(size: usize) -> usize {
    size * (size + 1) / 2
}

/// Replaces a small packed matrix by U, where U'U is the matrix. False if it is not positive
/// definite.
#[inline(always)]
pub fn packed_cholesky<T: Real>(size: usize, matrix: &mut [T]) -> bool {
    for j in 0..size {
        for i in 0..=j {
            let (left, right) = (packed_length(i), packed_length(j));
            let known = (0..i).fold(T::zero(), |sum, k| sum + matrix[left + k] * matrix[right + k]);
            let rest = matrix[right + i] - known;
            if i == j && !(rest > T::zero()) {
                return false;
            }
            matrix[right + i] = if i == j { rest.sqrt() } else { rest / matrix[left + i] };
        }
    }
    true
}
