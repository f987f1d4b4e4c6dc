//! Multivariate normal and Student probabilities.

use alloc::vec::Vec;

use super::elliptical::{Elliptical, HalfSpace};
use super::{lattice, plackett};

/// The most events whose chance is exact but for the last few digits.
pub(crate) const MAX_PRECISE_EVENTS: usize = plackett::MAX_SIZE;

/// The chance of all these events. The error is relative to the chance of the rarest.
pub(crate) fn probability(law: &Elliptical, mut region: Vec<HalfSpace>) -> f64 {
    region.sort_by(|first, second| first.bound.total_cmp(&second.bound));
    match region.len() {
        1 => law.cdf(region[0].bound),
        ..=MAX_PRECISE_EVENTS => plackett::probability(law, &region),
        _ => lattice::probability(law, &region),
    }
}

/// A bound on the error of [`probability`], for up to eight events.
pub(crate) fn error_bound(law: &Elliptical, region: &[HalfSpace]) -> f64 {
    let share = match region.len() {
        1 => 1e-13,
        ..=MAX_PRECISE_EVENTS => 1e-11,
        _ => 5e-5,
    };
    share * law.cdf(region.iter().map(|event| event.bound).fold(f64::MAX, f64::min))
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;
    use crate::numeric::special::Student;

    fn equicorrelated(bounds: &[f64]) -> Vec<HalfSpace> {
        let half_space = |(i, &bound): (usize, &f64)| {
            let mut direction = vec![0.0; bounds.len() + 1];
            (direction[0], direction[i + 1]) = (1.0, 1.0);
            HalfSpace::new(direction, bound)
        };
        bounds.iter().enumerate().map(half_space).collect()
    }

    fn laws() -> [Elliptical; 4] {
        let student = |degrees| Elliptical::Student(Student::new(degrees));
        [Elliptical::Normal, student(1.01), student(4.5), student(300.0)]
    }

    #[test]
    fn an_orthant_at_correlation_one_half_has_chance_one_in_size_plus_one() {
        for (law, size) in laws().iter().flat_map(|law| [1, 2, 3, 4, 5, 6, 12].map(|m| (law, m))) {
            let found = probability(law, equicorrelated(&vec![0.0; size]));
            let tolerance = if size <= plackett::MAX_SIZE { 1e-12 } else { 1e-4 };
            assert!((found - 1.0 / (size + 1) as f64).abs() < tolerance, "{size}: {found}");
        }
    }

    #[test]
    fn the_two_methods_agree_even_far_in_the_tail() {
        for law in laws() {
            for bounds in [[-0.4, 0.1, 0.7, 2.0], [-20.0, -9.0, -8.0, 1.0]] {
                let region = equicorrelated(&bounds);
                let gap =
                    plackett::probability(&law, &region) - lattice::probability(&law, &region);
                assert!(gap.abs() < 2e-4 * law.cdf(bounds[0]), "{bounds:?}: {gap}");
            }
        }
    }
}
