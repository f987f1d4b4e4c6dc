//! From columns of numbers to data that are ready to fit: their times, gaps, signs and margins.

pub(crate) mod columns;
mod dataset;
pub(crate) mod exponential;
pub mod law;
pub mod maxima;
mod observed;
pub(crate) mod schedule;
pub(crate) mod screen;
pub mod series;
pub(crate) mod upper_triangle;
pub(crate) mod wide;

pub use dataset::{Dataset, DatasetOptions};
