use alloc::{vec, vec::Vec};

use pickands_core::internal::add_scaled;

use super::form::Form;

/// Variables v, slacks s, and the multipliers y of the equalities and z of the cones.
#[derive(Clone)]
pub struct Point {
    pub v: Vec<f64>,
    pub y: Vec<f64>,
    pub s: Vec<f64>,
    pub z: Vec<f64>,
}

impl Point {
    pub fn zeros(form: &Form) -> Self {
        let (v, rows) = (vec![0.0; form.variables], vec![0.0; form.rows.len()]);
        Self { v, y: vec![0.0; form.equalities.len()], s: rows.clone(), z: rows }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.beside(other).for_each(|(own, other)| own.copy_from_slice(other));
    }

    pub fn add(&mut self, length: f64, step: &Self) {
        self.beside(step).for_each(|(own, step)| add_scaled(own, length, step));
    }

    /// Moves this share of the way to `other`.
    pub fn approach(&mut self, other: &Self, share: f64) {
        self.beside(other).for_each(|(own, other)| approach(own, other, share));
    }

    fn beside<'a>(
        &'a mut self,
        other: &'a Self,
    ) -> impl Iterator<Item = (&'a mut [f64], &'a [f64])> {
        let own: [&mut [f64]; 4] = [&mut self.v, &mut self.y, &mut self.s, &mut self.z];
        own.into_iter().zip([&other.v[..], &other.y, &other.s, &other.z])
    }
}

pub fn approach(own: &mut [f64], other: &[f64], share: f64) {
    own.iter_mut().zip(other).for_each(|(own, other)| *own += share * (other - *own));
}
