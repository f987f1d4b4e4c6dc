use alloc::{vec, vec::Vec};

use crate::Real;

/// One sparse linear constraint: `a'x >= bound` as an inequality, `a'x = bound` as an equality.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "Unsorted<T>"))]
pub struct Row<T: Real = f64> {
    terms: Vec<(usize, T)>,
    bound: T,
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(rename = "Row")]
struct Unsorted<T> {
    terms: Vec<(usize, T)>,
    bound: T,
}

#[cfg(feature = "serde")]
impl<T: Real> From<Unsorted<T>> for Row<T> {
    fn from(row: Unsorted<T>) -> Self {
        Self::new(row.terms, row.bound)
    }
}

impl<T: Real> Row<T> {
    /// A row from (variable, coefficient) pairs. Repeats are added up and zeros dropped.
    pub fn new(terms: impl IntoIterator<Item = (usize, T)>, bound: T) -> Self {
        let mut terms: Vec<(usize, T)> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let is_repeat = later.0 == earlier.0;
            if is_repeat {
                earlier.1 += later.1;
            }
            is_repeat
        });
        terms.retain(|term| term.1 != T::zero());
        Self { terms, bound }
    }

    /// The (variable, coefficient) pairs, by ascending variable.
    pub fn terms(&self) -> &[(usize, T)] {
        &self.terms
    }

    /// The right-hand side.
    pub fn bound(&self) -> T {
        self.bound
    }

    /// `a'x - bound`; NaN if `x` is too short.
    pub fn slack(&self, x: &[T]) -> T {
        self.terms.iter().map(|&(i, a)| a * x.get(i).copied().unwrap_or(T::nan())).sum::<T>()
            - self.bound
    }

    /// The Euclidean length of `a`.
    pub fn norm(&self) -> T {
        self.terms.iter().fold(T::zero(), |norm, term| norm.hypot(term.1))
    }

    /// The first `variables` coefficients of `a`, zeros included.
    pub fn to_dense(&self, variables: usize) -> Vec<T> {
        let mut dense = vec![T::zero(); variables];
        self.add_to(&mut dense, T::one());
        dense
    }

    pub(super) fn add_to(&self, sum: &mut [T], factor: T) {
        for &(i, a) in &self.terms {
            if let Some(entry) = sum.get_mut(i) {
                *entry += factor * a;
            }
        }
    }
}
