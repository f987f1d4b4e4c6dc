//! Vector kernels, compiled once for each instruction set.

pub mod dispatch;
mod lanes;
pub mod vector;

pub use lanes::Lanes;
