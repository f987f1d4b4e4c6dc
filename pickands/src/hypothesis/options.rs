use crate::DEFAULT_SEED;

/// How to run a test. Start from the default and set fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestOptions {
    /// Samples drawn under the hypothesis. Default: 199.
    pub replicates: usize,
    /// A larger sample is tested on a random subsample of this size. Default: 1,000.
    pub max_rows: usize,
    /// Decides the subsample and the simulations.
    pub seed: u64,
}

impl Default for TestOptions {
    fn default() -> Self {
        Self { replicates: 199, max_rows: 1000, seed: DEFAULT_SEED }
    }
}
