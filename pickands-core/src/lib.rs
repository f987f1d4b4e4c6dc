//! Pickands dependence functions from block maxima, without `std`, in `f32` or `f64`.
//!
//! Data flow one way. A [`Sample`] holds the data on the uniform scale. A [`PilotEstimator`]
//! turns it into a raw estimate. A [`Projector`] finds the nearest function in a [`Sieve`], by
//! handing a least-squares problem to a [`ProjectionSolver`](solver::ProjectionSolver). Pilots,
//! fits and models are all a [`DependenceFunction`].
//!
//! The [`estimation`] module joins these into the default method, with its automatic choices,
//! theta's interval and the band. Solvers are in `pickands-solvers`. Most users want `pickands`,
//! which adds a one-call fit, threads, tests and analyses.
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
mod bivariate;
mod density;
mod dependence;
mod error;
pub mod estimation;
pub mod limits;
mod pilot;
mod projection;
mod random;
mod real;
mod sample;
#[cfg(feature = "serde")]
mod serial;
mod sieve;
mod simd;
mod simplex;
pub mod solver;
mod solver_error;
mod spectral;
mod student;

pub use bernstein::{BernsteinPolynomial, BernsteinSieve, Restriction};
pub use bivariate::Bivariate;
pub use dependence::DependenceFunction;
pub use error::{Error, PilotFault};
pub use pilot::{
    Ladder, Pilot, PilotChoice, PilotEstimator, PilotReason, Rung, StandardPilot,
    multivariate_madogram, top_focus,
};
pub use projection::{Projection, Projector};
pub use real::Real;
pub use sample::{Gev, Margins, Sample, Ties};
pub use sieve::{FittedFunction, Sieve};
pub use simd::dispatch::{set_simd, uses_simd};
pub use simplex::{MultiIndices, Points};
pub use spectral::{SpectralMixture, SpectralSieve};
pub use student::Interval;
/// The versions of these crates that this one's interface uses.
pub use {nalgebra, rand};

/// Shared with the other `pickands` crates. Not public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::estimation::choice::smoothing_ladder;
    pub use crate::estimation::workers::values;
    pub use crate::pilot::{
        FocusChoice, Groups, Reordered, SHARPNESS, add_rank_influence, exponential, plain_madogram,
        pool, run_length, top_of,
    };
    pub use crate::student::{check_level, margin, student_quantile};
    pub mod pairwise {
        pub use crate::estimation::pairwise::{
            MAX_ROWS, Outcome, PairEstimator, Ranked, Rows, Terms,
        };
    }
    pub use crate::simd::dispatch::vectorised;
    pub mod random {
        pub use crate::random::{choose, derive, stream};
    }
    pub use crate::density::{Derivatives, Magnitude, PairPoint};
    pub use crate::simd::vector::{
        add_columns, add_scaled, add_strided, add_to_columns, dot, dot_columns, dot_strided, rotate,
    };
    pub use crate::solver::block::least_eigenpair;
}
