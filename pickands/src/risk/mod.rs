//! The probability of a joint extreme event: that any, all, or at least r columns exceed their
//! thresholds in one row, or an event of your own.
//!
//! A risk has three parts. A [`Dataset`](crate::Dataset) holds the values with their margins, an
//! [`Event`] says which rows count, and a [`JointModel`] gives its probability. [`of_joint_model`]
//! and [`of_event`] join any three, and set the answer beside what the data show. The other `of_`
//! functions make the model for you; for observed data use [`of_dataset`].
//!
//! ```
//! use pickands::models::Model;
//! use pickands::risk::{self, Levels, RiskOptions};
//!
//! let (model, century) = (Model::independence(7)?, Levels::ReturnPeriods(vec![100.0]));
//! let risk = risk::of_model(&model, pickands::Margins::Frechet, &century, &RiskOptions::default(), &())?;
//! assert!((risk.any().probability - (1.0 - 0.99_f64.powi(7))).abs() < 1e-15);
//! assert!((risk.all().return_period() / 1e14 - 1.0).abs() < 1e-13);
//! # Ok::<(), pickands::Error>(())
//! ```

mod assess;
mod back_test;
mod chance;
mod clustering;
mod counts;
mod curve;
mod event;
mod levels;
mod max_stable;
mod method;
mod model;
mod options;
mod query;
mod response;
mod result;
mod return_levels;
mod roots;
mod sources;
mod storms;
mod structure;
mod uncertain_levels;

pub use assess::{of_event, of_joint_model};
pub use chance::Chance;
pub use event::{AtLeast, Event, Row};
pub use levels::{ColumnLevel, Levels, check_levels};
pub use max_stable::MaxStable;
pub use method::RiskMethod;
pub use model::JointModel;
pub use options::RiskOptions;
pub use query::Query;
pub use response::{Response, ResponseRisk, of_response};
pub use result::{BackTest, Conditional, CurvePoint, EventRisk, Risk, TailFit};
pub use return_levels::level_limits;
pub use sources::{of_dataset, of_estimate, of_model, of_record, of_sample};
pub use storms::{StormGap, Storms};
pub use structure::Structure;
