//! What a user should know before trusting a result.

mod kinds;
mod words;

pub use kinds::{Diagnostic, Resampled, SieveLimit, SkippedCheck};
pub(crate) use words::messages;
