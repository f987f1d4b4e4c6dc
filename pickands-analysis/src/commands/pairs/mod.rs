//! Estimates the extremal coefficient of pairs of columns.

mod answer;
mod data;
mod digest;
mod request;
mod words;

pub use answer::PairsAnswer;
pub use request::PairsRequest;
