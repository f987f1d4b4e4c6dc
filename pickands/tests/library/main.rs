//! Public behaviour of the library, a module for each topic.
#![cfg(all(
    feature = "threads",
    feature = "serde",
    feature = "interior-point",
    feature = "argmin"
))]

mod automatic;
mod bands;
mod cluster;
mod dataset;
mod diagnostics;
mod embedding;
mod evd;
mod extension;
mod family;
mod far_tail;
mod fit;
mod hypotheses;
mod joint_models;
mod levels;
mod likelihood;
mod many_pairs;
mod max_stability;
mod pairs;
mod real_structure;
mod released;
mod risk;
mod series;
mod shards;
mod structure;
mod study;
mod support;
