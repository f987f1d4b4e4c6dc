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
//! | `Argmin` | all but semi-definite blocks | `argmin` |
//!
//! All are deterministic, run on one thread, and check the optimality conditions before they
//! report success.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "argmin")]
mod augmented_lagrangian;
mod choice;
mod dense;
mod goldfarb_idnani;
#[cfg(feature = "interior-point")]
mod interior_point;
mod named;
mod nnls;
mod reduced;
mod sparse;

#[cfg(feature = "argmin")]
pub use augmented_lagrangian::Argmin;
pub use goldfarb_idnani::GoldfarbIdnani;
#[cfg(feature = "interior-point")]
pub use interior_point::InteriorPoint;
pub use named::Solver;
pub use nnls::Nnls;
