//! A tail of two terms above one threshold u, averaged over its parameters:
//!
//! P(S > u + e | S > u) = share exp(-a e) + (1 - share) exp(-rate e).
//!
//! The first term is asymptotic dependence, and the second asymptotic independence. The likelihood
//! is badly behaved, so it is not maximised.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

use pickands_core::internal::vectorised;

const SHARES: usize = 25;
/// The prior of share 0 and of share 1. The rest is even in arcsin sqrt(share).
const PRIOR_AT_ENDS: (f64, f64) = (0.35, 0.25);
/// The prior is even in ln(rate), and is summed in steps of this.
const RATE_STEP: f64 = 0.03;
const MOST_RATES: f64 = 400.0;
/// The likelihood counts as at most so many excesses: more would fall between the grid's points, and
/// claim more than a model of two terms can hold to.
const MOST_INFORMATION: f64 = 3000.0;
/// Excesses are joined in bins, so many of each size. The sizes grow from the largest excess down.
const BINS: usize = 8;
const NEGLIGIBLE: f64 = -13.0;

/// One point of the grid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// ln P(S > 1 | S > u).
    pub log_probability: f64,
    pub weight: f64,
}

pub(super) struct Posterior {
    /// Their weights sum to 1.
    pub nodes: Vec<Node>,
    /// The mean of ln P(S > 1 | S > u) if the share is 0.
    pub under_independence: f64,
    /// The probability that it is not.
    pub dependence: f64,
}

/// `excesses` are descending, and each counts as 1 / `inflation` of an independent one. `distance`
/// is 1 - u, and `rates` the range of the second term's rate.
pub(super) fn posterior(
    excesses: &[f64],
    inflation: f64,
    distance: f64,
    (least_rate, rates): (f64, (f64, f64)),
) -> Posterior {
    let (count, total) = (excesses.len() as f64, excesses.iter().sum::<f64>());
    let power = inflation.max(count / MOST_INFORMATION).recip();
    let blocks = binned(excesses);
    let shares: [f64; SHARES] =
        std::array::from_fn(|at| (FRAC_PI_2 * at as f64 / (SHARES - 1) as f64).sin().powi(2));
    let mut log_priors =
        [((1.0 - PRIOR_AT_ENDS.0 - PRIOR_AT_ENDS.1) / (SHARES - 2) as f64).ln(); SHARES];
    (log_priors[0], log_priors[SHARES - 1]) = (PRIOR_AT_ENDS.0.ln(), PRIOR_AT_ENDS.1.ln());

    // No mixture has a second rate that is far below the rate of the whole.
    let lowest_plausible = count / total * (-6.0 / (count * power).sqrt()).exp();
    let span = (rates.1 / rates.0).ln();
    let step = RATE_STEP.max(span / MOST_RATES);
    let steps = (span / step).max(1.0);
    let mut grid: Vec<(f64, [f64; SHARES])> = Vec::new();
    vectorised(
        #[inline(always)]
        || {
            for at in 0..steps.ceil() as usize {
                let rate = rates.0 * (step * at as f64).exp();
                if lowest_plausible > least_rate
                    && rate * step.exp() < lowest_plausible.min(rates.1 / 2.0)
                {
                    continue;
                }
                // Each is a likelihood over that of the first term alone.
                let mut logs = [0.0; SHARES];
                for (size, bins) in &blocks {
                    let ratios =
                        bins.map(|excess| rate / least_rate * ((least_rate - rate) * excess).exp());
                    let mut products = [1.0; SHARES];
                    for ratio in ratios {
                        products
                            .iter_mut()
                            .zip(shares)
                            .for_each(|(product, share)| *product *= share + (1.0 - share) * ratio);
                    }
                    logs.iter_mut()
                        .zip(products)
                        .for_each(|(log, product)| *log += size * quick_ln(product));
                }
                logs[0] = count * (rate / least_rate).ln() + (least_rate - rate) * total;
                let width = (steps - at as f64).min(1.0).ln();
                grid.push((
                    rate,
                    std::array::from_fn(|at| power * logs[at] + log_priors[at] + width),
                ));
            }
        },
    );

    let highest = |shares: usize| {
        grid.iter().flat_map(|(_, logs)| &logs[..shares]).copied().fold(f64::NEG_INFINITY, f64::max)
    };
    let (peak, peak_at_zero) = (highest(SHARES), highest(1));
    let (mut nodes, mut at_zero, mut mean_rate) = (Vec::new(), 0.0, (0.0, 0.0));
    for (rate, logs) in &grid {
        let weight = (logs[0] - peak_at_zero).exp();
        mean_rate = (mean_rate.0 + weight * rate, mean_rate.1 + weight);
        at_zero += (logs[0] - peak).exp();
        let second = ((least_rate - rate) * distance).exp();
        for (log, share) in logs.iter().zip(shares).filter(|(log, _)| *log - peak > NEGLIGIBLE) {
            let log_probability = match share > 0.0 {
                true => quick_ln(share + (1.0 - share) * second) - least_rate * distance,
                false => -rate * distance,
            };
            nodes.push(Node { log_probability, weight: (log - peak).exp() });
        }
    }
    let sum: f64 = nodes.iter().map(|node| node.weight).sum();
    nodes.iter_mut().for_each(|node| node.weight /= sum);
    Posterior {
        nodes,
        under_independence: -mean_rate.0 / mean_rate.1 * distance,
        dependence: (1.0 - at_zero / sum).max(0.0),
    }
}

