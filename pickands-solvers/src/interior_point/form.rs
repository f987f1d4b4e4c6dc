//! The conic form: G v + h lies in a product of half-lines and semi-definite cones.

use alloc::vec::Vec;
use core::f64::consts::SQRT_2;
use core::ops::Range;

use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::{Accum, Mat, MatRef, Par};
use pickands_core::Real;
use pickands_core::solver::{Cone, DesignMatrix, Multipliers};

use crate::dense::{Columns, packed, positions};
use crate::reduced::{Reduced, Shape};
use crate::sparse::{SparseRows, product, scaled};

/// A dominance block, written with one more variable t_ij for each entry beside the diagonal:
/// t_ij >= S_ij, t_ij >= -S_ij, and S_ii >= the sum of t_ij. That is m^2 rows, not m 2^(m-1).
pub struct Lifted {
    pub rows: Range<usize>,
    /// The block's own variables t, then the free variables that it touches.
    pub variables: Vec<usize>,
    pub own: usize,
    /// The rows again, by place in `variables`.
    pub local: SparseRows<f64>,
}

/// A semi-definite block. Its rows are the packed entries, times sqrt 2 beside the diagonal, so
/// that the trace of a product is a plain dot product.
pub struct Semidefinite {
    pub size: usize,
    pub rows: Range<usize>,
}

pub struct Form {
    /// The number of free variables, which come first in v.
    pub free: usize,
    pub variables: usize,
    /// Only its lower triangle counts.
    pub hessian: Columns<f64>,
    pub equalities: SparseRows<f64>,
    /// G and h: plain rows, then lifted blocks, then semi-definite ones.
    pub rows: SparseRows<f64>,
    pub plain: usize,
    pub linear: usize,
    pub lifted: Vec<Lifted>,
    pub semidefinite: Vec<Semidefinite>,
    pub interior_point: Option<Vec<f64>>,
}

fn of_cone(blocks: &[Shape<f64>], cone: Cone) -> impl Iterator<Item = &Shape<f64>> {
    blocks.iter().filter(move |shape| shape.cone == cone)
}

impl Form {
    pub fn new<T: Real>(reduced: &Reduced<T, f64>) -> Self {
        let (free, rows) = (reduced.free.len(), reduced.inequalities.rows.clone());
        let design = reduced.problem.design();
        let mut form = Self {
            free,
            variables: free,
            hessian: design.map_or_else(|| reduced.hessian(), |design| gram(reduced, design)),
            equalities: reduced.equalities.rows.clone(),
            plain: rows.len(),
            linear: 0,
            rows,
            lifted: Vec::new(),
            semidefinite: Vec::new(),
            interior_point: reduced.interior_point(),
        };
        let entries = &reduced.entries;
        of_cone(&reduced.blocks, Cone::DiagonallyDominant).for_each(|s| form.lift(s, entries));
        form.linear = form.rows.len();
        for shape in of_cone(&reduced.blocks, Cone::Semidefinite) {
            let first = form.rows.len();
            for ((i, j), entry) in positions(shape.size).zip(shape.entries.clone()) {
                let factor = if i == j { 1.0 } else { SQRT_2 };
                let offset = factor * entries.offsets()[entry];
                form.rows.push(scaled(entries.terms(entry), factor), offset);
            }
            form.semidefinite.push(Semidefinite { size: shape.size, rows: first..form.rows.len() });
        }
        form
    }

