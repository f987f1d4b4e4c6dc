//! From bytes to a layout: the names of the columns, and rows of cells.

pub mod decode;
mod delimiter;
pub mod header;
pub mod layout;
pub mod records;
mod row;
