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
    /// `Argmin` with L-BFGS inside, with the feature `argmin`.
    Argmin,
    /// [`Nnls`](crate::Nnls).
    Nnls,
    /// `Clarabel`, with the feature `clarabel`.
    Clarabel,
    /// [`Argmin`](Self::Argmin), under a name that says what runs inside it.
    ArgminLbfgs,
    /// `Argmin` with BFGS inside.
    ArgminBfgs,
    /// `Argmin` with nonlinear conjugate gradients inside.
    ArgminNonlinearCg,
    /// `Argmin` with Newton-CG inside.
    ArgminNewtonCg,
}

impl Solver {
    /// Every one, whether or not its feature is on.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::GoldfarbIdnani,
        Self::InteriorPoint,
        Self::Nnls,
        Self::Clarabel,
        Self::Argmin,
        Self::ArgminLbfgs,
        Self::ArgminBfgs,
        Self::ArgminNonlinearCg,
        Self::ArgminNewtonCg,
    ];

    /// Its name in options and reports, such as `interior-point` or `argmin:bfgs`.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::GoldfarbIdnani => "goldfarb-idnani",
            Self::InteriorPoint => "interior-point",
            Self::Argmin => "argmin",
            Self::Nnls => "nnls",
            Self::Clarabel => "clarabel",
            Self::ArgminLbfgs => "argmin:lbfgs",
            Self::ArgminBfgs => "argmin:bfgs",
            Self::ArgminNonlinearCg => "argmin:nonlinear-cg",
            Self::ArgminNewtonCg => "argmin:newton-cg",
        }
    }

    /// The solver with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|solver| solver.name() == name)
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
