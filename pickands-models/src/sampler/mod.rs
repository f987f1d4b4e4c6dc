//! Exact simulation.

mod interface;
mod spectral;

pub use interface::Sampler;
pub(crate) use interface::fill_rows;
pub use spectral::SpectralSampler;
