//! The library's errors in the user's terms: names, lines and options in place of indices.

use pickands::CoreError;
use pickands::solver::SolverError;

use crate::Error;
use crate::table::{Table, list};

impl From<pickands::Error> for Error {
    fn from(error: pickands::Error) -> Self {
        let message = match options_behind(&error) {
            Some(options) => format!("{options}: {error}"),
            None => error.to_string(),
        };
        if error.is_bad_input() { Self::Input(message) } else { Self::Failure(message) }
    }
}

impl From<CoreError> for Error {
    fn from(error: CoreError) -> Self {
        pickands::Error::from(error).into()
    }
}

impl Error {
    /// Explains an error of work on all the columns of `table`, in their order.
    pub fn about_table(error: impl Into<pickands::Error>, table: &Table) -> Self {
        let error = error.into();
        match (&error, in_table(&error, table)) {
            (_, Some(cause)) => Self::Input(format!("{}: {cause}", table.file)),
            (pickands::Error::Replicates { .. }, None) if error.is_bad_input() => {
                Self::Input(format!(
                    "{}. Do without resampling: --band simultaneous, or for a risk --replicates 0",
                    reason(&error, table)
                ))
            }
            _ => error.into(),
        }
    }
}

/// Why some of the columns of `table` have no result.
pub fn reason(error: &pickands::Error, table: &Table) -> String {
    match error {
        pickands::Error::Core(CoreError::BadColumn { column, problem }) => {
            format!("column {} {problem}", table.names[*column])
        }
        pickands::Error::Replicates { failed, replicates, first } => format!(
            "{failed} of {replicates} replicates failed; in the first, {}",
            reason(first, table)
        ),
        _ => error.to_string(),
    }
}

fn in_table(error: &pickands::Error, table: &Table) -> Option<String> {
    let pickands::Error::Core(error) = error else { return None };
    Some(match *error {
        CoreError::TooFewVariables { .. } => {
            let left_out = table.left_out_summary().map(|list| format!(" (left out: {list})"));
            format!(
                "dependence needs at least 2 columns, but there is only {}{}; check --columns and \
                 --delimiter",
                list(&table.names),
                left_out.unwrap_or_default()
            )
        }
        CoreError::TooFewRows { .. } => format!("{error}{}", worst_gaps(table).unwrap_or_default()),
        CoreError::BadCell { row, column, value, allowed } => format!(
            "line {}, column {}: {value} must be {allowed}; correct it, or change --margins",
            table.lines.get(row)?,
            table.names.get(column)?
        ),
        CoreError::BadColumn { column, problem } => {
            let remedy = if problem.contains("margins") {
                "--margins"
            } else {
                "leave it out with --columns"
            };
            format!("column {} {problem} ({remedy})", table.names.get(column)?)
        }
        _ => return None,
    })
}

fn worst_gaps(table: &Table) -> Option<String> {
    let gaps = table.columns.iter().map(|column| column.iter().filter(|x| x.is_nan()).count());
    let (gaps, name) = gaps.zip(&table.names).max().filter(|(gaps, _)| *gaps > 0)?;
    Some(format!("; column {name} is missing in {gaps} of {} rows (see --columns)", table.rows()))
}

/// The options whose values led to `error`.
fn options_behind(error: &pickands::Error) -> Option<&'static str> {
    Some(match error {
        pickands::Error::Core(CoreError::GridTooCoarse { .. }) => "--grid and --degree",
        pickands::Error::Core(CoreError::Solver(SolverError::Unsupported { .. })) => "--solver",
        pickands::Error::Core(CoreError::TooLarge { what, .. }) => match *what {
            "Bernstein coefficients" | "coefficients" => "--degree",
            "grid points" | "design points" | "design points times coefficients" => {
                "--degree or --grid"
            }
            "linear rows" => "--solver",
            "columns for one fit" | "cells" => "--columns",
            "replicates" | "numbers to keep for the replicates" => "--replicates",
            _ => return None,
        },
        pickands::Error::Invalid(cause) if cause.starts_with("a grid") => "--grid",
        pickands::Error::Invalid(cause) if cause.contains(" clusters") => "--clusters",
        pickands::Error::Invalid(cause) if cause.contains(" fold") => "--folds",
        pickands::Error::Invalid(cause) if cause.contains("passes the level") => "--threshold",
        _ => return None,
    })
}
