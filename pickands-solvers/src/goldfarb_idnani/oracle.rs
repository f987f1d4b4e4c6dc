//! Finds violated rows without listing those of large blocks.

use alloc::{vec, vec::Vec};

use pickands_core::Real;
use pickands_core::internal::least_eigenpair;
use pickands_core::solver::{Cone, Multipliers, Row, Solution};

use crate::dense::{hypot, largest, packed, packed_cholesky, positions};
use crate::reduced::{Origin, Reduced, Shape};
use crate::sparse::{product, scaled};

/// What a [`Cut`] stands for.
#[derive(Clone, Debug)]
pub enum Kind<T> {
    Equality(usize),
    Inequality(usize),
    /// A block, and the weight of each of its packed entries.
    Block(usize, Vec<T>),
}

/// The constraint a'x + offset >= 0, or = 0, with a of unit length.
#[derive(Clone, Debug)]
pub struct Cut<T> {
    pub kind: Kind<T>,
    pub terms: Vec<(usize, T)>,
    pub offset: T,
}

impl<T: Real> Cut<T> {
    pub fn equality(reduced: &Reduced<T, T>, index: usize) -> Self {
        let rows = &reduced.equalities.rows;
        Self {
            kind: Kind::Equality(index),
            terms: rows.terms(index).to_vec(),
            offset: rows.offsets()[index],
        }
    }

    fn inequality(reduced: &Reduced<T, T>, index: usize) -> Self {
        let rows = &reduced.inequalities.rows;
        Self {
            kind: Kind::Inequality(index),
            terms: rows.terms(index).to_vec(),
            offset: rows.offsets()[index],
        }
    }

    fn of_block(reduced: &Reduced<T, T>, block: usize, mut weights: Vec<T>) -> Self {
        let (entries, range) = (&reduced.entries, reduced.blocks[block].entries.clone());
        let used = || range.clone().zip(&weights).filter(|(_, weight)| **weight != T::zero());
        let row =
            Row::new(used().flat_map(|(e, &weight)| scaled(entries.terms(e), weight)), T::zero());
        let offset: T = used().map(|(e, &weight)| weight * entries.offsets()[e]).sum();
        let length = row.terms().iter().fold(T::zero(), |length, term| hypot(length, term.1));
        let factor = if length > T::zero() { length.recip() } else { T::one() };
        weights.iter_mut().for_each(|weight| *weight *= factor);
        let terms = scaled(row.terms(), factor).collect();
        Self { kind: Kind::Block(block, weights), terms, offset: offset * factor }
    }

    pub fn slack(&self, x: &[T]) -> T {
        product(&self.terms, x) + self.offset
    }

    pub fn is_equality(&self) -> bool {
        matches!(self.kind, Kind::Equality(_))
    }

    pub fn credit(&self, reduced: &Reduced<T, T>, all: &mut Multipliers<T>, multiplier: T) {
        match &self.kind {
            Kind::Equality(i) => reduced.credit(all, reduced.equalities.origins[*i], multiplier),
            Kind::Inequality(i) => {
                reduced.credit(all, reduced.inequalities.origins[*i], multiplier)
            }
            Kind::Block(block, weights) => {
                let shape = &reduced.blocks[*block];
                for (i, j) in positions(shape.size) {
                    reduced.credit_entry(all, shape, (i, j), multiplier * weights[packed(i, j)]);
                }
            }
        }
    }
}

pub struct Oracle<'a, T: Real> {
    reduced: &'a Reduced<T, T>,
    slacks: Vec<T>,
    entries: Vec<T>,
    /// Eigenvector cuts of large blocks, which are too dear to find afresh at each step.
    pool: Vec<Cut<T>>,
    /// The pool is renewed when no violation passes this.
    stale_below: T,
}

impl<'a, T: Real> Oracle<'a, T> {
    pub fn new(reduced: &'a Reduced<T, T>) -> Self {
        Self {
            reduced,
            slacks: vec![T::zero(); reduced.inequalities.rows.len()],
            entries: vec![T::zero(); reduced.entries.len()],
            pool: Vec::new(),
            stale_below: T::infinity(),
        }
    }

    /// The most violated row, if `x` misses any by more than `tolerance`.
    pub fn most_violated(&mut self, x: &[T], tolerance: T) -> Option<Cut<T>> {
        let reduced = self.reduced;
        reduced.inequalities.rows.values(x, &mut self.slacks);
        reduced.entries.values(x, &mut self.entries);
        let (mut top, mut row, mut block) = (tolerance, None, None);
        for (index, &slack) in self.slacks.iter().enumerate() {
            if -slack > top {
                (top, row) = (-slack, Some(index));
            }
        }
        let mut has_pool = false;
        for (index, shape) in reduced.blocks.iter().enumerate() {
            let matrix = &self.entries[shape.entries.clone()];
            let slack = match (shape.cone, matrix) {
                (Cone::DiagonallyDominant, _) => weakest_row(shape.size, matrix).1,
                (_, &[a, b, c]) => (a + c - hypot(a - c, b + b)) / T::of(2.0),
                _ => {
                    has_pool = true;
                    continue;
                }
            };
            if -slack > top && -slack > curved_tolerance(shape, tolerance) {
                (top, block) = (-slack, Some(index));
            }
        }
        if has_pool {
            let mut pooled = self.deepest_of_pool(x);
            if pooled.0.max(top) <= self.stale_below.max(tolerance) {
                self.renew_pool(tolerance);
                pooled = self.deepest_of_pool(x);
                self.stale_below = pooled.0.max(top) / T::of(8.0);
            }
            if pooled.0 > top {
                return Some(self.pool.swap_remove(pooled.1));
            }
        }
        match block {
            Some(index) => Some(self.deepest_cut(index)),
            None => row.map(|index| Cut::inequality(reduced, index)),
        }
    }

