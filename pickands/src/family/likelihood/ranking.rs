//! Ranking by the composite information criterion.

use super::columns::Columns;
use super::fit::{LikelihoodFit, LikelihoodOptions, fit_columns, prepare};
use crate::data::upper_triangle;
use crate::family::kind::{Family, Skipped};
use crate::models::Model;
use crate::{Error, Progress, Sample};

/// The result of [`compare_likelihood`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LikelihoodComparison {
    /// At least one family, from the least criterion to the greatest.
    pub ranking: Vec<LikelihoodFit>,
    /// For each, the standard error of the gap between its criterion and the best, from the spread
    /// of that gap over rows (Vuong 1989). A gap within about two of them tells nothing.
    pub gap_errors: Vec<f64>,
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
    let best = by_row(&columns, &ranking[0].model)?;
    let gap_error = |fit: &LikelihoodFit| {
        let mut gaps = by_row(&columns, &fit.model)?;
        gaps.iter_mut().zip(&best).for_each(|(gap, best)| *gap -= best);
        let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
        gaps.iter_mut().for_each(|gap| *gap -= mean);
        let runs = columns.by_runs([&gaps[..]].into_iter());
        Ok(2.0 * runs[0].iter().map(|gap| gap * gap).sum::<f64>().sqrt())
    };
    let gap_errors = [Ok(0.0)].into_iter().chain(ranking[1..].iter().map(gap_error));
    Ok(LikelihoodComparison {
        gap_errors: gap_errors.collect::<Result<_, Error>>()?,
        ranking,
        skipped,
    })
}

/// Each row's log likelihood, with what it does to the others' by moving the ranks.
fn by_row(columns: &Columns, model: &Model) -> Result<Vec<f64>, Error> {
    let mut sums = vec![0.0; columns.rows()];
    for pair in upper_triangle::pairs(columns.dimension()) {
        let margin = model.margin(&pair)?;
        let own = columns.influence(pair, |shifts| columns.terms(pair, &margin, shifts).collect());
        sums.iter_mut().zip(own).for_each(|(sum, term)| *sum += term);
    }
    Ok(sums)
}
