//! From bytes to a layout: the names of the columns, and rows of cells.

pub mod convention;
pub mod decode;
pub mod delimiter;
pub mod header;
pub mod layout;
mod notes;
pub mod preamble;
pub mod records;
pub mod row;
pub mod tidy;
