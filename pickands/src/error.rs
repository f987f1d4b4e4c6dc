use crate::CoreError;
use crate::maxima::MaximaError;
use crate::models::ModelError;
use crate::refusal::Refusal;
use crate::solver::SolverError;

/// Why an analysis gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data, a point or a size was refused, or a solver failed.
    #[error(transparent)]
    Core(CoreError),
    /// A model's parameters were refused.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// A series could not be cut into blocks.
    #[error(transparent)]
    Maxima(#[from] MaximaError),
    /// An option is out of range, or options do not go together.
    #[error("{0}")]
    Invalid(String),
    /// An option does not suit the data.
    #[error(transparent)]
    Refused(Refusal),
    /// A saved fit is damaged, infeasible, or of a newer format.
    #[error("not a usable saved fit: {0}")]
    SavedFit(String),
    /// So many replicates failed that the rest say nothing.
    #[error("{failed} of {replicates} replicates failed, the first because {first}")]
    Replicates {
        /// How many failed.
        failed: usize,
        /// How many were tried.
        replicates: usize,
        /// Why the first one did.
        first: Box<Error>,
    },
    /// A file could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file.
        path: std::path::PathBuf,
        /// What the system said.
        cause: String,
    },
    /// The [`Progress`](crate::Progress) callback asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// Whether the caller's data or options are at fault, and not the computation.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Core(CoreError::Solver(error)) => {
                matches!(error, SolverError::Unsupported { .. })
            }
            Self::Replicates { first, .. } => first.is_bad_input(),
            Self::Cancelled | Self::Write { .. } => false,
            _ => true,
        }
    }
}

impl From<SolverError> for Error {
    fn from(error: SolverError) -> Self {
        CoreError::from(error).into()
    }
}

impl From<CoreError> for Error {
    fn from(error: CoreError) -> Self {
        match error {
            CoreError::BadPilot(fault) => Self::Invalid(fault.to_string()),
            CoreError::Cancelled | CoreError::Solver(SolverError::Cancelled) => Self::Cancelled,
            other => Self::Core(other),
        }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::ClusterSize { .. }
            | Refusal::ClusterCount { .. }
            | Refusal::TooFewToChooseClusters { .. }
            | Refusal::Folds { .. }
            | Refusal::GridOfVertices
            | Refusal::LevelOutsideLaw { .. } => Self::Invalid(refusal.to_string()),
            _ => Self::Refused(refusal),
        }
    }
}
