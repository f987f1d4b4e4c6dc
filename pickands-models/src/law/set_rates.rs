//! The rates of the events that pass given levels, from sums of positive terms.

use alloc::{vec, vec::Vec};

use libm::{ceil, exp, expm1, floor, log, tgamma};

/// The trapezoid rule's error is about exp(-pi^2 / STEP).
const STEP: f64 = 0.1875;
/// exp(-TAIL) is lost in rounding.
const TAIL: f64 = 45.0;
/// Below this the logistic norm is the maximum, to about as many digits.
const LEAST_ALPHA: f64 = 1e-11;

/// Gives a task's results at 0, 1, ... up to a count, on as many threads as it likes.
pub type ForEachSet<'a> = &'a dyn Fn(usize, &(dyn Fn(usize) -> [f64; 2] + Sync)) -> Vec<[f64; 2]>;

/// A max-stable vector is the maximum of a Poisson process of events. Given each variable's own
/// rate z_i of passing its level, these are the rates of the events that pass in exactly each set
/// of two or more variables. A set is a bit mask, so the variables must be few.
///
/// The rounding error of a set's rate is relative to the rate of the events that pass in all of
/// it, however rare they are. Differences of l would be no better than a share of the largest z.
#[derive(Clone, Debug)]
pub struct SetRates {
    /// One for each set. Those of smaller sets mean nothing.
    pub rates: Vec<f64>,
    /// The same with the integrals over sets of each size in turn moved by the bounds on their
    /// errors. There are none if only rounding counts.
    pub perturbed: Vec<Vec<f64>>,
}

impl SetRates {
    pub(super) fn none(dimension: usize) -> Self {
        Self { rates: vec![0.0; 1 << dimension], perturbed: Vec::new() }
    }

    /// From the rate of the events that pass in all of some variables, and its error.
    pub(super) fn from_joint_rates(
        z: &[f64],
        for_each: ForEachSet<'_>,
        joint_rate: impl Fn(&[usize]) -> [f64; 2] + Sync,
    ) -> Self {
        let joint = for_each(1 << z.len(), &|set| {
            let variables: Vec<usize> = (0..z.len()).filter(|i| set >> i & 1 == 1).collect();
            if variables.len() < 2 { [0.0; 2] } else { joint_rate(&variables) }
        });
        let with_error_of = |size: u32| {
            let moved = |(set, [rate, error]): (usize, &[f64; 2])| {
                if set.count_ones() == size { rate + error } else { *rate }
            };
            let mut rates: Vec<f64> = joint.iter().enumerate().map(moved).collect();
            for bit in (0..z.len()).map(|variable| 1 << variable) {
                for set in (0..rates.len()).filter(|set| set & bit == 0) {
                    rates[set] -= rates[set | bit];
                }
            }
            rates.into_iter().map(|rate| rate.max(0.0)).collect()
        };
        let is_rough = joint.iter().any(|&[_, error]| error > 0.0);
        let sizes = (2..=z.len() as u32).filter(|_| is_rough);
        Self { rates: with_error_of(0), perturbed: sizes.map(with_error_of).collect() }
    }

    /// Adds the events of one logistic term, given each variable's own rate within it.
    pub(super) fn add_logistic(&mut self, alpha: f64, own: impl Iterator<Item = (usize, f64)>) {
        let mut own: Vec<(usize, f64)> = own.filter(|&(_, rate)| rate > 0.0).collect();
        if own.len() < 2 || alpha == 1.0 {
            return;
        }
        own.sort_by(|first, second| second.1.total_cmp(&first.1));
        if alpha < LEAST_ALPHA {
            let mut set = 0;
            for (place, &(variable, rate)) in own.iter().enumerate() {
                set |= 1 << variable;
                self.rates[set] += rate - own.get(place + 1).map_or(0.0, |next| next.1);
            }
            return;
        }
        let descending: Vec<f64> = own.iter().map(|&(_, rate)| rate).collect();
        let mut sets = vec![0];
        for &(variable, _) in &own {
            sets.extend_from_within(..);
            let half = sets.len() / 2;
            sets[half..].iter_mut().for_each(|set| *set |= 1 << variable);
        }
        for (set, rate) in sets.into_iter().zip(logistic_rates(alpha, &descending)) {
            self.rates[set] += rate;
        }
    }
}

/// Shares `weight` among the sets, when each variable independently [stays, passes].
pub(super) fn add_independent(
    rates: &mut [f64],
    weight: f64,
    chances: impl Iterator<Item = [f64; 2]>,
    terms: &mut Vec<f64>,
) {
    terms.clear();
    terms.push(weight);
    for [stays, passes] in chances {
        let without = terms.len();
        terms.extend_from_within(..);
        terms[..without].iter_mut().for_each(|term| *term *= stays);
        terms[without..].iter_mut().for_each(|term| *term *= passes);
    }
    rates.iter_mut().zip(terms).for_each(|(rate, term)| *rate += *term);
}

/// Events of size t come at the rate alpha t^(-alpha-1) / Gamma(1 - alpha), and pass in variable i
/// with chance 1 - exp(-t z_i^(1/alpha)). The rule is the trapezoid in ln t.
fn logistic_rates(alpha: f64, descending: &[f64]) -> Vec<f64> {
    let shifts: Vec<f64> = descending.iter().map(|z| log(z / descending[0]) / alpha).collect();
    let weight = |node: f64| exp(-alpha * node * STEP);
    let weights_from = |node: f64| -weight(node) / expm1(-alpha * STEP);
    let (mut rates, mut terms) = (vec![0.0; 1 << shifts.len()], Vec::new());
    let mut node = floor(-TAIL / STEP);
    for (passed, shift) in shifts.iter().enumerate() {
        // Until this variable has a chance, events pass in just the earlier ones.
        let first = floor((-TAIL / (1.0 - alpha) - shift) / STEP);
        if node < first {
            rates[(1 << passed) - 1] += weights_from(node) * -expm1(-alpha * STEP * (first - node));
            node = first;
        }
        while node < ceil((log(TAIL) - shift) / STEP) {
            let exponents = shifts.iter().map(|shift| -exp(node * STEP + shift));
            let chances = exponents.map(|exponent| [exp(exponent), -expm1(exponent)]);
            add_independent(&mut rates, weight(node), chances, &mut terms);
            node += 1.0;
        }
    }
    rates[(1 << shifts.len()) - 1] += weights_from(node);
    let scale = descending[0] * alpha * STEP / tgamma(1.0 - alpha);
    rates.into_iter().map(|rate| rate * scale).collect()
}
