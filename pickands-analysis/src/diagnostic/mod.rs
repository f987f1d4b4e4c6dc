//! What a user should know before trusting an answer.

mod kinds;
mod words;

pub use kinds::{Coverage, Diagnostic, NoFit};
