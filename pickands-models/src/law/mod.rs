//! The mathematics of each family, in `f64`, for parameters that have been checked.

mod atoms;
mod dirichlet;
mod extremal_functions;
mod extremal_t;
mod husler_reiss;
mod interface;
mod logistic;
mod negative_logistic;
mod set_rates;
mod spectral_mean;
mod sums;
mod variates;

pub(crate) use atoms::Atoms;
pub(crate) use dirichlet::Dirichlet;
pub(crate) use extremal_t::{ExtremalT, marginal_slant};
pub(crate) use husler_reiss::HuslerReiss;
pub(crate) use interface::Law;
pub(crate) use logistic::LogisticSum;
pub(crate) use negative_logistic::NegativeLogistic;
pub use set_rates::{ForEachSet, SetRates};
