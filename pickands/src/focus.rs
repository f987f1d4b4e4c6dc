//! One pilot for many fits of one table, so that their thetas can be compared.

use std::sync::Arc;

use crate::{Ladder, PilotChoice, PilotEstimator, PilotReason, Sample};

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
pub(crate) fn shared(
    pilot: &Arc<dyn PilotEstimator>,
    samples: impl Iterator<Item = (Sample, usize)>,
) -> (Arc<dyn PilotEstimator>, SharedPilot) {
    let (mut pilot, mut reason) = (Arc::clone(pilot), None);
    if let Some(automatic) = pilot.standard().filter(|pilot| pilot.is_automatic()) {
        let (mut foci, mut rows, mut dimension) = (Vec::new(), usize::MAX, 2);
        for (sample, width) in samples {
            foci.extend(Ladder::new(&sample).map(|ladder| ladder.automatic_focus()));
            if PilotChoice::at_focus(automatic, 1.0, sample.rows(), width).reason.is_some() {
                (rows, dimension) = (sample.rows(), width);
            }
        }
        foci.sort_by(|a, b| b.total_cmp(a));
        let focus = foci.get(foci.len().saturating_sub(1) / 3).copied().unwrap_or(1.0);
        let choice = PilotChoice::at_focus(automatic, focus, rows, dimension);
        (pilot, reason) = (Arc::new(choice.pilot), choice.reason);
    }
    let focus = pilot.standard().and_then(|pilot| pilot.focus());
    let shared = SharedPilot { name: pilot.name().into(), focus, reason };
    (pilot, shared)
}
