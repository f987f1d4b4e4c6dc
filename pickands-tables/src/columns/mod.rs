//! From a layout to a table: what each column holds, which to take, and their values.

pub mod dated;
pub mod load;
mod order;
pub mod select;
pub mod survey;
