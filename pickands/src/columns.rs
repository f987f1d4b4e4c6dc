//! A wide table with gaps, from which samples of a few columns are cut.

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
        limits::check(
            "variables",
            Some(columns.len()),
            limits::MAX_DIMENSION,
            "use fewer columns",
        )?;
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

    pub fn common_rows(&self, first: usize, second: usize) -> usize {
        let rows = self.values[first].iter().zip(self.values[second]);
        rows.filter(|(a, b)| !a.is_nan() && !b.is_nan()).count()
    }
}

/// An error about the `chosen` columns, with their numbers in the whole table.
pub(crate) fn in_whole_table(mut error: Error, chosen: &[usize]) -> Error {
    match &mut error {
        Error::Core(CoreError::BadCell { column, .. } | CoreError::BadColumn { column, .. }) => {
            *column = chosen[*column];
        }
        Error::Replicates { first, .. } => **first = in_whole_table((**first).clone(), chosen),
        _ => {}
    }
    error
}

/// Refuses an optional list that has not one entry for each of `expected` columns.
pub(crate) fn check_length(
    what: &'static str,
    expected: usize,
    found: Option<usize>,
) -> Result<(), Error> {
    match found {
        Some(found) if found != expected => {
            Err(CoreError::WrongLength { what, expected, found }.into())
        }
        _ => Ok(()),
    }
}

/// A column's given name, or else `x1`, `x2`, ...
pub(crate) fn name_of(names: Option<&[String]>, column: usize) -> String {
    names.map_or_else(|| format!("x{}", column + 1), |names| names[column].clone())
}

pub(crate) fn names_of(names: Option<&[String]>, count: usize) -> Vec<String> {
    (0..count).map(|column| name_of(names, column)).collect()
}

/// Whether an error belongs to the chosen columns alone, so that others may still be fitted.
pub(crate) fn is_local(error: &Error) -> bool {
    match error {
        Error::Core(CoreError::TooFewRows { .. } | CoreError::BadColumn { .. }) => true,
        Error::Core(CoreError::Solver(_)) => !error.is_bad_input(),
        Error::Replicates { first, .. } => is_local(first),
        _ => false,
    }
}
