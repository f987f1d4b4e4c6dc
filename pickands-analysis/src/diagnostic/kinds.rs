//! The diagnostics, their codes and their columns.

use pickands::family::Family;
use pickands::maxima::{Label, OwnSchedule};
use pickands::record::{DiagnosticRecord, FitRecord};
use pickands_tables::Note;

use crate::reason::Reason;

/// Something that the user should know. Its wording may change, and its [`code`](Self::code) will not.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields' names say what they hold")]
pub enum Diagnostic {
    /// From reading a table.
    Table(Note),
    /// From the statistics.
    Library(pickands::Diagnostic),
    /// What a saved fit said when it was made.
    Saved(DiagnosticRecord),
    /// The same, from a fit that was saved without codes.
    SavedWarning { message: String },
    /// A column's GEV likelihood has no maximum, so all margins were fitted by L-moments.
    GevByMoments { column: String },
    /// With fewer than `needed` replicates, the test's p-value cannot fall to 5%.
    TestCannotFail { needed: usize },
    /// Draws come from the spectral mixture nearest to a fit, which changes A by this much.
    NearestMixture { largest: f64, typical: f64 },
    /// A family, or the nonparametric fit, is missing from a ranking.
    ModelSkipped { model: &'static str, error: pickands::Error },
    /// The search for a family's parameters ended early.
    NotConverged { family: Family },
    /// The test of fit rejects the best family.
    PoorFit { family: Family, p_value: f64 },
    /// The test of a family's fit could not be made.
    FitNotTested { family: Family, error: pickands::Error },
    /// A model's values are integrated numerically, to within this share of themselves.
    RoughValues { relative_error: f64 },
    /// `count` of all the `pairs` have no estimate.
    PairsUnfitted { count: usize, pairs: usize, first: [String; 2], reason: Reason },
    /// What holds for each of these clusters, counted from 1.
    InClusters { clusters: Vec<usize>, diagnostic: Box<Diagnostic> },
    /// A cluster has no fit.
    NoFit(NoFit),
    /// A cluster fails the test of max-stability, and was fitted at this focus if that is above 1.
    NotMaxStable { focus: Option<f64> },
    /// A series has few or no rows in these months of any year.
    OffSeason { months: Vec<u8> },
    /// Columns whose coverage was judged by their own step, week or season.
    OwnSchedules { columns: Vec<(String, OwnSchedule)> },
    /// A column seems to hold dates, which cannot be read.
    DatesUnread(pickands_tables::Error),
    /// Years would keep seasons whole if they began in `better_start`.
    SplitSeason { better_start: u8 },
    /// This many rows repeat the date and time of another.
    RepeatedTimes { rows: usize },
    /// Blocks, each with its coverage, that no column covers well enough.
    BlocksDropped { dropped: Vec<(Label, f64)>, kept: usize, rule: Coverage },
    /// Columns, each with the number of all the `blocks` that it does not cover well enough.
    MaximaMissing { columns: Vec<(String, usize)>, blocks: usize, rule: Coverage },
    /// Replicates failed in this many cells of a study. `first` is the cause that was recorded.
    CellsFailed { cells: usize, first: String },
    /// This many resamples failed within a study's bands.
    ResamplesFailed { failed: usize },
}

/// Why a cluster has no fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum NoFit {
    /// It has one member.
    OneMember,
    /// Its fit failed.
    Failed(Reason),
}

/// What a block needs to have a maximum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// The share of it that must be covered.
    pub least: f64,
    /// The time between values, if the rows have dates.
    pub step_seconds: Option<u64>,
}

impl Diagnostic {
    /// The stable name of its kind, such as `heavy-ties`.
    pub fn code(&self) -> &str {
        match self {
            Self::Table(note) => note.code(),
            Self::Library(diagnostic) => diagnostic.code(),
            Self::Saved(record) => &record.code,
            Self::InClusters { diagnostic, .. } => diagnostic.code(),
            Self::SavedWarning { .. } => "saved-warning",
            Self::GevByMoments { .. } => "gev-by-moments",
            Self::TestCannotFail { .. } => "few-replicates",
            Self::NearestMixture { .. } => "moved-to-mixture",
            Self::ModelSkipped { .. } => "model-skipped",
            Self::NotConverged { .. } => "not-converged",
            Self::PoorFit { .. } => "poor-fit",
            Self::FitNotTested { .. } => "check-skipped",
            Self::RoughValues { .. } => "rough-integration",
            Self::PairsUnfitted { .. } | Self::NoFit(_) => "no-estimate",
            Self::NotMaxStable { .. } => "not-max-stable",
            Self::OffSeason { .. } => "off-season",
            Self::OwnSchedules { .. } => "own-schedule",
            Self::DatesUnread(_) => "dates-unread",
            Self::SplitSeason { .. } => "split-season",
            Self::RepeatedTimes { .. } => "repeated-labels",
            Self::BlocksDropped { .. } => "blocks-dropped",
            Self::MaximaMissing { .. } => "maxima-missing",
            Self::CellsFailed { .. } | Self::ResamplesFailed { .. } => "failed-replicates",
        }
    }

    /// The columns that it is about; none if it is about the whole answer.
    pub fn columns(&self) -> Vec<String> {
        match self {
            Self::Table(note) => note.columns(),
            Self::Library(diagnostic) => diagnostic.columns().to_vec(),
            Self::Saved(record) => record.columns.clone(),
            Self::InClusters { diagnostic, .. } => diagnostic.columns(),
            Self::GevByMoments { column } => vec![column.clone()],
            Self::PairsUnfitted { first, .. } => first.to_vec(),
            Self::NoFit(NoFit::Failed(reason)) => Vec::from_iter(reason.column.clone()),
            Self::OwnSchedules { columns } => {
                columns.iter().map(|(name, _)| name.clone()).collect()
            }
            Self::DatesUnread(error) => Vec::from_iter(error.column.clone()),
            Self::MaximaMissing { columns, .. } => {
                columns.iter().map(|(name, _)| name.clone()).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn of_table(notes: &[Note]) -> Vec<Self> {
        notes.iter().cloned().map(Self::Table).collect()
    }

    pub(crate) fn of_library(diagnostics: &[pickands::Diagnostic]) -> Vec<Self> {
        let own = |diagnostic: &pickands::Diagnostic| match diagnostic {
            pickands::Diagnostic::GevByMoments { column, .. } => {
                Self::GevByMoments { column: column.clone() }
            }
            other => Self::Library(other.clone()),
        };
        diagnostics.iter().map(own).collect()
    }

    pub(crate) fn of_saved(record: &FitRecord) -> Vec<Self> {
        let uncoded = |message: &String| Self::SavedWarning { message: message.clone() };
        match &record.diagnostics[..] {
            [] => record.warnings.iter().map(uncoded).collect(),
            coded => coded.iter().cloned().map(Self::Saved).collect(),
        }
    }
}
