//! Pickands dependence functions from block maxima, without `std`, in `f32` or `f64`.
//!
//! Data flow one way. A [`Sample`] holds the data on the uniform scale. A [`PilotEstimator`]
//! turns it into a raw estimate. A [`Projector`] finds the nearest function in a [`Sieve`], by
//! handing a least-squares problem to a [`ProjectionSolver`](solver::ProjectionSolver). Pilots,
//! fits and models are all a [`DependenceFunction`].
//!
//! Solvers are in `pickands-solvers`. Most users want `pickands`, which adds a one-call fit,
//! automatic choices and uncertainty.
//!
//! ```
//! use pickands_core::{DependenceFunction, Margins, PilotEstimator, Sample, StandardPilot, Ties};
//!
//! let rows = [[1.0_f64, 2.0], [2.0, 3.0], [3.0, 4.0], [4.0, 1.0], [5.0, 5.0]];
//! let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
//! let pilot = StandardPilot::Madogram.estimate(&sample)?;
//! assert!((pilot.value(&[0.25, 0.75])? - 0.881592083894).abs() < 1e-12);
//! # Ok::<(), pickands_core::Error>(())
//! ```
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod bernstein;
mod dependence;
mod error;
pub mod limits;
mod pilot;
mod projection;
mod real;
mod sample;
mod sieve;
mod simd;
mod simplex;
pub mod solver;
mod solver_error;
mod spectral;

pub use bernstein::{BernsteinPolynomial, BernsteinSieve, Restriction};
pub use dependence::DependenceFunction;
pub use error::Error;
pub use pilot::{Pilot, PilotEstimator, StandardPilot, multivariate_madogram};
pub use projection::{Projection, Projector};
pub use real::Real;
pub use sample::{Gev, Margins, Sample, Ties};
pub use sieve::{FittedFunction, Sieve};
pub use simplex::{MultiIndices, Points};
pub use spectral::{SpectralMixture, SpectralSieve};

/// Shared with the other `pickands` crates. Not public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::pilot::plain_madogram;
    pub use crate::simd::vector::{
        add_columns, add_scaled, add_strided, add_to_columns, dot, dot_columns, dot_strided, rotate,
    };
    pub use crate::solver::block::least_eigenpair;
}
