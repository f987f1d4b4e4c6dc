//! A wide table with gaps, from which samples of a few columns are cut.

use crate::data::columns::in_whole_table;
use crate::series::Treatment;
use crate::{CoreError, Error, Margins, Sample, Ties, limits};

pub(crate) struct Columns<'a> {
    pub values: Vec<&'a [f64]>,
    margins: Margins,
    ties: Ties,
}

impl<'a> Columns<'a> {
    pub fn new<C: AsRef<[f64]>>(
        columns: &'a [C],
        margins: Margins,
        ties: Ties,
    ) -> Result<Self, Error> {
        if columns.len() < 2 {
            return Err(CoreError::TooFewVariables { found: columns.len() }.into());
        }
        limits::check("variables", Some(columns.len()), limits::MAX_COLUMNS, "use fewer columns")?;
        let values: Vec<&[f64]> = columns.iter().map(AsRef::as_ref).collect();
        let expected = values[0].len();
        if let Some(found) = values.iter().map(|column| column.len()).find(|&rows| rows != expected)
        {
            return Err(
                CoreError::WrongLength { what: "values in each column", expected, found }.into()
            );
        }
        let cells = expected.checked_mul(values.len());
        limits::check("cells", cells, limits::MAX_CELLS, "use longer blocks or fewer columns")?;
        Ok(Self { values, margins, ties })
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The rows that are complete in `chosen`. Errors count columns as the whole table does.
    pub fn sample(&self, chosen: &[usize]) -> Result<Sample, Error> {
        let columns: Vec<&[f64]> = chosen.iter().map(|&column| self.values[column]).collect();
        Sample::from_columns(&columns, self.margins, self.ties)
            .map_err(|error| in_whole_table(error.into(), chosen))
    }

    /// The same, with gaps filled and the order of time marked as `treatment` says.
    pub fn treated(&self, chosen: &[usize], treatment: &Treatment) -> Result<Sample, Error> {
        let columns: Vec<&[f64]> = chosen.iter().map(|&column| self.values[column]).collect();
        treatment
            .sample(&columns, self.margins, self.ties)
            .map_err(|error| in_whole_table(error, chosen))
    }

    pub fn common_rows(&self, first: usize, second: usize) -> usize {
        let rows = self.values[first].iter().zip(self.values[second]);
        rows.filter(|(a, b)| !a.is_nan() && !b.is_nan()).count()
    }
}
