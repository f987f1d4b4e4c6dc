//! Parametric multivariate extreme-value models with exact samplers, without `std`.
//!
//! A [`Model`] is any of the families, valid by construction. It is a
//! [`DependenceFunction`](pickands_core::DependenceFunction) and a [`Sampler`]. A [`ModelSpec`]
//! describes one as text or plain data. A [`SpectralSampler`] draws from a nonparametric fit.
//!
//! ```
//! use pickands_core::DependenceFunction;
//! use pickands_models::{Model, ModelSpec, Sampler};
//! use rand::SeedableRng;
//!
//! let model: Model = "husler-reiss:lambda=0.5".parse::<ModelSpec>()?.build(Some(3))?;
//! assert!((model.margin(&[0, 2])?.extremal_coefficient() - 1.382924922548).abs() < 1e-12);
//!
//! let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
//! assert_eq!(model.sample(&mut rng, 100)?.len(), 300);
//! # Ok::<(), pickands_models::ModelError>(())
//! ```
//!
//! Weights and draws are `f32` or `f64`. The work is done in `f64` either way.
#![no_std]

extern crate alloc;

mod error;
mod law;
pub mod limits;
mod model;
mod numeric;
mod sampler;
mod spec;
mod stations;
mod subset;

pub use error::ModelError;
pub use model::Model;
pub use sampler::{Sampler, SpectralSampler};
pub use spec::ModelSpec;
pub use stations::Stations;
pub use subset::Subset;

/// Shared with the other `pickands` crates. Not public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::law::{ForEachSet, SetRates};
}
