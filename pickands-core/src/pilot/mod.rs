//! Pilot estimators: raw estimates of A, which need be neither convex nor within its bounds.

mod choice;
mod estimate;
mod focused;
mod influence;
mod kind;
mod ladder;
mod marginal;
mod mean;
mod reordered;
mod runs;
mod standard;
mod tiles;
mod traits;
mod weights;

pub use choice::{FocusChoice, PilotChoice, PilotReason};
pub(crate) use estimate::from_madogram;
pub use estimate::{multivariate_madogram, plain_madogram};
pub(crate) use focused::{FARTHEST, exponential_of_rank, from_corrected_mean};
pub use focused::{SHARPNESS, exponential, top_focus, top_of};
pub use kind::StandardPilot;
pub use ladder::{Ladder, Rung};
pub(crate) use mean::Completed;
pub use mean::pool;
pub use reordered::Reordered;
pub(crate) use runs::run_in_series;
pub use runs::{Groups, run_length};
pub use traits::{Pilot, PilotEstimator};
pub use weights::add_rank_influence;
