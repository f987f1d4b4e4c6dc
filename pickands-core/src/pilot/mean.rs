//! The mean of a pilot over several ways to fill a table's gaps.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use super::traits::Pilot;
use crate::{DependenceFunction, Error, PilotFault, Real, Sample};

/// A pilot on a sample, and on each of its imputations.
#[derive(Clone)]
pub(crate) struct Completed<T: Real>(Vec<Arc<dyn Pilot<T>>>);

impl<T: Real> Completed<T> {
    pub fn new(
        sample: &Sample<T>,
        estimate: impl Fn(&Sample<T>) -> Result<Box<dyn Pilot<T>>, Error>,
    ) -> Result<Self, Error> {
        let checked = |sample: &Sample<T>| match estimate(sample)? {
            pilot if pilot.dimension() == sample.dimension() => Ok(pilot.into()),
            _ => Err(Error::from(PilotFault::Dimension)),
        };
        [sample]
            .into_iter()
            .chain(sample.imputations())
            .map(checked)
            .collect::<Result<_, _>>()
            .map(Self)
    }

    /// The pilot on the sample itself.
    pub fn first(&self) -> &Arc<dyn Pilot<T>> {
        &self.0[0]
    }

    /// Deviations whose squares add up to the part of Rubin's variance that the gaps cause.
    pub fn between(&self, w: &[T]) -> Vec<f64> {
        match &self.0[..] {
            [_] => Vec::new(),
            all => pool(all.iter().map(|pilot| pilot.value_unchecked(w).as_f64()).collect()).1,
        }
    }
}

/// Rubin's rule. From one value for each of m >= 2 imputations: their mean, and deviations whose
/// squares add up to (1 + 1/m) times their variance.
pub fn pool(mut values: Vec<f64>) -> (f64, Vec<f64>) {
    let count = values.len() as f64;
    let (mean, scale) = (values.iter().sum::<f64>() / count, (1.0 + 1.0 / count) / (count - 1.0));
    values.iter_mut().for_each(|value| *value = (*value - mean) * libm::sqrt(scale));
    (mean, values)
}

impl<T: Real> DependenceFunction<T> for Completed<T> {
    fn dimension(&self) -> usize {
        self.first().dimension()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        self.0.iter().map(|pilot| pilot.value_unchecked(w)).sum::<T>() / T::of_count(self.0.len())
    }

    fn values_unchecked(&self, weights: &[T], out: &mut [T]) {
        self.first().values_unchecked(weights, out);
        for pilot in &self.0[1..] {
            let mut values = vec![T::zero(); out.len()];
            pilot.values_unchecked(weights, &mut values);
            out.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        out.iter_mut().for_each(|sum| *sum /= T::of_count(self.0.len()));
    }
}

impl<T: Real> Pilot<T> for Completed<T> {
    fn influence_unchecked(&self, w: &[T]) -> Option<Vec<T>> {
        self.first().influence_unchecked(w)
    }
}
