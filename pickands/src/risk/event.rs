//! Events, and the rows that they are asked about.

use std::sync::atomic::{AtomicBool, Ordering};

use super::levels::{ColumnLevel, Levels};
use crate::law::Laws;
use crate::{Error, Refusal};

/// One row, observed or simulated.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub(super) exceedances: &'a [f64],
    /// Those of an observed row, in the data's own sign.
    pub(super) values: Option<&'a [f64]>,
    pub(super) laws: &'a Laws,
    /// Set when a value was wanted that no distribution gives.
    pub(super) lacks_value: &'a AtomicBool,
}

impl Row<'_> {
    /// The number of columns.
    pub fn dimension(&self) -> usize {
        self.exceedances.len()
    }

    /// The probability that the column is more extreme than it is in this row: the reciprocal of the
    /// value's return period. It is NaN if there is no such column.
    pub fn exceedance(&self, column: usize) -> f64 {
        self.exceedances.get(column).copied().unwrap_or(f64::NAN)
    }

    /// The column's value, in the data's units and sign; NaN if there is no such column. A simulated
    /// row has one only if the margins are known or fitted, and the risk is refused otherwise.
    pub fn value(&self, column: usize) -> f64 {
        let Some(&exceedance) = self.exceedances.get(column) else { return f64::NAN };
        let value = self.values.map(|values| values[column]);
        value.or_else(|| self.laws.level(column, exceedance)).unwrap_or_else(|| {
            self.lacks_value.store(true, Ordering::Relaxed);
            f64::NAN
        })
    }
}

/// A set of rows, such as those in which a levee is overtopped. A closure of a [`Row`] is one.
pub trait Event: Sync {
    /// Whether the row lies in the event.
    fn contains(&self, row: &Row) -> bool;

    /// The same event as a count of exceedances, if it is one. Models have formulas for those, and
    /// the back-test shares tied values out.
    fn as_at_least(&self) -> Option<&AtLeast> {
        None
    }
}

impl<F: Fn(&Row) -> bool + Sync> Event for F {
    fn contains(&self, row: &Row) -> bool {
        self(row)
    }
}

/// The event that at least so many columns exceed their thresholds.
#[derive(Clone, Debug, PartialEq)]
pub struct AtLeast {
    pub(super) count: usize,
    pub(super) levels: Vec<ColumnLevel>,
    /// Whether the thresholds were given as values, which observed rows are then compared with.
    pub(super) in_units: bool,
}

impl AtLeast {
    /// The event for columns that have these `laws`.
    ///
    /// # Errors
    /// Unless the count is from 1 to the number of columns, and the levels suit the laws.
    pub fn new(count: usize, levels: &Levels, laws: &Laws) -> Result<Self, Error> {
        if !(1..=laws.dimension()).contains(&count) {
            return Err(Refusal::Count { count, columns: laws.dimension() }.into());
        }
        Ok(Self { count, levels: levels.locate(laws)?, in_units: levels.are_values() })
    }

    /// That every column of a set exceeds its threshold.
    pub(super) fn all_of(levels: &[ColumnLevel], set: impl Fn(usize) -> bool) -> Self {
        let level = |(column, level): (usize, &ColumnLevel)| {
            if set(column) { *level } else { ColumnLevel::of_chance(0.0) }
        };
        let count = (0..levels.len()).filter(|&column| set(column)).count();
        Self { count, levels: levels.iter().enumerate().map(level).collect(), in_units: false }
    }

    /// How many columns must exceed.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Each column's threshold. One that takes no part has a probability of 0.
    pub fn levels(&self) -> &[ColumnLevel] {
        &self.levels
    }
}

impl Event for AtLeast {
    fn contains(&self, row: &Row) -> bool {
        let exceeds = |&(column, level): &(usize, &ColumnLevel)| match row
            .values
            .filter(|_| self.in_units)
            .zip(level.value)
        {
            Some((_, value)) => row.laws.sign(column) * (row.value(column) - value) > 0.0,
            None => row.exceedance(column) < level.probability,
        };
        self.levels.iter().enumerate().filter(exceeds).count() >= self.count
    }

    fn as_at_least(&self) -> Option<&AtLeast> {
        Some(self)
    }
}
