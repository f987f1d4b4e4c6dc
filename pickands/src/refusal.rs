//! Options that do not suit the data, as the `check` methods report them.

/// Why an option cannot be used. A front end learns from it which of its own options to name.
/// The analyses return the cases that a `check` finds as [`Error::Invalid`](crate::Error::Invalid),
/// and the others as [`Error::Refused`](crate::Error::Refused).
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
    /// Neighbours were asked for, and the columns have no places.
    #[error("finding neighbours needs the place of each column")]
    NeighboursWithoutPlaces,
    /// No pair is near enough to be fitted.
    #[error("no pair of columns is within {km} km")]
    #[non_exhaustive]
    NoNeighbours {
        /// The distance asked for.
        km: f64,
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
    /// The asymmetric logistic family is fitted to two columns only.
    #[error("the asymmetric logistic family is fitted to 2 columns, not {columns}")]
    #[non_exhaustive]
    OnlyTwoColumns {
        /// The sample's columns.
        columns: usize,
    },
    /// A spatial family lacks a station for each column.
    #[error(
        "the Brown-Resnick family needs a station for each of the {columns} columns, and has {stations}"
    )]
    #[non_exhaustive]
    StationCount {
        /// The stations given.
        stations: usize,
        /// The sample's columns.
        columns: usize,
    },
    /// Two stations are at one place, where a spatial family would make them equal.
    #[error("the stations of columns {} and {} are at the same place; leave one out", columns[0] + 1, columns[1] + 1)]
    #[non_exhaustive]
    StationsCoincide {
        /// Their columns.
        columns: [usize; 2],
    },
    /// All pairs of stations are equally far apart.
    #[error("a range and a smoothness need pairs of stations at two or more distances")]
    OneDistance,
    /// A censored likelihood would keep almost nothing of a column.
    #[error("at focus {focus}, column {} has {above} values above its threshold and its lowest tie, but a likelihood needs {needed}", column + 1)]
    #[non_exhaustive]
    FewAboveFocus {
        /// The focus.
        focus: f64,
        /// The column.
        column: usize,
        /// Its values that are not censored.
        above: usize,
        /// The fewest that will do.
        needed: usize,
    },
    /// A likelihood or a test was given a sample whose gaps were filled.
    #[error("a likelihood or a test would take imputed values for data; drop the rows with gaps")]
    Imputed,
    /// No member of a family gives the sample a likelihood that can be computed.
    #[error("the likelihood is not finite; check that the data have the margins named")]
    NoFiniteLikelihood,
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
    /// No stretch of rows without a hole in its dates is long enough for a window.
    #[error(
        "a window of {window} rows is too long: the longest unbroken stretch has {longest} rows, and at least 3 windows are needed"
    )]
    #[non_exhaustive]
    Window {
        /// The window asked for.
        window: usize,
        /// The rows of the longest stretch.
        longest: usize,
    },
    /// A column has too few values to fill its gaps from.
    #[error("column {column} has only {values} values, too few to fill its gaps from")]
    #[non_exhaustive]
    TooFewToImpute {
        /// Its name.
        column: String,
        /// The values that it has.
        values: usize,
    },
    /// A column that should be turned over is not in the table.
    #[error("there is no column {column} to take the lower tail of")]
    #[non_exhaustive]
    UnknownLower {
        /// The name given.
        column: String,
    },
    /// Too few values lie above a column's threshold for a generalised Pareto law.
    #[error(
        "column {column} has {found} values above its threshold {threshold}, and a generalised Pareto law needs {needed}"
    )]
    #[non_exhaustive]
    ThinTail {
        /// Its name.
        column: String,
        /// The threshold.
        threshold: f64,
        /// The values above it.
        found: usize,
        /// The fewest that will do.
        needed: usize,
    },
    /// The columns that are given to pass leave no other, or one is not in the table.
    #[error("the given columns must be among the {columns}, and leave at least one other")]
    #[non_exhaustive]
    Given {
        /// The table's columns.
        columns: usize,
    },
    /// A return curve was asked of more than two columns.
    #[error("a joint return curve is for 2 columns, not {columns}")]
    #[non_exhaustive]
    CurveColumns {
        /// The table's columns.
        columns: usize,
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
