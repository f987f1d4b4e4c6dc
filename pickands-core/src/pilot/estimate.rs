use alloc::vec::Vec;

use super::kind::StandardPilot;
use super::marginal::MarginalTerm;
use super::tiles::{Summand, Tiles};
use super::traits::Pilot;
use super::weights::{in_batches, rate, support};
use crate::sample::GevSensitivity;
use crate::{DependenceFunction, Error, Points, Real, Sample};

const EULER: f64 = 0.577_215_664_901_532_9;

type Means<T> = fn(&Tiles<T>, Summand, &[&[(usize, T)]]) -> Vec<f64>;

/// One of the pilots that average over all rows, on one sample.
#[derive(Debug)]
pub(super) struct Estimate<T: Real> {
    pub kind: StandardPilot,
    pub sample: Sample<T>,
    /// E, E^g or ln E, so that the inner loop needs no power or logarithm.
    pub tiles: Tiles<T>,
    /// The mean of each column of `tiles`, before Hall and Tajvidi's division by it.
    pub column_means: Vec<f64>,
    pub gev_sensitivities: Vec<GevSensitivity>,
    marginal_terms: Vec<MarginalTerm<T>>,
}

impl<T: Real> Estimate<T> {
    pub fn new(kind: StandardPilot, sample: &Sample<T>) -> Self {
        let mut tiles = Tiles::new(sample.rows(), sample.dimension());
        let (mut column_means, mut marginal_terms) = (Vec::new(), Vec::new());
        for (column, uniform) in sample.columns().enumerate() {
            let exponential = uniform.iter().map(|u| u.ln().abs());
            let mut stored: Vec<T> = match kind {
                StandardPilot::Cfg | StandardPilot::CfgUncorrected => {
                    exponential.map(T::ln).collect()
                }
                StandardPilot::Power { exponent } => {
                    exponential.map(|e| e.powf(T::of(exponent))).collect()
                }
                _ => exponential.collect(),
            };
            let mean = stored.iter().map(|value| value.as_f64()).sum::<f64>() / stored.len() as f64;
            match kind {
                StandardPilot::HallTajvidi => {
                    stored.iter_mut().for_each(|value| *value /= T::of(mean))
                }
                StandardPilot::Madogram => marginal_terms.push(MarginalTerm::new(&stored)),
                _ => {}
            }
            tiles.set_column(column, &stored);
            column_means.push(mean);
        }
        let fitted = sample.fitted_margins().iter().zip(sample.observations());
        let gev_sensitivities = fitted
            .map(|(&gev, values)| GevSensitivity::new(gev, sample.margins(), values))
            .collect();
        Self {
            kind,
            sample: sample.clone(),
            tiles,
            column_means,
            gev_sensitivities,
            marginal_terms,
        }
    }

    pub fn summand(&self) -> Summand {
        match self.kind {
            StandardPilot::Madogram => Summand::HalfPower,
            StandardPilot::Cfg | StandardPilot::CfgUncorrected => Summand::Sum,
            _ => Summand::Product,
        }
    }

    /// For each positive weight, its column and what the stored values are multiplied by, or added to.
    pub fn terms<'a>(&'a self, w: &'a [T]) -> impl Iterator<Item = (usize, T)> + 'a {
        support(w).map(|(column, weight)| {
            let rate = rate(weight);
            let constant = match self.kind {
                StandardPilot::Madogram => rate * T::LOG2_E(),
                StandardPilot::Cfg | StandardPilot::CfgUncorrected => rate.ln(),
                StandardPilot::Power { exponent } => rate.powf(T::of(exponent)),
                _ => rate,
            };
            (column, constant)
        })
    }

    /// The estimate of A, given the mean over rows of the summand.
    pub fn finish(&self, w: &[T], mean: f64) -> f64 {
        match self.kind {
            StandardPilot::Madogram | StandardPilot::Focused { .. } | StandardPilot::Auto => {
                from_madogram(w, self.madogram(w, mean))
            }
            StandardPilot::Pickands => 1.0 / (mean - self.weighted_column_mean(w) + 1.0),
            StandardPilot::PickandsUncorrected | StandardPilot::HallTajvidi => 1.0 / mean,
            StandardPilot::Cfg => libm::exp(self.weighted_column_mean(w) - mean),
            StandardPilot::CfgUncorrected => libm::exp(-EULER - mean),
            StandardPilot::Power { exponent } => {
                libm::pow(mean / self.weighted_column_mean(w), -1.0 / exponent)
            }
        }
    }

