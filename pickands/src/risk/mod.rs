//! The chance that any, all, or at least r columns pass their levels in one block.
//!
//! For a record of data use [`of_sample`], which measures dependence at the levels asked and sets
//! its answer beside what happened.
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
mod at_levels;
mod back_test;
mod bootstrap;
mod chance;
mod curve;
mod events;
mod exact;
mod fading;
mod fits;
mod from_sample;
mod intervals;
mod joint;
mod levels;
mod options;
mod poisson;
mod result;
mod sources;
mod tally;
mod uncertain_levels;

pub use chance::Chance;
pub use from_sample::of_sample;
pub use levels::{ColumnLevel, Levels, check_levels};
pub use options::RiskOptions;
pub use result::{BackTest, Conditional, CurvePoint, Risk};
pub use sources::{of_estimate, of_model, of_record};
