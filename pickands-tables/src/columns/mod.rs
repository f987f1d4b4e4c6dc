//! From a layout to columns of numbers: what each column holds, which to take, and their values.

mod counters;
mod dated;
pub mod frame;
pub mod load;
mod long;
mod not_variables;
mod order;
pub mod select;
pub mod survey;
