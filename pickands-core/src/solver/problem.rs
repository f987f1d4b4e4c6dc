use alloc::{sync::Arc, vec::Vec};

use super::{constraints::Constraints, design_matrix::DesignMatrix, magnitude::largest};
use crate::simd::vector::dot;
use crate::{Error, Real, solver_error::SolverError};

/// Minimise x'Dx/2 - a'x under [`Constraints`], for any *target* given later.
///
/// For least squares the target is y, and with Q rows D = M'M/Q and a = M'y/Q: half the mean
/// squared residual, less a constant. For a plain quadratic program the target is a itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem<T: Real = f64> {
    objective: Objective<T>,
    constraints: Constraints<T>,
    diagonal: Vec<T>,
    /// Its address tells this problem and its clones, which never change, from all others.
    pub(super) identity: Arc<()>,
}

#[derive(Clone, Debug, PartialEq)]
enum Objective<T: Real> {
    LeastSquares(DesignMatrix<T>),
    Quadratic(Vec<T>),
}

impl<T: Real> Problem<T> {
    /// Least squares with the matrix `design`.
    ///
    /// # Errors
    /// Unless it has a column for each variable.
    pub fn least_squares(
        design: DesignMatrix<T>,
        constraints: Constraints<T>,
    ) -> Result<Self, Error> {
        Error::check_length("design columns", constraints.variables(), design.columns())?;
        let diagonal = per_row(&design, design.column_squares());
        let objective = Objective::LeastSquares(design);
        Ok(Self { objective, constraints, diagonal, identity: Arc::new(()) })
    }

    /// A dense quadratic program. `hessian` is all of D, which must be positive semi-definite.
    ///
    /// # Errors
    /// If D has the wrong size, or is not finite and symmetric.
    pub fn quadratic(hessian: Vec<T>, constraints: Constraints<T>) -> Result<Self, Error> {
        let size = constraints.variables();
        Error::check_length("entries of the Hessian", size * size, hessian.len())?;
        let diagonal: Vec<T> = hessian.iter().copied().step_by(size + 1).collect();
        let curvature = largest(&diagonal);
        for (index, &entry) in hessian.iter().enumerate() {
            let mirrored = hessian[(index % size) * size + index / size];
            let is_symmetric = (entry - mirrored).abs() <= T::of(16.0) * T::epsilon() * curvature;
            Error::check_range(
                "an entry of the Hessian",
                entry,
                is_symmetric,
                "finite and equal to its mirror image",
            )?;
        }
        let objective = Objective::Quadratic(hessian);
        Ok(Self { objective, constraints, diagonal, identity: Arc::new(()) })
    }

    /// The feasible set.
    pub fn constraints(&self) -> &Constraints<T> {
        &self.constraints
    }

    /// M, if this is a least-squares problem.
    pub fn design(&self) -> Option<&DesignMatrix<T>> {
        match &self.objective {
            Objective::LeastSquares(design) => Some(design),
            Objective::Quadratic(_) => None,
        }
    }

    /// All of D. For least squares it is computed at each call.
    pub fn hessian(&self) -> Vec<T> {
        match &self.objective {
            Objective::LeastSquares(design) => per_row(design, design.gram()),
            Objective::Quadratic(hessian) => hessian.clone(),
        }
    }

    /// All of D. Summed in `f32`, that of a singular design would not be semi-definite in `f64`.
    pub(super) fn hessian_in_f64(&self) -> Vec<f64> {
        match &self.objective {
            Objective::LeastSquares(design) => {
                let design = design.to_f64();
                per_row(&design, design.gram())
            }
            Objective::Quadratic(hessian) => hessian.iter().map(|entry| entry.as_f64()).collect(),
        }
    }

    #[doc(hidden)]
    pub fn hessian_diagonal(&self) -> &[T] {
        &self.diagonal
    }

    /// The vector a of `target`.
    ///
    /// # Errors
    /// If the target has the wrong length or is not finite.
    pub fn linear_term(&self, target: &[T]) -> Result<Vec<T>, SolverError> {
        self.check_target(target)?;
        Ok(self.design().map_or_else(
            || target.to_vec(),
            |design| per_row(design, design.transposed_times(target)),
        ))
    }

    /// Checks that `target` is finite and of the right length.
    ///
    /// # Errors
    /// If it is not.
    pub fn check_target(&self, target: &[T]) -> Result<(), SolverError> {
        let expected = self.design().map_or(self.constraints.variables(), DesignMatrix::rows);
        if target.len() != expected {
            return Err(SolverError::WrongLength {
                what: "target values",
                expected,
                found: target.len(),
            });
        }
        target
            .iter()
            .position(|value| !value.is_finite())
            .map_or(Ok(()), |index| Err(SolverError::NotFinite { index }))
    }

    /// D x, for `x` of the right length.
    #[doc(hidden)]
    pub fn hessian_times(&self, x: &[T]) -> Vec<T> {
        match &self.objective {
            Objective::LeastSquares(design) => {
                per_row(design, design.transposed_times(&design.times(x)))
            }
            Objective::Quadratic(hessian) => {
                hessian.chunks_exact(x.len()).map(|row| dot(row, x)).collect()
            }
        }
    }
}

fn per_row<T: Real>(design: &DesignMatrix<T>, mut sums: Vec<T>) -> Vec<T> {
    let rows = T::of_count(design.rows());
    sums.iter_mut().for_each(|sum| *sum /= rows);
    sums
}
