use alloc::{vec, vec::Vec};

use pickands_core::Real;
use pickands_core::internal::{add_columns, dot};
use pickands_core::solver::{DesignMatrix, Problem};

use crate::dense::{Columns, hypot};

/// The design, with the equalities beneath it as heavy rows.
pub struct Stacked<T> {
    /// The weighted equalities, one after another.
    heavy_rows: Vec<T>,
    /// Their weighted right-hand sides.
    pub bounds: Vec<T>,
    pub weights: Vec<T>,
    /// The length of each stacked column.
    pub lengths: Vec<T>,
}

impl<T: Real> Stacked<T> {
    pub fn new(problem: &Problem<T>, design: &DesignMatrix<T>) -> Self {
        let equalities = problem.constraints().equalities();
        let rows = T::of_count(design.rows());
        let mut squares: Vec<T> = problem.hessian_diagonal().iter().map(|&d| d * rows).collect();
        let total: T = squares.iter().copied().sum();
        // Heavy enough for each shift to gain several digits, and light enough to cost few.
        let heaviness = T::epsilon().powf(T::of(-0.125));
        let size = if total > T::zero() { total } else { T::one() };
        let length = heaviness * (size / T::of_count(equalities.len().max(1))).sqrt();
        let (mut heavy_rows, mut bounds, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for row in equalities {
            let norm = row.terms().iter().fold(T::zero(), |norm, term| hypot(norm, term.1));
            let weight = if norm > T::zero() { length / norm } else { length };
            for (square, entry) in squares.iter_mut().zip(row.to_dense(design.columns())) {
                *square += (weight * entry).powi(2);
                heavy_rows.push(weight * entry);
            }
            bounds.push(weight * row.bound());
            weights.push(weight);
        }
        Self { heavy_rows, bounds, weights, lengths: squares.into_iter().map(T::sqrt).collect() }
    }

    fn each_heavy_row(&self) -> impl Iterator<Item = &[T]> {
        self.heavy_rows.chunks_exact(self.lengths.len())
    }

    /// Each column's product with `residual`: how fast it would lower the sum of squares.
    pub fn slopes(&self, design: &DesignMatrix<T>, residual: &[T]) -> Vec<T> {
        let mut slopes = design.transposed_times(residual);
        add_columns(&mut slopes, &self.heavy_rows, &residual[design.rows()..]);
        slopes
    }

    /// Copies the columns `chosen` into `out`.
    pub fn gather(&self, design: &DesignMatrix<T>, chosen: &[usize], out: &mut Columns<T>) {
        let stride = out.stride();
        let out = out.span_mut(0..chosen.len());
        out.fill(T::zero());
        for panel in design.panels().iter().filter(|panel| !panel.columns.is_empty()) {
            let place = |(slot, j)| Some((slot * stride, panel.columns.binary_search(j).ok()?));
            let places: Vec<(usize, usize)> = chosen.iter().enumerate().filter_map(place).collect();
            for (&row, values) in panel.rows.iter().zip(panel.values.chunks(panel.columns.len())) {
                places.iter().for_each(|&(start, place)| out[start + row] = values[place]);
            }
        }
        for (row, values) in (design.rows()..).zip(self.each_heavy_row()) {
            chosen.iter().enumerate().for_each(|(slot, &j)| out[slot * stride + row] = values[j]);
        }
    }

    /// What each weighted equality lacks at `x`.
    pub fn shortfalls(&self, x: &[T]) -> Vec<T> {
        self.each_heavy_row().zip(&self.bounds).map(|(row, &bound)| bound - dot(row, x)).collect()
    }

    /// Whether `shortfalls` is a combination of the equalities that no x >= 0 can meet.
    pub fn is_refuted_by(&self, shortfalls: &[T]) -> bool {
        let mut combined = vec![T::zero(); self.lengths.len()];
        add_columns(&mut combined, &self.heavy_rows, shortfalls);
        let allowed = T::epsilon().sqrt() * dot(shortfalls, &self.bounds)
            / dot(&self.bounds, &self.bounds).sqrt();
        allowed > T::zero()
            && combined.iter().zip(&self.lengths).all(|(&sum, &length)| sum <= allowed * length)
    }
}
