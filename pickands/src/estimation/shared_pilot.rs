//! One pilot for many fits of one table, so that their thetas can be compared.

use std::sync::Arc;

use pickands_core::internal::FocusChoice;

use crate::{Ladder, PilotEstimator, PilotReason, Sample};

/// The pilot that all the fits of an analysis share.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SharedPilot {
    /// Its name.
    pub name: String,
    /// Its focus, if it has one.
    pub focus: Option<f64>,
    /// Why an automatic pilot is not the madogram.
    pub reason: Option<PilotReason>,
}

/// Settles an automatic pilot by the highest focus that a third of the `samples` call for. Each
/// comes with the number of columns that will be fitted at once.
pub(crate) fn settle(
    pilot: &Arc<dyn PilotEstimator>,
    samples: impl Iterator<Item = (Sample, usize)>,
) -> (Arc<dyn PilotEstimator>, SharedPilot) {
    let (mut pilot, mut reason) = (Arc::clone(pilot), None);
    if pilot.at_focus(None).is_some() {
        let (mut foci, mut rows, mut dimension) = (Vec::new(), usize::MAX, 2);
        for (sample, width) in samples {
            foci.extend(Ladder::new(&sample).map(|ladder| ladder.automatic_focus()));
            if FocusChoice::at(1.0, sample.rows(), width).reason.is_some() {
                (rows, dimension) = (sample.rows(), width);
            }
        }
        foci.sort_by(|a, b| b.total_cmp(a));
        let focus = foci.get(foci.len().saturating_sub(1) / 3).copied().unwrap_or(1.0);
        let choice = FocusChoice::at(focus, rows, dimension);
        (pilot, reason) = (pilot.at_focus(choice.focus).unwrap_or(pilot), choice.reason);
    }
    let shared = SharedPilot { name: pilot.name().into(), focus: pilot.focus(), reason };
    (pilot, shared)
}
