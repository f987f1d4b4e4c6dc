//! Tables of many stations: their pairs, clusters and places.

pub mod cluster;
mod location;
pub mod pairs;

pub use location::Location;
