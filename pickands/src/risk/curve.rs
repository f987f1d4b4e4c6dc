//! The joint return curve of two columns.

use super::levels::ColumnLevel;
use super::result::CurvePoint;
use crate::Error;
use crate::law::Laws;

const POINTS: u32 = 41;
const BISECTIONS: usize = 50;

/// Pairs of levels that `both` gives this chance, from where the first is nearly always passed to
/// where the second is.
pub(super) fn of_chance(
    chance: f64,
    laws: &Laws,
    both: &dyn Fn([f64; 2]) -> Result<f64, Error>,
) -> Result<Vec<CurvePoint>, Error> {
    let (mut curve, mut last) = (Vec::new(), [1.0_f64, 0.0]);
    for step in (0..POINTS).filter(|_| chance > 0.0 && chance < 1.0) {
        // Each point lies on its own ray in the plane of log return periods.
        let share = (f64::from(step) + 0.5) / f64::from(POINTS);
        let ray = [share, 1.0 - share].map(|part| part / share.max(1.0 - share));
        let chances = |length: f64| ray.map(|part| (-length * part).exp());
        let (mut near, mut far) = (0.0, -chance.ln());
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(near, far);
            if both(chances(middle))? > chance { near = middle } else { far = middle }
        }
        // Fits at neighbouring levels have their own noise, which must not turn the curve back.
        last = [last[0].min(chances(far)[0]), last[1].max(chances(far)[1])];
        curve.push(CurvePoint {
            chance,
            levels: [0, 1].map(|column| ColumnLevel::under(laws, column, last[column])),
        });
    }
    Ok(curve)
}
