use alloc::vec::Vec;

use super::BernsteinSieve;
use crate::solver::Row;
use crate::{Error, Real, limits};

/// One of the three parts of the paper's constraints R beta >= r.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restriction {
    /// R1: (d - 1) 2^(d - 2) rows for each matrix of second differences.
    Convexity,
    /// R2: two opposite rows for each vertex, where beta is 1.
    Vertices,
    /// R3: d (d - 1) rows that keep the polynomial above max w.
    LowerBound,
}

impl BernsteinSieve {
    /// The explicit matrix R, as a list of rows, and vector r of the given parts, stacked in that
    /// order. Solvers do not need them: at d = k = 7, R1 has 88,704 rows.
    ///
    /// ```
    /// use pickands_core::{BernsteinSieve, Restriction};
    ///
    /// let sieve = BernsteinSieve::dominance(2, 2)?;
    /// let (matrix, bounds) = sieve.restrictions::<f64>(&[Restriction::Convexity])?;
    /// assert_eq!((matrix, bounds), (vec![vec![1.0, -2.0, 1.0]], vec![0.0]));
    /// # Ok::<(), pickands_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If R is past [`limits::MAX_MATRIX_ENTRIES`], or convexity is asked of the semi-definite
    /// sieve with d >= 3, where it is not linear.
    pub fn restrictions<T: Real>(
        &self,
        parts: &[Restriction],
    ) -> Result<(Vec<Vec<T>>, Vec<T>), Error> {
        let (dimension, columns) = (self.basis.dimension, self.basis.len());
        let check_rows = |count: Option<usize>| {
            let entries = count.and_then(|count| count.checked_mul(columns));
            limits::check(
                "entries in R",
                entries,
                limits::MAX_MATRIX_ENTRIES,
                "use the sieve's constraints instead",
            )
        };
        let mut rows: Vec<Row<T>> = Vec::new();
        for part in parts {
            match part {
                Restriction::Convexity => {
                    let blocks = self.blocks()?;
                    for (done, block) in blocks.iter().enumerate() {
                        let linear = block.linear_rows()?.ok_or_else(|| {
                            let why = "semi-definite blocks have no finite matrix R";
                            Error::Unsupported(alloc::format!("{why}; the dominance sieve has one"))
                        })?;
                        check_rows(
                            linear
                                .len()
                                .checked_mul(blocks.len() - done)
                                .map(|count| count + rows.len()),
                        )?;
                        rows.extend(linear);
                    }
                }
                Restriction::Vertices => {
                    check_rows(Some(rows.len() + 2 * dimension))?;
                    for vertex in (0..dimension).map(|i| self.basis.beside_vertex(i, i)) {
                        rows.extend(
                            [T::one(), -T::one()].map(|sign| Row::new([(vertex, sign)], sign)),
                        );
                    }
                }
                Restriction::LowerBound => {
                    check_rows(Some(rows.len() + dimension * (dimension - 1)))?;
                    let pairs = (0..dimension)
                        .flat_map(|i| (0..dimension).filter(move |&j| j != i).map(move |j| (i, j)));
                    rows.extend(pairs.map(|(i, j)| {
                        Row::new(
                            [(self.basis.beside_vertex(i, j), T::one())],
                            self.least_beside_vertex(),
                        )
                    }));
                }
            }
        }
        Ok(rows.iter().map(|row| (row.to_dense(columns), row.bound())).unzip())
    }
}
