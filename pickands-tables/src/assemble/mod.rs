//! From the columns of each file to one table.

pub mod axis;
pub mod join;
mod naming;
pub mod peaks;
