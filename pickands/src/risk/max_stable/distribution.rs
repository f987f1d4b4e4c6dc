//! A true max-stable distribution, and the way in which its joint probabilities are best computed.

use std::sync::OnceLock;

use rand::Rng;

use super::exact;
use super::exceedances::Exceedances;
use crate::data::columns::check_length;
use crate::models::{Model, Sampler, SpectralSampler};
use crate::risk::chance::Chance;
use crate::risk::event::Event;
use crate::risk::levels::ColumnLevel;
use crate::risk::model::{JointModel, simulated};
use crate::risk::options::MOST_SUMMED;
use crate::risk::query::Query;
use crate::risk::result::Risk;
use crate::{
    DependenceFunction, Diagnostic, Error, Estimate, FittedFunction, Points, SpectralMixture,
    nearest_mixture,
};

/// An error of integration is stated when it is more than this share of its probability.
const STATED_ERROR: f64 = 0.01;
/// Above this, an elliptical model's 2^d integrals cost more and say less than simulation.
const SUMMED_ELLIPTICAL: usize = 8;
/// A probability of exp(-40) to stay below a threshold is 0 to rounding, and keeps l finite.
const LARGEST_RATE: f64 = 40.0;

/// A max-stable distribution as a [`JointModel`]. Its probabilities have no limits.
#[derive(Debug)]
pub struct MaxStable {
    function: Function,
    /// How far A was moved so that it belongs to a distribution.
    largest_change: Option<f64>,
    sampler: OnceLock<Result<SpectralSampler, Error>>,
}

#[derive(Debug)]
enum Function {
    Fit(FittedFunction),
    Model(Model),
}

pub(super) fn rates(levels: &[ColumnLevel]) -> Vec<f64> {
    levels.iter().map(|level| (-(-level.probability).ln_1p()).min(LARGEST_RATE)).collect()
}

impl MaxStable {
    fn new(function: Function, largest_change: Option<f64>) -> Self {
        Self { function, largest_change, sampler: OnceLock::new() }
    }

    /// The distribution of a parametric model.
    pub fn of_model(model: &Model) -> Self {
        Self::new(Function::Model(model.clone()), None)
    }

    /// That of a fit. One that need not belong to any distribution, as a Bernstein fit of three or
    /// more columns, is moved to its [`nearest_mixture`] first.
    ///
    /// # Errors
    /// As for [`nearest_mixture`].
    pub fn of_fit(function: &FittedFunction) -> Result<Self, Error> {
        match function {
            FittedFunction::Spectral(_) => {}
            FittedFunction::Bernstein(polynomial) if polynomial.dimension() == 2 => {}
            _ => return Self::nearest(function),
        }
        Ok(Self::new(Function::Fit(function.clone()), None))
    }

    pub(in crate::risk) fn of_estimate(estimate: &Estimate) -> Result<Self, Error> {
        estimate
            .projection()
            .map_or_else(|| Self::nearest(estimate), |fit| Self::of_fit(&fit.function))
    }

    fn nearest(function: &dyn DependenceFunction) -> Result<Self, Error> {
        let nearest = nearest_mixture(function)?;
        let function = Function::Fit(FittedFunction::Spectral(nearest.mixture));
        Ok(Self::new(function, Some(nearest.largest_change)))
    }

    fn function(&self) -> &dyn DependenceFunction {
        match &self.function {
            Function::Fit(function) => function,
            Function::Model(model) => model,
        }
    }

    /// For r = 1 to d, the exact probability and a bound on its error, unless that costs too much.
    fn summed(&self, z: &[f64]) -> Result<Option<Vec<(f64, f64)>>, Error> {
        Ok(match &self.function {
            _ if z.len() > MOST_SUMMED => None,
            Function::Model(model) if model.is_elliptical() && z.len() > SUMMED_ELLIPTICAL => None,
            Function::Model(model) => Some(exact::of_model(model, z)),
            Function::Fit(function) => {
                Some(exact::of_fit(function, z)?.into_iter().map(|p| (p, 0.0)).collect())
            }
        })
    }

