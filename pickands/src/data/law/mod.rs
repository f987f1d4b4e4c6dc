//! Each column's own distribution, which turns levels in the data's units into chances and back.

mod gpd;
mod laws;
pub(crate) mod misfit;
mod posterior;

pub use gpd::Gpd;
pub use laws::Laws;
pub(crate) use posterior::Posterior;
