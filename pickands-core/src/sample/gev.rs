use libm::{exp, expm1, log, log1p};

use crate::{Error, Real};

/// The generalised extreme-value distribution, F(x) = exp(-(1 + shape z)^(-1/shape)) with
/// z = (x - location) / scale. It works in `f64` whatever the data's type.
///
/// ```
/// let gumbel = pickands_core::Gev::new(0.0, 1.0, 0.0)?;
/// assert!((gumbel.cdf(0.0) - (-1f64).exp()).abs() < 1e-15);
/// assert!((gumbel.exceedance(gumbel.level(0.01)) - 0.01).abs() < 1e-15);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gev {
    pub(super) location: f64,
    pub(super) scale: f64,
    pub(super) shape: f64,
}

impl Gev {
    /// The distribution with these parameters. A positive shape is a heavy upper tail.
    ///
    /// # Errors
    /// Unless all are finite and the scale is positive.
    pub fn new(location: f64, scale: f64, shape: f64) -> Result<Self, Error> {
        Error::check_range("the GEV location", location, location.is_finite(), "finite")?;
        Error::check_range(
            "the GEV scale",
            scale,
            scale > 0.0 && scale.is_finite(),
            "positive and finite",
        )?;
        Error::check_range("the GEV shape", shape, shape.is_finite(), "finite")?;
        Ok(Self { location, scale, shape })
    }

    /// The location.
    pub fn location(&self) -> f64 {
        self.location
    }

    /// The scale.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The shape.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// P(X <= x).
    pub fn cdf(&self, x: f64) -> f64 {
        exp(-exp(-self.to_gumbel(x)))
    }

    /// P(X > x), accurate far in the tail.
    pub fn exceedance(&self, x: f64) -> f64 {
        -expm1(-exp(-self.to_gumbel(x)))
    }

    /// The level that is exceeded with this probability; NaN outside [0, 1].
    pub fn level(&self, exceedance: f64) -> f64 {
        let gumbel = -log(-log1p(-exceedance));
        self.location
            + self.scale
                * if self.shape == 0.0 { gumbel } else { expm1(self.shape * gumbel) / self.shape }
    }

    /// The log-likelihood of `values`; minus infinity if one is outside the support.
    pub fn log_likelihood<T: Real>(&self, values: &[T]) -> f64 {
        let term = |value: &T| match self.to_gumbel(value.as_f64()) {
            y if y.is_infinite() => f64::NEG_INFINITY,
            y => -(1.0 + self.shape) * y - exp(-y),
        };
        values.iter().map(term).sum::<f64>() - values.len() as f64 * log(self.scale)
    }

    /// The value with the same probability under the standard Gumbel law; infinite outside the support.
    pub(super) fn to_gumbel(self, x: f64) -> f64 {
        let z = (x - self.location) / self.scale;
        match self.shape * z {
            _ if self.shape == 0.0 => z,
            stretch if stretch <= -1.0 => z * f64::INFINITY,
            stretch => log1p(stretch) / self.shape,
        }
    }
}
