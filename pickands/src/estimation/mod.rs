//! From a sample to its Pickands function, with a band: the core's method, on threads.

pub(crate) mod band;
pub(crate) mod estimator;
pub(crate) mod fit;
#[cfg(feature = "serde")]
mod serial;
pub(crate) mod shared_pilot;
pub(crate) mod simulate;
pub(crate) mod tail_dependence;
