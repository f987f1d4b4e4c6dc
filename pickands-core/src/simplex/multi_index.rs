use alloc::{vec, vec::Vec};

use crate::{Error, limits};

/// The multi-indices of `d` whole numbers with a given sum, in ascending lexicographic order.
///
/// This is the order of Bernstein coefficients and of lattice points.
///
/// ```
/// let indices = pickands_core::MultiIndices::new(3, 2)?;
/// assert_eq!(indices.count(), 6);
/// assert_eq!(indices.position(&[1, 0, 1]), Some(3));
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MultiIndices {
    dimension: usize,
    sum: usize,
    /// Entry `(parts - 1, s)` counts the multi-indices of `parts` numbers with sum `s`.
    counts: Vec<usize>,
}

impl MultiIndices {
    /// The multi-indices of `dimension` numbers that add up to `sum`.
    ///
    /// # Errors
    /// If the dimension is below 2, or they outnumber [`limits::MAX_POINTS`].
    pub fn new(dimension: usize, sum: usize) -> Result<Self, Error> {
        limits::check_dimension(dimension)?;
        let count = Self::count_of(dimension, sum);
        limits::check("grid points", count, limits::MAX_POINTS, "lower the grid's resolution")?;
        let width = sum + 1;
        let mut counts = vec![1; dimension * width];
        for parts in 1..dimension {
            for s in 1..width {
                counts[parts * width + s] =
                    counts[parts * width + s - 1] + counts[(parts - 1) * width + s];
            }
        }
        Ok(Self { dimension, sum, counts })
    }

    /// C(sum + dimension - 1, dimension - 1), or `None` on overflow.
    pub(crate) fn count_of(dimension: usize, sum: usize) -> Option<usize> {
        let (small, large) = (sum.min(dimension - 1), sum.max(dimension - 1));
        (1..=small).try_fold(1usize, |count, i| Some(count.checked_mul(large.checked_add(i)?)? / i))
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.count_with(self.dimension, self.sum)
    }

    /// Where `index` stands in the order, or `None` if it is not one of these.
    pub fn position(&self, index: &[usize]) -> Option<usize> {
        let total = index.iter().try_fold(0usize, |total, &part| total.checked_add(part));
        (index.len() == self.dimension && total == Some(self.sum))
            .then(|| self.position_of_member(index))
    }

    /// Calls `visit` with each in order.
    pub fn for_each(&self, mut visit: impl FnMut(&[usize])) {
        let last = self.dimension - 1;
        let mut index = vec![0; self.dimension];
        index[last] = self.sum;
        loop {
            visit(&index);
            let Some(donor) = (1..=last).rev().find(|&i| index[i] > 0) else { return };
            let remainder = core::mem::take(&mut index[donor]) - 1;
            index[donor - 1] += 1;
            index[last] = remainder;
        }
    }

    pub(crate) fn count_with(&self, parts: usize, sum: usize) -> usize {
        self.counts[(parts - 1) * (self.sum + 1) + sum]
    }

    pub(crate) fn position_of_member(&self, index: &[usize]) -> usize {
        let (mut position, mut left) = (0, self.sum);
        for (i, &part) in index.iter().enumerate() {
            let parts = self.dimension - i;
            position += self.count_with(parts, left) - self.count_with(parts, left - part);
            left -= part;
        }
        position
    }

    /// The position of `base` with one added at each of `raised`.
    pub(crate) fn position_above(&self, base: &mut [usize], raised: &[usize]) -> usize {
        raised.iter().for_each(|&i| base[i] += 1);
        let position = self.position_of_member(base);
        raised.iter().for_each(|&i| base[i] -= 1);
        position
    }
}
