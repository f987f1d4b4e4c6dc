//! The linearised complementarity condition, z + dz = aim - W ds, in each cone.
//!
//! Semi-definite blocks take the direction of Helmberg, Kojima and Monteiro, for which W ds is the
//! symmetric part of Z dS S^-1.

use alloc::{vec, vec::Vec};
use core::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use pickands_core::internal::add_scaled;

use super::form::Form;
use crate::dense::{largest, packed, packed_cholesky, packed_length, positions};

const BISECTIONS: usize = 12;
/// A linear row gives way by this times the change of its multiplier. That caps its weight, which
/// would otherwise grow until its rounding swamps D.
const GIVE: f64 = 1e-10;

/// W and S^-1 at one point.
pub struct Scaling<'a> {
    form: &'a Form,
    give: f64,
    /// z / (s + give z) for each linear row, then a square matrix for each semi-definite block.
    pub weights: Vec<f64>,
    pub inverse: Vec<f64>,
    scratch: Vec<f64>,
}

/// Runs `$body` with `$size` as a constant if it is 2, so that its loops unroll.
macro_rules! unrolled {
    ($size:ident = $value:expr, $body:expr) => {
        match $value {
            2 => {
                let $size = 2;
                $body
            }
            $size => $body,
        }
    };
}

#[inline(always)]
fn entry(matrix: &[f64], i: usize, j: usize) -> f64 {
    matrix[packed(i, j)] * if i == j { 1.0 } else { FRAC_1_SQRT_2 }
}

#[inline(always)]
fn stored(i: usize, j: usize) -> f64 {
    if i == j { 1.0 } else { SQRT_2 }
}

impl<'a> Scaling<'a> {
    pub fn new(form: &'a Form) -> Self {
        let squares: usize = form.semidefinite.iter().map(|block| block.rows.len().pow(2)).sum();
        let size = form.semidefinite.iter().map(|block| block.size).max().unwrap_or(0);
        Self {
            form,
            give: 0.0,
            weights: vec![0.0; form.linear + squares],
            inverse: vec![0.0; form.rows.len()],
            scratch: vec![0.0; 2 * size * size],
        }
    }

    /// False if `s` is not strictly inside its cone.
    pub fn update(&mut self, s: &[f64], z: &[f64]) -> bool {
        let (linear, mut rest) = self.weights.split_at_mut(self.form.linear);
        let mut is_inside = true;
        self.give = GIVE / largest(z).max(1.0);
        for (((weight, inverse), &s), &z) in linear.iter_mut().zip(&mut self.inverse).zip(s).zip(z)
        {
            *inverse = 1.0 / s;
            *weight = z / (s + self.give * z);
            is_inside &= s > 0.0;
        }
        for block in &self.form.semidefinite {
            let rows = block.rows.clone();
            let (weights, later) = rest.split_at_mut(rows.len().pow(2));
            rest = later;
            let inverse = &mut self.inverse[rows.clone()];
            is_inside &= invert(block.size, &s[rows.clone()], inverse, &mut self.scratch);
            unrolled!(size = block.size, write_weights(size, &z[rows], inverse, weights));
        }
        is_inside
    }

    /// Writes the multipliers' step towards `aim`, if the rows' values change by `change`.
    pub fn multiplier_step(&self, aim: &[f64], z: &[f64], change: &[f64], dz: &mut [f64]) {
        dz.iter_mut().zip(aim).zip(z).for_each(|((dz, aim), z)| *dz = aim - z);
        for (dz, weight) in dz.iter_mut().zip(&self.weights[..self.form.linear]) {
            *dz *= 1.0 - self.give * weight;
        }
        self.subtract_weighted(change, dz);
    }

    /// Turns the change of the rows' values into the slacks' step.
    pub fn give_way(&self, dz: &[f64], ds: &mut [f64]) {
        add_scaled(&mut ds[..self.form.linear], self.give, dz);
    }

    /// Takes W `x` from `out`.
    fn subtract_weighted(&self, x: &[f64], out: &mut [f64]) {
        let (linear, mut rest) = self.weights.split_at(self.form.linear);
        out.iter_mut().zip(linear).zip(x).for_each(|((out, weight), x)| *out -= weight * x);
        for block in &self.form.semidefinite {
            unrolled!(size = block.size, {
                let (first, length) = (block.rows.start, packed_length(size));
                let (weights, later) = rest.split_at(length * length);
                rest = later;
                let x = &x[first..][..length];
                for (out, row) in out[first..].iter_mut().zip(weights.chunks_exact(length)) {
                    *out -= row.iter().zip(x).map(|(weight, x)| weight * x).sum::<f64>();
                }
            });
        }
    }

