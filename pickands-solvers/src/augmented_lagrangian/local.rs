//! The augmented Lagrangian near one point.

use alloc::{sync::Arc, vec, vec::Vec};

use pickands_core::internal::{add_scaled, dot};
use pickands_core::solver::Row;

use super::cones::Near;
use super::form::Form;
use crate::dense::Columns;
use crate::sparse::{add_outer, product, scaled};

/// Keeps the preconditioner definite, as a share of the largest curvature.
const DAMPING: f64 = 1e-12;

/// The change of the augmented Lagrangian from a point, in variables u = L' step, where L L' is
/// its Hessian there. Without that change of variables, L-BFGS crawls on a Bernstein basis.
pub struct Local {
    form: Arc<Form>,
    penalty: f64,
    /// The objective's gradient at the point.
    gradient: Vec<f64>,
    /// Each multiplier less the penalty times its slack.
    shifted: Vec<f64>,
    cones: Vec<Near>,
    factor: Columns<f64>,
}

impl Local {
    pub fn new(
        form: &Arc<Form>,
        linear_term: &[f64],
        x: &[f64],
        multipliers: &[f64],
        penalty: f64,
    ) -> Self {
        let mut gradient = form.hessian_times(x);
        add_scaled(&mut gradient, -1.0, linear_term);
        let mut shifted = vec![0.0; form.rows.len()];
        form.rows.values(x, &mut shifted);
        shifted.iter_mut().zip(multipliers).for_each(|(slack, m)| *slack = m - penalty * *slack);
        let mut factor = curvature(form, penalty, &shifted);
        if !factor.cholesky() {
            factor = Columns::zeros(x.len(), x.len());
            (0..x.len()).for_each(|j| factor.column_mut(j)[j] = penalty.max(1.0).sqrt());
        }
        let cones = form.cones.iter().map(|(cone, rows)| Near::new(*cone, &shifted[rows.clone()]));
        Self { form: Arc::clone(form), penalty, gradient, cones: cones.collect(), shifted, factor }
    }

    pub fn variables(&self) -> usize {
        self.gradient.len()
    }

    pub fn step(&self, u: &[f64]) -> Vec<f64> {
        let mut step = u.to_vec();
        self.factor.solve_lower_transposed(&mut step);
        step
    }

    /// How a step changes `shifted`.
    fn shifts(&self, step: &[f64]) -> Vec<f64> {
        self.form.rows.iter().map(|terms| -self.penalty * product(terms, step)).collect()
    }

    pub fn multipliers_after(&self, step: &[f64]) -> Vec<f64> {
        let (form, mut all) = (&self.form, self.shifts(step));
        add_scaled(&mut all[..form.linear], 1.0, &self.shifted[..form.linear]);
        all[form.equalities..form.linear].iter_mut().for_each(|value| *value = value.max(0.0));
        for (near, (_, rows)) in self.cones.iter().zip(&form.cones) {
            let nearest = near.project(&all[rows.clone()]);
            all[rows.clone()].copy_from_slice(&nearest);
        }
        all
    }

    pub fn cost(&self, u: &[f64]) -> f64 {
        let (form, step) = (&self.form, self.step(u));
        let (shifts, mut growth) = (self.shifts(&step), 0.0);
        for (index, (&shift, &before)) in
            shifts[..form.linear].iter().zip(&self.shifted).enumerate()
        {
            let after = before + shift;
            // Written as a difference, so that it keeps its digits when the step is tiny.
            growth += if index < form.equalities || before.min(after) > 0.0 {
                shift * (before + after)
            } else {
                after.max(0.0).powi(2) - before.max(0.0).powi(2)
            };
        }
        for (near, (_, rows)) in self.cones.iter().zip(&form.cones) {
            growth += near.growth(&shifts[rows.clone()]);
        }
        dot(&self.gradient, &step)
            + (dot(&form.hessian_times(&step), &step) + growth / self.penalty) / 2.0
    }

    pub fn gradient(&self, u: &[f64]) -> Vec<f64> {
        let step = self.step(u);
        let mut gradient = self.form.hessian_times(&step);
        add_scaled(&mut gradient, 1.0, &self.gradient);
        let pulls: Vec<f64> = self.multipliers_after(&step).iter().map(|value| -value).collect();
        self.form.rows.add_transposed(&pulls, &mut gradient);
        self.factor.solve_lower(&mut gradient);
        gradient
    }

    pub fn hessian(&self, u: &[f64]) -> Vec<Vec<f64>> {
        let (size, mut shifted) = (u.len(), self.shifts(&self.step(u)));
        add_scaled(&mut shifted, 1.0, &self.shifted);
        let lower = curvature(&self.form, self.penalty, &shifted);
        let solved = |entry: &dyn Fn(usize, usize) -> f64| -> Vec<Vec<f64>> {
            let column = |j| {
                let mut column: Vec<f64> = (0..size).map(|i| entry(i, j)).collect();
                self.factor.solve_lower(&mut column);
                column
            };
            (0..size).map(column).collect()
        };
        let half = solved(&|i, j| lower.column(i.min(j))[i.max(j)]);
        let whole = solved(&|i, j| half[i][j]);
        (0..size).map(|i| (0..size).map(|j| (whole[i][j] + whole[j][i]) / 2.0).collect()).collect()
    }
}

/// The lower triangle of the damped Hessian, in the problem's own variables.
fn curvature(form: &Form, penalty: f64, shifted: &[f64]) -> Columns<f64> {
    let (size, stride) = (form.hessian.count(), form.hessian.stride());
    let mut sum = form.hessian.widened(size);
    for (index, terms) in form.rows.iter().enumerate().take(form.linear) {
        if index < form.equalities || shifted[index] > 0.0 {
            add_outer(sum.span_mut(0..size), stride, terms, penalty);
        }
    }
    for (cone, rows) in &form.cones {
        cone.for_each_direction(&shifted[rows.clone()], |weight, direction| {
            let used = rows.clone().zip(direction).filter(|(_, share)| **share != 0.0);
            let row =
                Row::new(used.flat_map(|(row, &share)| scaled(form.rows.terms(row), share)), 0.0);
            add_outer(sum.span_mut(0..size), stride, row.terms(), penalty * weight);
        });
    }
    (0..size).for_each(|j| sum.column_mut(j)[j] += DAMPING * penalty.max(1.0));
    sum
}
