//! The joint return curve, as the thresholds at which the estimate has one value, with a band.

use super::exceedances::Tables;
use super::tail::Estimate;
use crate::Error;
use crate::law::Laws;
use crate::risk::curve::{POINTS, direction};
use crate::risk::levels::ColumnLevel;
use crate::risk::query::Query;
use crate::risk::result::CurvePoint;
use crate::risk::roots::falling_root;
use crate::runtime::parallel;

/// In ln P.
const TOLERANCE: f64 = 0.003;

/// The logarithms of two return periods.
type Point = [f64; 2];

pub(super) fn of_probability(
    tables: &Tables,
    chance: f64,
    query: &Query,
) -> Result<Vec<CurvePoint>, Error> {
    if !(chance > 0.0 && chance < 1.0) {
        return Ok(Vec::new());
    }
    let (laws, farthest) = (query.laws, -chance.ln());
    let both = |point: Point, confidence| {
        let thresholds = [(0, point[0]), (1, point[1])];
        let thresholds = Vec::from_iter(thresholds.into_iter().filter(|&(_, log)| log > 0.0));
        match confidence {
            Some(_) => tables.direct(&thresholds, confidence),
            None => tables.all(&thresholds, None),
        }
    };
    // The point at which an estimate, or one of its limits, has the probability.
    let along = |start: Point, ray: Point, confidence, side: fn(Estimate) -> f64| {
        let at = |length: f64| [0, 1].map(|column| start[column] + length * ray[column]);
        let gap = |length| Ok::<_, Error>(side(both(at(length), confidence)) + farthest);
        let reach = (0..2)
            .map(|column| (farthest - start[column]) / ray[column])
            .fold(f64::INFINITY, f64::min);
        falling_root((0.0, reach.max(0.0)), TOLERANCE, gap).map(at)
    };
    // No threshold is exceeded more often than the least value is, as in a column with dry days.
    let corner = [0, 1].map(|column| commonest(laws, column));
    let origin = if both(corner, None).log > -farthest { corner } else { [0.0; 2] };
    let found = parallel::try_map(POINTS, "curve", query.progress(), |step| {
        let mut point = along(origin, direction(step), None, |estimate| estimate.log)?;
        let common = usize::from(point[1] < point[0]);
        let attained = attained(laws, common, point[common]);
        if (attained - point[common]).abs() > TOLERANCE && origin == corner {
            let (mut start, mut ray) = ([0.0; 2], [1.0; 2]);
            (start[common], ray[common]) = (attained, 0.0);
            point = along(start, ray, None, |estimate| estimate.log)?;
        }
        let Some(level) = query.confidence() else { return Ok((point, None)) };
        let lower =
            along(origin, direction(step), Some(level), |estimate| estimate.log - estimate.below)?;
        let upper =
            along(origin, direction(step), Some(level), |estimate| estimate.log + estimate.above)?;
        Ok((point, Some([lower, upper])))
    })?;
    // Neighbouring fits have their own noise, which must not turn the curve back.
    let mut points: Vec<Point> = found.iter().map(|(point, _)| *point).collect();
    for at in 1..POINTS {
        points[at] = [points[at][0].max(points[at - 1][0]), points[at][1].min(points[at - 1][1])];
    }
    let levels = |point: Point| {
        [0, 1].map(|column| ColumnLevel::under(laws, column, (-point[column]).exp()))
    };
    let with_band = |(point, (_, band)): (Point, &(Point, Option<[Point; 2]>))| {
        let held = |limit: Point, side: fn(f64, f64) -> f64| {
            levels([0, 1].map(|at| side(limit[at], point[at])))
        };
        let band = band.map(|[lower, upper]| (held(lower, f64::min), held(upper, f64::max)));
        CurvePoint { levels: levels(point), chance, band }
    };
    Ok(points.into_iter().zip(&found).map(with_band).collect())
}

/// The ln T that a threshold has once it is written as a value, which differs within a tie.
fn attained(laws: &Laws, column: usize, log: f64) -> f64 {
    let value = laws.level(column, (-log).exp());
    value.and_then(|value| laws.exceedance(column, value)).map_or(log, |chance| -chance.ln())
}

/// The least ln T that a threshold of this column can have: above 0 if its least value is tied.
fn commonest(laws: &Laws, column: usize) -> f64 {
    let least = laws.level(column, 1.0 - 1e-9).and_then(|value| laws.exceedance(column, value));
    least.map_or(0.0, |chance| -chance.ln())
}
