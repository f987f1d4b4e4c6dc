use alloc::string::String;
use core::fmt;

use crate::solver_error::SolverError;

/// Why an input was refused, or a projection failed.
///
/// Fields count rows, columns and weights from 0; messages count them from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Dependence needs two variables or more.
    #[error("dependence needs at least 2 variables, found {found}")]
    TooFewVariables {
        /// The number given.
        found: usize,
    },
    /// Too few rows are left once those with a gap are dropped.
    #[error("found {found} complete rows, but at least {needed} are needed")]
    TooFewRows {
        /// Rows with no missing value.
        found: usize,
        /// The least that will do.
        needed: usize,
    },
    /// A slice has the wrong length.
    #[error("expected {expected} {what}, found {found}")]
    WrongLength {
        /// What was counted.
        what: &'static str,
        /// The length needed.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A row is longer or shorter than the first.
    #[error("row {} has {found} values, but the first has {expected}", row + 1)]
    RaggedRow {
        /// The row.
        row: usize,
        /// The length of the first row.
        expected: usize,
        /// The length of this row.
        found: usize,
    },
    /// A number is outside its range, or is NaN.
    #[error("{name} is {value}, but must be {allowed}")]
    OutOfRange {
        /// What the number stands for.
        name: &'static str,
        /// The number given.
        value: f64,
        /// The range, in words.
        allowed: &'static str,
    },
    /// An observation is infinite, or impossible under the declared margins.
    #[error("row {}, column {} holds {value}, but must be {allowed}", row + 1, column + 1)]
    BadCell {
        /// The row, counting those with gaps too.
        row: usize,
        /// The column.
        column: usize,
        /// The observation.
        value: f64,
        /// What the margins allow.
        allowed: &'static str,
    },
    /// A column does not vary, or its margin cannot be estimated.
    #[error("column {} {problem}", column + 1)]
    BadColumn {
        /// The column.
        column: usize,
        /// What is wrong with it.
        problem: &'static str,
    },
    /// A design cannot determine a polynomial of this degree.
    #[error(
        "a grid of {points} points is too coarse for degree {degree}: \
         use a grid of resolution {degree} or more, or a lower degree"
    )]
    GridTooCoarse {
        /// The number of design points.
        points: usize,
        /// The polynomial's degree.
        degree: usize,
    },
    /// A size is past one of the [`limits`](crate::limits).
    #[error("too many {what}: {}, and the limit is {limit}; {remedy}", Size(*size))]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The size asked for, or `None` if it overflowed.
        size: Option<usize>,
        /// The largest size accepted.
        limit: usize,
        /// What to lower.
        remedy: &'static str,
    },
    /// Choices that do not go together, or a refusal by a user's own pilot or sieve.
    #[error("{0}")]
    Unsupported(String),
    /// A pilot's result is not what [`Pilot`](crate::Pilot) describes.
    #[error(transparent)]
    BadPilot(#[from] PilotFault),
    /// The caller asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// The solver gave no solution.
    #[error(transparent)]
    Solver(#[from] SolverError),
}

/// What is wrong with a pilot's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PilotFault {
    /// It has another dimension than its sample.
    #[error("the pilot's dimension is not its sample's")]
    Dimension,
    /// It has not one influence value for each row.
    #[error("the pilot gave {values} influence values for {rows} rows")]
    #[non_exhaustive]
    InfluenceLength {
        /// The values given.
        values: usize,
        /// The sample's rows.
        rows: usize,
    },
    /// Its variance is infinite or NaN.
    #[error("the pilot's variance is not finite")]
    Variance,
}

impl Error {
    pub(crate) fn check_length(
        what: &'static str,
        expected: usize,
        found: usize,
    ) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::WrongLength { what, expected, found }) }
    }

    pub(crate) fn check_range<T: crate::Real>(
        name: &'static str,
        value: T,
        holds: bool,
        allowed: &'static str,
    ) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::OutOfRange { name, value: value.as_f64(), allowed }) }
    }
}

struct Size(Option<usize>);

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(size) => write!(f, "{size}"),
            None => f.write_str("more than can be counted"),
        }
    }
}
