use libm::{exp, log, log1p};

use super::magnitude::Magnitude;

/// The arguments (x, y) = (-ln u, -ln v) of l, both positive and finite.
#[derive(Clone, Copy, Debug)]
pub struct PairPoint {
    /// x and y.
    pub z: [f64; 2],
    /// ln(x / y).
    pub log_ratio: f64,
}

impl PairPoint {
    /// The point (x, y).
    pub fn new(x: f64, y: f64) -> Self {
        let ratio = x / y;
        Self { z: [x, y], log_ratio: if ratio.is_normal() { log(ratio) } else { log(x) - log(y) } }
    }
}

/// The stable tail dependence function l of two variables, and its derivatives, at one point.
#[derive(Clone, Copy, Debug)]
pub struct Derivatives {
    /// l.
    pub value: f64,
    /// Its slopes in x and in y; at a kink, those on the side of larger arguments.
    pub slopes: [Magnitude; 2],
    /// Minus its derivative in both, or `None` if the law has no density.
    pub mixed: Option<Magnitude>,
}

impl Derivatives {
    /// Those of l = 0, to which terms are added.
    pub const ZERO: Self =
        Self { value: 0.0, slopes: [Magnitude::ZERO; 2], mixed: Some(Magnitude::ZERO) };

    /// l is homogeneous, so its slopes give its value.
    #[inline]
    pub fn of_slopes(at: PairPoint, slopes: [Magnitude; 2], mixed: Option<Magnitude>) -> Self {
        Self { value: at.z[0] * slopes[0].get() + at.z[1] * slopes[1].get(), slopes, mixed }
    }

    /// Those of ((a x)^(1/alpha) + (b y)^(1/alpha))^alpha, which at alpha = 0 is the maximum.
    #[inline]
    pub fn of_logistic(at: PairPoint, alpha: f64, [a, b]: [f64; 2]) -> Self {
        let [x, y] = at.z;
        if alpha == 1.0 || a == 0.0 || b == 0.0 {
            return Self::of_slopes(at, [a, b].map(Magnitude::new), Some(Magnitude::ZERO));
        }
        let lead = if a == b { at.log_ratio } else { at.log_ratio + (log(a) - log(b)) };
        let largest = (a * x).max(b * y);
        if alpha == 0.0 {
            let slopes = [if lead >= 0.0 { a } else { 0.0 }, if lead <= 0.0 { b } else { 0.0 }];
            return Self { value: largest, slopes: slopes.map(Magnitude::new), mixed: None };
        }
        let odds = Magnitude::exp(-lead.abs() / alpha);
        let value = largest * exp(alpha * log1p(odds.get()));
        let major = Magnitude::new((1.0 + odds.get()).recip());
        let shares = if lead >= 0.0 { [major, major * odds] } else { [major * odds, major] };
        let slopes = [shares[0] * (value / x), shares[1] * (value / y)];
        let steepness = Magnitude::new(((1.0 - alpha) / alpha).min(f64::MAX));
        Self { value, slopes, mixed: Some(slopes[0] * shares[1] * y.recip() * steepness) }
    }

    /// Those of the sum of two functions.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slopes: [self.slopes[0] + other.slopes[0], self.slopes[1] + other.slopes[1]],
            mixed: self.mixed.zip(other.mixed).map(|(first, second)| first + second),
        }
    }

    /// The logarithm of the copula's density.
    #[inline]
    pub fn log_density(&self, at: PairPoint) -> Option<f64> {
        let factor = self.slopes[0] * self.slopes[1] + self.mixed?;
        Some(at.z[0] + at.z[1] - self.value + factor.ln())
    }

    /// The logarithm of the chance that one variable is below its value, when the `given` one is
    /// at its own.
    #[inline]
    pub fn log_conditional(&self, at: PairPoint, given: usize) -> f64 {
        at.z[given] - self.value + self.slopes[given].ln()
    }
}
