//! Vector kernels. pulp picks the instruction set at run time, so a plain build gets them.

mod lanes;
pub mod vector;

pub use lanes::Lanes;
