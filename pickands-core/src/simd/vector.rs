//! Operations on whole slices. Where two lengths differ, the shorter counts.

use pulp::{Simd, WithSimd};

use crate::Real;

/// Defines a function whose body is compiled once for each instruction set.
macro_rules! kernel {
    (
        $(#[$meta:meta])*
        $visibility:vis fn $name:ident<$a:lifetime>($simd:ident, $($argument:ident: $kind:ty),*) -> $output:ty $body:block
    ) => {
        $(#[$meta])*
        #[inline]
        $visibility fn $name<$a, T: Real>($($argument: $kind),*) -> $output {
            struct Kernel<$a, T: Real>($($kind),*);
            impl<$a, T: Real> WithSimd for Kernel<$a, T> {
                type Output = $output;
                #[inline(always)]
                fn with_simd<S: Simd>(self, $simd: S) -> $output {
                    let Kernel($($argument),*) = self;
                    $body
                }
            }
            $crate::simd::dispatch::arch().dispatch(Kernel($($argument),*))
        }
    };
}
pub(crate) use kernel;

#[inline(always)]
fn dot_with<S: Simd, T: Real>(simd: S, x: &[T], y: &[T]) -> T {
    let length = x.len().min(y.len());
    let ((x, x_tail), (y, y_tail)) = (T::split::<S>(&x[..length]), T::split::<S>(&y[..length]));
    let ((x_fours, x_rest), (y_fours, y_rest)) = (x.as_chunks::<4>(), y.as_chunks::<4>());
    let mut sums = [T::splat(simd, T::zero()); 4];
    for (x, y) in x_fours.iter().zip(y_fours) {
        for i in 0..4 {
            sums[i] = T::lanes_mul_add(simd, x[i], y[i], sums[i]);
        }
    }
    let halves = (T::lanes_add(simd, sums[0], sums[1]), T::lanes_add(simd, sums[2], sums[3]));
    let mut sum = T::lanes_add(simd, halves.0, halves.1);
    for (&x, &y) in x_rest.iter().zip(y_rest) {
        sum = T::lanes_mul_add(simd, x, y, sum);
    }
    x_tail.iter().zip(y_tail).fold(T::lanes_sum(simd, sum), |sum, (&x, &y)| sum + x * y)
}

#[inline(always)]
fn add_scaled_with<S: Simd, T: Real>(simd: S, y: &mut [T], factor: T, x: &[T]) {
    let length = x.len().min(y.len());
    let ((x, x_tail), (y, y_tail)) =
        (T::split::<S>(&x[..length]), T::split_mut::<S>(&mut y[..length]));
    let factors = T::splat(simd, factor);
    for (y, &x) in y.iter_mut().zip(x) {
        *y = T::lanes_mul_add(simd, factors, x, *y);
    }
    for (y, &x) in y_tail.iter_mut().zip(x_tail) {
        *y += factor * x;
    }
}

kernel! {
    /// The sum of x_i y_i.
    pub fn dot<'a>(simd, x: &'a [T], y: &'a [T]) -> T {
        dot_with(simd, x, y)
    }
}

kernel! {
    /// The sum of x_i.
    pub(crate) fn sum<'a>(simd, x: &'a [T]) -> T {
        let (lanes, tail) = T::split::<S>(x);
        let ((pairs, odd), zero) = (lanes.as_chunks::<2>(), T::splat(simd, T::zero()));
        let mut sums = [odd.first().copied().unwrap_or(zero), zero];
        for pair in pairs {
            sums = [T::lanes_add(simd, sums[0], pair[0]), T::lanes_add(simd, sums[1], pair[1])];
        }
        tail.iter().fold(T::lanes_sum(simd, T::lanes_add(simd, sums[0], sums[1])), |sum, &x| sum + x)
    }
}

kernel! {
    /// Replaces each x >= 0 by exp(-x), or by a tiny number where that would underflow.
    pub(crate) fn decay<'a>(simd, x: &'a mut [T]) -> () {
        let (x, tail) = T::split_mut::<S>(x);
        for x in x {
            *x = T::lanes_half_power(simd, T::lanes_mul(simd, *x, T::splat(simd, T::LOG2_E())));
        }
        for x in tail {
            *x = (-*x).exp();
        }
    }
}

kernel! {
    /// Adds `factor` times x to y.
    pub fn add_scaled<'a>(simd, y: &'a mut [T], factor: T, x: &'a [T]) -> () {
        add_scaled_with(simd, y, factor, x);
    }
}

/// Writes the product of x with each of `columns`, which are as long as x.
#[inline]
pub fn dot_columns<T: Real>(products: &mut [T], columns: &[T], x: &[T]) {
    let count = products.len().min(columns.len() / x.len().max(1));
    dot_strided(&mut products[..count], columns, x.len(), x);
}

