use alloc::vec::Vec;

use pickands_core::Real;

use crate::ModelError;

/// One term of an asymmetric logistic model.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Subset<T = f64> {
    /// Its variables, counted from 0.
    pub indices: Vec<usize>,
    /// Its logistic parameter, in (0, 1].
    pub alpha: T,
    /// The share of each of its variables that it takes.
    pub weights: Vec<T>,
}

impl<T: Real> Subset<T> {
    pub(crate) fn widened(&self) -> Subset {
        let weights = self.weights.iter().map(|weight| weight.as_f64()).collect();
        Subset { indices: self.indices.clone(), alpha: self.alpha.as_f64(), weights }
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = (usize, T)> + Clone {
        self.indices.iter().copied().zip(self.weights.iter().copied())
    }
}

impl Subset {
    pub(crate) fn check_shape(&self, place: usize) -> Result<(), ModelError> {
        if !self.indices.is_empty() && self.indices.len() == self.weights.len() {
            return Ok(());
        }
        let allowed = "one or more indices, with as many weights";
        Err(ModelError::shape(format_args!("subset {place}"), allowed))
    }
}
