//! What one file gives, before files are joined and columns get their final names.

use crate::options::Options;
use crate::station::Place;
use crate::table::Table;

/// What a column measures, and where.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Key {
    pub quantity: String,
    pub site: Option<String>,
    pub place: Option<Place>,
}

/// The columns of one file.
#[derive(Debug)]
pub struct Frame {
    pub table: Table,
    /// One a column.
    pub keys: Vec<Key>,
    /// The file holds several sites, and its columns are named after them.
    pub is_spread: bool,
}

/// What is asked of each file.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub options: &'a Options,
    pub needs_dates: bool,
    /// The options may then name columns of the other files.
    pub is_one_of_several: bool,
    pub accepts_width: &'a dyn Fn(usize) -> bool,
}