/// Adds to y each of `columns`, which are as long as y, times its weight.
#[inline]
pub fn add_columns<T: Real>(y: &mut [T], columns: &[T], weights: &[T]) {
    let count = weights.len().min(columns.len() / y.len().max(1));
    add_strided(y, columns, y.len(), &weights[..count]);
}

kernel! {
    /// Writes the product of x with the start of a column, for columns that are `stride` apart.
    pub fn dot_strided<'a>(simd, products: &'a mut [T], columns: &'a [T], stride: usize, x: &'a [T]) -> () {
        let (length, (x_lanes, x_tail)) = (x.len(), T::split::<S>(x));
        let (pairs, odd) = x_lanes.as_chunks::<2>();
        let (fours, rest) = products.as_chunks_mut::<4>();
        for (group, products) in fours.iter_mut().enumerate() {
            let column = |j: usize| &columns[(4 * group + j) * stride..][..length];
            let lanes = |j: usize| &T::split::<S>(column(j)).0.as_chunks::<2>().0[..pairs.len()];
            let four = [lanes(0), lanes(1), lanes(2), lanes(3)];
            let mut sums = [[T::splat(simd, T::zero()); 2]; 4];
            for (i, x) in pairs.iter().enumerate() {
                for j in 0..4 {
                    sums[j][0] = T::lanes_mul_add(simd, four[j][i][0], x[0], sums[j][0]);
                    sums[j][1] = T::lanes_mul_add(simd, four[j][i][1], x[1], sums[j][1]);
                }
            }
            for j in 0..4 {
                let (lanes, tail) = T::split::<S>(column(j));
                let mut sum = T::lanes_add(simd, sums[j][0], sums[j][1]);
                if let (Some(&x), Some(&last)) = (odd.first(), lanes.last()) {
                    sum = T::lanes_mul_add(simd, last, x, sum);
                }
                products[j] = tail.iter().zip(x_tail).fold(T::lanes_sum(simd, sum), |sum, (&a, &x)| sum + a * x);
            }
        }
        for (j, product) in (4 * fours.len()..).zip(rest) {
            *product = dot_with(simd, &columns[j * stride..], x);
        }
    }
}

kernel! {
    /// Adds to y the start of a column times each weight, for columns that are `stride` apart.
    pub fn add_strided<'a>(simd, y: &'a mut [T], columns: &'a [T], stride: usize, weights: &'a [T]) -> () {
        let length = y.len();
        let (fours, rest) = weights.as_chunks::<4>();
        for (group, weights) in fours.iter().enumerate() {
            let (y, y_tail) = T::split_mut::<S>(y);
            let column = |j: usize| &columns[(4 * group + j) * stride..][..length];
            let lanes = |j: usize| &T::split::<S>(column(j)).0[..y.len()];
            let (a, b, c, d) = (lanes(0), lanes(1), lanes(2), lanes(3));
            let factors = [
                T::splat(simd, weights[0]),
                T::splat(simd, weights[1]),
                T::splat(simd, weights[2]),
                T::splat(simd, weights[3]),
            ];
            for i in 0..y.len() {
                let sum = T::lanes_mul_add(simd, factors[0], a[i], y[i]);
                let sum = T::lanes_mul_add(simd, factors[1], b[i], sum);
                let sum = T::lanes_mul_add(simd, factors[2], c[i], sum);
                y[i] = T::lanes_mul_add(simd, factors[3], d[i], sum);
            }
            for (i, y) in (length - y_tail.len()..).zip(y_tail) {
                *y += (0..4).map(|j| weights[j] * column(j)[i]).sum::<T>();
            }
        }
        for (j, &weight) in (4 * fours.len()..).zip(rest) {
            add_scaled_with(simd, y, weight, &columns[j * stride..]);
        }
    }
}

kernel! {
    /// Adds x times its weight to each of `columns`, which are as long as x.
    pub fn add_to_columns<'a>(simd, columns: &'a mut [T], x: &'a [T], weights: &'a [T]) -> () {
        for (column, &weight) in columns.chunks_exact_mut(x.len().max(1)).zip(weights) {
            add_scaled_with(simd, column, weight, x);
        }
    }
}

kernel! {
    /// Replaces x and y by cos x + sin y and cos y - sin x.
    pub fn rotate<'a>(simd, x: &'a mut [T], y: &'a mut [T], cos: T, sin: T) -> () {
        let length = x.len().min(y.len());
        let ((x, x_tail), (y, y_tail)) = (T::split_mut::<S>(&mut x[..length]), T::split_mut::<S>(&mut y[..length]));
        let (cosines, sines, negated) = (T::splat(simd, cos), T::splat(simd, sin), T::splat(simd, -sin));
        for (x, y) in x.iter_mut().zip(y) {
            (*x, *y) = (
                T::lanes_mul_add(simd, cosines, *x, T::lanes_mul(simd, sines, *y)),
                T::lanes_mul_add(simd, cosines, *y, T::lanes_mul(simd, negated, *x)),
            );
        }
        for (x, y) in x_tail.iter_mut().zip(y_tail) {
            (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
        }
    }
}

