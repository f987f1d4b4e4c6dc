//! The bias that ranks give the score of a Husler-Reiss pair, found by simulation.
//!
//! Ranks blur a pair by about as much whatever its strength, so close stations look further apart
//! than they are. One pair hardly shows it, but a variogram rests on many that all err alike: at 100
//! rows the smoothness comes out one or two standard errors too low. Taking the integral of the
//! mean score from the log likelihood centres the score again (McCullagh and Tibshirani 1990).

use libm::exp;

use super::columns::Columns;
use crate::models::{Model, Sampler};
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Error, Margins, Progress, Sample, Ties};

/// The mean score is tabled at whole values of ln gamma, from this one up.
const FIRST_NODE: f64 = -7.0;
const NODES: usize = 13;
const REPLICATES: u64 = 128;
/// With more uncensored rows the bias is lost in the noise.
const MOST_EXACT_ROWS: f64 = 2000.0;
/// The bias depends on the uncensored rows, and hardly on how many more than this many times as
/// many are censored.
const LARGEST_FOCUS: f64 = 8.0;
const STEP: f64 = 1e-4;

/// The mean score in ln gamma at each node, and then 0 for a pair that is all but independent.
pub(super) struct RankBias(Vec<f64>);

impl RankBias {
    /// `None` where it is too small to matter.
    pub fn new(rows: usize, focus: f64, progress: &dyn Progress) -> Result<Option<Self>, Error> {
        let (exact, focus) = (rows as f64 / focus, focus.min(LARGEST_FOCUS));
        if exact > MOST_EXACT_ROWS {
            return Ok(None);
        }
        let rows = (exact * focus).round() as usize;
        let at_node = |node: usize| mean_score(FIRST_NODE + node as f64, rows, focus);
        let mut scores = parallel::try_map(NODES, "bias of ranks", progress, at_node)?;
        scores.push(0.0);
        Ok(Some(Self(scores)))
    }

    /// The integral of the mean score from the first node, with straight lines between nodes.
    pub fn integral(&self, log_variogram: f64) -> f64 {
        let reach = log_variogram - FIRST_NODE;
        let panel = |(node, ends): (usize, &[f64])| {
            let width = (reach - node as f64).clamp(0.0, 1.0);
            width * (ends[0] + width * (ends[1] - ends[0]) / 2.0)
        };
        self.0[0] * reach.min(0.0) + self.0.windows(2).enumerate().map(panel).sum::<f64>()
    }
}

/// The score under known margins has mean 0, and taking it off leaves less noise.
fn mean_score(log_variogram: f64, rows: usize, focus: f64) -> Result<f64, Error> {
    let model = |shift: f64| {
        let gamma = exp(log_variogram + shift);
        Model::husler_reiss(&[[0.0, gamma], [gamma, 0.0]])
    };
    let (truth, above) = (model(0.0)?, model(STEP)?);
    let mut total = 0.0;
    for replicate in 0..REPLICATES {
        let draws = truth.sample(&mut random::stream(0, Purpose::NullSample, replicate), rows)?;
        let sample = Sample::from_rows(draws.as_chunks::<2>().0, Margins::Frechet, Ties::Average)?;
        for (is_ranked, sign) in [(true, 1.0), (false, -1.0)] {
            let columns = Columns::unchecked(&sample, focus, is_ranked);
            let sum = |model| columns.terms([0, 1], model, [0.0; 2]).sum::<f64>();
            total += sign * (sum(&above) - sum(&truth)) / STEP;
        }
    }
    Ok(total / REPLICATES as f64)
}
