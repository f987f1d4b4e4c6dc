//! Monte Carlo studies: how far estimates fall from a known model, and how often bands hold it.
//!
//! A replicate depends on the seed, the model, the sample size and its own number alone. So every
//! method sees the same samples, and a study gives the same bytes with any number of threads or
//! [shards](Study::run_shard).
//!
//! ```
//! use pickands::study::{Measure, Study};
//!
//! let grid = r#"
//!     models = ["logistic:alpha=0.5"]
//!     dimensions = [2]
//!     sizes = [50, 800]
//!     sieves = ["none"]
//!     replicates = 200
//! "#;
//! let report = Study::from_toml(Measure::Mise, grid)?.run(&())?;
//! // The error falls about as 1 / n.
//! let ratio = report.cells[0].value.unwrap() / report.cells[1].value.unwrap();
//! assert!(10.0 < ratio && ratio < 25.0);
//! # Ok::<(), pickands::Error>(())
//! ```

mod case;
mod definition;
mod files;
mod grid;
mod labels;
mod measure;
mod paper;
mod part;
mod plan;
mod replicate;
mod report;
mod whole;

pub use case::Case;
pub use definition::Study;
pub use files::merge;
pub use labels::Labels;
pub use measure::Measure;
pub use report::{Cell, Report, SieveUse};
