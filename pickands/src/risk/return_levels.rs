//! Confidence limits for the return levels of single columns.

use pickands_core::internal::student_quantile;

use super::clustering::clustering;
use super::options::RiskOptions;
use super::query::Query;
use super::uncertain_levels::UncertainMargins;
use crate::data::columns::check_length;
use crate::estimation::band::quantile_pair;
use crate::estimation::tail_dependence::wilson;
use crate::{Dataset, Error, Margins, Progress};

/// A lower and an upper limit, in the data's units.
type Limits = Option<(f64, f64)>;

/// For each column and each of its `exceedances`, the confidence limits of the level that a row
/// exceeds with that probability.
///
/// Under fitted margins they come from the posterior of the distribution. Under ranks they are two of the
/// observed values, or infinite where the data end. There are none under a known distribution, for
/// a probability of 0 or 1, or if the options want no intervals.
///
/// # Errors
/// If an option is out of range, or there is not one list for each column.
pub fn level_limits(
    data: &Dataset,
    exceedances: &[Vec<f64>],
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<Vec<Vec<Limits>>, Error> {
    let (sample, laws) = (data.sample(), data.laws());
    check_length("lists of probabilities", sample.dimension(), Some(exceedances.len()))?;
    options.check_intervals(sample.dimension())?;
    let query = Query::new(laws, options, progress);
    let is_ranked = matches!(sample.margins(), Margins::Ranks | Margins::Ecdf);
    let is_fitted = laws.are_fitted() && query.confidence().is_some();
    let margins = is_fitted.then(|| UncertainMargins::new(data, &query)).transpose()?;
    let limits = |column: usize, exceedance: f64| {
        let level = query.confidence().filter(|_| exceedance > 0.0 && exceedance < 1.0)?;
        match &margins {
            Some(margins) => Some(quantile_pair(&mut margins.values(column, exceedance), level)),
            None => is_ranked.then(|| of_ranks(data, column, exceedance, level)).flatten(),
        }
    };
    let of_column =
        |(column, all): (usize, &Vec<f64>)| all.iter().map(|&p| limits(column, p)).collect();
    Ok(exceedances.iter().enumerate().map(of_column).collect())
}

/// The observed values at the limits of the share of rows that exceed the true level.
fn of_ranks(data: &Dataset, column: usize, exceedance: f64, level: f64) -> Limits {
    let (sample, sign) = (data.sample(), data.laws().sign(column));
    let value = sign * data.empirical_level(column, exceedance)?;
    // The few rows above a rare level say too little of their clusters.
    let high = sign
        * data.empirical_level(column, exceedance.max(50.0 / sample.rows() as f64).min(0.5))?;
    let exceeds = sample.observations().nth(column)?.iter().map(|&x| f64::from(x >= high));
    let trials =
        data.observed_values(column).len() as f64 / clustering(sample, exceeds.collect()).1;
    let share = wilson(exceedance, trials, student_quantile(level, f64::INFINITY));
    let at = |share: f64| data.empirical_level(column, share).map(|value| sign * value);
    let lower = at(share.upper).unwrap_or(value);
    let upper = at(share.lower).filter(|_| share.lower * trials >= 1.0).unwrap_or(f64::INFINITY);
    Some(if sign > 0.0 { (lower, upper) } else { (-upper, -lower) })
}
