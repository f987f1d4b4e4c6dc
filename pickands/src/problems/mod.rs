//! What can go wrong: errors, the limits on input, and diagnostics of results.

pub mod diagnostic;
mod error;
pub mod limits;
mod refusal;

pub use error::Error;
pub use refusal::Refusal;
pub(crate) mod months;
