use alloc::{collections::BTreeMap, vec, vec::Vec};

use crate::simd::vector::{add_columns, add_scaled, dot, dot_columns};
use crate::{Error, Real, limits};

const FEW_ROWS: usize = 8;
const ROWS_AT_ONCE: usize = 192;

/// The matrix M of a least-squares problem: a row for each design point, a column for each
/// coefficient.
///
/// A Bernstein basis vanishes on most of a face of the simplex, so rows with the same zeros are
/// stored together, without them.
#[derive(Clone, Debug, PartialEq)]
pub struct DesignMatrix<T: Real = f64> {
    rows: usize,
    columns: usize,
    panels: Vec<Panel<T>>,
}

/// A dense part of a [`DesignMatrix`], row-major. Each row of the whole is in one panel.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Panel<T> {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub values: Vec<T>,
}

impl<T> Panel<T> {
    fn each_row(&self) -> impl Iterator<Item = (usize, &[T])> {
        self.rows.iter().copied().zip(self.values.chunks_exact(self.columns.len().max(1)))
    }
}

impl<T: Real> Panel<T> {
    /// Adds its part of M'M to the entries (i, j) with i <= j, from rows that stay in the cache.
    fn add_gram(&self, gram: &mut [T], size: usize) {
        let width = self.columns.len();
        let (mut turned, mut sums) = (Vec::new(), vec![T::zero(); width]);
        for values in self.values.chunks(ROWS_AT_ONCE * width.max(1)) {
            let rows = values.len() / width;
            turned.clear();
            (0..width).for_each(|j| turned.extend(values[j..].iter().step_by(width)));
            for (local, &i) in self.columns.iter().enumerate() {
                let later = &turned[local * rows..];
                dot_columns(&mut sums, later, &later[..rows]);
                let row = &mut gram[i * size..];
                self.columns[local..].iter().zip(&sums).for_each(|(&j, &sum)| row[j] += sum);
            }
        }
    }
}

