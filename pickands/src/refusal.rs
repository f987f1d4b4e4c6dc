//! Options that do not suit the data, as the `check` methods report them.

use crate::Error;

/// Why an option cannot be used. A front end learns from it which of its own options to name.
/// The analyses themselves return the same cases as [`Error::Invalid`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// A cluster's fit would have fewer than two columns.
    #[error("the size is {size}, but a fit needs at least 2 columns")]
    #[non_exhaustive]
    ClusterSize {
        /// The size asked for.
        size: usize,
    },
    /// There are no clusters, or more than columns.
    #[error("{columns} columns make from 1 to {columns} clusters, not {clusters}")]
    #[non_exhaustive]
    ClusterCount {
        /// The number asked for.
        clusters: usize,
        /// The table's columns.
        columns: usize,
    },
    /// The number of clusters cannot be chosen.
    #[error("choosing the number of clusters needs at least 3 columns; give the number")]
    #[non_exhaustive]
    TooFewToChooseClusters {
        /// The table's columns.
        columns: usize,
    },
    /// There are too few folds, or too many.
    #[error(
        "the number of folds is {folds}, but must be from 2 to {most}, and no more than the {rows} rows"
    )]
    #[non_exhaustive]
    Folds {
        /// The number asked for.
        folds: usize,
        /// The limit.
        most: usize,
        /// The sample's rows.
        rows: usize,
    },
    /// The design would hold only the vertices.
    #[error("a grid of resolution 1 holds only the vertices, where A is always 1")]
    GridOfVertices,
    /// A level lies outside a column's distribution.
    #[error("{}", outside_law(column, *level, *end, *is_above))]
    #[non_exhaustive]
    LevelOutsideLaw {
        /// The column's name in backquotes, or its number.
        column: String,
        /// The level.
        level: f64,
        /// The end of the distribution that it lies beyond; infinite if it has none.
        end: f64,
        /// Whether that is the upper end.
        is_above: bool,
    },
}

fn outside_law(column: &str, level: f64, end: f64, is_above: bool) -> String {
    let (side, verdict, remedy) =
        if is_above { ("upper", "never", "lower") } else { ("lower", "always", "higher") };
    let end =
        if end.is_finite() { format!(", whose {side} end is {end:.4}") } else { String::new() };
    format!(
        "column {column} {verdict} passes the level {level} under its distribution{end}; give a \
         {remedy} level, or return periods"
    )
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Invalid(refusal.to_string())
    }
}
