//! The limits of every chance that a sample gives.

use super::assess::{Distribution, Question, all_of, only};
use super::levels::Levels;
use super::result::Risk;
use super::tally::Simulation;
use super::{bootstrap, poisson, uncertain_levels};
use crate::{Error, Fit, Progress};

/// `focus` is the one at which the levels are best measured.
pub(super) fn add(
    risk: &mut Risk,
    fit: &Fit,
    distribution: &Distribution,
    question: &Question,
    focus: f64,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let (sample, options, levels) = (fit.estimate().sample(), question.options, &question.located);
    let focus = fit.record().focus.unwrap_or(focus);
    if fit.record().focus.is_some() {
        let wanted: Vec<_> =
            (1..).zip(risk.at_least.iter().map(|chance| chance.probability)).collect();
        let limits = poisson::limits(sample, focus, levels, &wanted, options.level);
        for (chance, (lower, upper)) in risk.at_least.iter_mut().zip(limits) {
            let unseen = 3.0 * chance.standard_error.unwrap_or(0.0);
            chance.limits = Some((lower, upper.max(chance.probability + unseen).min(1.0)));
        }
    } else {
        bootstrap::add_intervals(risk, fit.estimate(), options, None, progress)?;
    }
    let joint = distribution.joint();
    let simulation = Simulation { draws: options.draws, seed: options.seed, progress: &() };
    let is_given = |column: usize| options.given.contains(&column);
    for other in risk.given.iter_mut().filter(|other| !other.chance.probability.is_nan()) {
        let base = all_of(&joint, levels, is_given, &simulation)?.probability;
        let is_in = |column: usize| column == other.column || is_given(column);
        let wanted =
            [((0..levels.len()).filter(|&at| is_in(at)).count(), base * other.chance.probability)];
        let (lower, upper) =
            poisson::limits(sample, focus, &only(levels, is_in), &wanted, options.level)[0];
        other.chance.limits = Some((lower / base, (upper / base).min(1.0)));
    }
    if matches!(question.asked, Levels::Values(_)) && question.laws.are_fitted() {
        uncertain_levels::widen(risk, sample, &joint, question, progress)?;
    }
    // That at least r pass is no likelier than that fewer do, so neither are its limits.
    let mut ceiling = (1.0, 1.0);
    for chance in &mut risk.at_least {
        chance.limits = chance.limits.map(|(lower, upper)| {
            (lower.min(ceiling.0), upper.min(ceiling.1).max(chance.probability))
        });
        ceiling = chance.limits.unwrap_or(ceiling);
    }
    bootstrap::allow_negative_dependence(risk, sample);
    Ok(())
}
