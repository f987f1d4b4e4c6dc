//! The largest inputs that are accepted. Each is checked before memory is taken for it.

use crate::Error;

/// Rows of a sample.
pub const MAX_ROWS: usize = 10_000_000;
/// Variables of a sample, or the dimension of a function.
pub const MAX_DIMENSION: usize = 2_000;
/// Rows times columns of a sample.
pub const MAX_CELLS: usize = 30_000_000;
/// Degree of a Bernstein polynomial.
pub const MAX_DEGREE: usize = 200;
/// Coefficients of a Bernstein polynomial, or atoms of a spectral mixture.
pub const MAX_COEFFICIENTS: usize = 5_000;
/// Points in one set, such as a design.
pub const MAX_POINTS: usize = 1_000_000;
/// Entries of one dense matrix, such as design points times coefficients.
pub const MAX_MATRIX_ENTRIES: usize = 60_000_000;

/// Passes `size` on if it is within `limit`. `None` stands for a size that overflowed.
#[doc(hidden)]
pub fn check(
    what: &'static str,
    size: Option<usize>,
    limit: usize,
    remedy: &'static str,
) -> Result<usize, Error> {
    match size {
        Some(size) if size <= limit => Ok(size),
        _ => Err(Error::TooLarge { what, size, limit, remedy }),
    }
}

pub(crate) fn check_dimension(dimension: usize) -> Result<usize, Error> {
    if dimension < 2 {
        return Err(Error::TooFewVariables { found: dimension });
    }
    check("variables", Some(dimension), MAX_DIMENSION, "use fewer columns")
}
