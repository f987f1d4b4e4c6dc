//! Joint chances in sentences.

use pickands::Diagnostic;
use pickands::risk::Chance;

use super::outcome::RiskAnswer;
use super::tables::{self, count, figure, periods, share};
use crate::answer::Words;
use crate::fit_words;
use crate::interval::NO_INTERVAL;
use crate::text::percent;

const BLOCK: &str = "A block is one row of maxima: a year, if they are annual. Columns that pass in \
                     the same block need not do so on the same day.";
const OPPOSED: &str = "Some columns tend to avoid each other, and are counted as independent. So \
                       they are likely to pass together less often than is shown, and one or \
                       another more often.";
/// With more other columns than this, only the table has their chances.
const OTHERS_NAMED: usize = 4;

pub fn words(answer: &RiskAnswer) -> Words {
    let RiskAnswer { risk, clock, .. } = answer;
    let mut facts = answer.facts.clone();
    facts.extend(intervals(answer).map(|method| ("Intervals", method)));
    let its_level = match answer.is_uniform() && risk.levels[0].probability > 0.0 {
        true => format!(
            "its {}-{} level",
            figure(clock.shown(risk.levels[0].probability.recip())),
            clock.unit()
        ),
        false => "its level".into(),
    };
    let is_opposed = answer.fit.as_ref().is_some_and(fit_words::has_opposed_pair);
    let meaning = [
        given(answer),
        back_test(answer),
        beyond(answer),
        Some(counting(answer)),
        is_opposed.then(|| OPPOSED.into()),
    ];
    Words {
        title: match answer.subject.as_str() {
            "" => "How often do these pass together?".into(),
            subject => format!("How often do these pass together? Joint risk from {subject}"),
        },
        headline: format!(
            "At least one column passes {its_level} {}. {} pass theirs {} {}.",
            how_often(risk.any(), answer),
            everyone(answer, "Both", "All"),
            clock.together(),
            how_often(risk.all(), answer)
        ),
        meaning: meaning.into_iter().flatten().collect(),
        sections: tables::all(answer),
        facts,
    }
}

fn everyone(answer: &RiskAnswer, both: &str, all: &str) -> String {
    if answer.columns.len() == 2 { both.into() } else { format!("{all} {}", answer.columns.len()) }
}

fn intervals(answer: &RiskAnswer) -> Option<String> {
    let (is_focused, replicates) = (answer.focus.is_some(), answer.risk.replicates);
    answer.has_intervals().then(|| match (is_focused, replicates) {
        (true, 0) => "as for a count of rare events, with the variance of the pilot".into(),
        (true, _) => format!("as for a count of rare events, with {replicates} draws of the margins from their posterior"),
        (false, _) => format!("from {replicates} resamples of the rows"),
    })
}

fn how_often(chance: Chance, answer: &RiskAnswer) -> String {
    let (level, clock) = (percent(answer.level), answer.clock);
    let interval = chance.limits.map_or(String::new(), |limits| match periods(limits, clock) {
        None => format!(" ({NO_INTERVAL})"),
        Some([shortest, longest]) if limits.0.recip().is_finite() => {
            format!(" ({level} interval {shortest} to {longest})")
        }
        Some([shortest, _]) => {
            format!(" ({level} interval: once in {shortest} {}s, or more rarely)", clock.unit())
        }
    });
    match (chance.return_period().is_finite(), chance.standard_error) {
        (false, Some(_)) => format!("too rarely to show in the simulation{interval}"),
        (false, None) => format!("too rarely to be computed{interval}"),
        _ if chance.probability >= 0.995 => format!("in nearly every {}", clock.row()),
        _ => format!("once in {}{interval}", clock.span(chance.return_period())),
    }
}

fn given(answer: &RiskAnswer) -> Option<String> {
    let others = &answer.risk.given;
    let (names, verb) = (
        answer.given_names().join(" and "),
        if answer.given.len() > 1 { "pass" } else { "passes" },
    );
    if others.first()?.chance.probability.is_nan() {
        return Some(format!(
            "No chance can be given of what happens when {names} {verb}, since that is too rare."
        ));
    }
    let described = others.iter().map(|other| {
        let limits = other
            .chance
            .limits
            .map(|(lower, upper)| format!(" ({} to {})", share(lower), share(upper)));
        format!(
            "{}{} for {}",
            share(other.chance.probability),
            limits.unwrap_or_default(),
            answer.columns[other.column]
        )
    });
    let chances = described.collect::<Vec<_>>().join(", and ");
    (others.len() <= OTHERS_NAMED).then(|| {
        format!(
            "When {names} {verb}, the chance that another does {} is {chances}.",
            answer.clock.together()
        )
    })
}

fn back_test(answer: &RiskAnswer) -> Option<String> {
    let rows = answer.rows()?;
    let Some(test) = answer.test_at_levels() else {
        return Some(
            "The record is too short to test this on, so any back-test is at lower levels.".into(),
        );
    };
    let (observed, last) =
        (test.passed.as_ref().unwrap_or(&test.observed), test.predicted.len() - 1);
    Some(format!(
        "Back-test: of the record's {rows} {}s, this predicts {} with any column past its level and {} with {}; there were {} and {}. That is a check on the same data, not a forecast.",
        answer.clock.row(),
        count(test.predicted[0]),
        count(test.predicted[last]),
        everyone(answer, "both", "all"),
        count(observed[0]),
        count(observed[last])
    ))
}

fn beyond(answer: &RiskAnswer) -> Option<String> {
    let RiskAnswer { risk, clock, .. } = answer;
    let top = risk.diagnostics.iter().find_map(|found| match found {
        Diagnostic::BeyondData { top, .. } => Some(*top),
        _ => None,
    })?;
    let reach = match top > 1.0 {
        true => format!("up to levels passed once in {}", clock.span(top)),
        false => "at ordinary levels".into(),
    };
    let fading = match &risk.fading {
        Some(fading) => format!(
            "If it goes on fading as it does below that, {} pass together {}, and at least one {}. The record cannot decide between the two.",
            everyone(answer, "both", "all"),
            how_often(fading[fading.len() - 1], answer),
            how_often(fading[0], answer)
        ),
        None => "If it fades at higher levels, all pass together less often, and the record cannot say whether it does.".into(),
    };
    Some(format!(
        "These levels are beyond the data, which show how the columns act together only {reach}. The answer above is for dependence that stays as it is there. {fading}"
    ))
}

/// What a return period counts.
fn counting(answer: &RiskAnswer) -> String {
    let clock = answer.clock;
    match (clock.window(), clock.step()) {
        (1, "block") => BLOCK.into(),
        (1, "year") => "Columns that pass in the same year need not do so on the same day.".into(),
        (1, step) => format!(
            "A return period counts {step}s, not storms: an event that stays past a level for three {step}s counts three times."
        ),
        (window, step) => format!(
            "A return period counts windows of {window} {step}s laid end to end, not storms: an event that stays past a level through two of them counts twice. The back-test counts a window from every {step}, so one event can fill {window} or more there."
        ),
    }
}