    fn lift(&mut self, shape: &Shape<f64>, entries: &SparseRows<f64>) {
        let (size, first_row, first_own) = (shape.size, self.rows.len(), self.variables);
        let own = size * (size - 1) / 2;
        let bound_on = |i: usize, j: usize| first_own + packed(i, j) - i.max(j);
        for ((i, j), entry) in positions(size).zip(shape.entries.clone()) {
            let (terms, offset) = (entries.terms(entry), entries.offsets()[entry]);
            if i == j {
                let beside = (0..size).filter(|&k| k != i).map(|k| (bound_on(i, k), -1.0));
                self.rows.push(scaled(terms, 1.0).chain(beside), offset);
            } else {
                for sign in [1.0, -1.0] {
                    self.rows
                        .push(scaled(terms, sign).chain([(bound_on(i, j), 1.0)]), sign * offset);
                }
            }
        }
        self.variables += own;
        let rows = first_row..self.rows.len();

        let terms = shape.entries.clone().flat_map(|entry| entries.terms(entry));
        let mut touched: Vec<usize> = terms.map(|term| term.0).collect();
        touched.sort_unstable();
        touched.dedup();
        let place =
            |v: usize| touched.binary_search(&v).map_or_else(|_| v - first_own, |p| own + p);
        let mut local = SparseRows::new();
        for row in rows.clone() {
            let mut terms: Vec<_> =
                self.rows.terms(row).iter().map(|&(v, a)| (place(v), a)).collect();
            terms.sort_unstable_by_key(|term| term.0);
            local.push(terms, 0.0);
        }
        let variables = (first_own..self.variables).chain(touched).collect();
        self.lifted.push(Lifted { rows, variables, own, local });

        if let Some(point) = &mut self.interior_point {
            let value = |i: usize, j: usize| {
                let entry = shape.entries.start + packed(i, j);
                product(entries.terms(entry), point) + entries.offsets()[entry]
            };
            let margin = |i| {
                value(i, i) + value(i, i).abs() - (0..size).map(|j| value(i, j).abs()).sum::<f64>()
            };
            let room = (0..size).map(margin).fold(f64::INFINITY, f64::min) / (size + 1) as f64;
            let beside = positions(size).filter(|(i, j)| i != j);
            let bounds: Vec<f64> = beside.map(|(i, j)| value(i, j).abs() + room).collect();
            point.extend(bounds);
        }
    }

    /// The number of complementary pairs.
    pub fn degree(&self) -> usize {
        self.linear + self.semidefinite.iter().map(|block| block.size).sum::<usize>()
    }

    /// The problem's multipliers, from those of the equalities (`y`) and the cones (`z`).
    pub fn multipliers<T: Real>(
        &self,
        reduced: &Reduced<T, f64>,
        y: &[f64],
        z: &[f64],
    ) -> Multipliers<T> {
        let mut all = reduced.no_multipliers();
        let equalities = reduced.equalities.origins.iter().zip(y);
        for (&origin, &multiplier) in equalities.chain(reduced.inequalities.origins.iter().zip(z)) {
            reduced.credit(&mut all, origin, multiplier);
        }
        let mut rest = z[self.plain..].iter();
        for (cone, beside) in
            [(Cone::DiagonallyDominant, &[1.0, -1.0][..]), (Cone::Semidefinite, &[SQRT_2])]
        {
            for shape in of_cone(&reduced.blocks, cone) {
                for (i, j) in positions(shape.size) {
                    let factors = if i == j { &[1.0] } else { beside };
                    let weight = factors.iter().zip(&mut rest).map(|(a, z)| a * z).sum();
                    reduced.credit_entry(&mut all, shape, (i, j), weight);
                }
            }
        }
        all
    }
}

/// The lower triangle of the scaled M'M on the free variables, a panel at a time.
fn gram<T: Real>(reduced: &Reduced<T, f64>, design: &DesignMatrix<T>) -> Columns<f64> {
    const ROWS_AT_ONCE: usize = 512;
    let size = reduced.free.len();
    let factor = 1.0 / (reduced.curvature * design.rows() as f64);
    let mut gram = Columns::zeros(size, size);
    for panel in design.panels().iter().filter(|panel| !panel.columns.is_empty()) {
        let width = panel.columns.len();
        let mut sums = Mat::<f64>::zeros(width, width);
        for values in panel.values.chunks(ROWS_AT_ONCE * width) {
            let values: Vec<f64> = values.iter().map(|value| value.as_f64()).collect();
            let part = MatRef::from_column_major_slice(&values, width, values.len() / width);
            let (lower, whole) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
            matmul(
                &mut sums,
                lower,
                Accum::Add,
                part,
                whole,
                part.transpose(),
                whole,
                factor,
                Par::Seq,
            );
        }
        let place = |(local, &variable): (usize, &usize)| Some((local, reduced.places[variable]?));
        let places: Vec<_> = panel.columns.iter().enumerate().filter_map(place).collect();
        for (first, &(local, j)) in places.iter().enumerate() {
            let (column, sums) = (gram.column_mut(j), sums.col_as_slice(local));
            places[first..].iter().for_each(|&(local, i)| column[i] += sums[local]);
        }
    }
    gram
}
