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

mod data;
mod estimation;
#[cfg(feature = "argmin")]
pub mod family;
mod hypothesis;
mod network;
mod problems;
pub mod risk;
mod runtime;
#[cfg(feature = "serde")]
pub mod study;

pub use data::{Dataset, DatasetOptions, law, maxima, series};
pub use estimation::band::{Band, BandKind, BandOptions};
pub use estimation::estimator::{Adequacy, Estimate, Estimator, Interval, Method, SieveChoice};
pub use estimation::fit::{
    Fit, FitOptions, fit, fit_dataset, fit_with, pairwise_coefficients, record,
};
pub use estimation::shared_pilot::SharedPilot;
pub use estimation::simulate::{NearestMixture, nearest_mixture, simulate};
pub use estimation::tail_dependence::dependence_by_threshold;
pub use hypothesis::{
    Change, MaxStability, Part, Parts, TestOptions, TestResult, TestedPair, test_change,
    test_exchangeability, test_independence, test_max_stability,
};
pub use network::{Location, cluster, pairs};
pub use pickands_core::{
    BernsteinPolynomial, BernsteinSieve, Bivariate, DependenceFunction, Error as CoreError,
    FittedFunction, Gev, Ladder, Margins, MultiIndices, Pilot, PilotChoice, PilotEstimator,
    PilotReason, Points, Projection, Projector, Real, Restriction, Rung, Sample, Sieve,
    SpectralMixture, SpectralSieve, StandardPilot, Ties, multivariate_madogram, rand, set_simd,
    top_focus,
};
pub use problems::diagnostic::Diagnostic;
pub use problems::{Error, Refusal, diagnostic, limits};
pub use runtime::parallel::values_in_parallel;
pub use runtime::progress::Progress;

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