    /// For r = 1 to d, the simulated rows in which at least r columns exceed. A mixture's are all
    /// drawn given that one does.
    fn tally(&self, z: &[f64], query: &Query) -> Result<Vec<usize>, Error> {
        let of_mixture = |mixture: &SpectralMixture| {
            let exceedances = Exceedances::new(mixture, z)?;
            query.tally(z.len(), |rng, _| {
                let mut passed = vec![false; z.len()];
                exceedances.mark_block(rng, &mut passed);
                Ok(passed.into_iter().filter(|&passed| passed).count())
            })
        };
        match &self.function {
            Function::Fit(FittedFunction::Spectral(mixture)) => of_mixture(mixture),
            Function::Model(model) if let Some(alpha) = model.logistic_alpha() => {
                of_mixture(&logistic_mixture(z.len(), alpha)?)
            }
            _ => query.tally(z.len(), |rng, frechet| {
                self.sampler()?.sample_unchecked(rng, frechet);
                Ok(frechet.iter().zip(z).filter(|(draw, z)| *draw * *z > 1.0).count())
            }),
        }
    }

    fn sampler(&self) -> Result<&dyn Sampler, Error> {
        let function = match &self.function {
            Function::Model(model) => return Ok(model),
            Function::Fit(function) => function,
        };
        // Threads that need it at once each make it: one that waited could hold up the pool.
        if self.sampler.get().is_none() {
            let made = match function {
                FittedFunction::Spectral(mixture) => Ok(SpectralSampler::new(mixture)),
                other => nearest_mixture(other).map(|near| SpectralSampler::new(&near.mixture)),
            };
            self.sampler.get_or_init(|| made);
        }
        self.sampler.wait().as_ref().map(|sampler| sampler as _).map_err(Error::clone)
    }
}

fn logistic_mixture(dimension: usize, alpha: f64) -> Result<SpectralMixture, Error> {
    Ok(match alpha {
        1.0 => SpectralMixture::new(Points::lattice(dimension, 1)?, vec![1.0; dimension], 0.0)?,
        _ => SpectralMixture::new(Points::centre(dimension)?, vec![dimension as f64], alpha)?,
    })
}

impl JointModel for MaxStable {
    fn dimension(&self) -> usize {
        self.function().dimension()
    }

    fn draw(&self, rng: &mut dyn Rng, exceedances: &mut [f64]) -> Result<(), Error> {
        check_length("values in a row", self.dimension(), Some(exceedances.len()))?;
        self.sampler()?.sample_unchecked(rng, exceedances);
        exceedances.iter_mut().for_each(|frechet| *frechet = -(-frechet.recip()).exp_m1());
        Ok(())
    }

    fn probability(&self, event: &dyn Event, query: &Query) -> Result<Chance, Error> {
        match event.as_at_least() {
            Some(event) => Ok(self.at_least(event.levels(), query)?[event.count() - 1]),
            None => simulated(self, event, query),
        }
    }

    fn at_least(&self, levels: &[ColumnLevel], query: &Query) -> Result<Vec<Chance>, Error> {
        let z = rates(levels);
        let any = -(-self.function().stable_tail(&z)?).exp_m1();
        let mut chances = if any == 0.0 {
            vec![Chance::new(0.0); z.len()]
        } else if let Some(summed) = self.summed(&z)? {
            let chance = |(probability, error): (f64, f64)| Chance {
                integration_error: (error > STATED_ERROR * probability).then_some(error),
                ..Chance::new(probability.min(any))
            };
            summed.into_iter().map(chance).collect()
        } else {
            let tally = self.tally(&z, query)?;
            let chance = |&count: &usize| {
                let share = Chance::of_draws(count, tally[0]);
                let standard_error = share.standard_error.map(|error| any * error);
                Chance { standard_error, ..Chance::new(any * share.probability) }
            };
            tally.iter().map(chance).collect()
        };
        chances[0] = Chance::new(any);
        Ok(chances)
    }

    fn complete(&self, risk: &mut Risk, _: &Query) -> Result<(), Error> {
        risk.largest_change = self.largest_change;
        risk.report(
            self.largest_change.map(|largest_change| Diagnostic::MovedToMixture { largest_change }),
        );
        let is_rough =
            matches!(&self.function, Function::Model(model) if model.relative_error() > 1e-6);
        risk.report(is_rough.then_some(Diagnostic::RoughIntegration));
        Ok(())
    }
}
