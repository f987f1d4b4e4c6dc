//! Distribution functions that keep their relative accuracy in the tails.

use core::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use libm::{erfc, exp, expm1, lgamma, log, log1p, sqrt};
use pickands_core::internal::Magnitude;

/// Series and fractions need a few times the root of the largest shape, which is 1e6.
const MAX_TERMS: u32 = 20_000;

pub(super) fn normal_cdf(x: f64) -> f64 {
    erfc(-x * FRAC_1_SQRT_2) / 2.0
}

pub(crate) fn normal_density(x: f64) -> Magnitude {
    Magnitude::exp(-x * x / 2.0) * sqrt(TAU).recip()
}

/// [`normal_cdf`], and where that underflows the series of Mills's ratio.
pub(crate) fn normal_lower_tail(x: f64) -> Magnitude {
    if x > -37.0 {
        return Magnitude::new(normal_cdf(x));
    }
    let series = [9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(1.0, |sum, odd| 1.0 - odd * sum / (x * x));
    normal_density(x) * (series / -x)
}

/// Acklam's rational approximation, good to about 1e-9: ample for a lattice rule.
pub(super) fn normal_quantile(p: f64) -> f64 {
    const CENTRE: [&[f64]; 2] = [
        &[
            -39.69683028665376,
            220.9460984245205,
            -275.9285104469687,
            138.357751867269,
            -30.66479806614716,
            2.506628277459239,
        ],
        &[
            -54.47609879822406,
            161.5858368580409,
            -155.6989798598866,
            66.80131188771972,
            -13.28068155288572,
            1.0,
        ],
    ];
    const TAIL: [&[f64]; 2] = [
        &[
            -0.007784894002430293,
            -0.3223964580411365,
            -2.400758277161838,
            -2.549732539343734,
            4.374664141464968,
            2.938163982698783,
        ],
        &[0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1.0],
    ];
    let ratio = |polynomials: [&[f64]; 2], x: f64| {
        let [above, below] = polynomials.map(|terms| terms.iter().fold(0.0, |sum, c| sum * x + c));
        above / below
    };
    let (offset, tail) = (p - 0.5, p.min(1.0 - p));
    if tail > 0.02425 {
        offset * ratio(CENTRE, offset * offset)
    } else {
        ratio(TAIL, sqrt(-2.0 * log(tail))).copysign(offset)
    }
}

/// ln Gamma(a) less (a - 1/2) ln a - a + ln(2 pi)/2. It is small, so differences of it are exact.
fn stirling_remainder(a: f64) -> f64 {
    if a < 20.0 {
        return lgamma(a) - (a - 0.5) * log(a) + a - log(TAU) / 2.0;
    }
    let series = [1.0 / 1188.0, -1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0];
    series.iter().fold(0.0, |sum, term| sum / (a * a) + term) / a
}

/// The logarithm of x^a (1 - x)^b / B(a, b) at x = a / (a + b), where it is largest.
pub(crate) fn log_beta_peak(a: f64, b: f64) -> f64 {
    let remainders = stirling_remainder(a + b) - stirling_remainder(a) - stirling_remainder(b);
    log(a * b / (a + b) / TAU) / 2.0 + remainders
}

/// 1 / (first + a_1 / (b_1 + a_2 / (b_2 + ...))), where `term(k)` is (a_k, b_k).
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    // Each convergent is rescaled to a denominator of 1, which takes one division a term.
    let (mut value, mut old_above, mut old_below) = (first.recip(), 0.0, first.recip());
    for k in 1..MAX_TERMS {
        let (a, b) = term(f64::from(k));
        let scale = (b + a * old_below).recip();
        let next = (b * value + a * old_above) * scale;
        if !((next - value).abs() > 1e-15 * next.abs()) {
            return next;
        }
        (value, old_above, old_below) = (next, value * scale, scale);
    }
    value
}

/// I_x(a, b) over x^a (1 - x)^b / B(a, b), by the even part of its continued fraction. It
/// converges quickly for x below (a + 1) / (a + b + 2).
pub(crate) fn beta_fraction(a: f64, b: f64, x: f64, complement: f64) -> f64 {
    let lean = a * complement - b * x + 1.0;
    continued_fraction(a * lean / (a + 1.0), |k| {
        let middle = a + 2.0 * k - 1.0;
        let shared = k * (b - k) * x / middle;
        (
            (a + k - 1.0) * (a + b + k - 1.0) * shared * x / middle,
            k + shared + (a + k) * (lean + k * (1.0 + complement)) / (middle + 2.0),
        )
    })
}

/// I_x(a, b), given also 1 - x and the logarithm of x^a (1 - x)^b / B(a, b).
fn incomplete_beta(a: f64, b: f64, x: f64, complement: f64, log_front: f64) -> f64 {
    if x * (a + b + 2.0) < a + 1.0 {
        exp(log_front) * beta_fraction(a, b, x, complement)
    } else {
        1.0 - exp(log_front) * beta_fraction(b, a, complement, x)
    }
}

/// The regularised incomplete beta function at x, whose `complement` is 1 - x.
pub(crate) fn beta_cdf(a: f64, b: f64, x: f64, complement: f64) -> f64 {
    let log_front = a * log(x) + b * log(complement) + lgamma(a + b) - lgamma(a) - lgamma(b);
    incomplete_beta(a, b, x, complement, log_front)
}

