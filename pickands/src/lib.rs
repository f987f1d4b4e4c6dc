//! Estimates how extremes depend on each other.

mod error;
pub mod limits;
mod parallel;
mod progress;
mod random;

pub use error::Error;
pub use parallel::values_in_parallel;
pub use pickands_core::{
    BernsteinPolynomial, BernsteinSieve, DependenceFunction, Error as CoreError, FittedFunction,
    Gev, Margins, MultiIndices, Pilot, PilotEstimator, Points, Projection, Projector, Real,
    Restriction, Sample, Sieve, SpectralMixture, SpectralSieve, StandardPilot, Ties,
    multivariate_madogram,
};
pub use progress::Progress;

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

pub mod maxima;
