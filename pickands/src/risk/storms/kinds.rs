//! What is asked and told of storms.

/// How many rows without the event end a storm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum StormGap {
    /// From Ferro and Segers' intervals estimator. It depends on the data, and not on the question.
    Auto,
    /// So many. A hole in the dates counts as the rows that it lacks.
    Rows(usize),
}

/// How the rows of an event gather in storms.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Storms {
    /// The rows without the event that end a storm.
    pub gap: usize,
    /// The storms for each row in the event. Where rows are windows it is for each of those that do
    /// not overlap, and can be above 1, since a short storm may fall across two.
    pub extremal_index: f64,
    /// The same for each column's own level; empty for a response.
    pub column_indices: Vec<f64>,
    /// The storms that are predicted in the observed rows.
    pub predicted: f64,
    /// Those that there are.
    pub observed: f64,
}
