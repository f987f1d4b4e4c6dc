//! The laws' own probabilities, in closed form or by quadrature.

use std::f64::consts::{PI, SQRT_2};

use crate::laws::Law;

fn normal_tail(x: f64) -> f64 {
    libm::erfc(x / SQRT_2) / 2.0
}

/// The trapezoid rule, which is all but exact for a smooth function that dies away at both ends.
fn integral((low, high): (f64, f64), steps: u32, function: impl Fn(f64) -> f64) -> f64 {
    let step = (high - low) / f64::from(steps);
    (0..=steps).map(|at| function(low + step * f64::from(at))).sum::<f64>() * step
}

/// That so many equicorrelated normal variables all exceed `x`.
fn normal_orthant(count: usize, correlation: f64, x: f64) -> f64 {
    integral((-9.0, 12.0), 210, |shared| {
        let own = normal_tail((x - correlation.sqrt() * shared) / (1.0 - correlation).sqrt());
        (-shared * shared / 2.0).exp() / (2.0 * PI).sqrt() * own.powi(count as i32)
    })
}

/// The sum over m = 1 to `count` of (-1)^m C(count, m) `term`(m).
fn alternating(count: usize, term: impl Fn(usize) -> f64) -> f64 {
    let mut weight = 1.0;
    let signed = |m: usize| {
        weight *= -((count + 1 - m) as f64) / m as f64;
        weight * term(m)
    };
    (1..=count).map(signed).sum()
}

impl Law {
    /// The probability that a column exceeds `x`.
    pub fn exceedance(self, x: f64) -> f64 {
        match self {
            Self::Logistic(_) | Self::Dry => -(-x.recip()).exp_m1(),
            Self::Gaussian(_) => normal_tail(x),
            Self::Student => 0.5 - x * (x * x + 3.0) / (2.0 * (x * x + 2.0).powf(1.5)),
            Self::Clayton => (1.0 + x).recip(),
            Self::Inverted => (-x).exp(),
        }
    }

    /// The probability that so many columns all exceed thresholds that each does with this one.
    pub fn all_exceed(self, count: usize, each: f64) -> f64 {
        let raised = |low: f64, halvings: i32| {
            let next = low + 4096.0 * 0.5_f64.powi(halvings);
            if self.exceedance(next) > each { next } else { low }
        };
        let threshold = || (1..70).fold(0.0, raised);
        // Over the logarithm of a gamma variable with this shape, which is 1 or 2.
        let mixed = |shape: f64, given: &dyn Fn(f64) -> f64| {
            integral((-30.0, 5.0), 350, |log| (shape * log - log.exp()).exp() * given(log.exp()))
        };
        match self {
            _ if count == 1 => each,
            Self::Logistic(alpha) => {
                alternating(count, |m| ((-each).ln_1p() * (m as f64).powf(alpha)).exp_m1())
            }
            Self::Inverted => each.powf((count as f64).sqrt()),
            Self::Gaussian(correlation) => normal_orthant(count, correlation, threshold()),
            Self::Student => {
                let x = threshold();
                mixed(2.0, &|gamma| normal_orthant(count, 0.5, x * gamma.sqrt()))
            }
            Self::Clayton => {
                mixed(1.0, &|shared| (-(-shared * each / (1.0 - each)).exp_m1()).powi(count as i32))
            }
            Self::Dry => f64::NAN,
        }
    }

    /// The same for X(t) = max(`memory` X(t - 1), (1 - `memory`) Z(t)), where Z has this law on unit
    /// Frechet margins. X is the maximum of all the earlier Z, each scaled down.
    pub fn all_exceed_with_memory(self, count: usize, each: f64, memory: f64) -> f64 {
        let log_none = |m: usize| {
            let of_lag = |lag: i32| {
                let own = -((-each).ln_1p() * (1.0 - memory) * memory.powi(lag)).exp_m1();
                alternating(m, |size| self.all_exceed(size, own)).ln_1p()
            };
            (0..if memory > 0.0 { 30 } else { 1 }).map(of_lag).sum::<f64>()
        };
        alternating(count, |m| log_none(m).exp_m1())
    }
}
