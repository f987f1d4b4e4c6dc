//! Options that do not suit the data.

use pickands_core::PilotFault;

use super::months::month_names;

/// Why an option cannot be used. A front end learns from it which of its own options to name.
/// [`Error::refusal`](crate::Error::refusal) gives the one behind an error.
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
    /// Two columns share too few rows for either's gaps to be filled.
    #[error(
        "columns {} and {} both have a value in only {shared} rows, so nothing shows how they depend on each other, and their gaps cannot be filled",
        columns[0], columns[1]
    )]
    #[non_exhaustive]
    NoOverlap {
        /// Their names.
        columns: [String; 2],
        /// The rows that they share.
        shared: usize,
    },
    /// The rows have no dates, and the question needs them.
    #[error("the rows have no dates, so none has {wanted}")]
    #[non_exhaustive]
    NoDates {
        /// Such as `a month`.
        wanted: &'static str,
    },
    /// The months chosen hold no value.
    #[error(
        "the months chosen hold no rows with a value; the series has only {}",
        month_names(held)
    )]
    #[non_exhaustive]
    EmptyMonths {
        /// The months that do, from 1.
        held: Vec<u8>,
    },
    /// Storms were asked of rows that have no order in time.
    #[error("storms are runs of rows, and these rows have no order in time")]
    NoOrder,
    /// The gap between storms is 0, or too long for the series to hold two.
    #[error(
        "the gap between storms is {gap} rows, and must be at least 1 and less than the {rows} rows of the series"
    )]
    #[non_exhaustive]
    StormGap {
        /// The gap asked for.
        gap: usize,
        /// The rows from the first to the last.
        rows: usize,
    },
    /// Storms would run into each other before they were as frequent as was asked.
    #[error(
        "no level has storms as often as once in {period:.0} rows, since those less than {gap} rows apart count as one"
    )]
    #[non_exhaustive]
    StormsTooFrequent {
        /// The return period asked for, in rows.
        period: f64,
        /// The gap between storms.
        gap: usize,
    },
    /// A split leaves one of the two periods with too few rows.
    #[error(
        "a split at {year} leaves fewer than {needed} rows on one side, in a series from {first} to {last}"
    )]
    #[non_exhaustive]
    Split {
        /// The first year of the second period.
        year: i32,
        /// The first year of the series.
        first: i32,
        /// Its last.
        last: i32,
        /// The rows that each period needs.
        needed: usize,
    },
    /// A test of change has too little to compare.
    #[error("the test of change needs {needed} {what}, and the series has {found}")]
    #[non_exhaustive]
    TooFewToCompare {
        /// Such as `years, which it resamples`.
        what: &'static str,
        /// How many there are.
        found: usize,
        /// How many are needed.
        needed: usize,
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
    /// There is neither one level for all columns nor one for each.
    #[error("{found} levels were given for {columns} columns: give one for all, or one for each")]
    #[non_exhaustive]
    LevelCount {
        /// The levels given.
        found: usize,
        /// The columns.
        columns: usize,
    },
    /// A question is in the data's units, and the columns have no marginal distribution.
    #[error(
        "levels in the data's units need each column's distribution: fit with gev margins, name a known law (uniform, frechet or gumbel margins), or give return periods"
    )]
    NoDistribution,
    /// A return period is in years, and nothing says how many rows a year has.
    #[error("a return period in years needs dates, or the number of rows in a year")]
    NoClock,
    /// A return period in years is no longer than one row.
    #[error("a return period of {years} years is {rows} rows, and must be more than one")]
    #[non_exhaustive]
    ShortPeriod {
        /// The period.
        years: f64,
        /// The same in rows.
        rows: f64,
    },
    /// No built-in sieve has this name.
    #[error("unknown sieve `{name}`: use auto, bernstein, bernstein-dominance, spectral or none")]
    #[non_exhaustive]
    UnknownSieve {
        /// The name given.
        name: String,
    },
    /// A sieve was given a degree or a smoothing, and has none.
    #[error(
        "a degree goes with a Bernstein sieve and a smoothing with the spectral one; the sieve `{name}` cannot take what was given"
    )]
    #[non_exhaustive]
    SieveSetting {
        /// The sieve's name.
        name: String,
    },
    /// A pilot of your own gave what no pilot may.
    #[error(transparent)]
    Pilot(PilotFault),
    /// There are more pairs than can be fitted.
    #[error("there are more than {limit} pairs")]
    #[non_exhaustive]
    TooManyPairs {
        /// The limit.
        limit: usize,
        /// Whether [`stream`](crate::pairs::stream) takes more.
        would_stream: bool,
    },
    /// A joint model was asked for an event that it can neither compute nor simulate.
    #[error("this joint model cannot draw rows, and has no formula for this event")]
    NoDraws,
    /// An event asks for none of the columns, or for more than there are.
    #[error("the count of columns is {count}, but must be from 1 to {columns}")]
    #[non_exhaustive]
    Count {
        /// The count asked for.
        count: usize,
        /// The columns.
        columns: usize,
    },
    /// An event or a response was found not to increase.
    #[error("the event must be increasing, but it can be ended by making column {} more extreme", column + 1)]
    #[non_exhaustive]
    NotIncreasing {
        /// The column, counted from 0.
        column: usize,
    },
    /// No values that the marginal distributions allow lie in an event.
    #[error(
        "the level is out of reach: the event does not hold even with every column at the far end of its distribution"
    )]
    OutOfReach,
    /// Every weight of a sum is 0.
    #[error("every weight of the sum is 0")]
    ZeroWeights,
    /// A sum or another response was given several levels.
    #[error("a sum takes one threshold or one return period, not {found}")]
    #[non_exhaustive]
    OneLevel {
        /// The levels given.
        found: usize,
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
