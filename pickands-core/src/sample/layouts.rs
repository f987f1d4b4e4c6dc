//! Samples from the usual containers of numbers.

use nalgebra::{Dim, Matrix, RawStorage};

use super::data::Sample;
use super::margins::Margins;
use super::ranks::Ties;
use crate::{Error, Real, limits};

impl<T: Real> Sample<T> {
    /// A sample from one row after another, each of `dimension` values.
    ///
    /// # Errors
    /// If the values do not make whole rows, or as for [`from_rows`](Self::from_rows).
    pub fn from_row_major(
        values: &[T],
        dimension: usize,
        margins: Margins,
        ties: Ties,
    ) -> Result<Self, Error> {
        let cell = |row, column| values[row * dimension + column];
        Self::from_fn(whole_rows(values, dimension)?, dimension, cell, margins, ties)
    }

    /// A sample from `dimension` columns, one after another.
    ///
    /// # Errors
    /// As for [`from_row_major`](Self::from_row_major).
    pub fn from_column_major(
        values: &[T],
        dimension: usize,
        margins: Margins,
        ties: Ties,
    ) -> Result<Self, Error> {
        let rows = whole_rows(values, dimension)?;
        Self::from_fn(rows, dimension, |row, column| values[column * rows + row], margins, ties)
    }

    /// A sample from a matrix or view of nalgebra 0.35, with one column for each variable.
    ///
    /// # Errors
    /// As for [`from_rows`](Self::from_rows).
    pub fn from_matrix<R: Dim, C: Dim, S: RawStorage<T, R, C>>(
        matrix: &Matrix<T, R, C, S>,
        margins: Margins,
        ties: Ties,
    ) -> Result<Self, Error> {
        Self::from_fn(
            matrix.nrows(),
            matrix.ncols(),
            |row, column| matrix[(row, column)],
            margins,
            ties,
        )
    }

    /// A sample from a view of ndarray 0.17, with one column for each variable.
    ///
    /// # Errors
    /// As for [`from_rows`](Self::from_rows).
    #[cfg(feature = "ndarray")]
    pub fn from_array(
        array: ndarray::ArrayView2<'_, T>,
        margins: Margins,
        ties: Ties,
    ) -> Result<Self, Error> {
        Self::from_fn(
            array.nrows(),
            array.ncols(),
            |row, column| array[[row, column]],
            margins,
            ties,
        )
    }
}

fn whole_rows<T>(values: &[T], dimension: usize) -> Result<usize, Error> {
    let rows = values.len().div_ceil(limits::check_dimension(dimension)?);
    Error::check_length("values, to make whole rows", rows * dimension, values.len())?;
    Ok(rows)
}
