//! Parametric families, fitted and ranked in two ways, and a test of their fit.
//!
//! [`compare`] fits by minimum distance to a pilot, and ranks by cross-validation. The distance is
//! the root mean square difference in A over fixed points on the faces of the simplex that have two
//! or three variables. Those faces identify every family here.
//!
//! [`compare_likelihood`] fits by pairwise likelihood, gives standard errors, and ranks by the
//! composite information criterion.

mod candidate;
mod compare;
mod coordinates;
mod faces;
mod goodness;
mod kind;
mod least_squares;
mod likelihood;
mod sites;
mod trust_region;

pub use compare::{CompareOptions, Comparison, RankedFit, Reference, Score, compare};
pub use faces::distance_between;
pub use goodness::{FitMethod, test_fit};
pub use kind::{Family, MAX_PARAMETERS, Skipped};
pub use least_squares::{FamilyFit, fit_family};
pub use likelihood::{
    LikelihoodComparison, LikelihoodFit, LikelihoodOptions, ParameterEstimate, compare_likelihood,
    fit_likelihood,
};
