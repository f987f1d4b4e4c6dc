//! The matrix of BFGS, whose update multiplies two of them. With argmin's `Vec<Vec<f64>>`, those
//! products are nearly all of a solve's time.

use alloc::{vec, vec::Vec};

use argmin_math::{ArgminAdd, ArgminDot, ArgminEye, ArgminMul, ArgminSub, ArgminTranspose};
use pickands_core::internal::{add_columns, add_scaled};

/// A square matrix, one column after another.
#[derive(Clone, Debug)]
pub struct Square {
    size: usize,
    entries: Vec<f64>,
}

impl Square {
    fn from_fn(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut entries = Vec::with_capacity(size * size);
        (0..size).for_each(|j| entries.extend((0..size).map(|i| entry(i, j))));
        Self { size, entries }
    }

    fn plus(&self, factor: f64, other: &Self) -> Self {
        let mut sum = self.clone();
        add_scaled(&mut sum.entries, factor, &other.entries);
        sum
    }
}

impl ArgminEye for Square {
    fn eye(size: usize) -> Self {
        Self::from_fn(size, |i, j| f64::from(i == j))
    }

    fn eye_like(&self) -> Self {
        Self::eye(self.size)
    }
}

impl ArgminTranspose<Self> for Square {
    fn t(self) -> Self {
        Self::from_fn(self.size, |i, j| self.entries[i * self.size + j])
    }
}

impl ArgminAdd<Self, Self> for Square {
    fn add(&self, other: &Self) -> Self {
        self.plus(1.0, other)
    }
}

impl ArgminSub<Self, Self> for Square {
    fn sub(&self, other: &Self) -> Self {
        self.plus(-1.0, other)
    }
}

impl ArgminMul<f64, Self> for Square {
    fn mul(&self, factor: &f64) -> Self {
        Self { size: self.size, entries: self.entries.iter().map(|entry| entry * factor).collect() }
    }
}

impl ArgminDot<Vec<f64>, Vec<f64>> for Square {
    fn dot(&self, x: &Vec<f64>) -> Vec<f64> {
        let mut product = vec![0.0; self.size];
        add_columns(&mut product, &self.entries, x);
        product
    }
}

impl ArgminDot<Self, Self> for Square {
    fn dot(&self, other: &Self) -> Self {
        let mut entries = vec![0.0; self.entries.len()];
        for (product, column) in entries.chunks_mut(self.size).zip(other.entries.chunks(self.size))
        {
            add_columns(product, &self.entries, column);
        }
        Self { size: self.size, entries }
    }
}

impl ArgminDot<Vec<f64>, Square> for Vec<f64> {
    fn dot(&self, other: &Vec<f64>) -> Square {
        Square::from_fn(self.len(), |i, j| self[i] * other[j])
    }
}
