use alloc::vec::Vec;

use libm::{exp, log};
use pickands_core::internal::{Derivatives, Magnitude, PairPoint};
use rand::Rng;

use super::extremal_functions::{ExtremalFunctions, draw_by_extremal_functions};
use super::interface::Law;
use super::set_rates::{ForEachSet, SetRates, add_independent};
use super::sums::{chance_of_any, support};
use super::variates::LogGamma;
use crate::numeric::quadrature::{gauss_kronrod, kronrod_nodes};
use crate::numeric::special::{UnitMeanGamma, beta_cdf, beta_fraction, log_beta_peak};

/// Above this, the incomplete beta function loses more digits than the integral.
const MAX_CLOSED_FORM_SHAPE: f64 = 500.0;

/// The spectral function has independent gamma coordinates of mean 1.
pub(crate) struct Dirichlet {
    coordinates: Vec<Coordinate>,
    /// Of the first two shapes.
    log_beta_peak: f64,
}

struct Coordinate {
    shape: f64,
    law: UnitMeanGamma,
    plain: LogGamma,
    as_anchor: LogGamma,
}

impl Dirichlet {
    pub(crate) fn new(alpha: &[f64]) -> Self {
        let coordinate = |&shape: &f64| Coordinate {
            shape,
            law: UnitMeanGamma::new(shape),
            plain: LogGamma::new(shape),
            as_anchor: LogGamma::new(shape + 1.0),
        };
        let coordinates = alpha.iter().map(coordinate).collect();
        Self { coordinates, log_beta_peak: log_beta_peak(alpha[0], alpha[1]) }
    }

    fn of_pair(&self, w: &[f64], i: usize, k: usize) -> f64 {
        let (a, b) = (self.coordinates[i].shape, self.coordinates[k].shape);
        let total = a * w[k] + b * w[i];
        let (share, rest) = (a * w[k] / total, b * w[i] / total);
        w[i] * beta_cdf(b, a + 1.0, rest, share) + w[k] * beta_cdf(a, b + 1.0, share, rest)
    }

    /// E max w_i W_i, as the largest weight plus what the others add, over the log of the level.
    fn by_integral(&self, w: &[f64], mut variables: Vec<usize>) -> f64 {
        variables.sort_by(|&i, &k| w[k].total_cmp(&w[i]));
        let largest = w[variables[0]];
        let shifted: Vec<(&UnitMeanGamma, f64)> =
            variables.iter().map(|&i| (&self.coordinates[i].law, log(w[i] / largest))).collect();
        let integrand = |s: f64| {
            let others = shifted[1..].iter().map(|(law, shift)| law.upper_tail_at_log(s - shift));
            exp(s) * (1.0 - shifted[0].0.upper_tail_at_log(s)) * chance_of_any(others)
        };
        let ranges: Vec<[f64; 2]> =
            shifted.iter().map(|(law, shift)| law.log_range().map(|end| end + shift)).collect();
        let end = ranges[1..].iter().map(|range| range[1]).fold(f64::MIN, f64::max);
        let (mut start, mut added) = (ranges[0][0], 0.0);
        while start < end {
            // No panel is wide enough to step over the rise of a concentrated coordinate.
            let next = (ranges.iter().filter(|range| start < range[1]))
                .map(|&[low, high]| low.max(start + (high - low) / 4.0))
                .fold(end, f64::min);
            added += gauss_kronrod(&integrand, start, next);
            start = next;
        }
        largest * (1.0 + added)
    }
}

impl Law for Dirichlet {
    fn value(&self, w: &[f64]) -> f64 {
        let variables = support(w);
        match variables[..] {
            [i, k]
                if self.coordinates[i].shape.max(self.coordinates[k].shape)
                    <= MAX_CLOSED_FORM_SHAPE =>
            {
                self.of_pair(w, i, k)
            }
            _ => self.by_integral(w, variables),
        }
    }

