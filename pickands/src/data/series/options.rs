use super::times::Times;
use crate::data::columns::{check_length, names_of};
use crate::{CoreError, Error, Refusal, limits};

/// What to do with a row that lacks some values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Gaps {
    /// Leave it out.
    #[default]
    Drop,
    /// Fill its gaps from the other columns, several times over, and allow for that in intervals.
    Impute,
}

/// How to make a [`Series`](super::Series). Start from the default, which changes nothing, and set
/// fields.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct SeriesOptions {
    /// The columns' names. Default: `x1`, `x2`, ...
    pub columns: Option<Vec<String>>,
    /// Those whose small values are the extreme ones.
    pub lower: Vec<String>,
    /// Whether to take each column's Theil-Sen line out, leaving the level of the last row.
    pub detrend: bool,
    /// Each row becomes the maxima of so many rows from it on, never across a hole in the dates.
    /// Default: 1.
    pub window: usize,
    /// What to do with incomplete rows.
    pub gaps: Gaps,
    /// The table's rows in a year. Default: what the times of the rows that are used say.
    pub rows_per_year: Option<f64>,
    /// The months to keep, from 1. A year then holds only their rows. Default: all.
    pub months: Vec<u8>,
    /// Whether the columns will be fitted in pairs or clusters, and not all together. A row is then
    /// used if it has any value.
    pub pairwise: bool,
}

impl Default for SeriesOptions {
    fn default() -> Self {
        Self {
            columns: None,
            lower: Vec::new(),
            detrend: false,
            window: 1,
            gaps: Gaps::Drop,
            rows_per_year: None,
            months: Vec::new(),
            pairwise: false,
        }
    }
}

impl SeriesOptions {
    /// Gives the columns' names.
    pub(super) fn check(
        &self,
        columns: &[Vec<f64>],
        times: Option<&Times>,
    ) -> Result<Vec<String>, Error> {
        let rows = columns.first().map_or(0, Vec::len);
        limits::check("rows", Some(rows), limits::MAX_ROWS, "use longer blocks")?;
        check_length("column names", columns.len(), self.columns.as_ref().map(Vec::len))?;
        check_length("times", rows, times.map(|times| times.seconds.len()))?;
        for (column, values) in columns.iter().enumerate() {
            check_length("values in each column", rows, Some(values.len()))?;
            if let Some(row) = values.iter().position(|value| value.is_infinite()) {
                return Err(CoreError::BadCell {
                    row,
                    column,
                    value: values[row],
                    allowed: "finite",
                }
                .into());
            }
        }
        let refuse =
            |name, value, allowed| Err(CoreError::OutOfRange { name, value, allowed }.into());
        if self.window == 0 {
            return refuse("the window", 0.0, "1 row or more");
        }
        if let Some(rows) = self.rows_per_year.filter(|rows| !(*rows > 0.0 && rows.is_finite())) {
            return refuse("the number of rows in a year", rows, "positive and finite");
        }
        if let Some(&month) = self.months.iter().find(|month| !(1..=12).contains(*month)) {
            return refuse("a month", month.into(), "from 1 to 12");
        }
        let names = names_of(self.columns.as_deref(), columns.len());
        match self.lower.iter().find(|name| !names.contains(name)) {
            Some(column) => Err(Refusal::UnknownLower { column: column.clone() }.into()),
            None => Ok(names),
        }
    }
}
