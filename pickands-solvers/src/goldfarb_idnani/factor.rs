//! The factor L of D + ridge I = L L', and the matrix J = L^-T that the method starts from.

use alloc::{vec, vec::Vec};

use pickands_core::Real;
use pickands_core::internal::{add_scaled, add_to_columns, dot, dot_columns};
use pickands_core::solver::{DesignMatrix, SolverError};

use crate::dense::{Columns, hypot, norm};
use crate::reduced::Reduced;

/// How many rows of the design are folded into the factor together, within the cache.
const ROWS_AT_ONCE: usize = 128;
/// The ridge, in epsilons of D's largest entry. D is singular if it has a smaller eigenvalue.
const RIDGE: f64 = 16.0;

pub struct Factor<T> {
    lower: Columns<T>,
    pub inverse: Columns<T>,
    pub ridge: T,
}

impl<T: Real> Factor<T> {
    pub fn new(reduced: &Reduced<T, T>) -> Result<Self, SolverError> {
        let (lower, ridge) = match reduced.problem.design() {
            Some(design) => from_design(reduced, design),
            None => from_hessian(reduced)?,
        };
        let size = lower.count();
        let mut inverse = Columns::zeros(size, size);
        for j in 0..size {
            let column = &mut inverse.column_mut(j)[..=j];
            column[j] = T::one();
            lower.solve_lower_transposed(column);
        }
        Ok(Self { lower, inverse, ridge })
    }

    /// Writes L L'x - a.
    pub fn gradient(&self, x: &[T], linear_term: &[T], gradient: &mut [T]) {
        gradient.fill(T::zero());
        for j in 0..self.lower.count() {
            let column = &self.lower.column(j)[j..];
            add_scaled(&mut gradient[j..], dot(column, &x[j..]), column);
        }
        add_scaled(gradient, -T::one(), linear_term);
    }
}

/// Householder's QR factorisation, of which only R = L' is kept.
fn from_design<T: Real>(reduced: &Reduced<T, T>, design: &DesignMatrix<T>) -> (Columns<T>, T) {
    let size = reduced.free.len();
    let scale = (reduced.curvature * T::of_count(design.rows())).sqrt().recip();
    let mut lower = Columns::zeros(size, size);
    let mut rows = Columns::zeros(ROWS_AT_ONCE, size);
    let mut filled = 0;
    for panel in design.panels().iter().filter(|panel| !panel.columns.is_empty()) {
        for values in panel.values.chunks_exact(panel.columns.len()) {
            for (&variable, &value) in panel.columns.iter().zip(values) {
                if let Some(place) = reduced.places[variable] {
                    rows.column_mut(place)[filled] = scale * value;
                }
            }
            filled = (filled + 1) % ROWS_AT_ONCE;
            if filled == 0 {
                fold_in(&mut lower, &mut rows);
            }
        }
    }
    fold_in(&mut lower, &mut rows);
    let ridge = T::of(RIDGE) * T::epsilon();
    if least_eigenvalue(&lower) > ridge {
        return (lower, T::zero());
    }
    for j in 0..size {
        rows.column_mut(j)[j % ROWS_AT_ONCE] = ridge.sqrt();
        if (j + 1) % ROWS_AT_ONCE == 0 || j + 1 == size {
            fold_in(&mut lower, &mut rows);
        }
    }
    (lower, ridge)
}

/// Adds the outer products of `rows` to L L' by reflections, and leaves `rows` zero.
fn fold_in<T: Real>(lower: &mut Columns<T>, rows: &mut Columns<T>) {
    let (size, stride) = (lower.count(), rows.stride());
    let mut products = vec![T::zero(); size];
    for j in 0..size {
        let (column, later) = rows.span_mut(j..size).split_at_mut(stride);
        let below = norm(column);
        if below > T::epsilon().powi(2) {
            let (pivot, beside) = lower.column_mut(j)[j..size].split_at_mut(1);
            let length = hypot(pivot[0], below).copysign(pivot[0]);
            let head = pivot[0] + length;
            dot_columns(&mut products, later, column);
            let scale = -(length * head).recip();
            for (product, entry) in products.iter_mut().zip(beside) {
                *product = scale * (*product + head * *entry);
                *entry += head * *product;
            }
            add_to_columns(later, column, &products);
            pivot[0] = -length;
        }
        column.fill(T::zero());
    }
}

fn from_hessian<T: Real>(reduced: &Reduced<T, T>) -> Result<(Columns<T>, T), SolverError> {
    reduced.check_convexity()?;
    let size = reduced.free.len();
    let least = T::of(RIDGE) * T::epsilon();
    // A ridge as small as the rounding of D would leave nothing accurate in the factor.
    for ridge in [T::zero(), least * T::of_count(size.max(256))] {
        let mut lower = reduced.hessian();
        (0..size).for_each(|j| lower.column_mut(j)[j] += ridge);
        if lower.cholesky() && (ridge > T::zero() || least_eigenvalue(&lower) > least) {
            return Ok((lower, ridge));
        }
    }
    Err(SolverError::NotConvex)
}

/// An estimate from above for L L', by inverse iteration. It is 0 or NaN if L is singular.
fn least_eigenvalue<T: Real>(lower: &Columns<T>) -> T {
    let mut x: Vec<T> = (0..lower.count()).map(|i| T::of_count(i * i % 7) - T::of(2.5)).collect();
    for _ in 0..3 {
        let length = norm(&x);
        x.iter_mut().for_each(|x| *x /= length);
        lower.solve_lower(&mut x);
        lower.solve_lower_transposed(&mut x);
    }
    norm(&x).recip()
}
