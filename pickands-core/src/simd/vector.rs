//! Operations on whole slices. Where two lengths differ, the shorter counts.

use pulp::{Arch, Simd, WithSimd};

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
            Arch::new().dispatch(Kernel($($argument),*))
        }
    };
}
pub(crate) use kernel;

kernel! {
    /// The sum of x_i y_i.
    pub fn dot<'a>(simd, x: &'a [T], y: &'a [T]) -> T {
        let length = x.len().min(y.len());
        let ((x, x_tail), (y, y_tail)) = (T::split::<S>(&x[..length]), T::split::<S>(&y[..length]));
        let ((x_fours, x_rest), (y_fours, y_rest)) = (x.as_chunks::<4>(), y.as_chunks::<4>());
        let mut sums = [T::splat(simd, T::zero()); 4];
        for (x, y) in x_fours.iter().zip(y_fours) {
            for i in 0..4 {
                sums[i] = T::lanes_mul_add(simd, x[i], y[i], sums[i]);
            }
        }
        let mut sum = T::lanes_add(simd, T::lanes_add(simd, sums[0], sums[1]), T::lanes_add(simd, sums[2], sums[3]));
        for (&x, &y) in x_rest.iter().zip(y_rest) {
            sum = T::lanes_mul_add(simd, x, y, sum);
        }
        x_tail.iter().zip(y_tail).fold(T::lanes_sum(simd, sum), |sum, (&x, &y)| sum + x * y)
    }
}

kernel! {
    /// Adds `factor` times x to y.
    pub fn add_scaled<'a>(simd, y: &'a mut [T], factor: T, x: &'a [T]) -> () {
        let length = x.len().min(y.len());
        let ((x, x_tail), (y, y_tail)) = (T::split::<S>(&x[..length]), T::split_mut::<S>(&mut y[..length]));
        let factors = T::splat(simd, factor);
        for (y, &x) in y.iter_mut().zip(x) {
            *y = T::lanes_mul_add(simd, factors, x, *y);
        }
        for (y, &x) in y_tail.iter_mut().zip(x_tail) {
            *y += factor * x;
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
            for i in 0..x.len() {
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

    #[test]
    fn kernels_match_plain_loops_in_both_precisions() {
        kernels_match_plain_loops::<f32>();
        kernels_match_plain_loops::<f64>();
    }
}
