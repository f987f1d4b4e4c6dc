//! Your own sieve: mixtures of a few logistic models.

use pickands::models::Model;
use pickands::solver::{Constraints, Row};
use pickands::{
    CoreError, DependenceFunction, FitOptions, FittedFunction, Margins, Sample, Sieve, SieveChoice,
    Ties,
};
use std::sync::Arc;

const ALPHAS: [f64; 4] = [0.1, 0.4, 0.7, 1.0];

/// The sieve in one dimension.
#[derive(Clone, Debug)]
pub struct LogisticMixtures(pub usize);

impl Sieve for LogisticMixtures {
    fn name(&self) -> &str {
        "logistic-mixtures"
    }

    fn dimension(&self) -> usize {
        self.0
    }

    fn coefficient_count(&self) -> usize {
        ALPHAS.len()
    }

    fn basis_unchecked(&self, w: &[f64], out: &mut [f64]) {
        for (value, alpha) in out.iter_mut().zip(ALPHAS) {
            *value = w.iter().map(|weight| weight.powf(1.0 / alpha)).sum::<f64>().powf(alpha);
        }
    }

    fn constraints(&self) -> Result<Constraints, CoreError> {
        let mut constraints = Constraints::new(ALPHAS.len())?;
        (0..ALPHAS.len()).try_for_each(|share| constraints.bound(share, 0.0, f64::INFINITY))?;
        constraints.add_equality(Row::new((0..ALPHAS.len()).map(|share| (share, 1.0)), 1.0))?;
        Ok(constraints)
    }

    fn function(&self, coefficients: &[f64]) -> Result<FittedFunction, CoreError> {
        FittedFunction::combination(self.clone(), coefficients)
    }
}

fn main() -> Result<(), pickands::Error> {
    let truth = Model::logistic(4, 0.4)?;
    let rows: Vec<_> = pickands::simulate(&truth, 1).take(300).collect();
    let mut options = FitOptions::default();
    options.method.sieve = SieveChoice::Custom(Arc::new(LogisticMixtures(4)));
    let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
    let fit = pickands::fit_with(&sample, &options, &())?;
    println!(
        "true theta {:.3}; {:.3?}",
        truth.extremal_coefficient(),
        fit.record().extremal_coefficient
    );
    println!("{:.3?}", fit.record().sieve);
    Ok(())
}
