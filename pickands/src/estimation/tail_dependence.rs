//! The coefficients chi and eta of all the columns together, by threshold.

use pickands_core::Interval;
use pickands_core::internal::student_quantile;

use crate::data::exponential::Exponentials;
use crate::{Error, Ladder, Rung, Sample};

/// Theta, [chi and eta](Rung) at each threshold of a sample's ladder, with intervals at `level`.
///
/// # Errors
/// Unless `level` is strictly between 0 and 1.
pub fn dependence_by_threshold(
    sample: &Sample,
    ladder: &Ladder,
    level: f64,
) -> Result<Vec<Rung>, Error> {
    let (mut rungs, scale) = (ladder.rungs(level)?, Exponentials::new(sample));
    let mut least = scale.columns[0].clone();
    for column in &scale.columns[1..] {
        least.iter_mut().zip(column).for_each(|(least, &x)| *least = least.min(x));
    }
    let mut descending = least.clone();
    descending.sort_unstable_by(|a, b| b.total_cmp(a));
    let z = student_quantile(level, f64::INFINITY);
    for rung in &mut rungs {
        let each = (sample.rows() as f64 / rung.focus).round() as usize;
        let (threshold, base) =
            (rung.focus.ln() as f32, descending.get(each).copied().unwrap_or(0.0));
        let all = descending.partition_point(|&x| x > threshold).min(each);
        let trials = each as f64 / scale.variance_inflation(&least, threshold);
        rung.chi = Some(match rung.focus > 1.0 {
            true => wilson(all as f64 / each as f64, trials, z),
            false => Interval::new(1.0, 1.0, 1.0),
        });
        // Hill's estimator, on as many rows as each column has above the threshold.
        let eta =
            descending[..each].iter().map(|&x| f64::from(x - base)).sum::<f64>() / each as f64;
        let inflation = scale.inflation_of(|row| (least[row] - base).max(0.0));
        let factor = (z * (inflation / each as f64).sqrt()).exp();
        rung.eta = Some(Interval::new(eta, eta / factor, eta * factor));
    }
    Ok(rungs)
}

/// Wilson's interval for a share of so many trials.
pub(crate) fn wilson(share: f64, trials: f64, z: f64) -> Interval {
    let weight = z * z / trials;
    let (centre, half) =
        (share + weight / 2.0, (weight * (share * (1.0 - share) + weight / 4.0)).sqrt());
    let [lower, upper] = [-half, half].map(|side| (centre + side) / (1.0 + weight));
    Interval::new(share, lower.clamp(0.0, share), upper.clamp(share, 1.0))
}
