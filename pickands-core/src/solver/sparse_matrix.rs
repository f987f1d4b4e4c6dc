use alloc::{vec, vec::Vec};

/// A matrix in compressed sparse columns, with indices from 0.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SparseMatrix {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// Where each column starts in `indices` and `values`, and last their length.
    pub starts: Vec<usize>,
    /// The row of each value, ascending within a column.
    pub indices: Vec<usize>,
    /// The entries that are not 0.
    pub values: Vec<f64>,
}

impl SparseMatrix {
    /// From distinct (row, column, value), in which the rows of a column ascend.
    pub(super) fn new(
        rows: usize,
        columns: usize,
        entries: impl Iterator<Item = (usize, usize, f64)> + Clone,
    ) -> Self {
        let entries = entries.filter(|entry| entry.2 != 0.0);
        let mut starts = vec![0; columns + 1];
        entries.clone().for_each(|(_, column, _)| starts[column + 1] += 1);
        (0..columns).for_each(|column| starts[column + 1] += starts[column]);
        let (mut indices, mut values) = (vec![0; starts[columns]], vec![0.0; starts[columns]]);
        let mut next = starts.clone();
        for (row, column, value) in entries {
            (indices[next[column]], values[next[column]]) = (row, value);
            next[column] += 1;
        }
        Self { rows, columns, starts, indices, values }
    }

    /// Adds empty rows and columns, or drops the last columns, to make a square of this size.
    pub(super) fn resize(&mut self, size: usize) {
        self.starts.resize(size + 1, self.values.len());
        (self.rows, self.columns) = (size, size);
    }

    /// Each entry as (row, column, value), one column after another.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let lengths = self.starts.windows(2).map(|ends| ends[1].saturating_sub(ends[0]));
        let columns =
            lengths.enumerate().flat_map(|(column, length)| core::iter::repeat_n(column, length));
        self.indices
            .iter()
            .zip(columns)
            .zip(&self.values)
            .map(|((&row, column), &value)| (row, column, value))
    }
}