kernel! {
    /// Raises each y_i to `factor` times x_i, where that is larger.
    pub(crate) fn max_scaled<'a>(simd, y: &'a mut [T], factor: T, x: &'a [T]) -> () {
        let length = x.len().min(y.len());
        let ((x, x_tail), (y, y_tail)) = (T::split::<S>(&x[..length]), T::split_mut::<S>(&mut y[..length]));
        let factors = T::splat(simd, factor);
        for (y, &x) in y.iter_mut().zip(x) {
            *y = T::lanes_max(simd, T::lanes_mul(simd, factors, x), *y);
        }
        for (y, &x) in y_tail.iter_mut().zip(x_tail) {
            *y = y.max(factor * x);
        }
    }
}

kernel! {
    /// Replaces each positive normal x below 2^60 by x^exponent, for an exponent in (0, 1].
    pub(crate) fn raise<'a>(simd, x: &'a mut [T], exponent: T) -> () {
        let (x, tail) = T::split_mut::<S>(x);
        let negated = T::splat(simd, -exponent);
        for x in x {
            *x = T::lanes_half_power(simd, T::lanes_mul(simd, T::lanes_log2(simd, *x), negated));
        }
        for x in tail {
            *x = x.powf(exponent);
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    fn kernels_match_plain_loops<T: Real>() {
        let close = |a: T, b: T| (a - b).abs() <= T::of(64.0) * T::epsilon() * b.abs();
        for length in [0, 1, 7, 8, 33, 100] {
            let x: Vec<T> = (0..length).map(|i| T::of(1.37f64.powi(i - 70))).collect();
            let y: Vec<T> = (0..length).map(|i| T::of(1.0 / f64::from(i + 1))).collect();
            assert!(close(dot(&x, &y), x.iter().zip(&y).map(|(&x, &y)| x * y).sum()));

            let factor = T::of(0.3);
            let (mut added, mut larger, mut raised) = (y.clone(), y.clone(), x.clone());
            add_scaled(&mut added, factor, &x);
            max_scaled(&mut larger, factor, &x);
            raise(&mut raised, factor);
            let mut decayed = y.clone();
            decay(&mut decayed);
            assert!(close(sum(&y), y.iter().copied().sum()));
            for i in 0..x.len() {
                assert!(close(decayed[i], (-y[i]).exp()));
                assert!(close(added[i], y[i] + factor * x[i]));
                assert_eq!(larger[i], y[i].max(factor * x[i]));
                assert!(
                    close(raised[i], x[i].powf(factor)),
                    "{} to the 0.3 is not {}",
                    x[i],
                    raised[i]
                );
            }
        }
    }

    /// Small whole numbers, so that every sum is exact.
    fn column_kernels_match_plain_loops<T: Real>() {
        let whole = |count: usize, step: usize| -> Vec<T> {
            (0..count).map(|i| T::of_count(i * step % 11) - T::of(5.0)).collect()
        };
        for (length, count) in [(1, 1), (7, 4), (16, 3), (37, 9)] {
            let (columns, x, weights) =
                (whole(length * count, 3), whole(length, 5), whole(count, 7));
            let (mut products, mut sum, mut updated) =
                (weights.clone(), x.clone(), columns.clone());
            dot_columns(&mut products, &columns, &x);
            add_columns(&mut sum, &columns, &weights);
            add_to_columns(&mut updated, &x, &weights);
            let (mut first, mut second) = (x.clone(), columns.clone());
            rotate(&mut first, &mut second, T::of(2.0), T::one());
            let at = |i: usize, j: usize| columns[j * length + i];
            for (i, j) in (0..length).flat_map(|i| (0..count).map(move |j| (i, j))) {
                assert_eq!(products[j], (0..length).map(|i| at(i, j) * x[i]).sum());
                assert_eq!(sum[i], x[i] + (0..count).map(|j| at(i, j) * weights[j]).sum());
                assert_eq!(updated[j * length + i], at(i, j) + x[i] * weights[j]);
                assert_eq!(first[i], x[i] + x[i] + at(i, 0));
                assert_eq!(second[i], at(i, 0) + at(i, 0) - x[i]);
            }
        }
    }

    #[test]
    fn kernels_match_plain_loops_in_both_precisions() {
        kernels_match_plain_loops::<f32>();
        kernels_match_plain_loops::<f64>();
        column_kernels_match_plain_loops::<f32>();
        column_kernels_match_plain_loops::<f64>();
    }
}