    /// The largest violation, and where it is.
    fn deepest_of_pool(&self, x: &[T]) -> (T, usize) {
        let violations = self.pool.iter().map(|cut| -cut.slack(x)).zip(0..);
        violations.fold((T::zero(), 0), |best, next| if next.0 > best.0 { next } else { best })
    }

    fn renew_pool(&mut self, tolerance: T) {
        self.pool.clear();
        let mut shifted = Vec::new();
        for (index, shape) in self.reduced.blocks.iter().enumerate() {
            if shape.cone == Cone::Semidefinite && shape.size > 2 {
                shifted.clear();
                shifted.extend_from_slice(&self.entries[shape.entries.clone()]);
                (0..shape.size)
                    .for_each(|i| shifted[packed(i, i)] += curved_tolerance(shape, tolerance));
                if !packed_cholesky(shape.size, &mut shifted) {
                    self.pool.push(self.deepest_cut(index));
                }
            }
        }
    }

    /// The most violated row of a block, at the point last seen.
    fn deepest_cut(&self, index: usize) -> Cut<T> {
        let shape = &self.reduced.blocks[index];
        let matrix = &self.entries[shape.entries.clone()];
        let weights = match shape.cone {
            Cone::DiagonallyDominant => {
                facet(shape.size, matrix, weakest_row(shape.size, matrix).0)
            }
            _ => {
                let v = least_eigenpair(shape.size, matrix).1;
                let weight =
                    |i: usize, j: usize| v[i] * v[j] * T::of(if i == j { 1.0 } else { 2.0 });
                (0..shape.size).flat_map(|j| (0..=j).map(move |i| weight(i, j))).collect()
            }
        };
        Cut::of_block(self.reduced, index, weights)
    }

    /// The rows that held an earlier solution in place. None if it is of another problem's shape.
    pub fn binding_at(&mut self, earlier: &Solution<T>) -> Vec<Cut<T>> {
        let (reduced, all) = (self.reduced, &earlier.multipliers);
        if earlier.x.len() != reduced.places.len() {
            return Vec::new();
        }
        let x = reduced.free_part(&earlier.x);
        reduced.inequalities.rows.values(&x, &mut self.slacks);
        reduced.entries.values(&x, &mut self.entries);
        let tight = T::epsilon().powf(T::of(2.0 / 3.0)) * largest(&x).max(T::one());
        let is_set = |value: Option<&T>| value.is_some_and(|&value| value != T::zero());
        let holds = |block: usize, i: usize| {
            is_set(all.blocks.get(block).and_then(|z| z.get(packed(i, i))))
        };
        let mut cuts = Vec::new();
        for (index, &(origin, _)) in reduced.inequalities.origins.iter().enumerate() {
            let has_multiplier = match origin {
                Origin::Lower(i) | Origin::Upper(i) => is_set(all.bounds.get(i)),
                Origin::Equality(_) => false,
                Origin::Inequality(i) => is_set(all.inequalities.get(i)),
                Origin::Facet { block, row, .. } => holds(block, row),
            };
            if has_multiplier && self.slacks[index] <= tight {
                cuts.push(Cut::inequality(reduced, index));
            }
        }
        for (index, shape) in reduced.blocks.iter().enumerate() {
            let matrix = &self.entries[shape.entries.clone()];
            let mut held = (0..shape.size).filter(|&i| holds(shape.index, i));
            if shape.cone == Cone::Semidefinite {
                cuts.extend(held.next().map(|_| self.deepest_cut(index)));
                continue;
            }
            for i in held {
                let weights = facet(shape.size, matrix, i);
                // Where an entry is 0, the facets for both of its signs meet.
                for j in (0..shape.size).filter(|&j| j != i && matrix[packed(i, j)].abs() <= tight)
                {
                    let mut mirrored = weights.clone();
                    mirrored[packed(i, j)] = -weights[packed(i, j)];
                    cuts.push(Cut::of_block(reduced, index, mirrored));
                }
                cuts.push(Cut::of_block(reduced, index, weights));
            }
        }
        cuts.retain(|cut| cut.slack(&x).abs() <= tight);
        cuts
    }
}

/// Cuts only approach a curved cone, and become parallel to rounding on the way.
fn curved_tolerance<T: Real>(shape: &Shape<T>, tolerance: T) -> T {
    let floor = if shape.cone == Cone::Semidefinite { T::of(1e-12) } else { T::zero() };
    floor + tolerance * T::of_count(shape.size)
}

/// The row with the least margin of dominance, and that margin.
fn weakest_row<T: Real>(size: usize, matrix: &[T]) -> (usize, T) {
    let mut weakest = (0, T::infinity());
    for i in 0..size {
        let beside: T = (0..size).filter(|&j| j != i).map(|j| matrix[packed(i, j)].abs()).sum();
        if matrix[packed(i, i)] - beside < weakest.1 {
            weakest = (i, matrix[packed(i, i)] - beside);
        }
    }
    weakest
}

/// The weights of the entries in the margin of row `i`.
fn facet<T: Real>(size: usize, matrix: &[T], i: usize) -> Vec<T> {
    let mut weights = vec![T::zero(); matrix.len()];
    (0..size).for_each(|j| weights[packed(i, j)] = -matrix[packed(i, j)].signum());
    weights[packed(i, i)] = T::one();
    weights
}
