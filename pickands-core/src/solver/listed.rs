use alloc::{vec, vec::Vec};

use super::listing::{Bounds, ListedCone, Listing};
use super::{constraints::Constraints, problem::Problem, sparse_matrix::SparseMatrix};
use crate::{Real, solver_error::SolverError};

/// A [`Problem`] and its target as plain lists, in `f64`:
///
/// minimise x'Px/2 + q'x, with b - Ax in the cones and lower <= x <= upper.
///
/// At the optimum Px + q + A'z = w, where the rows' multipliers z lie in the dual cones, and w is
/// positive at a lower bound and negative at an upper. These are the signs of Clarabel and SCS.
/// [`Multipliers::from_listed`](super::Multipliers::from_listed) takes them back.
///
/// A semi-definite block of size 2 is a second-order cone. A dominance block is linear rows; from
/// size 4 these need more variables, which follow the problem's own.
///
/// ```
/// use pickands_core::solver::{Bounds, Constraints, ListedCone, Problem, Row};
///
/// let mut constraints = Constraints::new(2)?;
/// constraints.add_inequality(Row::new([(0, 1.0), (1, 2.0)], 3.0))?;
/// let problem = Problem::quadratic(vec![1.0, 0.0, 0.0, 1.0], constraints)?;
/// let listed = problem.listed(&[0.0, 0.0], Bounds::Apart)?;
/// assert_eq!((listed.matrix.values, listed.offsets), (vec![-1.0, -2.0], vec![-3.0]));
/// assert_eq!(listed.cones, [ListedCone::NonNegative(1)]);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Listed {
    /// The upper triangle of P.
    pub hessian: SparseMatrix,
    /// q.
    pub linear: Vec<f64>,
    /// A.
    pub matrix: SparseMatrix,
    /// b.
    pub offsets: Vec<f64>,
    /// The cones of the rows, in order, which is also the order of their kinds. None is empty.
    pub cones: Vec<ListedCone>,
    /// Each variable's lower bound. Serde writes an infinite one as none.
    #[cfg_attr(feature = "serde", serde(with = "super::open_ends::lower"))]
    pub lower: Vec<f64>,
    /// Each variable's upper bound.
    #[cfg_attr(feature = "serde", serde(with = "super::open_ends::upper"))]
    pub upper: Vec<f64>,
}

impl<T: Real> Problem<T> {
    /// The listed form for `target`. Its objective is that of a [`Solution`](super::Solution).
    ///
    /// # Errors
    /// If the target has the wrong length or is not finite.
    pub fn listed(&self, target: &[T], bounds: Bounds) -> Result<Listed, SolverError> {
        let linear = self.linear_term(target)?.iter().map(|a| -a.as_f64()).collect();
        let (whole, size) = (self.hessian_in_f64(), self.constraints().variables());
        let upper = (0..size).flat_map(|j| (0..=j).map(move |i| (i, j)));
        let mut listed = Listed {
            hessian: SparseMatrix::new(size, size, upper.map(|(i, j)| (i, j, whole[j * size + i]))),
            linear,
            matrix: SparseMatrix::new(0, size, core::iter::empty()),
            offsets: Vec::new(),
            cones: Vec::new(),
            lower: Vec::new(),
            upper: Vec::new(),
        };
        listed.constrain(self.constraints(), bounds);
        Ok(listed)
    }
}

impl Listed {
    /// Keeps the objective, and replaces the constraints by others on the same variables.
    #[doc(hidden)]
    pub fn constrain<T: Real>(&mut self, constraints: &Constraints<T>, bounds: Bounds) {
        let Listing { rows, cones, variables, .. } = Listing::new(constraints, bounds);
        let entries = rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.terms().iter().map(move |&(j, a)| (i, j, -a)));
        self.matrix = SparseMatrix::new(rows.len(), variables, entries);
        self.offsets = rows.iter().map(|row| 0.0 - row.bound()).collect();
        self.cones = cones;
        self.hessian.resize(variables);
        self.linear.resize(variables, 0.0);
        let ends = |own: &[T], open: f64| {
            let mut ends = vec![open; variables];
            if bounds == Bounds::Apart {
                ends.iter_mut().zip(own).for_each(|(end, own)| *end = own.as_f64());
            }
            ends
        };
        self.lower = ends(constraints.lower(), f64::NEG_INFINITY);
        self.upper = ends(constraints.upper(), f64::INFINITY);
    }
}
