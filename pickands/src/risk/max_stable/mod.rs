//! Joint models that are max-stable: a given Pickands function, or one fitted at the levels asked.

mod at_levels;
pub(super) mod bootstrap;
mod distribution;
mod exact;
mod exceedances;
mod fading;
mod fitted;
mod poisson;

pub use distribution::MaxStable;
pub(super) use fitted::{Fitted, about_reach};
