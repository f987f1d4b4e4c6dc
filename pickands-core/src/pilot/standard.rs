use alloc::{boxed::Box, format, vec, vec::Vec};

use super::{Pilot, PilotEstimator, estimate::Estimate};
use crate::{Error, Margins, Real, Sample};

/// The built-in pilots.
///
/// With E = -ln U, each averages a function of xi(w) = min_i E_i / w_i over the rows. Under the
/// model xi is exponential with rate A(w). All give influence values.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum StandardPilot {
    /// The multivariate madogram of Marcon and others (2017), from the mean of exp(-xi). It leans
    /// on the largest values, so it suffers least when the small ones are not max-stable.
    #[default]
    Madogram,
    /// Pickands' estimator, from the mean of xi, corrected to be 1 at the vertices.
    Pickands,
    /// Pickands' estimator with no correction.
    PickandsUncorrected,
    /// The estimator of Caperaa, Fougeres and Genest, from the mean of ln xi, corrected to be 1 at
    /// the vertices.
    Cfg,
    /// The same with no correction.
    CfgUncorrected,
    /// Hall and Tajvidi's: the mean of xi after each column of E is divided by its mean.
    HallTajvidi,
    /// From the mean of xi^g: between `Cfg` (g near 0) and `Pickands` (g = 1).
    Power {
        /// The exponent g, from 0.01 to 1.
        exponent: f64,
    },
}

impl StandardPilot {
    /// [`Power`](Self::Power) with the usual exponent, 1/3.
    pub const POWER: Self = Self::Power { exponent: 1.0 / 3.0 };

    /// The name that the program and saved fits use, such as `hall-tajvidi` or `cfg-uncorrected`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Madogram => "madogram",
            Self::Pickands => "pickands",
            Self::PickandsUncorrected => "pickands-uncorrected",
            Self::Cfg => "cfg",
            Self::CfgUncorrected => "cfg-uncorrected",
            Self::HallTajvidi => "hall-tajvidi",
            Self::Power { .. } => "power",
        }
    }

    /// The pilot with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        let corrected = [Self::Madogram, Self::Pickands, Self::Cfg, Self::HallTajvidi, Self::POWER];
        corrected
            .into_iter()
            .chain([Self::PickandsUncorrected, Self::CfgUncorrected])
            .find(|pilot| pilot.name() == name)
    }
}

impl<T: Real> PilotEstimator<T> for StandardPilot {
    fn name(&self) -> &str {
        Self::name(self)
    }

    fn parameters(&self) -> Vec<(&'static str, f64)> {
        match *self {
            Self::Power { exponent } => vec![("exponent", exponent)],
            _ => Vec::new(),
        }
    }

    fn estimate(&self, sample: &Sample<T>) -> Result<Box<dyn Pilot<T>>, Error> {
        if let Self::Power { exponent } = *self {
            Error::check_range(
                "the pilot's exponent",
                exponent,
                (0.01..=1.0).contains(&exponent),
                "from 0.01 to 1",
            )?;
        }
        if sample.margins() == Margins::Ecdf && *self != Self::Madogram {
            return Err(Error::Unsupported(format!(
                "ecdf margins reach 1, which the {} pilot cannot take: use ranks margins, or the madogram",
                Self::name(self)
            )));
        }
        Ok(Box::new(Estimate::new(*self, sample)))
    }
}
