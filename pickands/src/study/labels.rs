use serde::{Deserialize, Serialize};

/// What a [`Cell`](super::Cell) is about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Labels {
    /// The model.
    pub model: String,
    /// Its dimension.
    pub dimension: usize,
    /// The sample size.
    pub n: usize,
    /// The paper's name for the pilot in its tables, such as `CFGw`; elsewhere the pilot's own.
    pub estimator: String,
    /// The pilot.
    pub pilot: String,
    /// The margins.
    pub margins: String,
    /// The rule for ties.
    pub ties: String,
    /// The sieve.
    pub sieve: String,
    /// Its degree, if one was given.
    pub degree: Option<usize>,
    /// Its smoothing, if one was given.
    pub smoothing: Option<f64>,
    /// The design's resolution, if one was given.
    pub grid: Option<usize>,
    /// The solver.
    pub solver: String,
    /// In a coverage study the band, or `theta` for the interval of the extremal coefficient.
    pub band: Option<String>,
    /// The solver's tolerance, if one was given.
    pub tolerance: Option<f64>,
    /// Its iteration cap, if one was given.
    pub max_iterations: Option<usize>,
    /// Its time limit in seconds, if one was given.
    pub time_limit: Option<f64>,
}
