//! The shapes that a parameter can be written in.

use alloc::{vec, vec::Vec};
use core::slice;

use pickands_core::Real;

use crate::{ModelError, limits};

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(
        untagged,
        expecting = "a parameter must be a number, a list of numbers or a list of rows"
    )
)]
pub(crate) enum Value {
    Number(f64),
    List(Vec<f64>),
    Rows(Vec<Vec<f64>>),
}

fn widen<T: Real>(numbers: &[T]) -> Vec<f64> {
    numbers.iter().map(|number| number.as_f64()).collect()
}

/// The diagonal of a parameter that is a symmetric matrix.
pub(super) fn diagonal_of(name: &str) -> Option<f64> {
    match name {
        "gamma" | "lambda" => Some(0.0),
        "corr" => Some(1.0),
        _ => None,
    }
}

pub(super) fn symmetric_rows(
    size: usize,
    diagonal: f64,
    above: impl Fn(usize, usize) -> f64,
) -> Vec<Vec<f64>> {
    let entry = |i: usize, k: usize| if i == k { diagonal } else { above(i.min(k), i.max(k)) };
    (0..size).map(|i| (0..size).map(|k| entry(i, k)).collect()).collect()
}

impl Value {
    pub(crate) fn number<T: Real>(number: T) -> Self {
        Self::Number(number.as_f64())
    }

    pub(crate) fn list<T: Real>(numbers: &[T]) -> Self {
        Self::List(widen(numbers))
    }

    pub(crate) fn rows<T: Real, R: AsRef<[T]>>(rows: &[R]) -> Self {
        Self::Rows(rows.iter().map(|row| widen(row.as_ref())).collect())
    }

    pub(super) fn as_rows(&self) -> Vec<&[f64]> {
        match self {
            Self::Number(number) => vec![slice::from_ref(number)],
            Self::List(list) => vec![list],
            Self::Rows(rows) => rows.iter().map(Vec::as_slice).collect(),
        }
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = f64> {
        self.as_rows().into_iter().flatten().copied()
    }

    /// The number of variables, unless one value stands for them all.
    pub(super) fn dimension(&self) -> Option<usize> {
        match self {
            Self::Number(_) => None,
            Self::List(list) => Some(list.len()),
            Self::Rows(rows) => Some(rows.len()),
        }
    }

    /// The one form of what a user wrote, so that text and data agree: a list of one is a number,
    /// a single row is a list, and a triangle is its matrix.
    pub(super) fn tidied(self, name: &str) -> Result<Self, ModelError> {
        let rows = self.as_rows();
        if rows.is_empty() || rows.iter().any(|row| row.is_empty()) {
            return Err(ModelError::shape(name, "one or more numbers, with no empty row"));
        }
        match (&rows[..], diagonal_of(name)) {
            ([[number]], _) => Ok(Self::Number(*number)),
            ([list], None) => Ok(Self::List(list.to_vec())),
            ([triangle], Some(diagonal)) => {
                let size = (2 * triangle.len()).isqrt() + 1;
                if size * (size - 1) != 2 * triangle.len() {
                    let allowed =
                        "a square matrix, or its upper triangle of 1, 3, 6, 10, ... values";
                    return Err(ModelError::shape(name, allowed));
                }
                limits::check_dimension(size, limits::MAX_MATRIX_DIMENSION)?;
                let above = |i, k| triangle[i * (2 * size - i - 1) / 2 + k - i - 1];
                Ok(Self::Rows(symmetric_rows(size, diagonal, above)))
            }
            _ => Ok(self),
        }
    }
}
