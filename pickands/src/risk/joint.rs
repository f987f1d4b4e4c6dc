//! A true max-stable distribution, and the way in which its joint chances are best computed.

use super::chance::Chance;
use super::exact;
use super::levels::ColumnLevel;
use super::tally::Simulation;
use crate::models::Model;
use crate::{DependenceFunction, Diagnostic, Error, FittedFunction, Points, SpectralMixture};

/// An error of integration is stated when it is more than this share of its chance.
const STATED_ERROR: f64 = 0.01;
/// Above this, an elliptical model's 2^d integrals cost more and say less than simulation.
const SUMMED_ELLIPTICAL: usize = 8;
/// A chance of exp(-40) to stay below a level is 0 to rounding, and keeps l finite.
const LARGEST_RATE: f64 = 40.0;

pub(super) enum Joint<'a> {
    Fit(&'a FittedFunction),
    Model(&'a Model),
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

pub(super) fn rates(levels: &[ColumnLevel]) -> Vec<f64> {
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
    matches!(model.name(), "husler_reiss" | "brown_resnick" | "extremal_t" | "extremal_skew_t")
}

pub(super) fn model_diagnostic(model: &Model) -> Option<Diagnostic> {
    (model.relative_error() > 1e-6).then_some(Diagnostic::RoughIntegration)
}

/// About the first chance that has a stated error of integration.
pub(super) fn lost_digits(at_least: &[Chance]) -> Option<Diagnostic> {
    (1..).zip(at_least).find_map(|(count, chance)| {
        let (probability, error) = (chance.probability, chance.integration_error?);
        Some(Diagnostic::LostDigits { count, probability, error })
    })
}

impl<'a> Joint<'a> {
    /// For a fit that [`is_distribution`].
    pub fn of_fit(function: &'a FittedFunction) -> Self {
        match function {
            FittedFunction::Spectral(mixture) if mixture.dimension() > exact::MAX_DIMENSION => {
                Self::Events(mixture.clone())
            }
            _ => Self::Fit(function),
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
            return Ok(Self::Model(model));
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
            Self::Fit(function) => function,
            Self::Events(mixture) => mixture,
            Self::Model(model) | Self::Sampled(model) => model,
        };
        let any = -(-function.stable_tail(&z)?).exp_m1();
        let chance = |probability, standard_error| Chance {
            probability,
            standard_error,
            integration_error: None,
            limits: None,
        };
        let summed = |at_least: Vec<(f64, f64)>| {
            let several = at_least.into_iter().skip(1).map(|(probability, error)| Chance {
                integration_error: (error > STATED_ERROR * probability).then_some(error),
                ..chance(probability.min(any), None)
            });
            Ok([chance(any, None)].into_iter().chain(several).collect())
        };
        let tally = match self {
            _ if any == 0.0 => return Ok(vec![chance(0.0, None); z.len()]),
            Self::Fit(function) => {
                return summed(
                    exact::of_fit(function, &z)?.into_iter().map(|p| (p, 0.0)).collect(),
                );
            }
            Self::Model(model) => return summed(exact::of_model(model, &z)),
            Self::Events(mixture) => simulation.of_mixture(mixture, &z)?,
            Self::Sampled(model) => simulation.of_sampler(model, &z)?,
        };
        let several =
            tally.shares().skip(1).map(|(share, error)| chance(any * share, Some(any * error)));
        Ok([chance(any, None)].into_iter().chain(several).collect())
    }
}
