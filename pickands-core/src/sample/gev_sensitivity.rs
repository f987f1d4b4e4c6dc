use alloc::vec::Vec;

use libm::exp;
use nalgebra::Vector3;

use super::gev::Gev;
use super::margins::Margins;
use crate::Real;

/// How one observation, through the fitted parameters, moves the uniform value of another.
#[derive(Debug)]
pub(crate) struct GevSensitivity {
    parameter_influence: Vec<Vector3<f64>>,
    cdf_gradient: Vec<Vector3<f64>>,
}

impl GevSensitivity {
    pub fn new<T: Real>(gev: Gev, margins: Margins, values: &[T]) -> Self {
        let values: Vec<f64> = values.iter().map(|value| value.as_f64()).collect();
        let parameter_influence = if margins == Margins::GevMoments {
            gev.influence_by_moments(&values)
        } else {
            // A fit is only returned where the information is positive definite.
            let inverse = gev.information(&values).try_inverse().unwrap_or_default();
            values.iter().map(|&x| inverse * gev.score(x)).collect()
        };
        let cdf_gradient = |&x: &f64| {
            let (y, gradient) = gev.gumbel_with_gradient(x);
            if y.is_finite() { gradient * exp(-y - exp(-y)) } else { Vector3::zeros() }
        };
        Self { parameter_influence, cdf_gradient: values.iter().map(cdf_gradient).collect() }
    }

    /// Adds each row's influence on the mean of a function whose slope in U is `slopes`.
    pub fn add_influence<T: Real>(&self, slopes: &[T], out: &mut [T]) {
        let total: Vector3<f64> = self
            .cdf_gradient
            .iter()
            .zip(slopes)
            .map(|(gradient, slope)| gradient * slope.as_f64())
            .sum();
        let mean = total / slopes.len() as f64;
        out.iter_mut()
            .zip(&self.parameter_influence)
            .for_each(|(out, influence)| *out += T::of(mean.dot(influence)));
    }
}
