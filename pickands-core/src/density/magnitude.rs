use core::ops::{Add, Mul};

use libm::{exp, log, log1p};

/// A number that is not negative, and neither overflows nor underflows. Ordinary sizes are kept
/// as they are, so that they cost no logarithms.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude(Form);

#[derive(Clone, Copy, Debug)]
enum Form {
    /// From 1e-100 to 1e100, or 0.
    Plain(f64),
    Log(f64),
}

impl Magnitude {
    /// Zero.
    pub const ZERO: Self = Self(Form::Plain(0.0));
    /// One.
    pub const ONE: Self = Self(Form::Plain(1.0));

    /// `value` itself.
    #[inline]
    pub fn new(value: f64) -> Self {
        let is_ordinary = (1e-100..=1e100).contains(&value) || value == 0.0;
        Self(if is_ordinary { Form::Plain(value) } else { Form::Log(log(value)) })
    }

    /// e to the power `log`.
    #[inline]
    pub fn exp(log: f64) -> Self {
        Self(if log.abs() < 230.0 { Form::Plain(exp(log)) } else { Form::Log(log) })
    }

    /// Its logarithm.
    #[inline]
    pub fn ln(self) -> f64 {
        match self.0 {
            Form::Plain(value) => log(value),
            Form::Log(log) => log,
        }
    }

    /// The nearest float.
    #[inline]
    pub fn get(self) -> f64 {
        match self.0 {
            Form::Plain(value) => value,
            Form::Log(log) => exp(log),
        }
    }

    #[cold]
    fn add_logs(self, other: Self) -> Self {
        let (first, second) = (self.ln(), other.ln());
        let (low, high) = if first < second { (first, second) } else { (second, first) };
        Self::exp(if low == f64::NEG_INFINITY { high } else { high + log1p(exp(low - high)) })
    }

    #[cold]
    fn multiply_logs(self, other: Self) -> Self {
        Self::exp(self.ln() + other.ln())
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match (self.0, other.0) {
            (Form::Plain(first), Form::Plain(second)) => Self::new(first + second),
            _ => self.add_logs(other),
        }
    }
}

impl Mul for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self.0, other.0) {
            (Form::Plain(first), Form::Plain(second)) => Self::new(first * second),
            _ => self.multiply_logs(other),
        }
    }
}

impl Mul<f64> for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        self * Self::new(factor)
    }
}
