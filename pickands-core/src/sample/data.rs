use alloc::{sync::Arc, vec::Vec};
use core::cmp::Ordering;
use core::slice::ChunksExact;

use super::gev::Gev;
use super::margins::Margins;
use super::ranks;
use super::ranks::Ties;
use crate::{Error, Real, limits};

/// Block maxima with each column mapped to the uniform scale: the input of every pilot.
///
/// NaN marks a missing value; a row that has one is dropped and counted. The other rows are put
/// in lexicographic order, so that the order they came in changes no result, not even by
/// rounding. Clones share the data.
///
/// ```
/// use pickands_core::{Margins, Sample, Ties};
///
/// let rows = [[30.0, 5.0], [10.0, 5.0], [f64::NAN, 1.0], [20.0, 9.0]];
/// let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
/// assert_eq!((sample.rows(), sample.dropped()), (3, 1));
/// assert_eq!(sample.columns().nth(1), Some(&[0.375, 0.75, 0.375][..]));
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sample<T: Real = f64>(Arc<Inner<T>>, Context<T>);

/// What is known of the rows beyond their values.
#[derive(Clone, Debug, Default)]
struct Context<T: Real> {
    window: Option<usize>,
    imputations: Option<Arc<[Sample<T>]>>,
}

#[derive(Debug)]
struct Inner<T> {
    rows: usize,
    dropped: usize,
    margins: Margins,
    ties: Ties,
    /// These three hold one column after another.
    observations: Vec<T>,
    uniform: Vec<T>,
    ascending_rows: Vec<u32>,
    fitted: Vec<Gev>,
    source_rows: Vec<u32>,
}

impl<T: Real> Sample<T> {
    /// The fewest complete rows that make a sample.
    pub const MIN_ROWS: usize = 3;

    /// A sample with one row for each block.
    ///
    /// # Errors
    /// If there are fewer than 2 columns or [`MIN_ROWS`](Self::MIN_ROWS) complete rows, the rows
    /// differ in length, a column is constant, a value is infinite or impossible under `margins`,
    /// or the data are past the [`limits`].
    pub fn from_rows<R: AsRef<[T]>>(
        rows: &[R],
        margins: Margins,
        ties: Ties,
    ) -> Result<Self, Error> {
        let first = rows.first().ok_or(Error::TooFewRows { found: 0, needed: Self::MIN_ROWS })?;
        let expected = first.as_ref().len();
        if let Some(row) = rows.iter().position(|row| row.as_ref().len() != expected) {
            return Err(Error::RaggedRow { row, expected, found: rows[row].as_ref().len() });
        }
        Self::from_fn(rows.len(), expected, |row, column| rows[row].as_ref()[column], margins, ties)
    }

    /// A sample with one column for each variable.
    ///
    /// # Errors
    /// As for [`from_rows`](Self::from_rows).
    pub fn from_columns<C: AsRef<[T]>>(
        columns: &[C],
        margins: Margins,
        ties: Ties,
    ) -> Result<Self, Error> {
        let columns: Vec<&[T]> = columns.iter().map(AsRef::as_ref).collect();
        let rows = columns.first().map_or(0, |column| column.len());
        columns.iter().try_for_each(|column| {
            Error::check_length("values in each column", rows, column.len())
        })?;
        Self::from_fn(rows, columns.len(), |row, column| columns[column][row], margins, ties)
    }

    /// The sample made of these rows, which may repeat, with its margins estimated afresh.
    ///
    /// # Errors
    /// If there is no such row, or as for [`from_rows`](Self::from_rows).
    pub fn select_rows(&self, rows: &[usize]) -> Result<Self, Error> {
        for &row in rows {
            Error::check_range(
                "a row's index",
                row as f64,
                row < self.rows(),
                "below the number of rows",
            )?;
        }
        let cell =
            |row: usize, column: usize| self.0.observations[column * self.rows() + rows[row]];
        Self::from_fn(rows.len(), self.dimension(), cell, self.margins(), self.ties())
    }

    /// Says that the rows were given in order of time, so that neighbours may depend on each other.
    /// Intervals and bands then go by runs of rows, of a length that the data choose. If each row
    /// holds the maxima of a sliding `window` of rows, give its length; otherwise 1.
    #[must_use]
    pub fn in_time_order(mut self, window: usize) -> Self {
        self.1.window = Some(window.clamp(1, self.rows()));
        self
    }

    /// Says that this sample is one way to fill the gaps of a table, and that `others` are further
    /// ways. An estimate is then the mean over all of them, with the variance of Rubin's rule.
    ///
    /// # Errors
    /// If one has another number of rows or columns.
    pub fn with_imputations(mut self, others: Vec<Self>) -> Result<Self, Error> {
        for other in &others {
            Error::check_length("rows", self.rows(), other.rows())?;
            Error::check_length("columns", self.dimension(), other.dimension())?;
        }
        self.1.imputations = Some(others.into());
        Ok(self)
    }

    /// The `window` given to [`in_time_order`](Self::in_time_order), if it was called.
    pub fn window(&self) -> Option<usize> {
        self.1.window
    }

    /// The samples given to [`with_imputations`](Self::with_imputations).
    pub fn imputations(&self) -> &[Self] {
        self.1.imputations.as_deref().unwrap_or_default()
    }

