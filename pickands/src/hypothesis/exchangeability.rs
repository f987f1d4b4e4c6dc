use libm::log;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::options::TestOptions;
use super::ranks::{TiedMargins, all_pairs, leading_pair, separate_rows};
use super::result::TestResult;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Error, Progress, Sample, limits};

/// A pair's function is compared at weights that are multiples of one over this.
const RESOLUTION: usize = 12;

/// Tests whether the copula is the same in every order of the columns. It fails if A is
/// asymmetric, or if some pairs are more strongly dependent than others.
///
/// The statistic is the mean squared gap between each pair's ln A, by the estimator of Caperaa,
/// Fougeres and Genest, and the mean of those over all pairs and both orders. In each replicate
/// ties are broken at random, each row's ranks are shuffled among the columns, and the data's own
/// ties are put back. It does not assume max-stability.
///
/// # Errors
/// If the sample has imputed values, an option or the dimension is past the [`limits`], or `progress` cancels.
pub fn test_exchangeability(
    sample: &Sample,
    options: &TestOptions,
    progress: &dyn Progress,
) -> Result<TestResult, Error> {
    limits::check_replicates(options.replicates, 1, 1)?;
    let (pairs, sample) = (all_pairs(sample.dimension())?, separate_rows(sample, options)?);
    let gumbel = |u: f64| -log(-log(u));
    let (margins, dimension) = (TiedMargins::mapped(&sample, gumbel), sample.dimension());
    let spans = rank_spans(&sample);
    let outcomes =
        parallel::try_map(options.replicates, "test of exchangeability", progress, |replicate| {
            let mut rng = random::stream(options.seed, Purpose::NullSample, replicate as u64);
            let within = |&[below, size]: &[u32; 2]| {
                f64::from(below) + f64::from(size) * rng.random::<f64>()
            };
            let mut ranks: Vec<f64> = spans.iter().map(within).collect();
            ranks.chunks_exact_mut(dimension).for_each(|row| row.shuffle(&mut rng));
            Ok(Ok(shares(&margins.columns(&ranks), &pairs).iter().sum()))
        })?;
    let columns: Vec<Vec<f64>> =
        sample.columns().map(|u| u.iter().map(|&u| gumbel(u)).collect()).collect();
    let own = shares(&columns, &pairs);
    TestResult::new(own.iter().sum(), outcomes, sample.rows(), leading_pair(&sample, &pairs, &own))
}

/// Row after row, how many values of its column are below each cell, and how many equal it.
fn rank_spans(sample: &Sample) -> Vec<[u32; 2]> {
    let mut spans = vec![[0; 2]; sample.rows() * sample.dimension()];
    for (column, (u, ascending)) in sample.columns().zip(sample.ascending_rows()).enumerate() {
        let mut below = 0;
        for tie in ascending.chunk_by(|&a, &b| u[a as usize] == u[b as usize]) {
            let span = [below, tie.len() as u32];
            tie.iter().for_each(|&row| spans[row as usize * sample.dimension() + column] = span);
            below += span[1];
        }
    }
    spans
}

/// Each pair's share of the statistic, from columns on the Gumbel scale.
fn shares(columns: &[Vec<f64>], pairs: &[[usize; 2]]) -> Vec<f64> {
    let weights: [f64; RESOLUTION - 1] =
        std::array::from_fn(|j| (j + 1) as f64 / RESOLUTION as f64);
    let log_odds = weights.map(|w| log(w / (1.0 - w)));
    let rows = columns[0].len() as f64;
    let means: Vec<f64> = columns.iter().map(|column| column.iter().sum::<f64>() / rows).collect();
    // ln A(w) = mean max(x + ln w, y + ln(1 - w)) - w mean x - (1 - w) mean y.
    let curve = |&[i, k]: &[usize; 2]| -> [f64; RESOLUTION - 1] {
        let mut sums = [0.0; RESOLUTION - 1];
        for (x, y) in columns[i].iter().zip(&columns[k]) {
            for (sum, odds) in sums.iter_mut().zip(log_odds) {
                let lead = x - y + odds;
                *sum += if lead > 0.0 { lead } else { 0.0 };
            }
        }
        let gap = means[i] - means[k];
        std::array::from_fn(|j| sums[j] / rows + log(1.0 - weights[j]) - weights[j] * gap)
    };
    let curves: Vec<_> = pairs.iter().map(curve).collect();
    let both_orders =
        |j: usize| curves.iter().map(|own| own[j] + own[RESOLUTION - 2 - j]).sum::<f64>();
    let common: [f64; RESOLUTION - 1] =
        std::array::from_fn(|j| both_orders(j) / (2 * pairs.len()) as f64);
    let count = (pairs.len() * common.len()) as f64;
    let share = |own: &[f64; RESOLUTION - 1]| {
        own.iter().zip(common).map(|(a, b)| (a - b) * (a - b)).sum::<f64>() / count
    };
    curves.iter().map(share).collect()
}
