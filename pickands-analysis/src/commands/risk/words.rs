//! Joint chances in sentences.

use pickands::Diagnostic;
use pickands::risk::{Chance, ResponseRisk};

use super::outcome::RiskAnswer;
use super::tables::{self, count, figure, periods, share};
use super::time_words;
use crate::answer::Words;
use crate::fit_words;
use crate::interval::NO_INTERVAL;
use crate::text::{percent, rounded, significant};

const OPPOSED: &str = "Some columns tend to avoid each other, and are counted as independent. So \
                       they are likely to pass together less often than is shown, and one or \
                       another more often.";
/// With more other columns than this, only the table has their chances.
const OTHERS_NAMED: usize = 4;
/// An estimate says next to nothing if its upper limit is this many times larger.
const NEXT_TO_NOTHING: f64 = 1000.0;

pub fn words(answer: &RiskAnswer) -> Words {
    let RiskAnswer { risk, clock, .. } = answer;
    let mut facts = answer.facts.clone();
    facts.extend(risk.tail.map(|tail| {
        let how = match tail.asymptotic_dependence.filter(|_| answer.sum.is_none()) {
            Some(_) => format!(
                ", with a tail fitted to about one {} in {}",
                clock.row(),
                rounded(tail.focus, 2)
            ),
            None => String::new(),
        };
        ("Method", format!("structure variable{how}"))
    }));
    facts.extend(time_words::years(answer).map(|years| ("Years", years)));
    facts.extend(intervals(answer).map(|method| ("Intervals", method)));
    let its_level = match answer.is_uniform() && risk.levels[0].probability > 0.0 {
        true => format!(
            "its {}-{} level",
            figure(clock.shown(risk.levels[0].probability.recip())),
            clock.unit()
        ),
        false => "its level".into(),
    };
    let is_opposed =
        risk.tail.is_none() && answer.fit.as_ref().is_some_and(fit_words::has_opposed_pair);
    let (headline, mut meaning) = match &answer.sum {
        Some(sum) => {
            (of_sum(sum, answer), vec![shortfall(sum, answer), back_test_of_sum(sum, answer)])
        }
        None => {
            let meaning = [
                given(answer),
                design(answer),
                groups(answer),
                back_test(answer),
                tail(answer),
                beyond(answer),
            ];
            (headline(answer, &its_level), meaning.into())
        }
    };
    meaning.extend([Some(time_words::counting(answer)), is_opposed.then(|| OPPOSED.into())]);
    Words {
        title: match answer.subject.as_str() {
            "" => "Joint risk".into(),
            subject => format!("Joint risk from {subject}"),
        },
        headline,
        meaning: meaning.into_iter().flatten().collect(),
        sections: tables::all(answer),
        facts,
    }
}

fn headline(answer: &RiskAnswer, its_level: &str) -> String {
    let (RiskAnswer { risk, clock, .. }, count) = (answer, answer.count());
    let counting = if answer.storms().is_some() { "Counting storms, at" } else { "At" };
    let any = format!(
        "{counting} least one column exceeds {its_level} {}.",
        how_often(risk.any(), answer)
    );
    let (together, often) = (clock.together(), how_often(risk.at_least[count - 1], answer));
    match count {
        1 => any,
        count if count == answer.columns.len() => {
            format!("{any} {} exceed theirs {together} {often}.", everyone(answer, "Both", "All"))
        }
        count => format!(
            "{any} At least {count} of the {} exceed theirs {together} {often}.",
            answer.columns.len()
        ),
    }
}

fn sum_name(answer: &RiskAnswer) -> &'static str {
    match answer.response.as_ref().and_then(|response| response.weights()) {
        Some(_) => "weighted sum",
        None => "function of the columns",
    }
}

fn of_sum(sum: &ResponseRisk, answer: &RiskAnswer) -> String {
    let interval = sum.threshold_limits.map_or(String::new(), |(lower, upper)| {
        let [lower, upper] = [lower, upper].map(|limit| significant(limit, 3));
        format!(
            " The level of that return period has the {} interval {lower} to {upper}.",
            percent(answer.options.level)
        )
    });
    format!(
        "The {} {} {} {}.{interval}",
        sum_name(answer),
        if sum.is_lower { "falls below" } else { "exceeds" },
        significant(sum.threshold, 4),
        how_often(sum.chance, answer)
    )
}

fn shortfall(sum: &ResponseRisk, answer: &RiskAnswer) -> Option<String> {
    Some(match sum.mean_beyond {
        Some(mean) => format!(
            "When it does, its mean is {}: that is the expected shortfall.",
            significant(mean, 3)
        ),
        None => format!(
            "The tail of the {} is too heavy to have an expected shortfall.",
            sum_name(answer)
        ),
    })
}

fn back_test_of_sum(sum: &ResponseRisk, answer: &RiskAnswer) -> Option<String> {
    Some(format!(
        "Back-test: of the {} {}s observed, this predicts {} beyond that threshold, and there were {}. That is a check on the same data, not a forecast.",
        answer.rows()?,
        answer.clock.row(),
        count(sum.predicted),
        count(sum.observed)
    ))
}

