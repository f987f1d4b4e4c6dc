//! A true max-stable distribution, and the way in which its joint chances are best computed.

use super::tally::Simulation;
use super::{Chance, ColumnLevel, exact};
use crate::models::Model;
use crate::{DependenceFunction, Diagnostic, Error, FittedFunction, Points, SpectralMixture};

/// Above this, a value of an elliptical model's l comes from a lattice rule, good to about 1e-4.
/// A slant counts as one more variable.
const PRECISE_ELLIPTICAL: usize = 6;
/// Above this, its 2^d values cost more and say less than simulation.
const SUMMED_ELLIPTICAL: usize = 8;
/// A chance of exp(-40) to stay below a level is 0 to rounding, and keeps l finite.
const LARGEST_RATE: f64 = 40.0;

pub(super) enum Joint<'a> {
    /// With its alpha, if it is logistic.
    Exact(&'a dyn DependenceFunction, Option<f64>),
    Events(SpectralMixture),
    Sampled(&'a Model),
}

/// Whether a fit is sure to be the dependence function of some distribution.
pub(super) fn is_distribution(function: &FittedFunction) -> bool {
    match function {
        FittedFunction::Spectral(_) => true,
        FittedFunction::Bernstein(polynomial) => polynomial.dimension() == 2,
        _ => false,
    }
}

fn rates(levels: &[ColumnLevel]) -> Vec<f64> {
    levels.iter().map(|level| (-(-level.probability).ln_1p()).min(LARGEST_RATE)).collect()
}

/// The chance that any column passes, by a raw estimate cut to the bounds of l.
pub(super) fn any_by_pilot(
    pilot: &dyn DependenceFunction,
    levels: &[ColumnLevel],
) -> Result<f64, Error> {
    let z = rates(levels);
    let (least, most) = (z.iter().copied().fold(0.0, f64::max), z.iter().sum());
    Ok(-(-pilot.stable_tail(&z)?.max(least).min(most)).exp_m1())
}

fn is_elliptical(model: &Model) -> bool {
    matches!(model.name(), "husler_reiss" | "extremal_t" | "extremal_skew_t")
}

pub(super) fn model_diagnostic(model: &Model) -> Option<Diagnostic> {
    let variables = model.dimension() + usize::from(model.name() == "extremal_skew_t");
    (is_elliptical(model) && variables > PRECISE_ELLIPTICAL).then_some(Diagnostic::RoughIntegration)
}

impl<'a> Joint<'a> {
    /// For a fit that [`is_distribution`].
    pub fn of_fit(function: &'a FittedFunction) -> Self {
        match function {
            FittedFunction::Spectral(mixture) if mixture.dimension() > exact::MAX_DIMENSION => {
                Self::Events(mixture.clone())
            }
            _ => Self::Exact(function, None),
        }
    }

    pub fn of_model(model: &'a Model) -> Result<Self, Error> {
        let dimension = model.dimension();
        let alpha = match model.name() {
            "logistic" => model.spec().parameter("alpha").and_then(|alpha| alpha.first().copied()),
            "independence" => Some(1.0),
            "complete_dependence" => Some(0.0),
            _ => None,
        };
        if dimension <= if is_elliptical(model) { SUMMED_ELLIPTICAL } else { exact::MAX_DIMENSION }
        {
            return Ok(Self::Exact(model, alpha));
        }
        Ok(Self::Events(match alpha {
            None => return Ok(Self::Sampled(model)),
            Some(1.0) => {
                SpectralMixture::new(Points::lattice(dimension, 1)?, vec![1.0; dimension], 0.0)?
            }
            Some(alpha) => {
                SpectralMixture::new(Points::centre(dimension)?, vec![dimension as f64], alpha)?
            }
        }))
    }

    /// The chance that at least r columns pass, for r = 1 to d.
    pub fn chances(
        &self,
        levels: &[ColumnLevel],
        simulation: &Simulation,
    ) -> Result<Vec<Chance>, Error> {
        let z = rates(levels);
        let function: &dyn DependenceFunction = match self {
            Self::Exact(function, _) => function,
            Self::Events(mixture) => mixture,
            Self::Sampled(model) => model,
        };
        let any = -(-function.stable_tail(&z)?).exp_m1();
        let chance =
            |probability, standard_error| Chance { probability, standard_error, limits: None };
        let tally = match self {
            _ if any == 0.0 => return Ok(vec![chance(0.0, None); z.len()]),
            Self::Exact(function, alpha) => {
                let rates = match alpha.and_then(|alpha| exact::logistic_rates(alpha, &z)) {
                    Some(rates) => rates,
                    None => exact::rates_of_sets(*function, &z)?,
                };
                let several = exact::at_least(rates, &z).into_iter().skip(1);
                return Ok([any]
                    .into_iter()
                    .chain(several)
                    .map(|p| chance(p.min(any), None))
                    .collect());
            }
            Self::Events(mixture) => simulation.of_mixture(mixture, &z)?,
            Self::Sampled(model) => simulation.of_sampler(model, &z)?,
        };
        let several =
            tally.shares().skip(1).map(|(share, error)| chance(any * share, Some(any * error)));
        Ok([chance(any, None)].into_iter().chain(several).collect())
    }
}
