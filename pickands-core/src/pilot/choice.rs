//! The focus that a sample calls for, and the pilot that an automatic one then stands for.

use alloc::sync::Arc;

use super::kind::StandardPilot;
use super::ladder::Ladder;
use super::traits::PilotEstimator;
use crate::{Real, Sample};

/// The pilot that an automatic one stands for on a sample.
///
/// [`StandardPilot::Auto`] is the madogram if the automatic focus is 1, and either d <= 3 or
/// n >= 2 d^2, where its bias is at most about one standard error. Otherwise it is the focused
/// pilot.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PilotChoice {
    /// A pilot that is not automatic.
    pub pilot: StandardPilot,
    /// Why the madogram would not do, if the choice was automatic and it would not.
    pub reason: Option<PilotReason>,
    /// What the choice rests on, if it was automatic and the sample has one.
    pub ladder: Option<Ladder>,
}

/// Why the madogram is wrong for a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum PilotReason {
    /// Theta changes with the level.
    LevelsDiffer,
    /// There are too many columns for the rows, which biases it low.
    ManyColumns,
}

impl PilotChoice {
    /// Makes the choice. A pilot that is not automatic stands for itself.
    pub fn new<T: Real>(pilot: StandardPilot, sample: &Sample<T>) -> Self {
        if !pilot.is_automatic() {
            return Self { pilot, reason: None, ladder: None };
        }
        let FocusChoice { focus, reason, ladder } = FocusChoice::new(sample);
        Self { pilot: pilot.settled(focus), reason, ladder }
    }
}

/// The focus that some data need, for any pilot that leaves it open.
#[derive(Clone, Debug, Default)]
pub struct FocusChoice {
    /// `None` if they need none.
    pub focus: Option<f64>,
    /// Why they need one.
    pub reason: Option<PilotReason>,
    /// What the choice rests on.
    pub ladder: Option<Ladder>,
}

impl FocusChoice {
    fn new<T: Real>(sample: &Sample<T>) -> Self {
        // Without a ladder the focused pilot fails, where the madogram still gives an answer.
        let Ok(ladder) = Ladder::new(sample) else { return Self::default() };
        let choice = Self::at(ladder.automatic_focus(), sample.rows(), sample.dimension());
        Self { ladder: Some(ladder), ..choice }
    }

    /// For data of this size, whose ladder is flat from `focus` up.
    pub fn at(focus: f64, rows: usize, dimension: usize) -> Self {
        let is_wide = dimension > 3 && rows < 2 * dimension * dimension;
        let reason = match focus > 1.0 {
            true => Some(PilotReason::LevelsDiffer),
            false => is_wide.then_some(PilotReason::ManyColumns),
        };
        Self { focus: reason.map(|_| focus), reason, ladder: None }
    }

    /// The pilot that `estimator` stands for on a sample; `None` if it leaves nothing to choose.
    pub fn settle<T: Real>(
        estimator: &dyn PilotEstimator<T>,
        sample: &Sample<T>,
    ) -> Option<(Arc<dyn PilotEstimator<T>>, Self)> {
        estimator.at_focus(None)?;
        let choice = Self::new(sample);
        Some((estimator.at_focus(choice.focus)?, choice))
    }
}
