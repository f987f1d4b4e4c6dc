//! The least-squares problem that a sieve poses, and the trait of the solvers that take it.
//!
//! Nothing here knows of extremes: a [`Problem`] may also be a plain dense quadratic program.

pub(crate) mod block;
mod constraints;
mod design_matrix;
mod kkt;
mod magnitude;
mod problem;
mod receipt;
mod row;
mod solution;
mod traits;

pub use crate::solver_error::SolverError;
pub use block::{Block, Cone};
pub use constraints::{Constraints, Source, Violation};
pub use design_matrix::DesignMatrix;
pub use kkt::{Multipliers, Residuals};
pub use problem::Problem;
pub use row::Row;
pub use solution::{Solution, Status};
pub use traits::{PreparedSolver, ProjectionSolver};
