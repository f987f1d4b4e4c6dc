//! What the text of one cell means.

pub mod block;
pub mod cell;
pub mod codes;
pub mod date;
pub mod serial;
