//! Joint chances beyond the data, if dependence goes on fading.

use crate::risk::chance::Chance;
use crate::risk::counts::{at_least, how_many};
use crate::risk::levels::{ColumnLevel, shortest_period};

/// The rate of fading is measured between the top of the ladder and this many times lower.
pub(super) const SPAN: f64 = 4.0;

/// The same levels, moved together until the shortest return period is `period`.
pub(super) fn moved_to(levels: &[ColumnLevel], period: f64) -> Vec<ColumnLevel> {
    let factor = shortest_period(levels) / period;
    levels
        .iter()
        .map(|level| ColumnLevel::of_chance((level.probability * factor).min(1.0)))
        .collect()
}

/// `stays` is by the fit at the top. `at_top` and `lower` are for the levels moved to the top and
/// to a quarter of it, each by the fit at its own focus.
pub(super) fn chances(
    levels: &[ColumnLevel],
    top: f64,
    [stays, at_top, lower]: [&[Chance]; 3],
) -> Vec<Chance> {
    let spans = (shortest_period(levels) / top).ln() / SPAN.ln();
    let independent = at_least(how_many(levels.iter().map(|level| level.probability)));
    let mut fading = stays.to_vec();
    let mut ceiling = stays[0].probability;
    for (index, chance) in fading.iter_mut().enumerate().skip(1) {
        let kept = SPAN * at_top[index].probability / lower[index].probability;
        let factor = if kept < 1.0 { kept.powf(spans) } else { 1.0 };
        // Dependence can fade to none, and no further.
        let floor = independent[index].min(chance.probability);
        ceiling = ceiling.min((chance.probability * factor).max(floor));
        chance.probability = ceiling;
        chance.standard_error = chance.standard_error.map(|error| error * factor);
    }
    let passages: f64 = levels.iter().map(|level| level.probability).sum();
    let in_company: f64 = fading[1..].iter().map(|chance| chance.probability).sum();
    let most = independent[0].max(stays[0].probability);
    fading[0].probability = (passages - in_company).min(most).max(stays[0].probability);
    fading.into_iter().map(|chance| Chance { limits: None, ..chance }).collect()
}
