//! Multivariate normal and Student probabilities.

use alloc::vec::Vec;

use super::factor::normalise;
use super::special::{Student, normal_cdf};
use super::{lattice, plackett};

/// Bounds are kept within this, so that their squares are finite.
pub(super) const LARGEST_BOUND: f64 = 1e100;

/// The law of a spherical vector X.
#[derive(Clone, Copy)]
pub(crate) enum Elliptical {
    Normal,
    Student(Student),
}

/// The event direction'X <= bound, for a unit vector.
#[derive(Clone)]
pub(crate) struct HalfSpace {
    pub(super) direction: Vec<f64>,
    pub(super) bound: f64,
}

impl HalfSpace {
    /// The length of `direction` is ignored.
    pub(crate) fn new(mut direction: Vec<f64>, bound: f64) -> Self {
        normalise(&mut direction);
        Self { direction, bound: bound.clamp(-LARGEST_BOUND, LARGEST_BOUND) }
    }
}

impl Elliptical {
    pub(super) fn cdf(&self, x: f64) -> f64 {
        match self {
            Self::Normal => normal_cdf(x),
            Self::Student(student) => student.cdf(x),
        }
    }

    /// The chance of all these events. The error is relative to the chance of the rarest.
    pub(crate) fn probability(&self, mut region: Vec<HalfSpace>) -> f64 {
        region.sort_by(|first, second| first.bound.total_cmp(&second.bound));
        match region.len() {
            1 => self.cdf(region[0].bound),
            ..=plackett::MAX_SIZE => plackett::probability(self, &region),
            _ => lattice::probability(self, &region),
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;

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
            let found = law.probability(equicorrelated(&vec![0.0; size]));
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
