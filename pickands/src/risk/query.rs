//! What a joint model is told beside the event.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rand_xoshiro::Xoshiro256PlusPlus;

use super::event::Row;
use super::options::RiskOptions;
use crate::law::Laws;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Error, Progress, Refusal};

const DRAWS_PER_TASK: usize = 1_000;
/// A replicate takes this share of the estimate's draws, since their errors average out.
const DRAWS_DIVISOR: usize = 20;

/// How a [`JointModel`](super::JointModel) should answer, and the margins that turn its rows into
/// values.
#[derive(Clone)]
pub struct Query<'a> {
    pub(super) laws: &'a Laws,
    pub(super) options: &'a RiskOptions,
    confidence: Option<f64>,
    draws: usize,
    seed: u64,
    progress: &'a dyn Progress,
    lacks_value: Arc<AtomicBool>,
}

impl<'a> Query<'a> {
    pub(super) fn new(
        laws: &'a Laws,
        options: &'a RiskOptions,
        progress: &'a dyn Progress,
    ) -> Self {
        let confidence = (options.replicate_count(laws.dimension()) > 0).then_some(options.level);
        let (draws, seed) = (options.draws, options.seed);
        Self { laws, options, confidence, draws, seed, progress, lacks_value: Arc::default() }
    }

    /// For a step of some larger work, which wants no limits and reports its own progress.
    pub(super) fn estimates_only(&self) -> Self {
        Self { confidence: None, ..self.quiet() }
    }

    /// For a step of some larger work that does want limits.
    pub(super) fn quiet(&self) -> Self {
        Self { progress: &(), ..self.clone() }
    }

    /// For one of the many replicates behind an interval.
    pub(super) fn of_replicate(&self, index: usize) -> Self {
        let seed = random::derive(self.seed, index as u64);
        Self { draws: self.draws.div_ceil(DRAWS_DIVISOR), seed, ..self.estimates_only() }
    }

    /// The confidence level of the limits that are wanted; `None` if none are.
    pub fn confidence(&self) -> Option<f64> {
        self.confidence
    }

    /// The rows to simulate, if the model simulates.
    pub fn draws(&self) -> usize {
        self.draws
    }

    /// The seed of all that is random.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Hears how long work is going, and may cancel it.
    pub fn progress(&self) -> &'a dyn Progress {
        self.progress
    }

    /// The row in which the columns have these [exceedance probabilities](Row::exceedance).
    pub fn row<'r>(&'r self, exceedances: &'r [f64]) -> Row<'r> {
        Row { exceedances, values: None, laws: self.laws, lacks_value: &self.lacks_value }
    }

    /// Fails if an event has asked a simulated row for a value that it could not give.
    pub(super) fn check_values(&self) -> Result<(), Refusal> {
        if self.lacks_value.load(Ordering::Relaxed) { Err(Refusal::NoDistribution) } else { Ok(()) }
    }

    /// For r = 1 to `most`, the draws whose count is at least r. Each may use a row of scratch.
    pub(super) fn tally(
        &self,
        most: usize,
        count_in_draw: impl Fn(&mut Xoshiro256PlusPlus, &mut [f64]) -> Result<usize, Error> + Sync,
    ) -> Result<Vec<usize>, Error> {
        let tasks = self.draws.div_ceil(DRAWS_PER_TASK);
        let parts = parallel::try_map(tasks, "simulation", self.progress, |task| {
            let mut rng = random::stream(self.seed, Purpose::Simulation, task as u64);
            let (mut exactly, mut row) = (vec![0u32; most + 1], vec![0.0; self.laws.dimension()]);
            for _ in (task * DRAWS_PER_TASK..self.draws).take(DRAWS_PER_TASK) {
                exactly[count_in_draw(&mut rng, &mut row)?] += 1;
            }
            Ok(exactly)
        })?;
        let mut at_least = vec![0; most + 1];
        for count in (1..=most).rev() {
            at_least[count - 1] =
                at_least[count] + parts.iter().map(|part| part[count] as usize).sum::<usize>();
        }
        at_least.truncate(most);
        Ok(at_least)
    }
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query")
            .field("confidence", &self.confidence)
            .field("draws", &self.draws)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
