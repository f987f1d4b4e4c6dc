//! Uses the crate as a front end would.

mod dialect;
mod released;
mod requests;
mod solver;
mod support;
