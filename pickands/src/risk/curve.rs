//! The joint return curve of two columns.

use super::levels::ColumnLevel;
use super::result::CurvePoint;
use crate::Error;
use crate::law::Laws;
use crate::runtime::parallel;

pub(super) const POINTS: usize = 41;
const BISECTIONS: usize = 50;
/// Half the side of the cell over which a density is taken, in ln T.
const CELL: f64 = 0.5;

/// Each point lies on its own ray in the plane of log return periods.
pub(super) fn direction(step: usize) -> [f64; 2] {
    let share = (step as f64 + 0.5) / POINTS as f64;
    [share, 1.0 - share].map(|part| part / share.max(1.0 - share))
}

/// The point at which the joint density of the two ln T is highest, which no change of units moves.
/// The density is the probability of a wide cell over its area.
pub(super) fn most_likely(
    curve: &[CurvePoint],
    both: &(dyn Fn([f64; 2]) -> Result<f64, Error> + Sync),
) -> Result<Option<CurvePoint>, Error> {
    let densities = parallel::try_map(curve.len(), "design point", &(), |at| {
        let sides = [0, 1].map(|column| {
            let log = -curve[at].levels[column].probability.ln();
            [(log - CELL).max(1e-3), log + CELL]
        });
        let width = |column: usize| sides[column][1] - sides[column][0];
        let corner = |first: usize, second: usize| {
            both([sides[0][first], sides[1][second]].map(|log| (-log).exp()))
        };
        let mass = corner(0, 0)? - corner(0, 1)? - corner(1, 0)? + corner(1, 1)?;
        Ok(mass / (width(0) * width(1)))
    })?;
    let smoothed = |&at: &usize| {
        let near = (at.saturating_sub(2)..(at + 3).min(curve.len()))
            .map(|other| (3.0 - at.abs_diff(other) as f64, densities[other]));
        let (sum, weights) = near.fold((0.0, 0.0), |(sum, weights), (weight, density)| {
            (sum + weight * density, weights + weight)
        });
        sum / weights
    };
    Ok((0..curve.len())
        .max_by(|a, b| f64::total_cmp(&smoothed(a), &smoothed(b)))
        .map(|at| curve[at]))
}

/// Pairs of levels that `both` gives this chance, from where the first is nearly always passed to
/// where the second is.
pub(super) fn of_chance(
    chance: f64,
    laws: &Laws,
    both: &dyn Fn([f64; 2]) -> Result<f64, Error>,
) -> Result<Vec<CurvePoint>, Error> {
    let mut curve = Vec::new();
    for step in (0..POINTS).filter(|_| chance > 0.0 && chance < 1.0) {
        let ray = direction(step);
        let chances = |length: f64| ray.map(|part| (-length * part).exp());
        let (mut near, mut far) = (0.0, -chance.ln());
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(near, far);
            if both(chances(middle))? > chance { near = middle } else { far = middle }
        }
        curve.push(CurvePoint {
            chance,
            band: None,
            levels: [0, 1].map(|column| ColumnLevel::under(laws, column, chances(far)[column])),
        });
    }
    Ok(never_turning_back(curve))
}

/// Neighbouring points each have their own noise, which must not lower the first level or raise the
/// second.
pub(super) fn never_turning_back(mut curve: Vec<CurvePoint>) -> Vec<CurvePoint> {
    for at in 1..curve.len() {
        let (last, own) = (curve[at - 1].levels, &mut curve[at].levels);
        if own[0].probability > last[0].probability {
            own[0] = last[0];
        }
        if own[1].probability < last[1].probability {
            own[1] = last[1];
        }
    }
    curve
}
