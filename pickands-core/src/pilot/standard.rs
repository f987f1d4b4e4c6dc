use alloc::{boxed::Box, format, sync::Arc, vec, vec::Vec};

use super::choice::PilotChoice;
use super::estimate::Estimate;
use super::focused::Focused;
use super::kind::StandardPilot;
use super::traits::{Pilot, PilotEstimator};
use crate::{Error, Margins, Real, Sample};

impl<T: Real> PilotEstimator<T> for StandardPilot {
    fn name(&self) -> &str {
        Self::name(self)
    }

    fn parameters(&self) -> Vec<(&'static str, f64)> {
        match *self {
            Self::Power { exponent } => vec![("exponent", exponent)],
            Self::Focused { focus: Some(focus) } => vec![("focus", focus)],
            _ => Vec::new(),
        }
    }

    fn focus(&self) -> Option<f64> {
        Self::focus(self)
    }

    fn at_focus(&self, focus: Option<f64>) -> Option<Arc<dyn PilotEstimator<T>>> {
        self.is_automatic().then(|| Arc::new(self.settled(focus)) as _)
    }

    fn takes_ecdf(&self) -> bool {
        matches!(self, Self::Madogram | Self::Auto | Self::Focused { .. })
    }

    fn standard(&self) -> Option<StandardPilot> {
        Some(*self)
    }

    fn estimate(&self, sample: &Sample<T>) -> Result<Box<dyn Pilot<T>>, Error> {
        let pilot = PilotChoice::new(*self, sample).pilot;
        if let Some(focus) = pilot.focus() {
            return Ok(Box::new(Focused::new(focus, sample)?));
        }
        if let Self::Power { exponent } = pilot {
            let is_valid = (0.01..=1.0).contains(&exponent);
            Error::check_range("the pilot's exponent", exponent, is_valid, "from 0.01 to 1")?;
        }
        if sample.margins() == Margins::Ecdf && !PilotEstimator::<T>::takes_ecdf(&pilot) {
            return Err(Error::Unsupported(format!(
                "ecdf margins reach 1, which the {} pilot cannot take: use ranks margins, or the madogram",
                Self::name(self)
            )));
        }
        Ok(Box::new(Estimate::new(pilot, sample)))
    }
}
