use alloc::vec::Vec;

use libm::{exp, expm1, lgamma, log, log1p, sqrt};
use pickands_core::internal::{Derivatives, Magnitude, PairPoint};
use rand::Rng;

use super::extremal_functions::{ExtremalFunctions, draw_by_extremal_functions};
use super::interface::Law;
use super::set_rates::{ForEachSet, SetRates};
use super::sums::chance_of_any;
use super::variates::{LogGamma, exponential};
use crate::numeric::quadrature::gauss_kronrod;

/// Above this, the sum over subsets costs more than the integral.
const MAX_SUMMED_DIMENSION: usize = 11;
/// Here 1 - A is of order 2^-100 already, so no smaller theta can be told from it.
const LEAST_THETA: f64 = 0.01;

/// The spectral function has independent Weibull coordinates of shape theta.
pub(crate) struct NegativeLogistic {
    /// At least [`LEAST_THETA`].
    theta: f64,
    exact_theta: f64,
    anchor: LogGamma,
}

impl NegativeLogistic {
    pub(crate) fn new(exact_theta: f64) -> Self {
        let theta = exact_theta.max(LEAST_THETA);
        Self { theta, exact_theta, anchor: LogGamma::new(1.0 + theta.recip()) }
    }

    fn by_subsets(&self, ascending: &[f64]) -> f64 {
        let mut powers = [0.0; MAX_SUMMED_DIMENSION];
        let mut total = 0.0;
        for (place, &least) in ascending.iter().enumerate() {
            let larger = &ascending[place + 1..];
            for (power, &weight) in powers.iter_mut().zip(larger) {
                *power = exp(self.theta * log(least / weight));
            }
            total += least * self.alternating_sum(1.0, &powers[..larger.len()]);
        }
        total
    }

    /// Over the subsets of `powers`, the sum of (-1)^size (base + their sum)^(-1/theta).
    fn alternating_sum(&self, base: f64, powers: &[f64]) -> f64 {
        match powers {
            [] => exp(-log(base) / self.theta),
            [first, rest @ ..] => {
                self.alternating_sum(base, rest) - self.alternating_sum(base + first, rest)
            }
        }
    }

    /// E max w_i W_i, as the largest weight plus what the others add. The variable of integration
    /// is the logarithm of the exponential variate behind W, whose spread is free of theta.
    fn by_integral(&self, largest: f64, others: &[f64]) -> f64 {
        let shape = self.theta.recip();
        let log_scale = log(shape) - lgamma(1.0 + shape);
        let rates: Vec<f64> = others.iter().map(|w| exp(self.theta * log(largest / w))).collect();
        let integrand = |u: f64| {
            let level = exp(u);
            let exceeded = chance_of_any(rates.iter().map(|rate| exp(-rate * level)));
            exp(shape * u + log_scale) * -expm1(-level) * exceeded
        };
        let (start, end) = (-36.0 / (1.0 + shape), log(shape + 10.0 * sqrt(shape) + 50.0));
        let edge = |panel: u8| start + (end - start) * f64::from(panel) / 12.0;
        let added: f64 = (0..12).map(|k| gauss_kronrod(&integrand, edge(k), edge(k + 1))).sum();
        largest * (1.0 + added)
    }
}

impl Law for NegativeLogistic {
    fn value(&self, w: &[f64]) -> f64 {
        let mut ascending: Vec<f64> = w.iter().copied().filter(|&weight| weight > 0.0).collect();
        ascending.sort_unstable_by(f64::total_cmp);
        match ascending.split_last() {
            Some((&largest, others)) if ascending.len() > MAX_SUMMED_DIMENSION => {
                self.by_integral(largest, others)
            }
            _ => self.by_subsets(&ascending),
        }
    }

    /// l = x + y - (x^-theta + y^-theta)^(-1/theta), and the smaller argument has the major share
    /// of that sum.
    fn pair_derivatives(&self, at: PairPoint) -> Derivatives {
        let theta = self.exact_theta.max(f64::MIN_POSITIVE);
        let (gap, power) = (theta * at.log_ratio.abs(), 1.0 + theta.recip());
        let odds = Magnitude::exp(-gap);
        let log_sum = log1p(odds.get());
        let of_smaller =
            if gap > 600.0 { odds * power } else { Magnitude::new(-expm1(-power * log_sum)) };
        let of_larger = Magnitude::new(-expm1(-power * (gap + log_sum)));
        let slopes =
            if at.log_ratio < 0.0 { [of_smaller, of_larger] } else { [of_larger, of_smaller] };
        let bend = Magnitude::exp(-(1.0 + power) * log_sum) * odds * (1.0 + theta);
        Derivatives::of_slopes(at, slopes, Some(bend * at.z[0].max(at.z[1]).recip()))
    }

    fn set_rates(&self, z: &[f64], for_each: ForEachSet<'_>) -> SetRates {
        SetRates::from_joint_rates(z, for_each, |variables| {
            let least = variables.iter().map(|&i| z[i]).fold(f64::MAX, f64::min);
            let powers = variables.iter().map(|&i| exp(self.exact_theta * log(least / z[i])));
            [least * exp(-log(powers.sum()) / self.exact_theta), 0.0]
        })
    }

    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], scratch: &mut Vec<f64>) {
        draw_by_extremal_functions(self, rng, z, scratch);
    }
}

impl ExtremalFunctions for NegativeLogistic {
    fn draw_shared(&self, _: usize, rng: &mut dyn Rng, shared: &mut [f64]) {
        shared[0] = self.anchor.draw(rng);
    }

    fn coordinate(&self, _: usize, _: usize, rng: &mut dyn Rng, shared: &[f64]) -> f64 {
        exp((log(exponential(rng)) - shared[0]) / self.theta)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_integral_agrees_with_the_sum() {
        let w = [1e-9, 0.02, 0.05, 0.08, 0.1, 0.12, 0.2099, 0.21, 0.2101];
        for theta in [1e-9, 0.02, 0.1, 0.7, 3.0, 50.0, 3000.0, 1e300] {
            let law = NegativeLogistic::new(theta);
            let gap = law.by_subsets(&w) - law.by_integral(w[8], &w[..8]);
            assert!(gap.abs() < 1e-12, "{theta}: {gap}");
        }
    }
}
