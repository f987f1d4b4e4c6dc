//! Why a request has no answer.

mod fault;
mod refusal;

pub use fault::{DataFault, InputFault};
pub use refusal::Error;

/// The result of a request.
pub type Result<T> = std::result::Result<T, Error>;
