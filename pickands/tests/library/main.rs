//! Public behaviour of the library, a module for each topic.
#![cfg(all(
    feature = "threads",
    feature = "serde",
    feature = "interior-point",
    feature = "argmin"
))]

mod automatic;
mod bands;
mod extension;
mod fit;
mod max_stability;
mod shards;
mod study;
mod support;
//! The public behaviour of the library, a module a topic.

mod family;
//! The library, used as another crate would use it.

mod cluster;
mod pairs;
mod risk;
