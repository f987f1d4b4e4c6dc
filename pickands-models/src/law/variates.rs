use rand::{Rng, RngExt};
use rand_distr::{Exp1, Gamma, Open01, StandardNormal};

/// Never 0, so that its logarithm and reciprocal are finite.
#[inline]
pub(crate) fn exponential(rng: &mut dyn Rng) -> f64 {
    rng.sample::<f64, _>(Exp1).max(1e-30)
}

#[inline]
pub(crate) fn normal(rng: &mut dyn Rng) -> f64 {
    rng.sample(StandardNormal)
}

#[inline]
pub(crate) fn uniform(rng: &mut dyn Rng) -> f64 {
    rng.sample(Open01)
}

/// The logarithm of a gamma variate of scale 1. The variate itself underflows for small shapes.
#[derive(Clone, Debug)]
pub(crate) struct LogGamma {
    shape: f64,
    at_least_one: Gamma<f64>,
}

impl LogGamma {
    pub(crate) fn new(shape: f64) -> Self {
        let raised = if shape < 1.0 { shape + 1.0 } else { shape };
        Self { shape, at_least_one: Gamma::new(raised, 1.0).expect("the shape is positive") }
    }

    pub(crate) fn draw(&self, rng: &mut dyn Rng) -> f64 {
        let log = libm::log(rng.sample(self.at_least_one).max(f64::MIN_POSITIVE));
        if self.shape < 1.0 { log - exponential(rng) / self.shape } else { log }
    }
}
