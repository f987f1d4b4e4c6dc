//! Your own pilot: the median of xi, which is ln 2 / A under the model. It gives no influence
//! values, so the automatic choice and the band fall back on a jackknife.

use pickands::models::Model;
use pickands::{
    CoreError, DependenceFunction, FitOptions, Margins, Pilot, PilotEstimator, Sample, Ties,
};
use std::sync::Arc;

/// The estimator.
#[derive(Debug)]
pub struct Median;

struct MedianOf(Sample);

impl PilotEstimator for Median {
    fn name(&self) -> &str {
        "median"
    }

    fn estimate(&self, sample: &Sample) -> Result<Box<dyn Pilot>, CoreError> {
        Ok(Box::new(MedianOf(sample.clone())))
    }
}

impl DependenceFunction for MedianOf {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn value_unchecked(&self, w: &[f64]) -> f64 {
        let mut xi = vec![f64::INFINITY; self.0.rows()];
        for (column, weight) in self.0.columns().zip(w) {
            xi.iter_mut().zip(column).for_each(|(xi, u)| *xi = xi.min(-u.ln() / weight));
        }
        std::f64::consts::LN_2 / *xi.select_nth_unstable_by(self.0.rows() / 2, f64::total_cmp).1
    }
}

impl Pilot for MedianOf {}

fn main() -> Result<(), pickands::Error> {
    let truth = Model::logistic(2, 0.5)?;
    let rows: Vec<_> = pickands::simulate(&truth, 1).take(300).collect();
    let mut options = FitOptions::default();
    options.method.pilot = Arc::new(Median);
    let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
    let fit = pickands::fit_with(&sample, &options, &())?;
    println!(
        "true theta {:.3}; {:.3?}",
        truth.extremal_coefficient(),
        fit.record().extremal_coefficient
    );
    Ok(())
}
