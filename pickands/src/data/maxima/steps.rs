//! The time step of a series, from the gaps in seconds between its values.

use std::collections::HashMap;

use crate::data::schedule::{is_near, median};

pub const DAY: u64 = 86_400;
/// This many equal gaps in a row show the step at that time.
const RUN: usize = 8;
/// A gap must recur this often to be a column's own step, and not chance.
const FEWEST_REPEATS: usize = 10;

/// The step of a column that has values on only some rows, if it plainly has one. Values that are
/// missing here and there leave the true step the commonest gap.
pub fn own(gaps: &[u64]) -> Option<u64> {
    let mut counts = HashMap::new();
    for run in gaps.chunk_by(|one, next| one == next) {
        *counts.entry(run[0]).or_insert(0) += run.len();
    }
    let (commonest, _) =
        counts.into_iter().max_by_key(|&(gap, count)| (count, std::cmp::Reverse(gap)))?;
    let near = |step| gaps.iter().filter(|&&gap| is_near(gap, step)).count();
    let holds =
        |step, share: usize| near(step) >= FEWEST_REPEATS && 100 * near(step) >= share * gaps.len();
    median(gaps.iter().copied())
        .filter(|&median| holds(median, 80))
        .or(holds(commonest, 20).then_some(commonest))
}

/// For each value, the time that it covers as a multiple of `step`; and the shortest and longest
/// step that holds for a while.
///
/// A value covers the time until the next, up to the step that holds around it. That step may grow
/// only to a day, since a year of monthly values does not complete a daily record.
pub fn weights(gaps: &[u64], step: u64) -> (Vec<f64>, [u64; 2]) {
    let runs = || gaps.chunk_by(|&one, &next| 50 * one.abs_diff(next) <= one);
    let step_of = |run: &[u64]| {
        let is_step = run.len() >= RUN && (1..=step.max(DAY)).contains(&run[0]);
        is_step.then(|| if is_near(run[0], step) { step } else { run[0] })
    };
    let mut local = runs().find_map(step_of).unwrap_or(step);
    let mut range = [local; 2];
    let mut weights = Vec::with_capacity(gaps.len() + 1);
    for run in runs() {
        local = step_of(run).unwrap_or(local);
        range = [range[0].min(local), range[1].max(local)];
        // A stamp that is merely early covers a whole step.
        let covered = |&gap: &u64| if 3 * gap < 2 * local { gap } else { local };
        weights.extend(run.iter().map(|gap| covered(gap) as f64 / step as f64));
    }
    weights.push(local as f64 / step as f64);
    (weights, range)
}
