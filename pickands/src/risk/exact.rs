//! The chance that at least r columns pass their levels, without cancellation between probabilities.
//!
//! A max-stable vector is the maximum of a Poisson process of events. Those that pass the levels in
//! exactly the set S of columns come at a rate of their own, independently of the other sets, and
//! the columns that pass are the union of the sets that occur. Only the rates need differences, and
//! they are of the size of l. Inclusion and exclusion would take differences of numbers near 1.

use crate::{DependenceFunction, Error, parallel};

/// The work grows as 4^d.
pub(super) const MAX_DIMENSION: usize = 12;
/// The rounding error of one value of l, as a share of the largest.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
const SETS_PER_TASK: usize = 32;
/// The trapezoid rule's error is about exp(-pi^2 / STEP).
const STEP: f64 = 0.1875;
/// exp(-TAIL) is lost in rounding.
const TAIL: f64 = 45.0;
const MAX_NODES_TIMES_SETS: f64 = 2e8;

/// For r = 1 to d, given z_i = -ln P(column i stays below its level), and the rate of each set of
/// two or more columns. A set is a bit mask.
pub(super) fn at_least(mut rates: Vec<f64>, z: &[f64]) -> Vec<f64> {
    // The sets that hold a column have its own rate in all, however small it is beside the others'.
    for (column, own) in z.iter().enumerate() {
        let bit = 1 << column;
        let shared = rates.iter().enumerate().filter(|&(set, _)| set & bit != 0 && set != bit);
        rates[bit] = (own - shared.map(|(_, rate)| rate).sum::<f64>()).max(0.0);
    }
    let mut unions = vec![0.0; rates.len()];
    unions[0] = 1.0;
    for (set, &rate) in rates.iter().enumerate().filter(|(_, rate)| **rate > 0.0) {
        let (occurs, stays_away) = (-(-rate).exp_m1(), (-rate).exp());
        // Earlier sets have no column above this one's highest.
        for union in (0..(set + 1).next_power_of_two()).filter(|union| union & set != set) {
            unions[union | set] += unions[union] * occurs;
            unions[union] *= stays_away;
        }
    }
    let mut chances = vec![0.0; z.len()];
    for (union, chance) in unions.iter().enumerate().skip(1) {
        chances[union.count_ones() as usize - 1] += chance;
    }
    for count in (1..z.len()).rev() {
        chances[count - 1] += chances[count];
    }
    chances
}

/// By Moebius inversion of l(z) - l(z off B), which is the total rate of the sets within B.
pub(super) fn rates_of_sets(
    function: &dyn DependenceFunction,
    z: &[f64],
) -> Result<Vec<f64>, Error> {
    let sets = 1usize << z.len();
    let tail_off = |set: usize| {
        let rest: Vec<f64> =
            (0..z.len()).map(|i| if set >> i & 1 == 1 { 0.0 } else { z[i] }).collect();
        function.stable_tail(&rest)
    };
    let parts = parallel::map(sets.div_ceil(SETS_PER_TASK), |task| {
        (task * SETS_PER_TASK..sets).take(SETS_PER_TASK).map(tail_off).collect::<Vec<_>>()
    });
    let tails: Vec<f64> = parts.into_iter().flatten().collect::<Result<_, _>>()?;
    let mut rates: Vec<f64> = tails.iter().map(|tail| tails[0] - tail).collect();
    for bit in (0..z.len()).map(|column| 1 << column) {
        for set in (0..sets).filter(|set| set & bit != 0) {
            rates[set] -= rates[set ^ bit];
        }
    }
    // A rate that rounding alone could give would swamp the products of true ones.
    for (set, rate) in rates.iter_mut().enumerate() {
        if *rate <= ROUNDING * tails[0] * f64::from(1 << set.count_ones()) {
            *rate = 0.0;
        }
    }
    Ok(rates)
}

/// The logistic model's rates as integrals of positive terms, which stay accurate near independence
/// and for very unequal levels. Events of size t come at the rate alpha t^(-alpha-1) / Gamma(1 -
/// alpha), and pass in column i with chance 1 - exp(-t z_i^(1/alpha)).
///
/// `None` at the ends of alpha's range, where the rule would need too many nodes.
pub(super) fn logistic_rates(alpha: f64, z: &[f64]) -> Option<Vec<f64>> {
    let largest = z.iter().copied().fold(0.0, f64::max);
    let shifts: Vec<f64> = z.iter().map(|z| (z / largest).ln() / alpha).collect();
    let last = (TAIL.ln() - shifts.iter().copied().fold(0.0, f64::min)) / STEP;
    if !(alpha > 0.0 && alpha < 1.0 && last * f64::from(1 << z.len().max(7)) < MAX_NODES_TIMES_SETS)
    {
        return None;
    }
    let (mut rates, mut terms) = (vec![0.0; 1 << z.len()], Vec::new());
    let nodes = (-TAIL / STEP) as i32..last.ceil() as i32;
    for log_size in nodes.clone().map(|node| f64::from(node) * STEP) {
        terms.clear();
        terms.push((-alpha * log_size).exp());
        for shift in &shifts {
            let (exponent, without) = (-(log_size + shift).exp(), terms.len());
            let (stays, passes) = (exponent.exp(), -exponent.exp_m1());
            terms.extend_from_within(..);
            terms[..without].iter_mut().for_each(|term| *term *= stays);
            terms[without..].iter_mut().for_each(|term| *term *= passes);
        }
        rates.iter_mut().zip(&terms).for_each(|(rate, term)| *rate += term);
    }
    // Larger events pass in every column, so the remaining nodes make a geometric series.
    *rates.last_mut()? -= (-alpha * f64::from(nodes.end) * STEP).exp() / (-alpha * STEP).exp_m1();
    rates[0] = 0.0;
    let scale = largest * alpha * STEP / libm::tgamma(1.0 - alpha);
    Some(rates.into_iter().map(|rate| rate * scale).collect())
}
