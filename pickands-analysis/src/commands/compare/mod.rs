//! Fits parametric families and ranks them, beside the nonparametric fit.

mod answer;
mod json;
mod likelihood_words;
mod ranking;
mod request;
mod settings;
mod words;

pub use answer::CompareAnswer;
pub use ranking::{CompareMethod, RankedModel, Ranking};
pub use request::CompareRequest;
