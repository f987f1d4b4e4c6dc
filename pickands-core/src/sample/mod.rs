//! From observations to the uniform scale.

mod data;
mod gev;
mod gev_fit;
mod gev_moments;
mod gev_sensitivity;
mod layouts;
mod margins;
mod ranks;

pub use data::Sample;
pub use gev::Gev;
pub(crate) use gev_sensitivity::GevSensitivity;
pub use margins::Margins;
pub use ranks::Ties;
