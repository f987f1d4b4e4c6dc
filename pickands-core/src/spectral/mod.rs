//! Smoothed discrete spectral measures: true Pickands functions in any dimension.

mod kernel;
mod mixture;
mod sieve;

pub use mixture::SpectralMixture;
pub use sieve::SpectralSieve;
