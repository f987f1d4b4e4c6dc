//! Spherical normal and Student vectors, and events about them.

use alloc::vec::Vec;

use super::factor::normalise;
use super::special::{Student, normal_cdf};

/// Bounds are kept within this, so that their squares are finite.
pub(crate) const LARGEST_BOUND: f64 = 1e100;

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

    /// The event that this one fails.
    pub(crate) fn complement(mut self) -> Self {
        self.direction.iter_mut().for_each(|entry| *entry = -*entry);
        Self { bound: -self.bound, ..self }
    }
}

impl Elliptical {
    pub(super) fn cdf(&self, x: f64) -> f64 {
        match self {
            Self::Normal => normal_cdf(x),
            Self::Student(student) => student.cdf(x),
        }
    }
}
