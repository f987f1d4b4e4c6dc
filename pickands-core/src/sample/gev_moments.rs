//! The GEV distribution by L-moments (Hosking, Wallis and Wood, 1985).

use alloc::{vec, vec::Vec};
use core::f64::consts::LN_2;

use libm::{expm1, log, tgamma};
use nalgebra::{Matrix3, Vector3};

use super::gev::Gev;
use crate::{Error, Real};

const MIN_VALUES: usize = 5;
/// At a shape of 1 the mean is infinite, and far below 0 the law is nearly one point.
const SHAPES: (f64, f64) = (-5.0, 0.999);

impl Gev {
    /// The distribution with the first three L-moments of `values`. If that leaves a value outside
    /// the support, the shape is moved towards 0 until none is, keeping the first two.
    ///
    /// ```
    /// use pickands_core::Gev;
    ///
    /// let law = Gev::new(10.0, 2.0, -0.3)?;
    /// let values: Vec<f64> = (0..2000).map(|i| law.level((f64::from(i) + 0.5) / 2000.0)).collect();
    /// assert!((Gev::fit_moments(&values)?.shape() + 0.3).abs() < 1e-3);
    /// # Ok::<(), pickands_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are fewer than 5 values, one is not finite, or all are equal.
    pub fn fit_moments<T: Real>(values: &[T]) -> Result<Self, Error> {
        let sorted = sorted_values(values)?;
        let median = sorted[sorted.len() / 2];
        let weighted = weighted_moments(&sorted, median);
        let ends = [sorted[0], sorted[sorted.len() - 1]];
        let mut shape = shape_of(weighted);
        loop {
            let law = Self::with_moments(weighted, shape);
            let law = Self::new(median + law.location, law.scale, shape)?;
            if ends.iter().all(|&end| law.to_gumbel(end).is_finite()) || shape.abs() < 1e-9 {
                return Ok(law);
            }
            shape *= 0.95;
        }
    }

    fn with_moments([mean, second, _]: [f64; 3], shape: f64) -> Self {
        let shape = if shape.abs() < 1e-8 { 1e-8 } else { shape };
        let gamma = tgamma(1.0 - shape);
        let scale = (2.0 * second - mean) * shape / (expm1(shape * LN_2) * gamma);
        Self { location: mean - scale * (gamma - 1.0) / shape, scale, shape }
    }

    /// Each value's influence on (location / scale, ln scale, shape).
    pub(super) fn influence_by_moments(self, values: &[f64]) -> Vec<Vector3<f64>> {
        const STEP: f64 = 1e-4;
        let n = values.len() as f64;
        let standard: Vec<f64> = values.iter().map(|x| (x - self.location) / self.scale).collect();
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| standard[a].total_cmp(&standard[b]));
        let sorted: Vec<f64> = order.iter().map(|&row| standard[row]).collect();
        let moments = Vector3::from(weighted_moments(&sorted, 0.0));
        let parameters = |moments: Vector3<f64>| {
            let law = Self::with_moments(moments.into(), shape_of(moments.into()));
            Vector3::new(law.location, log(law.scale), law.shape)
        };
        let slopes = Matrix3::from_columns(&[0, 1, 2].map(|i| {
            let step = Vector3::ith(i, STEP);
            (parameters(moments + step) - parameters(moments - step)) / (2.0 * STEP)
        }));
        // A value adds its own term to each moment, and raises the ranks of those above it.
        let (mut influence, mut above) = (vec![Vector3::zeros(); values.len()], Vector3::zeros());
        for (rank, (&row, &x)) in order.iter().zip(&sorted).enumerate().rev() {
            let u = (rank as f64 + 0.5) / n;
            let own = Vector3::new(x, x * u, x * u * u);
            influence[row] =
                slopes * (own + above - moments.component_mul(&Vector3::new(1.0, 2.0, 3.0)));
            above += Vector3::new(0.0, x, 2.0 * x * u) / n;
        }
        influence
    }
}

/// The shape with these moments' skewness, by bisection.
fn shape_of([first, second, third]: [f64; 3]) -> f64 {
    let ratio = (3.0 * third - first) / (2.0 * second - first);
    let (mut low, mut high) = SHAPES;
    for _ in 0..60 {
        let middle = low.midpoint(high);
        let is_below = expm1(middle * log(3.0)) / expm1(middle * LN_2) < ratio;
        if is_below { low = middle } else { high = middle }
    }
    high
}

pub(super) fn sorted_values<T: Real>(values: &[T]) -> Result<Vec<f64>, Error> {
    if values.len() < MIN_VALUES {
        return Err(Error::TooFewRows { found: values.len(), needed: MIN_VALUES });
    }
    values.iter().try_for_each(|&value| {
        Error::check_range("an observation", value, value.is_finite(), "finite")
    })?;
    let mut sorted: Vec<f64> = values.iter().map(|value| value.as_f64()).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    Ok(sorted)
}

/// Unbiased estimates of the mean of (X - `origin`) F(X)^r, for r = 0, 1, 2.
pub(super) fn weighted_moments(sorted: &[f64], origin: f64) -> [f64; 3] {
    let (n, mut weighted) = (sorted.len() as f64, [0.0; 3]);
    for (rank, value) in sorted.iter().enumerate() {
        let (rank, share) = (rank as f64, (value - origin) / n);
        weighted[0] += share;
        weighted[1] += share * rank / (n - 1.0);
        weighted[2] += share * rank * (rank - 1.0) / ((n - 1.0) * (n - 2.0));
    }
    weighted
}
