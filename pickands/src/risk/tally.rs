//! Counts of how many columns pass their levels in simulated blocks.

use rand_xoshiro::Xoshiro256PlusPlus;

use super::events::Events;
use crate::models::Sampler;
use crate::random::{self, Purpose};
use crate::{Error, Progress, SpectralMixture, parallel};

const DRAWS_PER_TASK: usize = 1_000;

/// For r = 1 to d, the simulated blocks in which at least r columns passed.
pub(super) struct Tally(pub Vec<usize>);

pub(super) struct Simulation<'a> {
    pub draws: usize,
    pub seed: u64,
    pub progress: &'a dyn Progress,
}

impl Simulation<'_> {
    /// Every block counts, since each is drawn given that some column passes.
    pub fn of_mixture(&self, mixture: &SpectralMixture, z: &[f64]) -> Result<Tally, Error> {
        let events = Events::new(mixture, z)?;
        self.tally(z.len(), |rng| {
            let mut passed = vec![false; z.len()];
            events.mark_block(rng, &mut passed);
            passed.into_iter().filter(|&passed| passed).count()
        })
    }

    pub fn of_sampler(&self, sampler: &dyn Sampler, z: &[f64]) -> Result<Tally, Error> {
        self.tally(z.len(), |rng| {
            let mut frechet = vec![0.0; z.len()];
            sampler.sample_unchecked(rng, &mut frechet);
            frechet.iter().zip(z).filter(|(draw, z)| *draw * *z > 1.0).count()
        })
    }

    fn tally(
        &self,
        dimension: usize,
        count_in_block: impl Fn(&mut Xoshiro256PlusPlus) -> usize + Sync,
    ) -> Result<Tally, Error> {
        let tasks = self.draws.div_ceil(DRAWS_PER_TASK);
        let parts = parallel::try_map(tasks, "simulation", self.progress, |task| {
            let mut rng = random::stream(self.seed, Purpose::Simulation, task as u64);
            let mut exactly = vec![0u32; dimension + 1];
            for _ in (task * DRAWS_PER_TASK..self.draws).take(DRAWS_PER_TASK) {
                exactly[count_in_block(&mut rng)] += 1;
            }
            Ok(exactly)
        })?;
        let mut at_least = vec![0; dimension + 1];
        for count in (1..=dimension).rev() {
            at_least[count - 1] =
                at_least[count] + parts.iter().map(|part| part[count] as usize).sum::<usize>();
        }
        at_least.truncate(dimension);
        Ok(Tally(at_least))
    }
}

impl Tally {
    /// For each r, the chance of at least r given at least one, and its standard error. The error
    /// is that of the rule of succession, so that a count of none does not pass for certainty.
    pub fn shares(&self) -> impl Iterator<Item = (f64, f64)> {
        let blocks = self.0[0].max(1) as f64;
        self.0.iter().map(move |&count| {
            let smoothed = (count as f64 + 1.0) / (blocks + 2.0);
            (count as f64 / blocks, (smoothed * (1.0 - smoothed) / blocks).sqrt())
        })
    }
}
