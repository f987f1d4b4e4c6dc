//! Your own joint model and your own event: a Gaussian copula, and two rivers whose flows together
//! overtop a levee. The flows are simulated.

use std::f64::consts::SQRT_2;

use pickands::rand::{Rng, RngExt, SeedableRng};
use pickands::risk::{self, Event, JointModel, RiskOptions, Row};
use pickands::{Dataset, Error, Margins, Sample, Ties};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

/// Normal scores with one correlation between every pair of columns. It is not max-stable.
#[derive(Debug)]
pub struct GaussianCopula {
    /// The number of columns.
    pub dimension: usize,
    /// From 0 to 1.
    pub correlation: f64,
}

impl JointModel for GaussianCopula {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn draw(&self, rng: &mut dyn Rng, exceedances: &mut [f64]) -> Result<(), Error> {
        let shared = self.correlation.sqrt() * rng.sample::<f64, _>(StandardNormal);
        for exceedance in exceedances {
            let own = (1.0 - self.correlation).sqrt() * rng.sample::<f64, _>(StandardNormal);
            *exceedance = libm::erfc((shared + own) / SQRT_2) / 2.0;
        }
        Ok(())
    }
}

/// The sum of the two flows exceeds what the levee holds.
#[derive(Debug)]
pub struct Overtopped {
    /// In the flows' units.
    pub capacity: f64,
}

impl Event for Overtopped {
    fn contains(&self, row: &Row) -> bool {
        row.value(0) + row.value(1) > self.capacity
    }
}

/// Flows with Gumbel margins and this copula, and GEV margins fitted to them.
pub fn simulated_flows(copula: &GaussianCopula, rows: usize) -> Result<Dataset, Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut flows = vec![vec![0.0; copula.dimension]; rows];
    for row in &mut flows {
        copula.draw(&mut rng, row)?;
        row.iter_mut().for_each(|p| *p = 100.0 - 20.0 * (-(-*p).ln_1p()).ln());
    }
    Dataset::from_sample(&Sample::from_rows(&flows, Margins::Gev, Ties::Average)?)
}

fn main() -> Result<(), Error> {
    let copula = GaussianCopula { dimension: 2, correlation: 0.6 };
    let (data, event) = (simulated_flows(&copula, 2000)?, Overtopped { capacity: 350.0 });
    let risk = risk::of_event(&data, &copula, &event, &RiskOptions::default(), &())?;
    println!(
        "The levee is overtopped once in {:.0} rows: {:.1} are predicted, and {} were observed.",
        risk.chance.return_period(),
        risk.predicted,
        risk.observed
    );
    Ok(())
}
