//! Every back end, against closed forms, reference values and each other.

// The example's solver is held to the same suite, and finds its types where its users do.
extern crate self as pickands;
mod solver {
    pub use pickands_core::solver::*;
    pub use pickands_solvers::*;
}

#[cfg(feature = "argmin")]
mod argmin;
mod choice;
mod common;
#[cfg(feature = "std")]
mod comparison;
mod conformance;
mod kkt;
mod listed;
mod own_solver;
mod properties;
mod qps;
mod real_data;
mod reference;
mod serde;
mod stopping;
mod tall;
mod tampering;
