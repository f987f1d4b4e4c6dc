//! From a sample to a point estimate: the core's method, on threads.

mod estimate;
mod method;
mod prepared;

pub use estimate::{Adequacy, Estimate, Interval};
pub use method::{Method, SieveChoice};
pub use prepared::Estimator;
