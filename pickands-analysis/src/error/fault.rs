//! What can be wrong with an input, and with the data in a table.

use std::io;

use pickands::CoreError;
use pickands::models::ModelError;
use pickands::solver::qps::ReadError;
use pickands_tables::{Dialect, LeftOut, list};

use crate::phrase::{Phrase, say};
use crate::reason::Reason;

/// Why an input cannot be used.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields' names say what they hold")]
pub enum InputFault {
    /// Its bytes could not be had.
    Unreadable(io::Error),
    /// It has more than `limit` bytes.
    TooLarge { limit: usize },
    /// It should be text, and is not.
    NotText,
    /// The reader of tables refused it.
    Table(pickands_tables::Error),
    /// It is no usable saved fit, or grid of a study.
    Refused(pickands::Error),
    /// It is no QPS file of a convex problem.
    Qps(ReadError),
    /// It describes no valid model.
    Model(ModelError),
    /// It is not the JSON of a model.
    NotAModel(serde_json::Error),
    /// A saved fit was given as a model.
    FitAsModel,
    /// A saved fit has `found` columns, where `asked` were asked for.
    WrongDimension { found: usize, asked: usize },
    /// A point has `found` weights. Without `columns`, it needs one for each fitted member of a cluster.
    WrongWeights { line: Option<usize>, found: usize, needed: usize, columns: Option<Vec<String>> },
    /// A point is not on the simplex.
    BadPoint { line: Option<usize>, error: CoreError },
    /// A column has no station.
    NoStation { name: String },
    /// The header of a file of points names some of `columns`, in another order.
    PartlyNamed { columns: Vec<String> },
}

impl InputFault {
    pub(super) fn message(&self, dialect: &dyn Dialect) -> String {
        let on = |line: &Option<usize>| line.map(|at| format!("line {at}: ")).unwrap_or_default();
        match self {
            Self::Unreadable(error) => format!("cannot be read: {error}"),
            Self::TooLarge { limit } => {
                format!("the file is over the limit of {} MiB", limit >> 20)
            }
            Self::NotText => "it is not UTF-8 text; save it as UTF-8".into(),
            Self::Table(error) => error.message(dialect),
            Self::Refused(error) => error.to_string(),
            Self::Qps(error) => error.to_string(),
            Self::Model(error @ ModelError::MissingDimension { .. }) => {
                format!("{error} with {}", dialect.option("dim"))
            }
            Self::Model(error) => error.to_string(),
            Self::NotAModel(error) => format!("not a usable model file: {error}"),
            Self::FitAsModel => {
                say(dialect, "not a usable model file: it is a saved fit, which `fit` takes")
            }
            Self::WrongDimension { found, asked } => {
                format!("the fit has {found} columns, not {asked}")
            }
            Self::WrongWeights { line, found, needed, columns } => {
                let columns = match columns {
                    Some(names) => format!(" {}", list(names)),
                    None => say(dialect, "; a point has a weight for each of `size` members"),
                };
                format!("{}found {found} weights for the {needed} columns{columns}", on(line))
            }
            Self::BadPoint { line, error } => format!("{}{error}", on(line)),
            Self::NoStation { name } => {
                format!("there is no station '{name}'; every column used needs one")
            }
            Self::PartlyNamed { columns } => format!(
                "its header has only some of the columns {}, and in another order; name all or none",
                list(columns)
            ),
        }
    }
}

/// Why a table that was read cannot be analysed.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields' names say what they hold")]
pub enum DataFault {
    /// It has fewer than two columns.
    TooFewColumns { columns: Vec<String>, left_out: Vec<LeftOut> },
    /// Too few of its `rows` are complete. `most_gaps` is a column and its missing values.
    TooFewRows { found: usize, needed: usize, rows: usize, most_gaps: Option<(String, usize)> },
    /// A value is impossible under the margins.
    BadCell { place: String, column: String, value: f64, allowed: &'static str },
    /// A column is constant, or its margin cannot be estimated.
    BadColumn { column: String, problem: &'static str, remedy: Phrase },
    /// Too many resamples failed.
    Resampling { reason: Reason, remedy: Phrase },
}

impl DataFault {
    pub(super) fn message(&self, dialect: &dyn Dialect) -> String {
        match self {
            Self::TooFewColumns { columns, left_out } => format!(
                "dependence needs at least 2 columns, but there is only {}{}; {}",
                list(columns),
                if left_out.is_empty() {
                    String::new()
                } else {
                    format!(" (left out: {})", list(left_out))
                },
                say(dialect, "check `columns` and `delimiter`")
            ),
            &Self::TooFewRows { found, needed, rows, ref most_gaps } => {
                let gaps = most_gaps.as_ref().map(|(name, gaps)| {
                    let columns = dialect.option("columns");
                    format!("; column {name} is missing in {gaps} of {rows} rows (see {columns})")
                });
                format!("{}{}", CoreError::TooFewRows { found, needed }, gaps.unwrap_or_default())
            }
            Self::BadCell { place, column, value, allowed } => format!(
                "{place}, column {column}: {value} must be {allowed}; correct it, or change {}",
                dialect.option("margins")
            ),
            Self::BadColumn { column, problem, remedy } => {
                format!("column {column} {problem} ({})", remedy.words(dialect))
            }
            Self::Resampling { reason, remedy } => format!("{reason}. {}", remedy.words(dialect)),
        }
    }
}
