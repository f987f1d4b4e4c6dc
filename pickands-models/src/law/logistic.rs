use alloc::{vec, vec::Vec};
use core::f64::consts::PI;

use libm::{exp, log, sin};
use pickands_core::internal::{Derivatives, Magnitude, PairPoint};
use rand::Rng;

use super::interface::Law;
use super::set_rates::{ForEachSet, SetRates};
use super::sums::logistic_norm;
use super::variates::{exponential, uniform};
use crate::Subset;

/// A sum of weighted logistic terms. A term's alpha may be 0, which is complete dependence.
pub(crate) struct LogisticSum(pub(crate) Vec<Subset>);

impl LogisticSum {
    pub(crate) fn symmetric(dimension: usize, alpha: f64) -> Self {
        let indices = (0..dimension).collect();
        Self(vec![Subset { indices, alpha, weights: vec![1.0; dimension] }])
    }
}

impl Law for LogisticSum {
    fn value(&self, w: &[f64]) -> f64 {
        let term = |subset: &Subset| {
            logistic_norm(subset.alpha, subset.members().map(|(i, weight)| weight * w[i]))
        };
        self.0.iter().map(term).sum()
    }

    fn pair_derivatives(&self, at: PairPoint) -> Derivatives {
        let term = |subset: &Subset| {
            let mut weights = [0.0; 2];
            subset.members().for_each(|(i, weight)| weights[i] = weight);
            Derivatives::of_logistic(at, subset.alpha, weights)
        };
        self.0.iter().map(term).reduce(Derivatives::plus).unwrap_or(Derivatives::ZERO)
    }

    fn log_density(&self, z: &[f64]) -> Option<f64> {
        match &self.0[..] {
            subsets if subsets.iter().all(|subset| subset.alpha == 1.0) => Some(0.0),
            [only] if only.alpha > 0.0 => Some(symmetric_log_density(only.alpha, z)),
            _ => None,
        }
    }

    fn set_rates(&self, z: &[f64], _: ForEachSet<'_>) -> SetRates {
        let mut rates = SetRates::none(z.len());
        for subset in &self.0 {
            rates.add_logistic(subset.alpha, subset.members().map(|(i, share)| (i, share * z[i])));
        }
        rates
    }

    /// Stephenson (2003): given a positive stable variate, a term's variables are independent.
    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], _: &mut Vec<f64>) {
        z.fill(0.0);
        for subset in &self.0 {
            let alpha = if subset.indices.len() == 1 { 1.0 } else { subset.alpha };
            let common = stable_power(alpha, rng);
            for (i, weight) in subset.members() {
                let own = match alpha {
                    1.0 => exponential(rng).recip(),
                    0.0 => 1.0,
                    _ => exp(-alpha * log(exponential(rng))),
                };
                z[i] = z[i].max(weight * common * own);
            }
        }
    }
}

/// The copula is Archimedean with generator exp(-t^alpha). Up to sign its nth derivative is itself
/// times t^-n times a polynomial in l = t^alpha, whose terms follow a recurrence with no differences.
fn symmetric_log_density(alpha: f64, z: &[f64]) -> f64 {
    let largest = z.iter().copied().fold(0.0, f64::max);
    let log_powers = z.iter().map(|z| log(z / largest) / alpha);
    let log_total = log(log_powers.clone().map(exp).sum());
    let value = largest * exp(alpha * log_total);
    let mut terms = vec![Magnitude::ZERO; z.len() + 1];
    terms[1] = Magnitude::new(alpha) * value;
    for order in 1..z.len() {
        for power in (1..=order + 1).rev() {
            let kept = (order as f64 - power as f64 + (1.0 - alpha) * power as f64).max(0.0);
            terms[power] = terms[power] * kept + terms[power - 1] * alpha * value;
        }
    }
    let polynomial = terms.into_iter().fold(Magnitude::ZERO, |sum, term| sum + term);
    let of_variable =
        |(log_power, z): (f64, &f64)| z + log_power - log_total - log(*z) - log(alpha);
    log_powers.zip(z).map(of_variable).sum::<f64>() - value + polynomial.ln()
}

/// S^alpha for a positive stable S, by Kanter's formula. S itself would overflow.
fn stable_power(alpha: f64, rng: &mut dyn Rng) -> f64 {
    if alpha == 1.0 {
        return 1.0;
    }
    if alpha < 1e-100 {
        return exponential(rng).recip();
    }
    let angle = PI * uniform(rng);
    let rest = sin((1.0 - alpha) * angle) / exponential(rng);
    rest / sin(angle) * exp(alpha * log(sin(alpha * angle) / rest))
}
