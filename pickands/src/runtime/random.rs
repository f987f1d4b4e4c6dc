//! Random streams that depend on a seed, a purpose and an index alone: never on a thread.

pub(crate) use pickands_core::internal::random::{choose, derive};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{CoreError, Sample};

/// Keeps the uses of one seed apart. Changing a number changes results.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    Subsample = 1,
    // The core has 2, for the multipliers of a band.
    Resample = 3,
    NullSample = 4,
    #[cfg(feature = "argmin")]
    Folds = 5,
    #[cfg(feature = "serde")]
    Study = 6,
    Simulation = 7,
    Imputation = 20,
    Posterior = 21,
    Columns = 22,
}

pub(crate) fn stream(seed: u64, purpose: Purpose, index: u64) -> Xoshiro256PlusPlus {
    pickands_core::internal::random::stream(seed, purpose as u64, index)
}

/// Draws bootstrap samples: of single rows, or of runs where rows depend on their neighbours.
pub(crate) struct Resampler<'a> {
    run: usize,
    /// The sample and its imputations, each with its rows in order of time if there are runs.
    sources: Vec<(&'a Sample, Vec<usize>)>,
}

impl<'a> Resampler<'a> {
    pub fn new(sample: &'a Sample, run: usize) -> Self {
        let ordered = |sample: &'a Sample| {
            let mut rows: Vec<(usize, usize)> = sample.source_rows().zip(0..).collect();
            if run > 1 {
                rows.sort_unstable();
            }
            (sample, rows.into_iter().map(|(_, row)| row).collect())
        };
        Self {
            run,
            sources: [sample].into_iter().chain(sample.imputations()).map(ordered).collect(),
        }
    }

    pub fn draw(&self, seed: u64, replicate: usize) -> Result<Sample, CoreError> {
        let (sample, order) = &self.sources[replicate % self.sources.len()];
        let mut rng = stream(seed, Purpose::Resample, replicate as u64);
        let starts = std::iter::repeat_with(|| rng.random_range(0..order.len()));
        let rows =
            starts.flat_map(|start| start..start + self.run).map(|at| order[at % order.len()]);
        sample.select_rows(&rows.take(order.len()).collect::<Vec<_>>())
    }
}
