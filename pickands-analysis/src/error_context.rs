//! The library's errors in the user's terms: names, lines and options in place of indices.

use pickands::solver::SolverError;
use pickands::{CoreError, Refusal};
use pickands_tables::Table;

use crate::error::{DataFault, Error};
use crate::phrase::Phrase;
use crate::reason::Reason;

/// A step of work on all the columns of a table, in their order.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    table: &'a Table,
    sized_by: &'a [&'static str],
    fits_margins: bool,
    without_resampling: Option<Phrase>,
}

impl<'a> Step<'a> {
    pub fn on(table: &'a Table) -> Self {
        Self { table, sized_by: &[], fits_margins: false, without_resampling: None }
    }

    /// The options that can take this step past a limit.
    pub fn sized_by(self, options: &'a [&'static str]) -> Self {
        Self { sized_by: options, ..self }
    }

    /// Whether the step fits a law to each column.
    pub fn fitting_margins(self, fits_margins: bool) -> Self {
        Self { fits_margins, ..self }
    }

    /// What to do if too many resamples fail.
    pub fn without_resampling(self, remedy: &'static str) -> Self {
        Self { without_resampling: Some(Phrase(remedy)), ..self }
    }

    pub fn explain(self, error: impl Into<pickands::Error>) -> Error {
        let error = error.into();
        if let Some(fault) = self.in_data(&error) {
            return Error::Data { file: self.table.file.clone(), fault: Box::new(fault) };
        }
        by_options(error, self.sized_by)
    }

    fn in_data(self, error: &pickands::Error) -> Option<DataFault> {
        let table = self.table;
        let error = match error {
            pickands::Error::Core(error) => error,
            pickands::Error::Replicates { .. } if error.is_bad_input() => {
                let reason = Reason::new(error, &table.names);
                return Some(DataFault::Resampling { reason, remedy: self.without_resampling? });
            }
            _ => return None,
        };
        Some(match *error {
            CoreError::TooFewVariables { .. } => DataFault::TooFewColumns {
                columns: table.names.clone(),
                left_out: table.left_out.clone(),
            },
            CoreError::TooFewRows { found, needed } => DataFault::TooFewRows {
                found,
                needed,
                rows: table.rows(),
                most_gaps: most_gaps(table),
            },
            CoreError::BadCell { row, column, value, allowed } => DataFault::BadCell {
                place: (row < table.rows()).then(|| table.place(row))?,
                column: table.names.get(column)?.clone(),
                value,
                allowed,
            },
            CoreError::BadColumn { column, problem } => DataFault::BadColumn {
                column: table.names.get(column)?.clone(),
                problem,
                remedy: Phrase(match table.names.len() {
                    _ if self.fits_margins && varies(table, column) => {
                        "`margins`; with ranks, a risk takes its levels from `return_period`"
                    }
                    // Leaving it out would only bring the advice to add a column.
                    ..=2 => "dependence needs two columns that vary",
                    _ => "leave it out with `columns`",
                }),
            },
            _ => return None,
        })
    }
}

/// Names the options behind an error, where those in `sized_by` decide how large the work is.
pub fn by_options(error: pickands::Error, sized_by: &[&'static str]) -> Error {
    let remedy = match error.refusal() {
        Some(Refusal::TooManyPairs { limit, would_stream, .. }) => {
            return Error::TooManyPairs { limit, would_stream };
        }
        Some(Refusal::ThinTail { .. }) => {
            Some("raise `tail_fraction`, or give `margins = gev` for a table of maxima")
        }
        Some(Refusal::Given { .. }) => Some("name fewer in `given`"),
        Some(Refusal::CurveColumns { .. }) => {
            Some("choose two with `columns`, or leave `curve` out")
        }
        Some(Refusal::Count { .. }) => Some("lower `at_least`"),
        Some(Refusal::NoNeighbours { .. }) => Some("raise `within`"),
        _ => None,
    };
    if let Some(remedy) = remedy {
        return Error::remedied(error, remedy);
    }
    let options = match &error {
        pickands::Error::Core(CoreError::GridTooCoarse { .. }) => &["grid", "degree"],
        pickands::Error::Core(CoreError::Solver(SolverError::Unsupported { .. })) => {
            &["solver"][..]
        }
        pickands::Error::Core(CoreError::Solver(SolverError::IterationLimit { .. })) => {
            &["max_iterations"]
        }
        pickands::Error::Core(CoreError::Solver(SolverError::TimeLimit { .. })) => &["time_limit"],
        pickands::Error::Core(CoreError::TooLarge { .. }) => sized_by,
        _ => &[],
    };
    Error::because_of(options, error)
}

/// Whether a column has two different values in the complete rows.
fn varies(table: &Table, column: usize) -> bool {
    let is_complete = |row: &usize| table.columns.iter().all(|values| !values[*row].is_nan());
    let mut values = (0..table.rows()).filter(is_complete).map(|row| table.columns[column][row]);
    values.next().is_some_and(|first| values.any(|value| value != first))
}

fn most_gaps(table: &Table) -> Option<(String, usize)> {
    let gaps = table.columns.iter().map(|column| column.iter().filter(|x| x.is_nan()).count());
    let (gaps, name) = gaps.zip(&table.names).max().filter(|(gaps, _)| *gaps > 0)?;
    Some((name.clone(), gaps))
}
