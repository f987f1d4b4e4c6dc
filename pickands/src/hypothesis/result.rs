use crate::Error;
use crate::diagnostic::{Diagnostic, Resampled};
use crate::estimation::band::successes;

/// The outcome of a test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TestResult {
    /// Small if the hypothesis is false. It is at least 1 / (replicates + 1).
    pub p_value: f64,
    /// How far the sample is from the hypothesis.
    pub statistic: f64,
    /// The rows tested.
    pub rows: usize,
    /// The samples drawn under the hypothesis.
    pub replicates: usize,
    /// Those that failed, and so had no part in the p-value.
    pub failed: usize,
    /// The pair that adds most to the statistic, in the tests of exchangeability and independence.
    pub leading_pair: Option<TestedPair>,
}

/// Two columns of a tested sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TestedPair {
    /// Their indices.
    pub columns: [usize; 2],
    /// The correlation of their ranks' exponential scores.
    pub correlation: f64,
}

impl TestResult {
    pub(crate) fn new(
        statistic: f64,
        outcomes: Vec<Result<f64, Error>>,
        rows: usize,
        leading_pair: Option<TestedPair>,
    ) -> Result<Self, Error> {
        let replicates = outcomes.len();
        let (others, failed) = successes(outcomes)?;
        // Under ties or complete dependence many are equal, but for rounding.
        let as_large =
            others.iter().filter(|&&other| other >= statistic * (1.0 - 1e-9) - 1e-20).count();
        let p_value = (1 + as_large) as f64 / (1 + others.len()) as f64;
        Ok(Self { p_value, statistic, rows, replicates, failed, leading_pair })
    }

    /// Whether the hypothesis is rejected at the 5% level.
    pub fn is_rejected(&self) -> bool {
        self.p_value <= 0.05
    }

    /// What to know of its replicates: that some failed, or that they are too few to reject.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        Diagnostic::about_replicates(Resampled::OtherTest, (self.failed, self.replicates), 0.95, 1)
            .collect()
    }
}
