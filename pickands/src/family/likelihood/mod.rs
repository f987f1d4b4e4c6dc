//! Maximum likelihood for two columns, and pairwise composite likelihood for more.

mod columns;
mod expansion;
mod fit;
mod layout;
mod rank_bias;
mod ranking;
mod sandwich;
mod search;
mod surface;

pub(super) use fit::best_member;
pub use fit::{LikelihoodFit, LikelihoodOptions, ParameterEstimate, fit_likelihood};
pub use ranking::{LikelihoodComparison, compare_likelihood};
