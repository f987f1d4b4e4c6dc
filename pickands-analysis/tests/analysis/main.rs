//! Uses the crate as a front end would.

mod dialect;
mod requests;
mod solver;
mod support;