/// The logarithm of a positive normal number, to 1e-9, in a form that the compiler vectorises.
#[inline(always)]
fn quick_ln(x: f64) -> f64 {
    const MANTISSA: u64 = (1 << 52) - 1;
    // Moved so that the mantissa lies between the roots of a half and of 2.
    let bits = x.to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let exponent = f64::from_bits(2f64.powi(52).to_bits() | bits >> 52) - (2f64.powi(52) + 1023.0);
    let mantissa = f64::from_bits((bits & MANTISSA) + FRAC_1_SQRT_2.to_bits());
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let series = [9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(0.0, |sum, odd| sum * z * z + 2.0 / odd);
    exponent * LN_2 + z * series
}

/// Blocks of bins: how many excesses each bin of a block holds, and their means.
fn binned(descending: &[f64]) -> Vec<(f64, [f64; BINS])> {
    let mut sums = vec![0.0];
    descending.iter().for_each(|excess| sums.push(sums[sums.len() - 1] + excess));
    let sum_to = |place: f64| {
        let whole = (place as usize).min(descending.len() - 1);
        sums[whole] + (place - whole as f64) * descending[whole]
    };
    let (mut blocks, mut start, mut size) = (Vec::new(), 0.0, 1.0_f64);
    while start < descending.len() as f64 - 0.5 {
        size = size.min((descending.len() as f64 - start) / BINS as f64);
        let edge = |bin: usize| sum_to(start + size * bin as f64);
        blocks.push((size, std::array::from_fn(|bin| (edge(bin + 1) - edge(bin)) / size)));
        (start, size) = (start + size * BINS as f64, 3.0 * size);
    }
    blocks
}

#[cfg(test)]
mod tests {
    /// The quantiles of a mixture, with a = 1.
    fn mixture(share: f64, rate: f64, count: u32) -> Vec<f64> {
        let quantile = |probability: f64| {
            (1..60).fold(0.0, |low: f64, halvings| {
                let next = low + 64.0 * 0.5_f64.powi(halvings);
                let survival = share * (-next).exp() + (1.0 - share) * (-rate * next).exp();
                if survival > probability { next } else { low }
            })
        };
        (0..count).map(|at| quantile((f64::from(at) + 0.5) / f64::from(count))).collect()
    }

    #[test]
    fn the_quick_logarithm_is_the_plain_one() {
        for x in (-7000..7000).map(|step| (0.1001 * f64::from(step)).exp()) {
            assert!((super::quick_ln(x) - x.ln()).abs() < 1e-9, "{x}");
        }
    }

    #[test]
    fn many_excesses_give_their_own_tail_back() {
        for (share, rate) in [(1.0, 2.0), (0.3, 4.0), (0.0, 2.5)] {
            let found = super::posterior(&mixture(share, rate, 3000), 1.0, 2.0, (1.0, (1.05, 6.0)));
            let mean: f64 = found.nodes.iter().map(|node| node.weight * node.log_probability).sum();
            let truth: f64 = share * (-2.0_f64).exp() + (1.0 - share) * (-2.0 * rate).exp();
            assert!((mean - truth.ln()).abs() < 0.06, "{share}: {mean} for {}", truth.ln());
            assert_eq!(found.dependence > 0.85, share > 0.0, "{}", found.dependence);
        }
    }
}
