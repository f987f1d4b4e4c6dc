//! The Newton system (D + G'WG) dv - A'dy = b, A dv = -c.

use alloc::{vec, vec::Vec};

use faer::dyn_stack::MemBuffer;
use pickands_core::internal::{add_columns, add_scaled, add_strided, dot_columns, dot_strided};

use super::factor::{self, Factor, HUGE_PIVOT, cholesky};
use super::form::{Form, Lifted};
use crate::dense::Columns;
use crate::sparse::{add_outer, product};

/// The share by which the diagonal is raised, to outweigh the rounding of its largest terms.
const DIAGONAL_SHARE: f64 = 4.0 * f64::EPSILON;
/// The same for the Schur complement, which is singular if equalities depend on each other.
const SCHUR_SHARE: f64 = 1e-13;

pub struct Newton<'a> {
    form: &'a Form,
    factor: Factor,
    /// For each lifted block, the columns of the Cholesky factor for its own variables.
    eliminated: Vec<Vec<f64>>,
    /// L^-1 A'.
    equalities: Columns<f64>,
    schur: Columns<f64>,
    padded: Vec<f64>,
    local: Vec<f64>,
    memory: MemBuffer,
}

impl<'a> Newton<'a> {
    pub fn new(form: &'a Form) -> Self {
        let (free, equalities) = (form.free, form.equalities.len());
        let widest = form.lifted.iter().map(|block| block.variables.len()).max().unwrap_or(0);
        let columns = |block: &Lifted| vec![0.0; block.own * block.variables.len()];
        Self {
            form,
            factor: Factor::new(free),
            eliminated: form.lifted.iter().map(columns).collect(),
            equalities: Columns::zeros(free, equalities),
            schur: Columns::zeros(equalities, equalities),
            padded: vec![0.0; form.hessian.stride()],
            local: vec![0.0; widest * widest],
            memory: factor::memory(free.max(equalities)),
        }
    }

    /// False if the matrix is not finite. A factor that `may_be_rough` gives steps of a few digits.
    pub fn factorise(&mut self, weights: &[f64], may_be_rough: bool) -> bool {
        self.assemble(weights);
        if !self.factor.factorise(DIAGONAL_SHARE, may_be_rough, &mut self.memory) {
            return false;
        }
        let count = self.form.equalities.len();
        for (index, terms) in self.form.equalities.iter().enumerate() {
            let column = self.equalities.column_mut(index);
            column.fill(0.0);
            terms.iter().for_each(|&(i, a)| column[i] = a);
            self.factor.solve_lower(&mut column[..self.form.free]);
        }
        for j in 0..count {
            let (later, column) = (self.equalities.span(j..count), self.equalities.column(j));
            dot_columns(&mut self.schur.column_mut(j)[j..], later, column);
        }
        count == 0 || cholesky(&mut self.schur, SCHUR_SHARE, &mut self.memory)
    }

    fn assemble(&mut self, weights: &[f64]) {
        let (form, stride) = (self.form, self.factor.matrix.stride());
        for j in 0..form.free {
            self.factor.matrix.column_mut(j)[j..].copy_from_slice(&form.hessian.column(j)[j..]);
        }
        let matrix = self.factor.matrix.span_mut(0..form.free);
        // Adding A'A changes no solution, and makes the matrix definite whenever there is just one.
        form.equalities.iter().for_each(|terms| add_outer(matrix, stride, terms, 1.0));
        for (terms, &weight) in form.rows.iter().zip(&weights[..form.plain]) {
            add_outer(matrix, stride, terms, weight);
        }
        for (block, eliminated) in form.lifted.iter().zip(&mut self.eliminated) {
            let width = block.variables.len();
            let local = &mut self.local[..width * width];
            eliminate(block, &weights[block.rows.clone()], local);
            eliminated.copy_from_slice(&local[..block.own * width]);
            for (j, column) in local.chunks_exact(width).enumerate().skip(block.own) {
                let whole = &mut matrix[block.variables[j] * stride..];
                block.variables[j..].iter().zip(&column[j..]).for_each(|(&i, sum)| whole[i] += sum);
            }
        }
        let mut weights = weights[form.linear..].iter();
        for block in &form.semidefinite {
            for left in block.rows.clone().map(|row| form.rows.terms(row)) {
                for (row, weight) in block.rows.clone().zip(&mut weights) {
                    // Filling both triangles costs less than telling them apart.
                    for &(j, b) in left {
                        let (column, factor) = (&mut matrix[j * stride..], weight * b);
                        form.rows.terms(row).iter().for_each(|&(i, a)| column[i] += factor * a);
                    }
                }
            }
        }
    }