    pub fn weighted_column_mean(&self, w: &[T]) -> f64 {
        w.iter().zip(&self.column_means).map(|(weight, mean)| weight.as_f64() * mean).sum()
    }

    pub fn madogram(&self, w: &[T], mean_of_maxima: f64) -> f64 {
        let marginal: f64 =
            support(w).map(|(column, weight)| self.marginal_terms[column].mean(rate(weight))).sum();
        mean_of_maxima - marginal / w.len() as f64
    }

    fn evaluate(
        &self,
        weights: &[T],
        out: &mut [T],
        means: Means<T>,
        finish: fn(&Self, &[T], f64) -> f64,
    ) {
        let means = |points: &[&[(usize, T)]]| means(&self.tiles, self.summand(), points);
        let finish = |w: &[T], mean| finish(self, w, mean);
        in_batches(weights, self.sample.dimension(), |w| self.terms(w), means, finish, out);
    }
}

/// The estimate of A at `w`, from the madogram there.
#[inline]
pub(crate) fn from_madogram<T: Real>(w: &[T], madogram: f64) -> f64 {
    let offset = w.iter().map(|weight| weight.as_f64() / (1.0 + weight.as_f64())).sum::<f64>();
    let s = madogram + offset / w.len() as f64;
    s / (1.0 - s)
}

impl<T: Real> DependenceFunction<T> for Estimate<T> {
    fn dimension(&self) -> usize {
        self.sample.dimension()
    }

    fn value_unchecked(&self, w: &[T]) -> T {
        let mut value = [T::zero()];
        self.values_unchecked(w, &mut value);
        value[0]
    }

    fn values_unchecked(&self, weights: &[T], out: &mut [T]) {
        self.evaluate(weights, out, Tiles::means, Self::finish);
    }
}

impl<T: Real> Pilot<T> for Estimate<T> {
    fn influence_unchecked(&self, w: &[T]) -> Option<Vec<T>> {
        Some(self.influence_values(w))
    }
}

/// The multivariate madogram nu(w) at each point: the mean over rows of the largest U_i^(1/w_i)
/// less their average. [`StandardPilot::Madogram`] turns it into an estimate of A.
///
/// ```
/// use pickands_core::{Margins, Points, Sample, Ties, multivariate_madogram};
///
/// let same = [[1.0_f64, 1.0], [2.0, 2.0], [3.0, 3.0]];
/// let sample = Sample::from_rows(&same, Margins::Ranks, Ties::Average)?;
/// assert!(multivariate_madogram(&sample, &Points::centre(2)?)?[0].abs() < 1e-15);
/// # Ok::<(), pickands_core::Error>(())
/// ```
///
/// # Errors
/// If the points and the sample differ in dimension.
pub fn multivariate_madogram<T: Real>(
    sample: &Sample<T>,
    points: &Points<T>,
) -> Result<Vec<T>, Error> {
    madogram_with(sample, points, Tiles::means, Estimate::madogram)
}

/// The madogram pilot through the kernel's plain twin, for tests and benchmarks.
pub fn plain_madogram<T: Real>(sample: &Sample<T>, points: &Points<T>) -> Result<Vec<T>, Error> {
    madogram_with(sample, points, Tiles::plain_means, Estimate::finish)
}

fn madogram_with<T: Real>(
    sample: &Sample<T>,
    points: &Points<T>,
    means: Means<T>,
    finish: fn(&Estimate<T>, &[T], f64) -> f64,
) -> Result<Vec<T>, Error> {
    Error::check_length("weights", sample.dimension(), points.dimension())?;
    let mut values = alloc::vec![T::zero(); points.len()];
    Estimate::new(StandardPilot::Madogram, sample).evaluate(
        points.as_flat(),
        &mut values,
        means,
        finish,
    );
    Ok(values)
}
