//! The error of every request, and its words.

use std::fmt;

use pickands_tables::{Dialect, Plain, list};

use super::fault::{DataFault, InputFault};
use crate::diagnostic::Diagnostic;
use crate::phrase::{Phrase, say};

/// Why a request has no answer. Options go by their names in snake case.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields' names say what they hold")]
pub enum Error {
    /// No command has this name.
    UnknownCommand { name: String },
    /// The command has no option of this name.
    UnknownOption { command: &'static str, name: String },
    /// A required option was not given.
    Missing { option: &'static str },
    /// An option does not take this value, which is `None` if it cannot be written as text.
    BadValue { option: &'static str, value: Option<String>, advice: String },
    /// Only one of these two may be given.
    Exclusive { option: &'static str, other: &'static str },
    /// An option says how to read a file, and the table is not one.
    OnlyForFiles { option: &'static str },
    /// An option is about a table, and the inputs are QPS files.
    OnlyForTables { option: &'static str },
    /// An option breaks a rule on how options go together.
    Conflict { option: &'static str, rule: Phrase },
    /// An option needs one value for each column; `one_serves` if a single one would do for all.
    WrongCount { option: &'static str, found: usize, columns: Vec<String>, one_serves: bool },
    /// An option names a column that is not among these.
    NoSuchColumn { option: &'static str, name: String, columns: Vec<String> },
    /// An option does not suit the data, for the reason that the statistics give.
    Unsuited { error: Box<pickands::Error>, remedy: Phrase },
    /// A return period in years is no more than this many rows, and must be more than one.
    ShortPeriod { years: f64, rows: f64 },
    /// The input or value called `name` cannot be used. A command's main input has no `option`.
    Input { option: Option<&'static str>, name: Option<String>, fault: Box<InputFault> },
    /// The table in `file` was read, but cannot be analysed.
    Data { file: String, fault: Box<DataFault> },
    /// There are more than `limit` variables to draw.
    TooWideToDraw { limit: usize },
    /// There are more than `limit` pairs. More are taken if the answer `would_stream`.
    TooManyPairs { limit: usize, would_stream: bool },
    /// No block has enough values to have a maximum.
    NoBlocks { diagnostics: Vec<Diagnostic> },
    /// What was being streamed could not be written.
    Output(std::io::Error),
    /// The statistics refused the values of `options`, or failed, or were cancelled.
    Library { options: Vec<&'static str>, error: Box<pickands::Error> },
}

impl Error {
    pub(crate) fn conflict(option: &'static str, rule: &'static str) -> Self {
        Self::Conflict { option, rule: Phrase(rule) }
    }

    pub(crate) fn input(option: &'static str, name: Option<String>, fault: InputFault) -> Self {
        Self::Input { option: Some(option), name, fault: Box::new(fault) }
    }

    pub(crate) fn remedied(error: pickands::Error, remedy: &'static str) -> Self {
        Self::Unsuited { error: Box::new(error), remedy: Phrase(remedy) }
    }

    pub(crate) fn because_of(options: &[&'static str], error: impl Into<pickands::Error>) -> Self {
        Self::Library { options: options.to_vec(), error: Box::new(error.into()) }
    }

    /// Whether the options or inputs are at fault, and not the computation.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Library { error, .. } => error.is_bad_input(),
            Self::Output(_) => false,
            _ => true,
        }
    }

    /// Whether the progress callback asked to stop.
    pub fn is_cancelled(&self) -> bool {
        matches!(self, Self::Library { error, .. } if matches!(**error, pickands::Error::Cancelled))
    }

    /// What was found before the run ended, where that helps to explain the error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::NoBlocks { diagnostics } => diagnostics,
            _ => &[],
        }
    }

    /// The cause, the place and the remedy, with options as `dialect` names them.
    pub fn message(&self, dialect: &dyn Dialect) -> String {
        let named = |option: &&str| dialect.option(option);
        match self {
            Self::UnknownCommand { name } => format!("there is no command {name:?}"),
            Self::UnknownOption { command, name } => {
                format!("{} has no option {name:?}", dialect.command(command))
            }
            Self::Missing { option } => format!("{} is required", named(option)),
            Self::BadValue { option, value, advice } => {
                let value = value.as_deref().map(excerpt).unwrap_or_default();
                format!("invalid value {value}for {}: {advice}", named(option))
            }
            Self::Exclusive { option, other } => {
                format!("{} cannot be used with {}", named(option), named(other))
            }
            Self::OnlyForFiles { option } => format!(
                "{} is for reading a file, and this table is already in memory",
                named(option)
            ),
            Self::Conflict { rule, .. } => rule.words(dialect),
            Self::WrongCount { option, found, columns, one_serves } => format!(
                "{}: found {found} for the {} columns {}; give {}one for each",
                named(option),
                columns.len(),
                list(columns),
                if *one_serves { "one for all, or " } else { "" }
            ),
            Self::NoSuchColumn { option, name, columns } => {
                format!(
                    "{}: there is no column {}among {}",
                    named(option),
                    excerpt(name),
                    list(columns)
                )
            }
            Self::Unsuited { error, remedy } => format!("{error}; {}", remedy.words(dialect)),
            Self::ShortPeriod { years, rows } => format!(
                "{}: {years}y is {rows:.2} rows here, so every row would pass; give a longer period",
                dialect.option("return_period")
            ),
            Self::Input { option, name, fault } => {
                let place: Vec<String> = option.iter().map(named).chain(name.clone()).collect();
                match &**fault {
                    // Such an error begins with the name of its file.
                    InputFault::Table(_) if !place.is_empty() => {
                        format!("{} {}", place.join(" "), fault.message(dialect))
                    }
                    _ => at(&place.join(" "), fault.message(dialect)),
                }
            }
            Self::Data { file, fault } => at(file, fault.message(dialect)),
            Self::TooManyPairs { limit, would_stream } => format!(
                "there are more pairs than the limit of {limit}{}; choose fewer with {}, {} or {}",
                if *would_stream {
                    " that one answer holds, though more stream as CSV"
                } else {
                    ""
                },
                dialect.option("with"),
                dialect.option("within"),
                dialect.option("columns")
            ),
            Self::Output(cause) => format!("cannot write the output: {cause}"),
            Self::TooWideToDraw { limit } => format!(
                "{}: the limit is {limit} variables; lower {}",
                dialect.option("plot"),
                dialect.option("dim")
            ),
            Self::NoBlocks { .. } => say(
                dialect,
                "no block has enough values; lower `min_coverage`, or give a shorter `block`",
            ),
            Self::OnlyForTables { option } => {
                format!(
                    "{} is for a table; a QPS file holds its whole problem",
                    dialect.option(option)
                )
            }
            Self::Library { options, error } => {
                at(&options.iter().map(named).collect::<Vec<_>>().join(" and "), error.to_string())
            }
        }
    }
}

fn at(place: &str, cause: String) -> String {
    if place.is_empty() { cause } else { format!("{place}: {cause}") }
}

fn excerpt(value: &str) -> String {
    let end = value.floor_char_boundary(60);
    format!("'{}{}' ", &value[..end], if end < value.len() { "..." } else { "" })
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(&Plain))
    }
}

impl std::error::Error for Error {}

impl From<pickands::Error> for Error {
    fn from(error: pickands::Error) -> Self {
        Self::because_of(&[], error)
    }
}

impl From<pickands::CoreError> for Error {
    fn from(error: pickands::CoreError) -> Self {
        Self::because_of(&[], error)
    }
}

impl From<pickands_tables::Error> for Error {
    fn from(error: pickands_tables::Error) -> Self {
        Self::Input { option: None, name: None, fault: Box::new(InputFault::Table(error)) }
    }
}