    /// Replaces b, which is in `dv`, by the step.
    pub fn solve(&mut self, c: &[f64], dv: &mut [f64], dy: &mut [f64]) {
        let form = self.form;
        for (block, factor) in form.lifted.iter().zip(&self.eliminated) {
            forward(block, factor, dv, &mut self.local);
        }
        let x = &mut self.padded;
        x[..form.free].copy_from_slice(&dv[..form.free]);
        dy.iter_mut().zip(c).for_each(|(dy, c)| *dy = -c);
        form.equalities.add_transposed(dy, x);
        self.factor.solve_lower(&mut x[..form.free]);
        let equalities = self.equalities.span(0..c.len());
        dot_columns(dy, equalities, x);
        dy.iter_mut().zip(c).for_each(|(dy, c)| *dy = -c - *dy);
        self.schur.solve_lower(dy);
        self.schur.solve_lower_transposed(dy);
        add_columns(x, equalities, dy);
        self.factor.solve_lower_transposed(&mut x[..form.free]);
        dv[..form.free].copy_from_slice(&x[..form.free]);
        for (block, factor) in form.lifted.iter().zip(&self.eliminated) {
            backward(block, factor, dv, &mut self.local);
        }
    }

    /// Writes G `dv` + `residual`.
    pub fn slack_step(&self, dv: &[f64], residual: &[f64], ds: &mut [f64]) {
        for ((ds, terms), residual) in ds.iter_mut().zip(self.form.rows.iter()).zip(residual) {
            *ds = product(terms, dv) + residual;
        }
    }
}

/// Forms a lifted block's part of the matrix, and takes the Cholesky steps for its own variables.
fn eliminate(block: &Lifted, weights: &[f64], local: &mut [f64]) {
    let width = block.variables.len();
    let mut row = vec![0.0; block.own];
    local.fill(0.0);
    block.local.iter().zip(weights).for_each(|(terms, &w)| add_outer(local, width, terms, w));
    local.iter_mut().step_by(width + 1).for_each(|entry| *entry *= 1.0 + DIAGONAL_SHARE);
    for j in 0..block.own {
        let (column, later) = local[j * width..].split_at_mut(width);
        let pivot = if column[j] > 0.0 { column[j] } else { HUGE_PIVOT };
        column[j] = pivot;
        let inverse = pivot.sqrt().recip();
        column[j..].iter_mut().for_each(|entry| *entry *= inverse);
        for (k, other) in (j + 1..block.own).zip(later.chunks_exact_mut(width)) {
            add_scaled(&mut other[k..], -column[k], &column[k..]);
        }
    }
    let (done, touched) = local.split_at_mut(block.own * width);
    for (k, column) in (block.own..).zip(touched.chunks_exact_mut(width)) {
        row.iter_mut().zip(done[k..].iter().step_by(width)).for_each(|(entry, l)| *entry = -l);
        add_strided(&mut column[k..], &done[k..], width, &row[..block.own]);
    }
}

/// Forward substitution through the columns of a block's own variables.
fn forward(block: &Lifted, factor: &[f64], dv: &mut [f64], scratch: &mut [f64]) {
    let (width, touched) = (block.variables.len(), &block.variables[block.own..]);
    let own = &mut dv[block.variables[0]..][..block.own];
    for (j, column) in factor.chunks_exact(width).enumerate() {
        let value = own[j] / column[j];
        own[j..].iter_mut().zip(&column[j..]).for_each(|(x, l)| *x -= l * value);
        own[j] = value;
    }
    let sums = &mut scratch[..touched.len()];
    sums.fill(0.0);
    add_strided(sums, &factor[block.own..], width, own);
    touched.iter().zip(sums).for_each(|(&i, sum)| dv[i] -= *sum);
}

fn backward(block: &Lifted, factor: &[f64], dv: &mut [f64], scratch: &mut [f64]) {
    let (width, touched) = (block.variables.len(), &block.variables[block.own..]);
    let (known, values) = scratch[..width].split_at_mut(block.own);
    values.iter_mut().zip(touched).for_each(|(value, &i)| *value = dv[i]);
    dot_strided(known, &factor[block.own..], width, values);
    let own = &mut dv[block.variables[0]..][..block.own];
    for j in (0..block.own).rev() {
        let value = (own[j] - known[j]) / factor[j * width + j];
        let row = factor[j..].iter().step_by(width);
        known[..j].iter_mut().zip(row).for_each(|(sum, l)| *sum += l * value);
        own[j] = value;
    }
}
