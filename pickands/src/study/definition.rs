use super::{case::Case, measure::Measure};
use crate::{BandKind, BandOptions};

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

impl Study {
    /// A study of these cases, with every default.
    pub fn new(measure: Measure, cases: Vec<Case>) -> Self {
        let BandOptions { kind, level, replicates: resamples, seed } = BandOptions::default();
        Self { measure, cases, replicates: 1000, bands: vec![kind], level, resamples, seed }
    }
}
