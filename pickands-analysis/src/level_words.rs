//! Words on the level that dependence was measured at, and on what was done to a record.

use pickands::series::Treatment;
use pickands::{PilotReason, Rung, SharedPilot};
use pickands_tables::list;
use serde::Serialize;

use crate::answer::{Fact, Section};
use crate::text::{Grid, percent, significant};

/// The keys that say which pilot all the fits of an answer share.
#[derive(Serialize)]
pub struct PilotJson {
    pilot: String,
    focus: Option<f64>,
    pilot_reason: Option<PilotReason>,
}

impl From<&SharedPilot> for PilotJson {
    fn from(shared: &SharedPilot) -> Self {
        Self { pilot: shared.name.clone(), focus: shared.focus, pilot_reason: shared.reason }
    }
}

/// Such as `at the level passed once in 16 rows`.
pub fn at_focus(focus: f64) -> String {
    match focus > 1.0 {
        true => format!("at the level passed once in {} rows", significant(focus, 3)),
        false => "near the median".into(),
    }
}

/// The pilot, its focus, and why it is not the madogram.
pub fn pilot(name: &str, focus: Option<f64>, reason: Option<PilotReason>) -> Fact {
    let level = focus.map(|focus| format!(" {}", at_focus(focus))).unwrap_or_default();
    let why = match reason {
        None => "",
        Some(PilotReason::ManyColumns) => {
            ", since the madogram is biased with so many columns for the rows"
        }
        Some(_) => ", since theta changes with the level",
    };
    ("Pilot", format!("{name}{level}{why}"))
}

/// How theta changes from the lowest rung to the highest, if there are two.
pub fn course(rungs: &[Rung]) -> Option<String> {
    let [first, .., last] = rungs else { return None };
    Some(format!(
        "Theta is {:.2} {}, and {:.2} {}.",
        first.theta.estimate,
        at_focus(first.focus),
        last.theta.estimate,
        at_focus(last.focus)
    ))
}

/// What the rungs mean, given the automatic `focus`.
pub fn verdict(rungs: &[Rung], focus: f64) -> Option<String> {
    let course = course(rungs)?;
    let climbs = rungs[rungs.len() - 1].theta.estimate > rungs[0].theta.estimate;
    Some(match (focus > 1.0, climbs) {
        (false, _) => format!(
            "{course} Chance explains the difference, so one theta serves for all these levels."
        ),
        (true, true) => format!(
            "{course} So the largest values are less dependent than ordinary ones, and the default measures dependence {}.",
            at_focus(focus)
        ),
        (true, false) => format!(
            "{course} So dependence changes with the level, and the default measures it {}.",
            at_focus(focus)
        ),
    })
}

pub fn by_level(rungs: &[Rung], level: f64) -> Option<Section> {
    let mut grid = Grid::new(["once in rows", "theta", "from", "to"]);
    for Rung { focus, theta, .. } in rungs {
        let figures = [theta.estimate, theta.lower, theta.upper].map(|theta| format!("{theta:.2}"));
        grid.push([focus.to_string()].into_iter().chain(figures));
    }
    let title = format!(
        "Theta by level, from the focused pilot alone, with its {} interval",
        percent(level)
    );
    (rungs.len() > 1).then_some((title, grid))
}

pub fn chi_and_eta(rungs: &[Rung], level: f64) -> Option<Section> {
    let mut grid = Grid::new(["once in rows", "chi", "from", "to", "eta", "from", "to"]);
    for rung in rungs.iter().skip(1) {
        let figures = [rung.chi?, rung.eta?].map(|one| [one.estimate, one.lower, one.upper]);
        grid.push(
            [rung.focus.to_string()]
                .into_iter()
                .chain(figures.concat().iter().map(|x| format!("{x:.2}"))),
        );
    }
    let title = format!(
        "Chi and eta of all the columns together, with {} intervals. Under asymptotic dependence chi stays above 0 and eta goes to 1",
        percent(level)
    );
    (rungs.len() > 1).then_some((title, grid))
}

pub fn treatment(treatment: &Treatment) -> Vec<Fact> {
    let mut facts = Vec::new();
    if !treatment.lower.is_empty() {
        facts.push((
            "Lower tail",
            format!("of {}: to pass a level is to fall below it", list(&treatment.lower)),
        ));
    }
    if !treatment.slopes.is_empty() {
        let slope = |(name, slope): (&String, &f64)| format!("{name} {}", significant(*slope, 3));
        let slopes = list(&treatment.slopes.iter().map(slope).collect::<Vec<_>>());
        facts.push((
            "Detrended",
            format!("to the last row, by these slopes a year (a row without dates): {slopes}"),
        ));
    }
    if let Some(window @ 2..) = treatment.window {
        let outside = match treatment.outside_windows {
            0 => String::new(),
            rows => format!("; {rows} of the table's rows lie in no window"),
        };
        facts.push(("Window", format!("each row holds the maxima of {window} in a row{outside}")));
    }
    if !treatment.months.is_empty() {
        facts
            .push(("Months", format!("only {}", pickands::series::month_names(&treatment.months))));
    }
    if treatment.imputed_rows > 0 {
        facts.push((
            "Gaps",
            format!("filled in {} rows, by multiple imputation", treatment.imputed_rows),
        ));
    }
    facts
}
