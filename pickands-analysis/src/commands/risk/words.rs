//! Joint chances in sentences and tables.

use pickands::risk::{Chance, Risk};

use crate::answer::{Fact, Section, Words};
use crate::interval::{self, NO_INTERVAL, NO_LIMIT};
use crate::text::{Grid, percent, significant};

const BLOCK: &str = "A block is one row of maxima: a year, if they are annual. Columns that pass in \
                     the same block need not do so on the same day.";
const OPPOSED: &str = "Some columns tend to avoid each other, and are counted as independent. So \
                       they are likely to pass together less often than is shown, and one or \
                       another more often.";

pub fn words(
    risk: &Risk,
    subject: &str,
    columns: &[String],
    mut facts: Vec<Fact>,
    level: f64,
    has_opposed_pair: bool,
) -> Words {
    if risk.replicates > 0 {
        facts.push(("Intervals", format!("from {} resamples of the rows", risk.replicates)));
    }
    let is_uniform =
        risk.levels.iter().all(|level| level.probability == risk.levels[0].probability);
    let has_values = risk.levels.iter().any(|level| level.value.is_some());
    let its_level = match is_uniform {
        true => format!("its {}-block level", figure(risk.levels[0].probability.recip())),
        false => "its level".into(),
    };
    let all = if columns.len() == 2 { "Both".into() } else { format!("All {}", columns.len()) };
    let mut sections = vec![chances(risk, level)];
    sections.extend((has_values || !is_uniform).then(|| levels(risk, columns, has_values)));
    Words {
        title: format!("Joint risk from {subject}"),
        headline: format!(
            "At least one column passes {its_level} {}. {all} pass theirs in the same block {}.",
            how_often(risk.any(), level),
            how_often(risk.all(), level)
        ),
        meaning: [BLOCK]
            .into_iter()
            .chain(has_opposed_pair.then_some(OPPOSED))
            .map(Into::into)
            .collect(),
        sections,
        facts,
    }
}

/// A return period is infinite where the chance is zero or too small to compute.
fn figure(number: f64) -> String {
    if number.is_finite() { significant(number, 3) } else { "too rare".into() }
}

/// The shortest and longest return periods of an interval of chances, unless it has no width.
fn periods((lower, upper): (f64, f64)) -> Option<[String; 2]> {
    interval::limits(upper.recip(), lower.recip(), |period, more| match period.is_finite() {
        true => significant(period, 3 + more),
        false => "no limit".into(),
    })
}

fn how_often(chance: Chance, level: f64) -> String {
    let level = percent(level);
    let interval = chance.limits.map_or(String::new(), |limits| match periods(limits) {
        None => format!(" ({NO_INTERVAL})"),
        Some([shortest, longest]) if limits.0.recip().is_finite() => {
            format!(" ({level} interval {shortest} to {longest})")
        }
        Some([shortest, _]) => {
            format!(" ({level} interval: once in {shortest} blocks, or more rarely)")
        }
    });
    match (chance.return_period().is_finite(), chance.standard_error) {
        (false, Some(_)) => "too rarely to show in the simulation".into(),
        (false, None) => format!("too rarely to be computed{interval}"),
        _ if chance.probability >= 0.995 => "in nearly every block".into(),
        _ => format!("once in {} blocks{interval}", figure(chance.return_period())),
    }
}

fn chances(risk: &Risk, level: f64) -> Section {
    let is_simulated = risk.all().standard_error.is_some();
    let mut title = "The chance in one block that so many columns pass their levels".to_owned();
    let mut header = vec!["columns", "chance"];
    if is_simulated {
        title += ", its error of simulation";
        header.push("error");
    }
    title += ", and its return period in blocks";
    header.push("period");
    if risk.replicates > 0 {
        title += &format!(" with a {} interval", percent(level));
        header.extend(["lower", "upper"]);
    }
    let mut grid = Grid::new(header).words_in([0]);
    for (count, chance) in (1..).zip(&risk.at_least) {
        let event = match count {
            1 => "any".into(),
            _ if count == risk.at_least.len() => format!("all {count}"),
            _ => format!("at least {count}"),
        };
        let mut cells = vec![event, figure(chance.probability)];
        cells.extend(is_simulated.then(|| significant(chance.standard_error.unwrap_or(0.0), 2)));
        cells.push(figure(chance.return_period()));
        let cut_to_nothing = || [NO_LIMIT.into(), NO_LIMIT.into()];
        cells.extend(
            chance
                .limits
                .into_iter()
                .flat_map(|limits| periods(limits).unwrap_or_else(cut_to_nothing)),
        );
        grid.push(cells);
    }
    (title, grid)
}

fn levels(risk: &Risk, columns: &[String], has_values: bool) -> Section {
    let header = ["column", "chance", "period"].into_iter().chain(has_values.then_some("level"));
    let mut grid = Grid::new(header).words_in([0]);
    for (name, level) in columns.iter().zip(&risk.levels) {
        let mut cells =
            vec![name.clone(), figure(level.probability), figure(level.probability.recip())];
        cells.extend(
            has_values.then(|| level.value.map_or("-".into(), |value| significant(value, 5))),
        );
        grid.push(cells);
    }
    ("Each column alone".into(), grid)
}
