//! The log likelihood as a function of the working parameters.

use super::columns::Columns;
use super::expansion::Expansion;
use super::layout::{Layout, Pair};
use super::rank_bias::RankBias;
use crate::runtime::parallel;
use crate::{Error, Progress};

/// For differences in a local parameter.
pub(super) const STEP: f64 = 1e-4;
/// Bounds the memory for pairs' results, and the wait for a cancellation.
const PAIRS_AT_ONCE: usize = 64;

pub(super) struct Surface<'a> {
    pub layout: Layout<'a>,
    pub columns: &'a Columns,
    /// What is taken from each pair's log likelihood, for Brown-Resnick under ranks.
    pub bias: Option<RankBias>,
    pub progress: &'a dyn Progress,
}

impl Surface<'_> {
    /// Works on pairs in parallel, and hands over the results in order.
    pub fn for_each_pair<R: Send>(
        &self,
        work: impl Fn(&Pair) -> Result<R, Error> + Sync,
        mut gather: impl FnMut(&Pair, R),
    ) -> Result<(), Error> {
        let (all, mut done) = (self.layout.pairs.len(), 0);
        for pairs in self.layout.pairs.chunks(PAIRS_AT_ONCE) {
            let results = parallel::map(pairs.len(), |place| work(&pairs[place]));
            for (pair, result) in pairs.iter().zip(results) {
                gather(pair, result?);
            }
            done += pairs.len();
            if self.progress.advance(self.layout.candidate.family.name(), done, all).is_break() {
                return Err(Error::Cancelled);
            }
        }
        Ok(())
    }

    fn of_pair(&self, pair: &Pair, local: &[f64]) -> Result<f64, Error> {
        Ok(self.columns.terms(pair.columns, &self.layout.pair_model(local)?, [0.0; 2]).sum::<f64>()
            - self.adjustment(local))
    }

    fn adjustment(&self, local: &[f64]) -> f64 {
        self.bias.as_ref().map_or(0.0, |bias| bias.integral(local[0]))
    }

    /// What was taken from the log likelihood in all.
    pub fn total_adjustment(&self, working: &[f64]) -> f64 {
        self.layout.pairs.iter().map(|pair| self.adjustment(&pair.local(working))).sum()
    }

    /// What is gained by moving one parameter to `value`.
    pub fn gain(&self, working: &[f64], parameter: usize, value: f64) -> Result<f64, Error> {
        let (mut moved, mut total) = (working.to_vec(), 0.0);
        moved[parameter] = value;
        let gain = |pair: &Pair| match pair.depends_on(parameter) {
            true => Ok(self.of_pair(pair, &pair.local(&moved))?
                - self.of_pair(pair, &pair.local(working))?),
            false => Ok(0.0),
        };
        self.for_each_pair(gain, |_, gain| total += gain)?;
        Ok(total)
    }

    pub fn expand(&self, working: &[f64]) -> Result<Expansion, Error> {
        let of_pair = |pair: &Pair| {
            let local = pair.local(working);
            let (centre, all) = (self.layout.with_room(&local, STEP), &[0, 1, 2][..local.len()]);
            let found = Expansion::of(|local| self.of_pair(pair, local), &centre, all, STEP)?;
            if centre == local {
                return Ok(found);
            }
            let shift: Vec<f64> = local.iter().zip(&centre).map(|(to, from)| to - from).collect();
            Ok(Expansion { value: self.of_pair(pair, &local)?, ..found.moved(&shift) })
        };
        let mut total = Expansion::zero(working.len());
        self.for_each_pair(of_pair, |pair, found: Expansion| {
            let links = || {
                let numbered = pair.links.iter().enumerate();
                numbered.flat_map(|(local, links)| links.iter().map(move |&(j, by)| (local, j, by)))
            };
            total.value += found.value;
            for (a, j, by) in links() {
                total.gradient[j] += by * found.gradient[a];
                links()
                    .for_each(|(b, k, and)| total.hessian[j][k] += by * and * found.hessian[a][b]);
            }
        })?;
        Ok(total)
    }

    /// The mean of the pairs' rough thetas.
    pub fn rough_theta(&self) -> f64 {
        let thetas = self.layout.pairs.iter().map(|pair| self.columns.rough_theta(pair.columns));
        thetas.sum::<f64>() / self.layout.pairs.len() as f64
    }
}
