//! The least estimate at any thresholds up to those asked.
//!
//! Beyond the data each set of thresholds has its own fit, and one for lower thresholds or fewer
//! columns may come out rarer. An event is no likelier than one that holds it, so the least of those
//! estimates is the answer. It is searched for column by column.

use crate::runtime::parallel;

/// The thresholds that are tried are even in the root of ln T, this far apart. With many columns they
/// are further, since any one of those decides less.
const STEP: f64 = 0.125;
const STEP_PER_COLUMN: f64 = 0.04;
const MOST_STEPS: f64 = 30.0;
/// About the most that ln P falls from one of them to the next lower one.
const FALL_PER_STEP: f64 = 0.17;
/// A lower ln P is taken up if it is lower by this, and one is level with it if higher by less than that.
const WORTHWHILE: f64 = 0.004;
const LEVEL: f64 = 0.03;
const SWEEPS: usize = 3;
/// Up to this many columns the search starts again from other places, against local minima.
pub(super) const FEW_COLUMNS: usize = 4;

/// Each column's ln T, where 0 is a threshold that is always exceeded, and the ln P there.
#[derive(Clone)]
struct Point {
    logs: Vec<f64>,
    value: f64,
}

struct Search<'a> {
    asked: &'a [f64],
    estimate: &'a (dyn Fn(&[f64]) -> f64 + Sync),
}

/// The least `estimate` of ln P, which is `own` at the ln T that were `asked`.
pub(super) fn least(asked: &[f64], own: f64, estimate: &(dyn Fn(&[f64]) -> f64 + Sync)) -> f64 {
    let (search, start) = (Search { asked, estimate }, Point { logs: asked.to_vec(), value: own });
    let lines = search.lines(&start);
    // A column that is slack has a level stretch, from whose far end the others may lead lower.
    let far_end = |line: &Vec<Point>| {
        line.iter()
            .rfind(|point| point.value < own + LEVEL && !point.logs.contains(&0.0))
            .filter(|point| point.logs != asked && (3..=FEW_COLUMNS).contains(&asked.len()))
            .cloned()
    };
    let others = Vec::from_iter(lines.iter().filter_map(far_end));
    let from_others = others.into_iter().map(|other| search.descend(search.lines(&other), other));
    from_others.fold(search.descend(lines, start), f64::min)
}

impl Search<'_> {
    fn moved(&self, from: &Point, column: usize, log: f64) -> Point {
        let mut logs = from.logs.clone();
        logs[column] = log;
        Point { value: if logs == from.logs { from.value } else { (self.estimate)(&logs) }, logs }
    }

    /// For each column, points that differ from this one in its threshold alone, from the highest.
    fn lines(&self, from: &Point) -> Vec<Vec<Point>> {
        parallel::map(self.asked.len(), |column| {
            let (asked, mut line) = (self.asked[column], Vec::new());
            let step =
                STEP.max(STEP_PER_COLUMN * self.asked.len() as f64).max(asked.sqrt() / MOST_STEPS);
            let (mut steps, mut least) = ((asked.sqrt() / step).ceil(), from.value);
            while steps > 0.0 {
                let point = self.moved(from, column, (step * steps).powi(2).min(asked));
                least = least.min(point.value);
                // From far above, the estimate needs several steps to come down again.
                steps -= ((point.value - least) / FALL_PER_STEP).ceil().max(1.0);
                line.push(point);
            }
            line.push(self.moved(from, column, 0.0));
            line
        })
    }

    fn descend(&self, mut lines: Vec<Vec<Point>>, mut best: Point) -> f64 {
        for sweep in 1..=SWEEPS {
            let lowest =
                |line: Vec<Point>| line.into_iter().min_by(|a, b| a.value.total_cmp(&b.value));
            let mut moves = Vec::from_iter(lines.into_iter().filter_map(lowest).enumerate());
            moves.retain(|(_, point)| point.value < best.value - WORTHWHILE);
            // In order of their gains, so that the order of the columns has no part.
            moves.sort_by(|a, b| a.1.value.total_cmp(&b.1.value));
            let Some(((_, first), others)) = moves.split_first() else { break };
            best = first.clone();
            for (column, point) in others {
                let next = self.moved(&best, *column, point.logs[*column]);
                best = if next.value < best.value - WORTHWHILE { next } else { best };
            }
            lines = if sweep < SWEEPS { self.lines(&best) } else { Vec::new() };
        }
        best.value
    }
}
