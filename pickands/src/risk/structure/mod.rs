//! The structure-variable method: any increasing event becomes the tail of one variable.
//!
//! With the columns X on the exponential scale, a row's structure variable S is the largest s for
//! which X / s still lies in the event. The event is then S > 1.

mod approximation;
mod coherence;
mod curve;
mod exceedances;
mod groups;
mod increasing;
mod model;
mod monotone;
mod posterior;
mod tail;

pub(super) use exceedances::{ordered, thresholds};
pub(super) use increasing::{FARTHEST, Increasing};
pub use model::Structure;