    /// Mehrotra's aim: `mu` S^-1, less the second-order term of the step (`ds`, `dz`).
    pub fn aim(&mut self, mu: f64, ds: &[f64], dz: &[f64], aim: &mut [f64]) {
        let linear = aim[..self.form.linear].iter_mut().zip(&self.inverse);
        for (((aim, inverse), ds), dz) in linear.zip(ds).zip(dz) {
            *aim = (mu - ds * dz) * inverse;
        }
        for block in &self.form.semidefinite {
            unrolled!(size = block.size, {
                let rows = block.rows.start..block.rows.start + packed_length(size);
                let (ds, dz) = (&ds[rows.clone()], &dz[rows.clone()]);
                let (inverse, aim) = (&self.inverse[rows.clone()], &mut aim[rows]);
                let both = &mut self.scratch[..size * size];
                for i in 0..size {
                    for j in 0..size {
                        both[i * size + j] =
                            (0..size).map(|k| entry(dz, i, k) * entry(ds, k, j)).sum();
                    }
                }
                let triple = |i: usize, j: usize| {
                    (0..size).map(|k| both[i * size + k] * entry(inverse, k, j)).sum::<f64>()
                };
                for j in 0..size {
                    for i in 0..j + 1 {
                        let second_order = stored(i, j) * (triple(i, j) + triple(j, i)) / 2.0;
                        aim[packed(i, j)] = mu * inverse[packed(i, j)] - second_order;
                    }
                }
            });
        }
    }

    /// The longest step up to `limit` along `change` that keeps `x` in the cones.
    pub fn reach(&mut self, x: &[f64], change: &[f64], mut limit: f64) -> f64 {
        for (x, change) in x[..self.form.linear].iter().zip(change) {
            if x + limit * change < 0.0 {
                limit = -x / change;
            }
        }
        for block in &self.form.semidefinite {
            let (x, change) = (&x[block.rows.clone()], &change[block.rows.clone()]);
            let mut is_inside = |step: f64| match (x, change) {
                (&[a, b, c], &[da, db, dc]) => {
                    let (a, b, c) = (a + step * da, b + step * db, c + step * dc);
                    a > 0.0 && a * c > b * b / 2.0
                }
                _ => {
                    for (place, (i, j)) in positions(block.size).enumerate() {
                        self.scratch[place] = (x[place] + step * change[place]) / stored(i, j);
                    }
                    packed_cholesky(block.size, &mut self.scratch)
                }
            };
            if !is_inside(limit) {
                let mut inside = 0.0;
                for _ in 0..BISECTIONS {
                    let middle = (inside + limit) / 2.0;
                    *(if is_inside(middle) { &mut inside } else { &mut limit }) = middle;
                }
                limit = inside;
            }
        }
        limit
    }
}

#[inline(always)]
fn write_weights(size: usize, z: &[f64], inverse: &[f64], weights: &mut [f64]) {
    let length = packed_length(size);
    let (z, inverse, weights) = (&z[..length], &inverse[..length], &mut weights[..length * length]);
    for j in 0..size {
        for i in 0..j + 1 {
            for l in 0..size {
                for k in 0..l + 1 {
                    let term = |i, j, k, l| entry(z, i, k) * entry(inverse, j, l);
                    let sum =
                        term(i, j, k, l) + term(i, j, l, k) + term(j, i, k, l) + term(j, i, l, k);
                    weights[packed(i, j) * length + packed(k, l)] =
                        stored(i, j) * stored(k, l) * sum / 4.0;
                }
            }
        }
    }
}

/// False if the matrix is not positive definite.
fn invert(size: usize, matrix: &[f64], inverse: &mut [f64], scratch: &mut [f64]) -> bool {
    if let &[a, b, c] = matrix {
        let determinant = a * c - b * b / 2.0;
        inverse.copy_from_slice(&[c, -b, a].map(|entry| entry / determinant));
        return a > 0.0 && determinant > 0.0;
    }
    let (root, inverse_root) = scratch.split_at_mut(size * size);
    positions(size).for_each(|(i, j)| root[packed(i, j)] = entry(matrix, i, j));
    if !packed_cholesky(size, root) {
        return false;
    }
    for j in 0..size {
        for i in (0..=j).rev() {
            let known: f64 =
                (i + 1..=j).map(|k| root[packed(i, k)] * inverse_root[packed(k, j)]).sum();
            inverse_root[packed(i, j)] = (f64::from(i == j) - known) / root[packed(i, i)];
        }
    }
    for (i, j) in positions(size) {
        let sum: f64 =
            (j..size).map(|k| inverse_root[packed(i, k)] * inverse_root[packed(j, k)]).sum();
        inverse[packed(i, j)] = stored(i, j) * sum;
    }
    true
}
