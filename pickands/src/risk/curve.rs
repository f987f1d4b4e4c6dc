//! The joint return curve of two columns.

use super::joint::Joint;
use super::levels::ColumnLevel;
use super::result::CurvePoint;
use super::tally::Simulation;
use crate::Error;
use crate::law::Laws;

const POINTS: u32 = 41;
const BISECTIONS: usize = 50;

/// Pairs of levels that are passed together with this chance, from where the first is nearly always
/// passed to where the second is.
pub(super) fn of_chance(
    joint: &Joint,
    chance: f64,
    laws: &Laws,
    simulation: &Simulation,
) -> Result<Vec<CurvePoint>, Error> {
    if !(chance > 0.0 && chance < 1.0) {
        return Ok(Vec::new());
    }
    let point = |step: u32| {
        // Each point lies on its own ray in the plane of log return periods.
        let share = (f64::from(step) + 0.5) / f64::from(POINTS);
        let ray = [share, 1.0 - share].map(|part| part / share.max(1.0 - share));
        let chances = |length: f64| ray.map(|part| (-length * part).exp());
        let (mut near, mut far) = (0.0, -chance.ln());
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(near, far);
            let both = joint.chances(&chances(middle).map(ColumnLevel::of_chance), simulation)?[1];
            if both.probability > chance { near = middle } else { far = middle }
        }
        Ok(CurvePoint {
            chance,
            levels: [0, 1].map(|column| ColumnLevel::under(laws, column, chances(far)[column])),
        })
    };
    (0..POINTS).map(point).collect()
}
