//! What a return period counts, and what a year is, in sentences.

use pickands::risk::Storms;

use super::outcome::RiskAnswer;
use super::tables::{count, share};
use crate::text::significant;

const BLOCK: &str = "A block is one row of maxima: a year, if they are annual. Columns that pass in \
                     the same block need not do so on the same day.";

/// The rate that was used, and the years that it rests on.
pub fn years(answer: &RiskAnswer) -> Option<String> {
    let (clock, extent) =
        (answer.clock, answer.fit.as_ref().and_then(|fit| fit.dataset().extent()));
    let rate = significant(clock.rows_per_year()? * clock.window() as f64, 5);
    let source = match extent {
        _ if answer.is_rate_given => "as given",
        Some(extent) if extent.is_list => "as a list of events over the years that they span",
        _ => "by the schedule of the dates",
    };
    let covered = answer.years_of_record.map_or(String::new(), |years| {
        format!("; the rows used cover {} years", significant(years, 3))
    });
    Some(format!("{rate} {} a year, {source}{covered}", if rate == "1" { "row" } else { "rows" }))
}

pub fn counting(answer: &RiskAnswer) -> String {
    let (clock, step) = (answer.clock, answer.clock.step());
    let (probability, clustering) = match &answer.sum {
        Some(sum) => (sum.chance.probability, &sum.clustering),
        None => (answer.risk.at_least[answer.count() - 1].probability, &answer.risk.clustering),
    };
    if let Some(storms) = answer.storms() {
        let yearly = answer.annual_chance(probability).map_or(String::new(), |chance| {
            format!(" The chance of at least one in a year is {}.", share(chance))
        });
        return format!(
            "Every return period counts storms, and a storm ends after {} without the event. The extremal index of the event is {}: that is its storms for each of its {}s.{yearly} This predicts {} such storms in the series, and there were {}.",
            gap(storms, step),
            significant(storms.extremal_index, 2),
            clock.row(),
            count(storms.predicted),
            count(storms.observed)
        );
    }
    let rows = match (clock.window(), step) {
        (1, "block") => BLOCK.into(),
        (1, "year") => "Columns that pass in the same year need not do so on the same day.".into(),
        (1, step) => format!(
            "A return period counts {step}s, not storms: an event that stays past a level for three {step}s counts three times."
        ),
        (window, step) => format!(
            "A return period counts windows of {window} {step}s laid end to end, not storms: an event that stays past a level through two of them counts twice. The back-test counts a window from every {step}, so one event can fill {window} or more there."
        ),
    };
    match clustering.as_ref().filter(|_| probability > 0.0) {
        Some(storms) => format!(
            "{rows} Here the {}s of the event do cluster: it is about one storm in {}, if {} without it end a storm.",
            clock.row(),
            answer.span((probability * storms.extremal_index).recip()),
            gap(storms, step)
        ),
        None => rows,
    }
}

fn gap(storms: &Storms, step: &str) -> String {
    format!("{} {step}{}", storms.gap, if storms.gap == 1 { "" } else { "s" })
}
