//! Parametric families fitted by minimum distance to a pilot, and ranked by cross-validation.
//!
//! The distance is the root mean square difference in A over fixed points on the faces of the
//! simplex that have two or three variables. Those faces identify every family here.

mod compare;
mod coordinates;
mod faces;
mod kind;
mod least_squares;

pub use compare::{CompareOptions, Comparison, RankedFit, Reference, Score, Skipped, compare};
pub use kind::{Family, MAX_PARAMETERS};
pub use least_squares::{FamilyFit, fit_family};