    /// The slopes are I_r(b, a + 1) and I_s(a, b + 1), with r + s = 1. Each is a multiple of
    /// r^b s^a / B(a, b) more than I_r(b, a) or its complement, so they share one fraction.
    fn pair_derivatives(&self, at: PairPoint) -> Derivatives {
        let ([x, y], a, b) = (at.z, self.coordinates[0].shape, self.coordinates[1].shape);
        let total = a * y + b * x;
        let (r, s, mean) = (b * x / total, a * y / total, total / (a + b));
        let front = Magnitude::exp(self.log_beta_peak + b * log(x / mean) + a * log(y / mean));
        let split = |tail: Magnitude| [tail, Magnitude::new((1.0 - tail.get()).max(0.0))];
        let [lower, upper] = if r * (a + b + 2.0) < b + 1.0 {
            split(front * beta_fraction(b, a, r, s))
        } else {
            let [upper, lower] = split(front * beta_fraction(a, b, s, r));
            [lower, upper]
        };
        let slopes = [lower + front * a.recip(), upper + front * b.recip()];
        Derivatives::of_slopes(at, slopes, Some(front * mean.recip()))
    }

    /// An event of size e^-s passes in each variable independently, if z_i W_i > e^s.
    fn set_rates(&self, z: &[f64], _: ForEachSet<'_>) -> SetRates {
        let shifted: Vec<_> =
            self.coordinates.iter().zip(z).map(|(own, &z)| (&own.law, log(z))).collect();
        let ranges: Vec<[f64; 2]> =
            shifted.iter().map(|(law, shift)| law.log_range().map(|end| end + shift)).collect();
        let end = ranges.iter().map(|range| range[1]).fold(f64::MIN, f64::max);
        let mut start = shifted.iter().map(|(_, shift)| shift - 36.0).fold(f64::MAX, f64::min);
        let (mut rates, mut terms) = (SetRates::none(z.len()), Vec::new());
        while start < end {
            let next = (ranges.iter().filter(|range| start < range[1]))
                .map(|&[low, high]| low.max(start + (high - low) / 16.0))
                .fold(start + 0.5, f64::min);
            for (s, weight) in kronrod_nodes(start, next) {
                let passes = shifted.iter().map(|(law, shift)| law.upper_tail_at_log(s - shift));
                let chances = passes.map(|passes| [1.0 - passes, passes]);
                add_independent(&mut rates.rates, weight * exp(s), chances, &mut terms);
            }
            start = next;
        }
        rates
    }

    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], scratch: &mut Vec<f64>) {
        draw_by_extremal_functions(self, rng, z, scratch);
    }
}

impl ExtremalFunctions for Dirichlet {
    fn draw_shared(&self, anchor: usize, rng: &mut dyn Rng, shared: &mut [f64]) {
        shared[0] = self.coordinates[anchor].as_anchor.draw(rng);
    }

    fn coordinate(&self, anchor: usize, variable: usize, rng: &mut dyn Rng, shared: &[f64]) -> f64 {
        let own = &self.coordinates[variable];
        exp(own.plain.draw(rng) - shared[0]) * self.coordinates[anchor].shape / own.shape
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_integral_agrees_with_the_closed_form() {
        let shapes = [1e-6, 1e-3, 0.3, 1.0, 7.0, 500.0, 1e6];
        for (a, b) in shapes.iter().flat_map(|&a| shapes.map(|b| (a, b))) {
            let law = Dirichlet::new(&[a, b]);
            let tolerance = if a.min(b) < 1e-3 || a.max(b) > 500.0 { 1e-8 } else { 1e-11 };
            for w in [[0.5, 0.5], [0.4999, 0.5001], [0.2, 0.8], [0.999, 0.001]] {
                let gap = law.of_pair(&w, 0, 1) - law.by_integral(&w, support(&w));
                assert!(gap.abs() < tolerance, "{a}, {b} at {w:?}: {gap}");
            }
        }
    }
}