    /// For each row of the sample, the caller's row that it came from. Influence values are in this
    /// order too.
    ///
    /// ```
    /// use pickands_core::{Margins, Sample, Ties};
    ///
    /// let rows = [[30.0, 5.0], [10.0, 5.0], [f64::NAN, 1.0], [20.0, 9.0]];
    /// let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
    /// assert!(sample.source_rows().eq([1, 3, 0]));
    /// # Ok::<(), pickands_core::Error>(())
    /// ```
    pub fn source_rows(&self) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.0.source_rows.iter().map(|&row| row as usize)
    }

    /// The number of complete rows, n.
    pub fn rows(&self) -> usize {
        self.0.rows
    }

    /// The number of rows dropped for a missing value.
    pub fn dropped(&self) -> usize {
        self.0.dropped
    }

    /// The number of columns, d.
    pub fn dimension(&self) -> usize {
        self.0.uniform.len() / self.0.rows
    }

    /// How the columns were mapped.
    pub fn margins(&self) -> Margins {
        self.0.margins
    }

    /// How ties were ranked.
    pub fn ties(&self) -> Ties {
        self.0.ties
    }

    /// Each column on the uniform scale: in (0, 1), or (0, 1] for [`Margins::Ecdf`].
    pub fn columns(&self) -> ChunksExact<'_, T> {
        self.0.uniform.chunks_exact(self.0.rows)
    }

    /// Each column in its own units, with the rows in the same order.
    pub fn observations(&self) -> ChunksExact<'_, T> {
        self.0.observations.chunks_exact(self.0.rows)
    }

    /// Each column's distribution under [`Margins::Gev`] or [`Margins::GevMoments`]; empty otherwise.
    pub fn fitted_margins(&self) -> &[Gev] {
        &self.0.fitted
    }

    /// For each column, its rows from the least value to the greatest.
    #[doc(hidden)]
    pub fn ascending_rows(&self) -> ChunksExact<'_, u32> {
        self.0.ascending_rows.chunks_exact(self.0.rows)
    }

    /// A sample of `given` rows whose values are `cell(row, column)`.
    ///
    /// # Errors
    /// As for [`from_rows`](Self::from_rows).
    pub fn from_fn(
        given: usize,
        dimension: usize,
        cell: impl Fn(usize, usize) -> T,
        margins: Margins,
        ties: Ties,
    ) -> Result<Self, Error> {
        limits::check_dimension(dimension)?;
        limits::check("rows", Some(given), limits::MAX_ROWS, "use longer blocks")?;
        limits::check(
            "cells",
            given.checked_mul(dimension),
            limits::MAX_CELLS,
            "use longer blocks or fewer columns",
        )?;
        let complete = complete_rows_in_order(given, dimension, &cell, margins)?;
        let rows = complete.len();
        if rows < Self::MIN_ROWS {
            return Err(Error::TooFewRows { found: rows, needed: Self::MIN_ROWS });
        }
        let mut inner = Inner {
            rows,
            dropped: given - rows,
            margins,
            ties,
            observations: Vec::with_capacity(rows * dimension),
            uniform: Vec::with_capacity(rows * dimension),
            ascending_rows: Vec::with_capacity(rows * dimension),
            fitted: Vec::new(),
            source_rows: complete.iter().map(|&row| row as u32).collect(),
        };
        for column in 0..dimension {
            inner.observations.extend(complete.iter().map(|&row| cell(row, column)));
            let values = &inner.observations[column * rows..];
            let ascending = ranks::ascending_rows(values, ties, column);
            if values[ascending[0] as usize] == values[ascending[rows - 1] as usize] {
                return Err(Error::BadColumn {
                    column,
                    problem: "is constant, so it says nothing of dependence",
                });
            }
            let (uniform, fitted) =
                margins.to_uniform(values, &ascending, ties).ok_or(Error::BadColumn {
                    column,
                    problem: match margins {
                        Margins::Gev => {
                            "has no maximum-likelihood GEV distribution; use gev-moments margins"
                        }
                        _ => "has too few distinct values for a GEV distribution; use rank margins",
                    },
                })?;
            inner.uniform.extend(uniform);
            inner.ascending_rows.extend(ascending);
            inner.fitted.extend(fitted);
        }
        Ok(Self(Arc::new(inner), Context::default()))
    }
}

fn complete_rows_in_order<T: Real>(
    rows: usize,
    dimension: usize,
    cell: &impl Fn(usize, usize) -> T,
    margins: Margins,
) -> Result<Vec<usize>, Error> {
    let mut complete: Vec<(T, usize)> = Vec::with_capacity(rows);
    for row in 0..rows {
        let mut has_gap = false;
        for column in 0..dimension {
            let value = cell(row, column);
            if value.is_nan() {
                has_gap = true;
            } else if let Err(allowed) = margins.check(value) {
                return Err(Error::BadCell { row, column, value: value.as_f64(), allowed });
            }
        }
        if !has_gap {
            complete.push((cell(row, 0), row));
        }
    }
    let compare = |a: T, b: T| a.partial_cmp(&b).unwrap_or(Ordering::Equal);
    complete.sort_unstable_by(|a, b| {
        let mut later = (1..dimension).map(|column| compare(cell(a.1, column), cell(b.1, column)));
        compare(a.0, b.0).then_with(|| later.find(|order| order.is_ne()).unwrap_or(a.1.cmp(&b.1)))
    });
    Ok(complete.into_iter().map(|(_, row)| row).collect())
}
