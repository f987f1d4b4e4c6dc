//! A tall problem as a square one. With D = L L', the rows of L' have the same D, and each step on
//! them costs a small share of one on the whole design.

use alloc::vec::Vec;

use pickands_core::Real;
use pickands_core::solver::{DesignMatrix, Problem, SolverError};

use crate::dense::Columns;

/// The set of columns holds one for each equality at least, and only a large one repays forming D.
const MANY_EQUALITIES: usize = 24;
const TALL: f64 = 3.5;
/// Raising the diagonal by this share outweighs the rounding of D, which may be singular.
const RIDGE: f64 = 1e-13;

pub struct Square<T> {
    factor: Columns<T>,
}

impl<T: Real> Square<T> {
    /// With the square problem, if it is worth making.
    pub fn of(problem: &Problem<T>, design: &DesignMatrix<T>) -> Option<(Self, Problem<T>)> {
        let (size, constraints) = (design.columns(), problem.constraints());
        let is_worth = constraints.equalities().len() >= MANY_EQUALITIES
            && design.rows() as f64 >= TALL * size as f64
            && T::epsilon().as_f64() < RIDGE;
        let hessian = is_worth.then(|| problem.hessian())?;
        let mut factor = Columns::zeros(size, size);
        for (j, column) in hessian.chunks_exact(size).enumerate() {
            factor.column_mut(j)[j..size].copy_from_slice(&column[j..]);
            factor.column_mut(j)[j] *= T::of(1.0 + RIDGE);
        }
        factor.cholesky().then_some(())?;
        // An objective is a mean over rows.
        let root = T::of_count(size).sqrt();
        let rows = DesignMatrix::from_fn(size, size, |j, row| {
            row.iter_mut().zip(factor.column(j)).for_each(|(entry, &l)| *entry = root * l);
        });
        let square = Problem::least_squares(rows.ok()?, constraints.clone()).ok()?;
        Some((Self { factor }, square))
    }

    /// The square problem's target, for that of the `tall` one.
    pub fn target(&self, tall: &Problem<T>, target: &[T]) -> Result<Vec<T>, SolverError> {
        let mut short = tall.linear_term(target)?;
        self.factor.solve_lower(&mut short);
        let root = T::of_count(short.len()).sqrt();
        Ok(short.into_iter().map(|value| root * value).collect())
    }
}
