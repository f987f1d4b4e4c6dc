//! Quadratic programs in QPS, the format of the Maros-Meszaros set: MPS with a quadratic objective.
//!
//! ```
//! use pickands_core::solver::ProjectionSolver;
//! use pickands_solvers::{Solver, qps};
//!
//! // The least of x^2 + 7, for x >= 3.
//! let text = "\
//! NAME SQUARE
//! ROWS
//!  N COST
//!  G LEAST
//! COLUMNS
//!  X LEAST 1
//! RHS
//!  RHS LEAST 3 COST -7
//! QUADOBJ
//!  X X 2
//! ENDATA";
//! let instance = qps::read(text.as_bytes())?;
//! let solution = Solver::Auto.prepare(instance.problem.clone())?.solve(&instance.target, None)?;
//! assert!((instance.objective(&solution) - 16.0).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod fields;
mod model;
mod read;
mod write;

pub use error::{Fault, ReadError, WriteError};
pub use read::read;
pub use write::write;
