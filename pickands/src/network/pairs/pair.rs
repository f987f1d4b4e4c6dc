//! What is found of one pair.

use crate::{Error, Interval};

/// Two columns, and how their extremes depend on each other.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pair {
    /// The columns, the lower first.
    pub columns: [usize; 2],
    /// The rows in which both have a value.
    pub rows: usize,
    /// The great-circle distance, if locations were given.
    pub distance_km: Option<f64>,
    /// Theta, or why this pair has none.
    pub theta: Result<PairTheta, Box<Error>>,
}

/// Theta = 2 A(1/2, 1/2): 1 under complete dependence, 2 under independence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct PairTheta {
    /// By the pilot, which may be outside [1, 2].
    pub pilot: f64,
    /// By the fit, with its interval.
    pub fit: Interval,
}
