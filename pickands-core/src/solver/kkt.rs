use alloc::{vec, vec::Vec};

use super::magnitude::{largest, worse};
use super::{constraints::Constraints, problem::Problem, row::Row};
use crate::simd::vector::dot;
use crate::{Real, solver_error::SolverError};

/// Lagrange multipliers. At the optimum, Dx - a is the sum of each one times its row.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Multipliers<T: Real = f64> {
    /// One for each variable: positive at its lower bound, negative at its upper.
    pub bounds: Vec<T>,
    /// One of either sign for each equality.
    pub equalities: Vec<T>,
    /// One that is not negative for each inequality.
    pub inequalities: Vec<T>,
    /// For each block a packed matrix Z of the dual cone, whose row is trace(Z S(x)).
    pub blocks: Vec<Vec<T>>,
}

impl<T: Real> Multipliers<T> {
    /// Zeros, in the shape of `constraints`.
    pub fn zeros(constraints: &Constraints<T>) -> Self {
        Self {
            bounds: vec![T::zero(); constraints.variables()],
            equalities: vec![T::zero(); constraints.equalities().len()],
            inequalities: vec![T::zero(); constraints.inequalities().len()],
            blocks: constraints
                .blocks()
                .iter()
                .map(|block| vec![T::zero(); block.entries().len()])
                .collect(),
        }
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &T> {
        let of_rows = self.bounds.iter().chain(&self.equalities).chain(&self.inequalities);
        of_rows.chain(self.blocks.iter().flatten())
    }

    pub(super) fn check_shape(&self, constraints: &Constraints<T>) -> Result<(), SolverError> {
        let kinds = [
            (constraints.variables(), self.bounds.len()),
            (constraints.equalities().len(), self.equalities.len()),
            (constraints.inequalities().len(), self.inequalities.len()),
            (constraints.blocks().len(), self.blocks.len()),
        ];
        let blocks = constraints
            .blocks()
            .iter()
            .zip(&self.blocks)
            .map(|(block, dual)| (block.entries().len(), dual.len()));
        match kinds.into_iter().chain(blocks).find(|(expected, found)| expected != found) {
            Some((expected, found)) => {
                Err(SolverError::WrongLength { what: "multipliers", expected, found })
            }
            None => Ok(()),
        }
    }
}

/// How far a point and its multipliers are from the Karush-Kuhn-Tucker conditions.
///
/// Each is relative: with X = max(1, max |x_i|), lengths are divided by X, and gradients by the
/// largest of |Dx|, |a| and D's diagonal. Scaling the objective or a row changes none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Residuals<T: Real = f64> {
    /// The distance to the most violated row.
    pub primal: T,
    /// The largest entry of the Lagrangian's gradient, or multiplier of the wrong sign; or, if
    /// that is more, such an entry times its variable, beside the objective's largest term.
    pub dual: T,
    /// The largest product of a multiplier and its constraint's slack.
    pub complementarity: T,
}

impl<T: Real> Residuals<T> {
    /// The largest of the three; NaN if any is.
    pub fn largest(&self) -> T {
        worse(worse(self.primal, self.dual), self.complementarity)
    }
}

impl<T: Real> Problem<T> {
    /// The objective x'Dx/2 - a'x and the residuals, for `target`. Fills in the multipliers of
    /// fixed variables.
    pub(super) fn assess(
        &self,
        target: &[T],
        x: &[T],
        multipliers: &mut Multipliers<T>,
    ) -> Result<(T, Residuals<T>), SolverError> {
        let constraints = self.constraints();
        if x.len() != constraints.variables() {
            return Err(SolverError::WrongLength {
                what: "variables",
                expected: constraints.variables(),
                found: x.len(),
            });
        }
        multipliers.check_shape(constraints)?;
        let linear = self.linear_term(target)?;
        let curved = self.hessian_times(x);
        let length = largest(x).max(T::one());
        let slope = largest(&curved)
            .max(largest(&linear))
            .max(largest(self.hessian_diagonal()))
            .max(T::min_positive_value());

        let mut gradient: Vec<T> =
            curved.iter().zip(&linear).map(|(&curved, &linear)| curved - linear).collect();
        let (mut wrong_sign, mut product) = (T::zero(), T::zero());
        for (row, &multiplier) in constraints.equalities().iter().zip(&multipliers.equalities) {
            row.add_to(&mut gradient, -multiplier);
        }
        for (row, &multiplier) in constraints.inequalities().iter().zip(&multipliers.inequalities) {
            row.add_to(&mut gradient, -multiplier);
            wrong_sign = worse(wrong_sign, -multiplier * row.norm());
            product = worse(product, (multiplier * row.slack(x)).abs());
        }
        for (block, dual) in constraints.blocks().iter().zip(&multipliers.blocks) {
            let mut trace = T::zero();
            for (entry, weight) in block.weighted_entries(dual) {
                entry.add_to(&mut gradient, -weight);
                trace += weight * entry.slack(x);
            }
            let outside = block.dual_violation(dual);
            if outside > T::zero() {
                let length = block.entries().iter().map(Row::norm).fold(T::zero(), T::max);
                wrong_sign = worse(wrong_sign, outside * length);
            }
            product = worse(product, trace.abs());
        }
        for (i, multiplier) in multipliers.bounds.iter_mut().enumerate() {
            if constraints.lower()[i] == constraints.upper()[i] {
                *multiplier = gradient[i];
            }
            let multiplier = *multiplier;
            gradient[i] -= multiplier;
            let bound = if multiplier > T::zero() {
                constraints.lower()[i]
            } else {
                constraints.upper()[i]
            };
            if bound.is_finite() {
                product = worse(product, (multiplier * (x[i] - bound)).abs());
            } else {
                wrong_sign = worse(wrong_sign, multiplier.abs());
            }
        }
        // Far out on an unbounded problem, a gradient that looks small still drives the objective.
        let effect = |slopes: &[T]| {
            slopes
                .iter()
                .zip(x)
                .fold(T::zero(), |most, (&slope, &x)| worse(most, (slope * x).abs()))
        };
        let drive = effect(&gradient) / effect(&curved).max(effect(&linear)).max(slope);
        let residuals = Residuals {
            primal: constraints.most_violated(x).map_or(T::zero(), |worst| worst.distance) / length,
            dual: worse(worse(largest(&gradient), wrong_sign) / slope, drive),
            complementarity: product / slope / length,
        };
        Ok((dot(&curved, x) / T::of(2.0) - dot(&linear, x), residuals))
    }
}
