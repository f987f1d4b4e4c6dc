//! The derivatives of l from which densities and conditional laws are made, in `f64`.

mod derivatives;
mod magnitude;

pub use derivatives::{Derivatives, PairPoint};
pub use magnitude::Magnitude;