impl<T: Real> DesignMatrix<T> {
    /// A matrix whose row `q` is what `fill(q, row)` writes into a row of zeros.
    ///
    /// # Errors
    /// If it is empty or past the [`limits`], or an entry is not finite.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut fill: impl FnMut(usize, &mut [T]),
    ) -> Result<Self, Error> {
        Self::check_size(rows, columns)?;
        let mut panels =
            vec![Panel { rows: Vec::new(), columns: (0..columns).collect(), values: Vec::new() }];
        let mut panel_of_support = BTreeMap::new();
        let mut row = vec![T::zero(); columns];
        for index in 0..rows {
            row.fill(T::zero());
            fill(index, &mut row);
            let square = dot(&row, &row);
            Error::check_range("the size of a design row", square, square.is_finite(), "finite")?;
            let filled = row.iter().filter(|&&value| value != T::zero()).count();
            if 2 * filled > columns {
                panels[0].rows.push(index);
                panels[0].values.extend_from_slice(&row);
                continue;
            }
            let mut support = Vec::with_capacity(filled);
            support.extend((0..columns).filter(|&j| row[j] != T::zero()));
            let panel = *panel_of_support.entry(support).or_insert_with_key(|support| {
                panels.push(Panel {
                    rows: Vec::new(),
                    columns: support.clone(),
                    values: Vec::new(),
                });
                panels.len() - 1
            });
            let Panel { rows, columns, values } = &mut panels[panel];
            rows.push(index);
            values.extend(columns.iter().map(|&column| row[column]));
        }
        panels.retain(|panel| !panel.rows.is_empty());
        Ok(Self { rows, columns, panels })
    }

    pub(crate) fn check_size(rows: usize, columns: usize) -> Result<(), Error> {
        Error::check_range("the size of the design", 0.0, rows > 0 && columns > 0, "1 or more")?;
        let remedy = "lower the degree or the grid's resolution";
        limits::check("coefficients", Some(columns), limits::MAX_COEFFICIENTS, remedy)?;
        limits::check("design points", Some(rows), limits::MAX_POINTS, remedy)?;
        let entries = rows.checked_mul(columns);
        limits::check(
            "design points times coefficients",
            entries,
            limits::MAX_MATRIX_ENTRIES,
            remedy,
        )
        .map(drop)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Every entry, one column after another.
    pub fn to_column_major(&self) -> Vec<T> {
        let mut dense = vec![T::zero(); self.rows * self.columns];
        for panel in &self.panels {
            for (row, values) in panel.each_row() {
                for (&column, &value) in panel.columns.iter().zip(values) {
                    dense[column * self.rows + row] = value;
                }
            }
        }
        dense
    }

    #[doc(hidden)]
    pub fn panels(&self) -> &[Panel<T>] {
        &self.panels
    }

    /// M x, for one entry of `x` a column.
    #[doc(hidden)]
    pub fn times(&self, x: &[T]) -> Vec<T> {
        let mut product = vec![T::zero(); self.rows];
        for panel in &self.panels {
            let gathered: Vec<T> = panel.columns.iter().map(|&column| x[column]).collect();
            let mut sums = vec![T::zero(); panel.rows.len()];
            dot_columns(&mut sums, &panel.values, &gathered);
            panel.rows.iter().zip(sums).for_each(|(&row, sum)| product[row] = sum);
        }
        product
    }

    /// M'y, for one entry of `y` a row.
    #[doc(hidden)]
    pub fn transposed_times(&self, y: &[T]) -> Vec<T> {
        let mut product = vec![T::zero(); self.columns];
        for panel in &self.panels {
            let mut sums = vec![T::zero(); panel.columns.len()];
            let gathered: Vec<T> = panel.rows.iter().map(|&row| y[row]).collect();
            add_columns(&mut sums, &panel.values, &gathered);
            panel.columns.iter().zip(sums).for_each(|(&column, sum)| product[column] += sum);
        }
        product
    }

    pub(super) fn to_f64(&self) -> DesignMatrix<f64> {
        let widened = |panel: &Panel<T>| Panel {
            rows: panel.rows.clone(),
            columns: panel.columns.clone(),
            values: panel.values.iter().map(|value| value.as_f64()).collect(),
        };
        DesignMatrix {
            rows: self.rows,
            columns: self.columns,
            panels: self.panels.iter().map(widened).collect(),
        }
    }

    /// M'M, whole.
    pub(super) fn gram(&self) -> Vec<T> {
        let size = self.columns;
        let (mut gram, mut whole) = (vec![T::zero(); size * size], vec![T::zero(); size]);
        for panel in &self.panels {
            if panel.rows.len() >= FEW_ROWS {
                panel.add_gram(&mut gram, size);
                continue;
            }
            let end = panel.columns.last().map_or(0, |last| last + 1);
            for (_, values) in panel.each_row() {
                panel.columns.iter().zip(values).for_each(|(&j, &value)| whole[j] = value);
                for (&i, &value) in panel.columns.iter().zip(values) {
                    add_scaled(&mut gram[i * size..][i..end], value, &whole[i..end]);
                }
            }
            panel.columns.iter().for_each(|&j| whole[j] = T::zero());
        }
        for i in 0..size {
            (0..i).for_each(|j| gram[i * size + j] = gram[j * size + i]);
        }
        gram
    }

    /// The diagonal of M'M.
    pub(super) fn column_squares(&self) -> Vec<T> {
        let mut squares = vec![T::zero(); self.columns];
        for panel in &self.panels {
            let mut sums = vec![T::zero(); panel.columns.len()];
            for (_, values) in panel.each_row() {
                sums.iter_mut().zip(values).for_each(|(sum, &value)| *sum += value * value);
            }
            panel.columns.iter().zip(sums).for_each(|(&column, sum)| squares[column] += sum);
        }
        squares
    }
}
