//! Estimates how extremes depend on each other: from block maxima of several variables to their
//! Pickands dependence function A, with honest uncertainty.
//!
//! ```
//! use pickands::DependenceFunction;
//!
//! let rows = [[1.0, 1.2], [2.0, 2.5], [3.0, 2.9], [4.0, 4.4], [5.0, 6.1]];
//! let fit = pickands::fit(&rows)?;
//! // The columns rise together, so A is near its lower bound, max w.
//! assert!((fit.value(&[0.5, 0.5])? - 0.5).abs() < 0.1);
//! # Ok::<(), pickands::Error>(())
//! ```
//!
//! [`fit()`] and [`fit_with`] do the whole job. An [`Estimator`] does it step by step, and keeps
//! what many fits can share. A [`Method`] takes your own [`PilotEstimator`], [`Sieve`] or
//! [`ProjectionSolver`](solver::ProjectionSolver). This crate works in `f64`; `pickands-core`,
//! `pickands-solvers` and `pickands-models` also take `f32`, and need no `std`.

mod band;
pub mod cluster;
mod columns;
pub mod diagnostic;
mod error;
mod estimator;
#[cfg(feature = "argmin")]
pub mod family;
mod fit;
mod focus;
mod hypothesis;
pub mod law;
pub mod limits;
mod location;
mod max_stability;
pub mod maxima;
pub mod pairs;
mod parallel;
mod progress;
mod random;
mod refusal;
pub mod risk;
mod screen;
#[cfg(feature = "serde")]
mod serial;
pub mod series;
mod simulate;
#[cfg(feature = "serde")]
pub mod study;
mod upper_triangle;
mod wide;

pub use band::{Band, BandKind, BandOptions};
pub use diagnostic::Diagnostic;
pub use error::Error;
pub use estimator::{Adequacy, Estimate, Estimator, Interval, Method, SieveChoice};
pub use fit::{Fit, FitOptions, fit, fit_with, pairwise_coefficients, record};
pub use focus::SharedPilot;
pub use hypothesis::{
    TestOptions, TestResult, TestedPair, test_exchangeability, test_independence,
};
pub use location::Location;
pub use max_stability::{MaxStability, test_max_stability};
pub use parallel::values_in_parallel;
pub use pickands_core::{
    BernsteinPolynomial, BernsteinSieve, Bivariate, DependenceFunction, Error as CoreError,
    FittedFunction, Gev, Ladder, Margins, MultiIndices, Pilot, PilotChoice, PilotEstimator,
    PilotReason, Points, Projection, Projector, Real, Restriction, Rung, Sample, Sieve,
    SpectralMixture, SpectralSieve, StandardPilot, Ties, multivariate_madogram, rand, set_simd,
    top_focus,
};
pub use progress::Progress;
pub use refusal::Refusal;
pub use simulate::{NearestMixture, nearest_mixture, simulate};

/// The least-squares problem, the trait of solvers, and the built-in ones.
pub mod solver {
    pub use pickands_core::solver::*;
    pub use pickands_solvers::*;
}

/// Parametric models and exact samplers.
pub mod models {
    pub use pickands_models::*;
}

/// The seed of every option struct's default.
pub const DEFAULT_SEED: u64 = 1;

/// Makes the Rust examples of the README and the manual doctests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/embedding.md"))]
struct Manual;
