//! The whole default method without `std`: the automatic pilot, sieve and degree, theta's interval
//! and the simultaneous band. The crate `pickands` runs this same code on threads.
//!
//! ```
//! use std::sync::Arc;
//!
//! use pickands_core::estimation::{Estimator, Method};
//! use pickands_core::solver::ProjectionSolver;
//! use pickands_core::{Error, Sample};
//!
//! /// The solver may be `pickands_solvers::Solver::Auto`.
//! fn theta(sample: &Sample<f32>, solver: Arc<dyn ProjectionSolver<f32>>) -> Result<f64, Error> {
//!     let estimate = Estimator::new(&Method::default(), sample.dimension(), solver)?.estimate(sample)?;
//!     Ok(estimate.extremal_interval(0.95)?.estimate)
//! }
//! ```

mod band;
mod candidate;
pub(crate) mod choice;
mod estimate;
mod estimator;
mod method;
pub(crate) mod pairwise;
mod reference_fit;
mod spread;
pub(crate) mod workers;

pub use band::{Band, BandOptions};
pub use estimate::Estimate;
pub use estimator::Estimator;
pub use method::{Method, SieveChoice};
pub use reference_fit::Adequacy;
pub use workers::{OneThread, Workers};
