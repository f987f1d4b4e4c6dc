use pickands_core::internal::dot;
use rand::seq::SliceRandom;

use super::options::TestOptions;
use super::ranks::{all_pairs, exponential_scores, leading_pair, separate_rows};
use super::result::TestResult;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Error, Progress, Sample, limits};

/// Tests whether the columns are independent, against dependence of either sign in some pairs.
///
/// The statistic is the mean over pairs of the squared correlation of exponential rank scores,
/// which weigh large values most. It is compared with its values when each column is shuffled on
/// its own, so the level is exact whatever the ties.
///
/// ```
/// use pickands::models::Model;
/// use pickands::{Margins, Sample, TestOptions, Ties, test_independence};
///
/// let rows: Vec<_> = pickands::simulate(&Model::logistic(2, 0.7)?, 1).take(100).collect();
/// let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
/// assert!(test_independence(&sample, &TestOptions::default(), &())?.is_rejected());
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If the sample has imputed values, an option or the dimension is past the [`limits`], or `progress` cancels.
pub fn test_independence(
    sample: &Sample,
    options: &TestOptions,
    progress: &dyn Progress,
) -> Result<TestResult, Error> {
    limits::check_replicates(options.replicates, 1, 1)?;
    let (pairs, sample) = (all_pairs(sample.dimension())?, separate_rows(sample, options)?);
    let shares = |scores: &[Vec<f64>]| -> Vec<f64> {
        pairs
            .iter()
            .map(|&[i, k]| dot(&scores[i], &scores[k]).powi(2) / pairs.len() as f64)
            .collect()
    };
    let scores: Vec<Vec<f64>> = sample.columns().map(exponential_scores).collect();
    let outcomes =
        parallel::try_map(options.replicates, "test of independence", progress, |replicate| {
            let mut rng = random::stream(options.seed, Purpose::NullSample, replicate as u64);
            let mut shuffled = scores.clone();
            shuffled[1..].iter_mut().for_each(|column| column.shuffle(&mut rng));
            Ok(Ok(shares(&shuffled).iter().sum()))
        })?;
    let own = shares(&scores);
    TestResult::new(own.iter().sum(), outcomes, sample.rows(), leading_pair(&sample, &pairs, &own))
}
