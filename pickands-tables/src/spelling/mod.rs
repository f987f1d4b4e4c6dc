//! What the text of one cell means.

pub mod block;
pub mod cell;
pub mod date;
