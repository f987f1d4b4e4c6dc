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

mod grid;
mod paper;
mod part;
mod plan;
mod replicate;
mod report;

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use part::merge;
pub use report::{Cell, Labels, Report};

use crate::models::Sampler;
use crate::{BandKind, BandOptions, Error, Margins, Method, Progress, Ties};

/// What a study measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Measure {
    /// The mean integrated squared error. The integral is Lebesgue's, as in the paper: the mean
    /// over the simplex times its volume, 1 / (d - 1)!.
    Mise,
    /// The percentage by which the projection lowers the pilot's MISE.
    Improvement,
    /// The percentage of samples whose band holds the whole true function, and whose interval
    /// holds theta.
    Coverage,
}

/// A list of cases, and what to measure on each. Make one, then set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Study {
    /// What is measured.
    pub measure: Measure,
    /// Each gives one cell, or for coverage one for each band and one for theta.
    pub cases: Vec<Case>,
    /// Samples for each case. Default: 1,000.
    pub replicates: usize,
    /// The bands of a coverage study. Default: the simultaneous one.
    pub bands: Vec<BandKind>,
    /// Their level. Default: 0.95.
    pub level: f64,
    /// The replicates within each band. Default: as in [`BandOptions`].
    pub resamples: Option<usize>,
    /// Decides every sample.
    pub seed: u64,
}

/// One method on samples of one size from one model. Make one, then set fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Case {
    /// The model's name in reports. Cases with the same name and size get the same random numbers.
    pub model: String,
    /// The model.
    pub truth: Arc<dyn Sampler>,
    /// The sample size.
    pub rows: usize,
    /// How samples, which are unit Frechet, are mapped to the uniform scale. For
    /// [`Margins::Uniform`], [`Margins::Gumbel`] and [`Margins::Gev`] they are first put on the
    /// uniform or Gumbel scale.
    pub margins: Margins,
    /// The rule for ties, which arise in resamples.
    pub ties: Ties,
    /// The pilot, sieve and solver.
    pub method: Method,
    /// The paper's name for the pilot, and its figure for each band (or for none).
    printed: Option<paper::Printed>,
}

impl Case {
    /// The default method on `rows` draws from `truth`.
    pub fn new(model: impl Into<String>, truth: Arc<dyn Sampler>, rows: usize) -> Self {
        Self {
            model: model.into(),
            truth,
            rows,
            margins: Margins::default(),
            ties: Ties::default(),
            method: Method::default(),
            printed: None,
        }
    }
}

impl Study {
    /// A study of these cases, with every default.
    pub fn new(measure: Measure, cases: Vec<Case>) -> Self {
        let BandOptions { kind, level, replicates: resamples, seed } = BandOptions::default();
        Self { measure, cases, replicates: 1000, bands: vec![kind], level, resamples, seed }
    }

    /// Runs every replicate. One that fails is counted in its cell.
    ///
    /// # Errors
    /// If an option or a case is out of range or past the [`limits`](crate::limits).
    pub fn run(&self, progress: &dyn Progress) -> Result<Report, Error> {
        let plan = self.plan()?;
        let mut outcomes = Vec::new();
        let every: Vec<usize> = (0..self.replicates).collect();
        replicate::run(self, &every, 0, progress, |batch| {
            outcomes.extend(batch);
            Ok(())
        })?;
        Ok(Report::new(&plan, &outcomes))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Case");
        fields
            .field("model", &self.model)
            .field("rows", &self.rows)
            .field("method", &self.method)
            .finish_non_exhaustive()
    }
}
