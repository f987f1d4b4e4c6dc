//! Ranking by the composite information criterion.

use super::fit::{LikelihoodFit, LikelihoodOptions, fit_columns, prepare};
use crate::family::kind::{Family, Skipped};
use crate::{Error, Progress, Sample};

/// The result of [`compare_likelihood`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LikelihoodComparison {
    /// At least one family, from the least criterion to the greatest.
    pub ranking: Vec<LikelihoodFit>,
    /// What was left out.
    pub skipped: Vec<Skipped>,
}

/// Fits each family as [`fit_likelihood`](crate::family::fit_likelihood) does, and ranks them.
///
/// # Errors
/// If an option is out of range, no family can be fitted, or `progress` cancels.
pub fn compare_likelihood(
    sample: &Sample,
    families: &[Family],
    options: &LikelihoodOptions,
    progress: &dyn Progress,
) -> Result<LikelihoodComparison, Error> {
    let columns = prepare(sample, options)?;
    let (mut ranking, mut skipped) = (Vec::new(), Vec::new());
    for family in Family::in_order(families)? {
        match fit_columns(&columns, family, options, progress) {
            Ok(fit) => ranking.push(fit),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(reason) => skipped.push(Skipped { family: Some(family), reason }),
        }
    }
    if ranking.is_empty() {
        return Err(skipped.swap_remove(0).reason);
    }
    // Rounded, so that of families which reach the same model the simplest comes first.
    let rounded = |fit: &LikelihoodFit| (fit.criterion * 1e3).round();
    ranking.sort_by(|first, second| rounded(first).total_cmp(&rounded(second)));
    Ok(LikelihoodComparison { ranking, skipped })
}
