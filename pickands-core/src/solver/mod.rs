//! The least-squares problem that a sieve poses, and the trait of the solvers that take it.
//!
//! Nothing here knows of extremes: a [`Problem`] may also be a plain dense quadratic program.

pub(crate) mod block;
mod constraints;
mod design_matrix;
mod kkt;
mod kkt_cache;
mod limited;
mod listed;
mod listing;
mod magnitude;
#[cfg(feature = "serde")]
mod open_ends;
mod problem;
mod row;
#[cfg(feature = "serde")]
mod serial;
mod solution;
mod sparse_matrix;
mod stopping;
mod traits;

pub use crate::solver_error::SolverError;
pub use block::{Block, Cone};
pub use constraints::{Constraints, Source, Violation};
pub use design_matrix::DesignMatrix;
pub use kkt::{Multipliers, Residuals};
pub use limited::Limited;
pub use listed::Listed;
pub use listing::{Bounds, ListedCone};
pub use problem::Problem;
pub use row::Row;
pub use solution::{Candidate, Solution, Status};
pub use sparse_matrix::SparseMatrix;
pub use stopping::{Budget, Stop, Stopping};
pub use traits::{PreparedSolver, ProjectionSolver};
