//! Interchangeable solvers for the least-squares problem of a sieve, or any dense convex
//! quadratic program.
//!
//! Each is a [`ProjectionSolver`](pickands_core::solver::ProjectionSolver). Choose one by type,
//! or at run time through [`Solver`], whose default picks by the problem's kind and size.
//!
//! | Type | Takes | Feature |
//! |---|---|---|
//! | [`GoldfarbIdnani`] | everything | none: `no_std` |
//! | [`Nnls`] | least squares under x >= 0 and equalities | none: `no_std` |
//! | `InteriorPoint` | everything | `interior-point` |
//! | `Argmin`, `ArgminWith` | everything | `argmin` |
//! | `Clarabel` | everything | `clarabel` |
//! | [`FromListed`], around your [`ListedSolver`] | everything | none: `no_std` |
//!
//! All are deterministic, run on one thread, and check the optimality conditions before they
//! report success. [`qps`] reads and writes problems, and with `std`, `comparison` times solvers.
//!
//! [`Limited`](pickands_core::solver::Limited) gives any of them a tolerance, an iteration cap, a
//! time limit or a way to cancel:
//!
//! ```
//! use std::sync::Arc;
//! use std::sync::atomic::{AtomicBool, Ordering};
//! use pickands_core::solver::{Limited, SolverError, Stopping};
//! use pickands_core::{BernsteinSieve, Error, Projector};
//! use pickands_solvers::Solver;
//!
//! static CANCEL: AtomicBool = AtomicBool::new(false);
//! let stopping = Stopping::default().with_cancel(|| CANCEL.load(Ordering::Relaxed));
//! let solver = Limited::new(Arc::new(Solver::Auto), &stopping);
//! let projector = Projector::new(Arc::new(BernsteinSieve::new(2, 13)?), &solver)?;
//! let complete: Vec<f64> = projector.design().iter().map(|w: &[f64]| w[0].max(w[1])).collect();
//!
//! CANCEL.store(true, Ordering::Relaxed); // From any thread, or an interrupt.
//! let outcome = projector.project_values(&complete, None);
//! assert!(matches!(outcome, Err(Error::Solver(SolverError::Cancelled))));
//! # Ok::<(), Error>(())
//! ```
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "argmin")]
mod augmented_lagrangian;
mod choice;
#[cfg(feature = "clarabel")]
mod clarabel;
#[cfg(feature = "std")]
pub mod comparison;
mod dense;
mod eigen;
mod goldfarb_idnani;
mod instance;
#[cfg(feature = "interior-point")]
mod interior_point;
mod listed;
mod named;
mod nnls;
pub mod qps;
mod reduced;
mod sparse;
mod termination;

#[cfg(feature = "clarabel")]
pub use self::clarabel::Clarabel;
/// The release of argmin whose solvers and observers [`ArgminWith`] takes.
#[cfg(feature = "argmin")]
pub use argmin;
#[cfg(feature = "argmin")]
pub use augmented_lagrangian::{Argmin, ArgminWith, Subproblem, SubproblemState};
pub use goldfarb_idnani::GoldfarbIdnani;
pub use instance::Instance;
#[cfg(feature = "interior-point")]
pub use interior_point::InteriorPoint;
pub use listed::{Cones, FromListed, Iterate, ListedSolver};
pub use named::Solver;
pub use nnls::Nnls;
