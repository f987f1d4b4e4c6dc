use alloc::string::String;

use pickands_core::solver::SolverError;

/// Why a QPS file was refused, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("line {line}: {fault}")]
#[non_exhaustive]
pub struct ReadError {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong.
    pub fault: Fault,
}

/// What is wrong with a QPS file. Names and words from the file are cut to 40 printable characters.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// There is no `ENDATA`.
    #[error("the file ends before ENDATA, so it may be cut short")]
    CutShort,
    /// A marker, or a kind of bound, makes a variable integer or semi-continuous.
    #[error("integer and semi-continuous variables are not supported")]
    NotContinuous,
    /// A word stands where a section's name should.
    #[error("`{0}` is not a section of QPS")]
    UnknownSection(String),
    /// A section for quadratic, conic or logical constraints.
    #[error("the section {0} is not supported: constraints must be linear")]
    UnsupportedSection(String),
    /// A line does not have its section's fields.
    #[error("expected {0}")]
    Expected(&'static str),
    /// A field is not a number, or is infinite where it must not be.
    #[error("`{0}` is not a finite number")]
    NotANumber(String),
    /// No row of this name is declared.
    #[error("the row `{0}` is not in ROWS")]
    UnknownRow(String),
    /// No column of this name is declared.
    #[error("the column `{0}` is not in COLUMNS")]
    UnknownColumn(String),
    /// A row is declared twice, or has two right-hand sides or ranges.
    #[error("the row `{0}` stands twice in this section")]
    RepeatedRow(String),
    /// An entry of a matrix is given twice.
    #[error("the entry for `{0}` and `{1}` is given twice")]
    RepeatedEntry(String, String),
    /// The file has alternative right-hand sides, ranges or bounds.
    #[error("`{0}` is a second set in this section, and only one can be read")]
    SecondSet(String),
    /// QMATRIX does not have the same value on both sides of the diagonal.
    #[error(
        "QMATRIX must be symmetric, but the entry for `{0}` and `{1}` has no equal mirror image"
    )]
    Asymmetric(String, String),
    /// The bounds of a row or a column contradict each other.
    #[error("the bounds of `{0}` leave it no finite value")]
    NoValue(String),
    /// The objective is not convex, or if it is maximised not concave.
    #[error(
        "the problem is not convex: its objective curves the wrong way in the columns up to `{0}`"
    )]
    NotConvex(String),
    /// The problem is past the limits of the dense solvers.
    #[error("too many {what} for a dense solver: the limit is {limit}")]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The most that is accepted.
        limit: usize,
    },
}

impl Fault {
    pub(super) fn at(self, line: usize) -> ReadError {
        ReadError { line, fault: self }
    }
}

/// A word of the file, fit for a message.
pub(super) fn shown(word: &[u8]) -> String {
    let text = String::from_utf8_lossy(&word[..word.len().min(160)]);
    text.chars().map(|c| if c.is_control() { '?' } else { c }).take(40).collect()
}

/// Why a problem was not written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// QPS has only linear constraints. The listed form has cones too.
    #[error("QPS cannot hold semi-definite blocks, and this problem has {blocks}")]
    Semidefinite {
        /// The number of blocks of size 2 or more.
        blocks: usize,
    },
    /// The target does not suit the problem.
    #[error(transparent)]
    Target(#[from] SolverError),
}
