use std::collections::BTreeMap;

use super::impute;
use crate::{Error, Margins, Sample, Ties};

/// What was done to a record before it was fitted. The default is nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Treatment {
    /// The columns whose negatives were fitted, since their small values are the extreme ones.
    pub lower: Vec<String>,
    /// If the rows are in order of time, how many of the table's rows each holds the maxima of.
    pub window: Option<usize>,
    /// The slope that was taken out of each column, in the data's sign: for each year, or for each
    /// row if there are no dates.
    pub slopes: BTreeMap<String, f64>,
    /// The rows in a year, or the windows that do not overlap.
    pub rows_per_year: Option<f64>,
    /// The rows whose gaps are filled by multiple imputation.
    pub imputed_rows: usize,
    /// The months that were kept, from 1; empty if all were.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub months: Vec<u8>,
    /// The table's rows that lie in no window, since they are off the schedule of the complete rows or
    /// too near holes in the dates.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_zero"))]
    pub outside_windows: usize,
}

#[cfg(feature = "serde")]
#[allow(clippy::trivially_copy_pass_by_ref, reason = "serde passes a reference")]
fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Treatment {
    /// The sample of some columns of the [`Series`](super::Series) that had this treatment.
    ///
    /// # Errors
    /// As for [`Sample::from_columns`].
    pub fn sample<C: AsRef<[f64]>>(
        &self,
        columns: &[C],
        margins: Margins,
        ties: Ties,
    ) -> Result<Sample, Error> {
        let columns: Vec<&[f64]> = columns.iter().map(AsRef::as_ref).collect();
        let sample = match self.imputed_rows {
            0 => Sample::from_columns(&columns, margins, ties)?,
            _ => impute::sample(&columns, margins, ties)?,
        };
        Ok(match self.window {
            Some(window) => sample.in_time_order(window),
            None => sample,
        })
    }

    /// The same, for some `columns` with these `values`.
    pub(crate) fn of_columns(&self, columns: &[String], values: &[&[f64]]) -> Self {
        let mut part = self.clone();
        part.lower.retain(|name| columns.contains(name));
        part.slopes.retain(|name, _| columns.contains(name));
        part.imputed_rows = if self.imputed_rows > 0 { impute::partial_rows(values) } else { 0 };
        part
    }
}