fn design(answer: &RiskAnswer) -> Option<String> {
    let (point, clock) = (answer.risk.design?, answer.clock);
    let [first, second] = [0, 1].map(|at| {
        let (name, level) = (&answer.columns[at], point.levels[at]);
        let period =
            format!("its {}-{} level", answer.period(level.probability.recip()), clock.unit());
        level.value.map_or(format!("{name} at {period}"), |value| {
            format!("{name} at {} ({period})", significant(value, 3))
        })
    });
    Some(format!(
        "The curve holds every pair of thresholds that are exceeded together once in {}. Its most likely point has {first}, and {second}. A design should be checked along the whole curve.",
        clock.span(point.chance.recip())
    ))
}

fn groups(answer: &RiskAnswer) -> Option<String> {
    let groups: Vec<String> =
        answer.group_names().iter().map(|names| format!("({})", names.join(", "))).collect();
    (!groups.is_empty()).then(|| {
        format!(
            "No dependence was found between these {} groups of columns, so each was fitted alone: {}. The estimates take the groups for independent, and the intervals do not.",
            groups.len(),
            groups.join(", ")
        )
    })
}

/// Which kind of tail the data favour. The bounds are where they triple the prior odds either way.
fn tail(answer: &RiskAnswer) -> Option<String> {
    let verdict = match answer.risk.tail?.asymptotic_dependence? {
        0.85.. => {
            "The data favour asymptotic dependence: the columns go on exceeding together at ever higher thresholds."
        }
        ..0.38 => {
            "The data favour asymptotic independence: dependence weakens as the thresholds rise."
        }
        _ => {
            "The data favour neither asymptotic dependence nor asymptotic independence: dependence may stay as the thresholds rise, or weaken."
        }
    };
    Some(format!(
        "{verdict} The estimate averages over both kinds of tail, and its interval allows for both."
    ))
}

fn everyone(answer: &RiskAnswer, both: &str, all: &str) -> String {
    if answer.columns.len() == 2 { both.into() } else { format!("{all} {}", answer.columns.len()) }
}

fn intervals(answer: &RiskAnswer) -> Option<String> {
    let (is_focused, replicates) = (answer.focus.is_some(), answer.risk.replicates);
    answer.has_intervals().then(|| match (is_focused, replicates) {
        (_, 0) if answer.risk.tail.is_some() => "from the posterior of the tail, or the count of rows".into(),
        _ if answer.risk.tail.is_some() => format!("from the posterior of the tail, or the count of rows, with {replicates} draws of the margins"),
        (true, 0) => "as for a count of rare events, with the variance of the pilot".into(),
        (true, _) => format!("as for a count of rare events, with {replicates} draws of the margins from their posterior"),
        (false, _) => format!("from {replicates} resamples of the rows"),
    })
}

fn how_often(chance: Chance, answer: &RiskAnswer) -> String {
    let (level, clock) = (percent(answer.options.level), answer.clock);
    let interval = chance.limits.map_or(String::new(), |limits| match periods(limits, answer) {
        None => format!(" ({NO_INTERVAL})"),
        Some([shortest, longest]) if limits.0.recip().is_finite() => {
            format!(" ({level} interval {shortest} to {longest})")
        }
        Some([shortest, _]) => {
            format!(" ({level} interval: once in {shortest} {}s, or more rarely)", clock.unit())
        }
    });
    let upper = chance.limits.map_or(0.0, |limits| limits.1);
    match (chance.return_period().is_finite(), chance.standard_error) {
        (true, _) if answer.risk.tail.is_some() && upper > NEXT_TO_NOTHING * chance.probability => {
            format!(
                "more rarely than once in {} (the end of the {level} interval). The data say next to nothing beyond that; the estimate is once in {}",
                answer.span(upper.recip()),
                answer.span(chance.return_period())
            )
        }
        (false, Some(_)) => format!("too rarely to show in the simulation{interval}"),
        (false, None) => format!("too rarely to be computed{interval}"),
        _ if chance.probability >= 0.995 => format!("in nearly every {}", clock.row()),
        _ => format!("once in {}{interval}", answer.span(chance.return_period())),
    }
}

fn given(answer: &RiskAnswer) -> Option<String> {
    let others = &answer.risk.given;
    let (names, verb) = (
        answer.given_names().join(" and "),
        if answer.options.given.len() > 1 { "pass" } else { "passes" },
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
        (test.passed.as_ref().unwrap_or(&test.observed), answer.count().max(2) - 1);
    Some(format!(
        "Back-test: of the record's {rows} {}s, this predicts {} with any column past its level and {} with {}; there were {} and {}. That is a check on the same data, not a forecast.",
        answer.clock.row(),
        count(test.predicted[0]),
        count(test.predicted[last]),
        if answer.columns.len() == 2 {
            "both".into()
        } else {
            tables::event(last + 1, answer.columns.len())
        },
        count(observed[0]),
        count(observed[last])
    ))
}

fn beyond(answer: &RiskAnswer) -> Option<String> {
    let RiskAnswer { risk, clock, .. } = answer;
    if let (Some(_), Some(fading)) = (risk.tail, &risk.fading) {
        let (fading, estimate) = (fading[answer.count() - 1], risk.at_least[answer.count() - 1]);
        let differs =
            answer.period(fading.return_period()) != answer.period(estimate.return_period());
        return differs.then(|| format!(
            "These thresholds are beyond the data. If the columns are asymptotically independent, the event happens {}.",
            how_often(fading, answer)
        ));
    }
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
