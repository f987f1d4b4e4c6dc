//! The problem as the augmented Lagrangian sees it: rows whose values lie in cones.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use pickands_core::Real;
use pickands_core::internal::{dot, dot_columns};
use pickands_core::solver::{Cone, Multipliers};

use super::cones::{DualCone, stretch};
use crate::dense::{Columns, largest, packed, positions};
use crate::reduced::Reduced;
use crate::sparse::{SparseRows, scaled};

pub struct Form {
    pub hessian: Columns<f64>,
    /// The equalities, then the inequalities, then the rows of `cones`.
    pub rows: SparseRows<f64>,
    pub equalities: usize,
    pub linear: usize,
    pub cones: Vec<(DualCone, Range<usize>)>,
    /// For each row of a cone: its block, its entry, and what that was multiplied by.
    entries: Vec<(usize, (usize, usize), f64)>,
}

impl Form {
    pub fn new<T: Real>(reduced: &Reduced<T, f64>) -> Self {
        let (mut rows, inequalities) =
            (reduced.equalities.rows.clone(), &reduced.inequalities.rows);
        for (terms, &offset) in inequalities.iter().zip(inequalities.offsets()) {
            rows.push(terms.iter().copied(), offset);
        }
        let (linear, mut cones, mut entries) = (rows.len(), Vec::new(), Vec::new());
        for (block, shape) in reduced.blocks.iter().enumerate() {
            let mut add_cone = |cone, places: Vec<((usize, usize), f64)>| {
                cones.push((cone, rows.len()..rows.len() + places.len()));
                for ((i, j), factor) in places {
                    let entry = shape.entries.start + packed(i, j);
                    let offset = factor * reduced.entries.offsets()[entry];
                    rows.push(scaled(reduced.entries.terms(entry), factor), offset);
                    entries.push((block, (i, j), factor));
                }
            };
            let size = shape.size;
            if shape.cone == Cone::Semidefinite {
                let places = positions(size).map(|(i, j)| ((i, j), stretch(i, j)));
                add_cone(DualCone::Semidefinite(size), places.collect());
            } else {
                for i in 0..size {
                    let places = (0..size).map(|k| ((i, (i + k) % size), 1.0));
                    add_cone(DualCone::Dominance, places.collect());
                }
            }
        }
        let equalities = reduced.equalities.rows.len();
        Self { hessian: reduced.hessian(), rows, equalities, linear, cones, entries }
    }

    pub fn hessian_times(&self, x: &[f64]) -> Vec<f64> {
        let (mut padded, mut product) = (x.to_vec(), vec![0.0; x.len()]);
        padded.resize(self.hessian.stride(), 0.0);
        dot_columns(&mut product, self.hessian.span(0..x.len()), &padded);
        product
    }

    /// Whether the growth of the multipliers combines the rows into one that nothing meets.
    pub fn is_refuted_by(&self, mut growth: Vec<f64>) -> bool {
        growth[self.equalities..self.linear].iter_mut().for_each(|g| *g = g.max(0.0));
        for (cone, rows) in &self.cones {
            let nearest = cone.project(&growth[rows.clone()]);
            growth[rows.clone()].copy_from_slice(&nearest);
        }
        let mut combined = vec![0.0; self.hessian.count()];
        self.rows.add_transposed(&growth, &mut combined);
        let size = largest(self.rows.offsets()).max(1.0);
        let shortfall = -dot(self.rows.offsets(), &growth);
        shortfall > size * (1e6 * largest(&combined)).max(1e-9 * largest(&growth))
    }

    /// The problem's multipliers, from one for each row.
    pub fn multipliers<T: Real>(&self, reduced: &Reduced<T, f64>, own: &[f64]) -> Multipliers<T> {
        let mut all = reduced.no_multipliers();
        let origins = reduced.equalities.origins.iter().chain(&reduced.inequalities.origins);
        origins.zip(own).for_each(|(&origin, &value)| reduced.credit(&mut all, origin, value));
        for (&(block, place, factor), value) in self.entries.iter().zip(&own[self.linear..]) {
            reduced.credit_entry(&mut all, &reduced.blocks[block], place, factor * value);
        }
        all
    }
}
