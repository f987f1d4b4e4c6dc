//! Makes the estimates for at least 1, 2, ..., d columns agree with each other and with the margins.

use crate::risk::counts::{lower_bounds, upper_bounds};
use crate::risk::roots::least_where;

/// Moves the estimates until they fall with r, keep the Frechet bounds, and add up to the sum of the
/// columns' `chances`, as the mean of a count must. Each is (ln P, its variance), and the least
/// certain move most. That for all columns stays, since other answers are built on it.
pub(super) fn reconciled(estimates: &[(f64, f64)], chances: &[f64]) -> Vec<f64> {
    let (upper, lower) =
        (upper_bounds(chances.iter().copied()), lower_bounds(chances.iter().copied()));
    let last = estimates.len() - 1;
    let all = estimates[last].0.exp().max(lower[last]).min(upper[last]);
    let wanted = chances.iter().sum::<f64>() - all;
    // Least squares in ln P moves each by its variance times its own size.
    let give =
        |&(log, variance): &(f64, f64)| (variance.max(1e-6) * log.exp()).max(1e-200 * wanted);
    let most = estimates[..last].iter().map(give).fold(0.0, f64::max);
    let pulled = |pull: f64| {
        let mut ceiling = 1.0_f64;
        let moved = estimates[..last].iter().enumerate().map(|(at, estimate)| {
            let moved = (estimate.0 + pull.sinh() * give(estimate) / most).exp();
            ceiling = ceiling.min(moved.min(upper[at])).max(lower[at]).max(all);
            ceiling
        });
        moved.collect::<Vec<f64>>()
    };
    let falls_short = |pull: f64| pulled(pull).iter().sum::<f64>() < wanted;
    let mut found = pulled(least_where((-600.0, 600.0), 70, |pull| !falls_short(pull)));
    found.push(all);
    found
}