/// Student's t law, with real degrees of freedom.
#[derive(Clone, Copy)]
pub(crate) struct Student {
    degrees: f64,
    /// ln B(degrees / 2, 1/2).
    log_beta: f64,
}

impl Student {
    pub(crate) fn new(degrees: f64) -> Self {
        let a = degrees / 2.0;
        let remainders = stirling_remainder(a) - stirling_remainder(a + 0.5);
        Self { degrees, log_beta: log(PI / a) / 2.0 + 0.5 - a * log1p(0.5 / a) + remainders }
    }

    pub(super) fn degrees(&self) -> f64 {
        self.degrees
    }

    pub(crate) fn cdf(&self, t: f64) -> f64 {
        let (a, share) = (self.degrees / 2.0, t * t / self.degrees);
        let x = (1.0 + share).recip();
        let log_front = log(share) / 2.0 - (a + 0.5) * log1p(share) - self.log_beta;
        let tail = incomplete_beta(a, 0.5, x, share * x, log_front) / 2.0;
        if t < 0.0 { tail } else { 1.0 - tail }
    }

    /// [`cdf`](Self::cdf), without underflow.
    pub(crate) fn lower_tail(&self, t: f64) -> Magnitude {
        let chance = self.cdf(t);
        if chance > 1e-250 {
            return Magnitude::new(chance);
        }
        let share = t * t / self.degrees;
        let x = (1.0 + share).recip();
        self.density(t) * (-t / 2.0) * beta_fraction(self.degrees / 2.0, 0.5, x, share * x)
    }

    pub(crate) fn density(&self, t: f64) -> Magnitude {
        let log_kernel = -(self.degrees + 1.0) / 2.0 * log1p(t * t / self.degrees);
        Magnitude::exp(log_kernel - self.log_beta) * sqrt(self.degrees).recip()
    }
}

/// The gamma law of mean 1, seen on the log scale.
pub(crate) struct UnitMeanGamma {
    shape: f64,
    /// The logarithm of the density of ln W at 0.
    log_peak: f64,
}

impl UnitMeanGamma {
    pub(crate) fn new(shape: f64) -> Self {
        Self { shape, log_peak: log(shape / TAU) / 2.0 - stirling_remainder(shape) }
    }

    /// P(ln W > s).
    pub(crate) fn upper_tail_at_log(&self, s: f64) -> f64 {
        let (a, growth) = (self.shape, expm1(s));
        let log_density = self.log_peak + a * (s - growth);
        if !(log_density > -60.0) {
            return if s > 0.0 { 0.0 } else { 1.0 };
        }
        let x = a * (1.0 + growth);
        if x > a + 2.0 {
            let fraction =
                continued_fraction(x + 1.0 - a, |k| (k * (a - k), x + 1.0 - a + 2.0 * k));
            return exp(log_density) * fraction;
        }
        let (mut term, mut sum) = (1.0, 1.0);
        for k in 1..MAX_TERMS {
            term *= x / (a + f64::from(k));
            sum += term;
            if term < 1e-17 * sum {
                break;
            }
        }
        1.0 - exp(log_density) * sum / a
    }

    /// The range of s outside which e^s times the nearer tail of ln W is below rounding.
    pub(crate) fn log_range(&self) -> [f64; 2] {
        [-36.0, 36.0].map(|mut outside: f64| {
            let mut inside = 0.0;
            for _ in 0..18 {
                let s = (inside + outside) / 2.0;
                // Chernoff's bound on the tail.
                let is_inside = s + self.shape * (s - expm1(s)) > -36.0;
                *(if is_inside { &mut inside } else { &mut outside }) = s;
            }
            outside
        })
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn the_normal_quantile_inverts_the_distribution_function() {
        for x in [-36.0, -9.0, -2.0, -1.9, -0.3, 0.001, 1.0, 2.5, 5.0] {
            assert_relative_eq!(normal_quantile(normal_cdf(x)), x, max_relative = 2e-9);
        }
    }

    #[test]
    fn student_matches_its_closed_forms_far_into_the_tail() {
        for t in [-1e90, -1e8, -30.0, -1.7, -1.0, -0.2, -1e-7, 0.0, 0.5, 4.0] {
            let cauchy = libm::atan2(1.0, -t) / PI;
            assert_relative_eq!(
                Student::new(1.0).cdf(t),
                cauchy,
                epsilon = 0.0,
                max_relative = 1e-13
            );
            let root = sqrt(2.0 + t * t);
            let two = (root * (root - t)).recip();
            assert_relative_eq!(Student::new(2.0).cdf(t), two, epsilon = 0.0, max_relative = 1e-13);
        }
    }

    #[test]
    fn student_with_many_degrees_follows_fishers_expansion() {
        for t in [-4.0, -1.8, -1.7, -0.5, 2.0] {
            let density = exp(-t * t / 2.0) / sqrt(TAU);
            let expected = normal_cdf(t) - density * (t * t * t + t) / 4e6;
            assert!((Student::new(1e6).cdf(t) - expected).abs() < 1e-12, "{t}");
        }
    }
}
