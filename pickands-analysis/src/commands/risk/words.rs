//! Joint chances in sentences and tables.

use pickands::risk::{Chance, Risk};

use crate::answer::{Fact, Section, Words};
use crate::text::{Grid, percent, significant};

pub fn words(
    risk: &Risk,
    subject: &str,
    columns: &[String],
    mut facts: Vec<Fact>,
    level: f64,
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
        meaning: vec![
            "A block is one row of maxima: a year, if they are annual. Columns that pass in the \
             same block need not do so on the same day."
                .into(),
        ],
        sections,
        facts,
    }
}

fn figure(number: f64) -> String {
    if number.is_finite() { significant(number, 3) } else { "never".into() }
}

fn how_often(chance: Chance, level: f64) -> String {
    let interval = chance.limits.map_or(String::new(), |(lower, upper)| {
        format!(
            " ({} interval {} to {})",
            percent(level),
            figure(upper.recip()),
            figure(lower.recip())
        )
    });
    match (chance.probability, chance.standard_error) {
        (0.0, Some(_)) => "too rarely to show in the simulation".into(),
        (0.0, None) => format!("too rarely to be computed{interval}"),
        (0.995.., _) => "in nearly every block".into(),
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
        let limits = chance.limits.into_iter().flat_map(|(lower, upper)| [upper, lower]);
        cells.extend(limits.map(|limit| figure(limit.recip())));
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
