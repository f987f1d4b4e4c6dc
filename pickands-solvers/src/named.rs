//! Solvers by name.

use alloc::format;

use pickands_core::solver::SolverError;

/// A solver with its default options, chosen at run time.
///
/// The variants are the same under every set of features. One whose feature is off gives an error
/// that says so.
///
/// ```
/// use pickands_solvers::Solver;
///
/// assert_eq!(Solver::from_name("goldfarb-idnani"), Some(Solver::GoldfarbIdnani));
/// assert_eq!(Solver::default().name(), "auto");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// The fastest back end for a problem of this kind and size. If that one fails or is of
    /// reduced accuracy, the next is tried.
    #[default]
    Auto,
    /// [`GoldfarbIdnani`](crate::GoldfarbIdnani).
    GoldfarbIdnani,
    /// `InteriorPoint`, with the feature `interior-point`.
    InteriorPoint,
    /// `Argmin`, with the feature `argmin`.
    Argmin,
    /// [`Nnls`](crate::Nnls).
    Nnls,
}

impl Solver {
    /// `auto`, `goldfarb-idnani`, `interior-point`, `argmin` or `nnls`.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::GoldfarbIdnani => "goldfarb-idnani",
            Self::InteriorPoint => "interior-point",
            Self::Argmin => "argmin",
            Self::Nnls => "nnls",
        }
    }

    /// The solver with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Auto, Self::GoldfarbIdnani, Self::InteriorPoint, Self::Argmin, Self::Nnls]
            .into_iter()
            .find(|solver| solver.name() == name)
    }

    /// The error for a problem that this solver does not take, with those that take any.
    pub(crate) fn refusal(self, why: &str) -> SolverError {
        let others = if cfg!(feature = "interior-point") && self != Self::InteriorPoint {
            "auto, goldfarb-idnani or interior-point"
        } else {
            "auto or goldfarb-idnani"
        };
        SolverError::Unsupported { solver: self.name(), reason: format!("{why}; use {others}") }
    }
}
