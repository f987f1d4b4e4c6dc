use approx::assert_abs_diff_eq;
use pickands_core::{
    BernsteinPolynomial, BernsteinSieve, DependenceFunction, Error, Points, Real, Sieve,
};
use proptest::prelude::*;

use crate::support::{MaxLinear, seeded};

fn operator<T: Real>(dimension: usize, degree: usize, seed: u64) -> BernsteinPolynomial<T> {
    BernsteinPolynomial::approximating(&MaxLinear::random(dimension, seed), degree).unwrap()
}

fn some_points<T: Real>(dimension: usize) -> Points<T> {
    let mut points = Points::lattice(dimension, 4).unwrap();
    points.append(&Points::quasi_random(dimension, 20, 0).unwrap()).unwrap();
    points
}

fn distance<T: Real>(a: &dyn DependenceFunction<T>, b: &dyn DependenceFunction<T>) -> f64 {
    let gap = |w| (a.value(w).unwrap() - b.value(w).unwrap()).abs().as_f64();
    some_points(a.dimension()).iter().map(gap).fold(0.0, f64::max)
}

/// The point where the way from the sieve's interior towards `target` leaves it.
fn boundary_point<T: Real>(sieve: &BernsteinSieve, target: &[T]) -> Vec<T> {
    let constraints = Sieve::<T>::constraints(sieve).unwrap();
    let inside = constraints.interior_point().unwrap();
    let toward = |step: T| -> Vec<T> {
        inside
            .iter()
            .zip(target)
            .map(|(&a, &b)| if a == T::one() { a } else { a + step * (b - a) })
            .collect()
    };
    let mut step = T::zero();
    for halvings in 1..20 {
        let trial = step + T::of(0.5).powi(halvings);
        if constraints.most_violated(&toward(trial)).is_none() {
            step = trial;
        }
    }
    toward(step)
}

fn members_keep_their_shape<T: Real>(dimension: usize, degree: usize, seed: u64) {
    let tolerance = T::of(32.0) * T::epsilon();
    for build in [BernsteinSieve::new, BernsteinSieve::dominance] {
        let sieve = build(dimension, degree).unwrap();
        let coefficients =
            boundary_point(&sieve, operator::<T>(dimension, degree, seed).coefficients());
        let member = BernsteinPolynomial::new(dimension, degree, coefficients).unwrap();
        let points = some_points::<T>(dimension);
        for (a, b) in points.iter().zip(points.iter().rev()) {
            let (at_a, at_b) = (member.value(a).unwrap(), member.value(b).unwrap());
            assert!(
                at_a <= T::one() + tolerance && a.iter().all(|&weight| at_a >= weight - tolerance)
            );
            let middle: Vec<T> = a.iter().zip(b).map(|(&a, &b)| (a + b) / T::of(2.0)).collect();
            assert!(member.value(&middle).unwrap() <= (at_a + at_b) / T::of(2.0) + tolerance);
        }
        let raised = member.raise_degree().unwrap();
        assert!(distance(&member, &raised) <= tolerance.as_f64());
        let higher = Sieve::<T>::constraints(&build(dimension, degree + 1).unwrap()).unwrap();
        assert!(
            higher
                .most_violated(raised.coefficients())
                .is_none_or(|worst| worst.distance <= tolerance)
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn members_are_convex_bounded_and_nested(dimension in 2..5usize, degree in 1..8usize, seed: u64) {
        members_keep_their_shape::<f64>(dimension, degree, seed);
        members_keep_their_shape::<f32>(dimension, degree, seed);
    }

    #[test]
    fn the_operator_is_within_its_bound(dimension in 2..4usize, degree in 1..60usize, seed: u64) {
        let (model, bound) = (MaxLinear::random(dimension, seed), dimension as f64 / (2.0 * (degree as f64).sqrt()));
        prop_assert!(distance::<f64>(&operator(dimension, degree, seed), &model) <= bound);
        prop_assert!(distance::<f32>(&operator(dimension, degree, seed), &model) <= bound);
    }

    #[test]
    fn derivatives_match_finite_differences(dimension in 2..5usize, degree in 1..8usize, seed: u64) {
        let (polynomial, last, step) = (operator::<f64>(dimension, degree, seed), dimension - 1, 1e-5);
        let w = Points::from_weights(dimension, [&[1.0, 2.0, 4.0, 3.0][..dimension]]).unwrap().as_flat().to_vec();
        let moved = |i: usize, by: f64| {
            let mut w = w.clone();
            (w[i], w[last]) = (w[i] + by, w[last] - by);
            w
        };
        for i in 0..last {
            let (ahead, behind) = (moved(i, step), moved(i, -step));
            let slope = (polynomial.value(&ahead)? - polynomial.value(&behind)?) / (2.0 * step);
            assert_abs_diff_eq!(polynomial.gradient(&w)?[i], slope, epsilon = 1e-8);
            for j in 0..last {
                let bend = (polynomial.gradient(&ahead)?[j] - polynomial.gradient(&behind)?[j]) / (2.0 * step);
                assert_abs_diff_eq!(polynomial.hessian(&w)?[i * last + j], bend, epsilon = 1e-7);
            }
        }
    }
}

#[test]
fn the_basis_is_multinomial_and_stable_at_the_highest_degree() {
    let basis: Vec<f64> = BernsteinSieve::new(3, 2).unwrap().basis(&[0.2, 0.3, 0.5]).unwrap();
    assert_abs_diff_eq!(&basis[..], &[0.25, 0.3, 0.09, 0.2, 0.12, 0.04][..], epsilon = 1e-15);
    for w in [0.0_f32, 1e-4, 0.37, 1.0] {
        let basis = BernsteinSieve::new(2, 200).unwrap().basis(&[w, 1.0 - w]).unwrap();
        let mean: f32 = basis.iter().zip(0..).map(|(b, j)| b * j as f32 / 200.0).sum();
        assert_abs_diff_eq!(mean, w, epsilon = 1e-6);
    }
}

#[test]
fn sizes_that_cannot_work_are_refused() {
    assert!(BernsteinSieve::new(3, 0).is_err());
    for (dimension, degree) in [(92, 7), (3, 1000), (2, usize::MAX)] {
        assert!(matches!(BernsteinSieve::new(dimension, degree), Err(Error::TooLarge { .. })));
    }
    let coarse = BernsteinSieve::new(2, 7).unwrap().lattice::<f64>(4).unwrap_err().to_string();
    assert!(coarse.contains("grid of 5 points") && coarse.contains("degree 7"), "{coarse}");
}
