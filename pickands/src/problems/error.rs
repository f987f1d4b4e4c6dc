use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use super::refusal::Refusal;
use crate::CoreError;
use crate::maxima::MaximaError;
use crate::models::ModelError;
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
    /// An option is out of range, or options do not go together. See [`refusal`](Self::refusal).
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

/// The latest errors whose released form has no room for their cause, each with that cause. The
/// form is made from the cause, so equal errors have the same one.
static CAUSES: Mutex<VecDeque<(Error, Refusal)>> = Mutex::new(VecDeque::new());
const CAUSES_KEPT: usize = 1024;

impl Error {
    /// The typed cause of a refusal, also of one that is returned as [`Invalid`](Self::Invalid).
    /// That variant holds only text, so the library keeps the causes of the latest 1,024 different
    /// ones beside it.
    ///
    /// ```
    /// use pickands::{Error, Refusal, SieveChoice};
    ///
    /// let error = SieveChoice::from_name("wavelet", None, None).unwrap_err();
    /// assert!(matches!(error, Error::Invalid(_)));
    /// assert!(matches!(error.refusal(), Some(Refusal::UnknownSieve { .. })));
    /// ```
    pub fn refusal(&self) -> Option<Refusal> {
        if let Self::Refused(refusal) = self {
            return Some(refusal.clone());
        }
        let causes = CAUSES.lock().unwrap_or_else(PoisonError::into_inner);
        causes.iter().find(|(error, _)| error == self).map(|(_, cause)| cause.clone())
    }

    /// This error, in the form in which it was released, as the report of `cause`.
    pub(crate) fn caused_by(self, cause: Refusal) -> Self {
        let mut causes = CAUSES.lock().unwrap_or_else(PoisonError::into_inner);
        causes.retain(|(error, _)| *error != self);
        causes.truncate(CAUSES_KEPT - 1);
        causes.push_front((self.clone(), cause));
        self
    }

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
            CoreError::BadPilot(fault) => Refusal::Pilot(fault).into(),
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
            | Refusal::LevelOutsideLaw { .. }
            | Refusal::LevelCount { .. }
            | Refusal::NoDistribution
            | Refusal::UnknownSieve { .. }
            | Refusal::SieveSetting { .. }
            | Refusal::Pilot(_) => Self::Invalid(refusal.to_string()).caused_by(refusal),
            _ => Self::Refused(refusal),
        }
    }
}
