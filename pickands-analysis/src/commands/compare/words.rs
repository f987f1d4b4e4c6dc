//! A ranking of families in sentences and tables.

use pickands::DependenceFunction;
use pickands::family::{Comparison, RankedFit, Score};
use pickands::record::FitRecord;
use pickands_tables::{Dialect, Table};

use crate::answer::{Section, Words};
use crate::fit_words::{facts, max_stability_at};
use crate::text::{Grid, name_of};

/// A gap of fewer standard errors than this tells nothing.
const CLEAR_GAP: f64 = 2.0;
/// Scores nearer than this differ only by where each search stopped, as when every family runs to
/// independence. Their standard errors are as small, and so cannot show it.
const SAME_SCORE: f64 = 1e-4;
const LONGEST_FORM: usize = 240;

pub fn words(
    comparison: &Comparison,
    record: &FitRecord,
    folds: usize,
    table: &Table,
    dialect: &dyn Dialect,
) -> Words {
    let mut facts = facts(record, table);
    facts.push(("Ranking", format!("by cross-validation on {folds} folds")));
    Words {
        title: format!("Parametric models of {}", name_of(table)),
        headline: headline(comparison),
        meaning: vec![
            verdict(comparison),
            max_stability_at(record.max_stability.as_ref(), record.focus),
        ],
        sections: vec![ranking(comparison, record), forms(comparison, dialect)],
        facts,
    }
}

/// Whether the data cannot tell a fit with this score from the best.
fn is_close(score: &Score, best: &Score) -> bool {
    let gap = (score.cross_validated - best.cross_validated).abs();
    gap <= CLEAR_GAP * score.standard_error
        || gap.max((score.distance - best.distance).abs()) < SAME_SCORE
}

/// The other families that the data cannot tell from the best.
fn close_rivals(comparison: &Comparison) -> Vec<&'static str> {
    let best = &comparison.ranking[0].score;
    let close = comparison.ranking[1..].iter().filter(|ranked| is_close(&ranked.score, best));
    close.map(|ranked| ranked.fit.family.name()).collect()
}

fn is_undecided(comparison: &Comparison) -> bool {
    comparison.ranking.len() > 1 && close_rivals(comparison).len() + 1 == comparison.ranking.len()
}

fn headline(comparison: &Comparison) -> String {
    let best = &comparison.ranking[0].fit;
    let (family, theta) = (best.family, best.model.extremal_coefficient());
    if is_undecided(comparison) {
        format!(
            "No family can be told from another on these data; {family} has theta = {theta:.2}."
        )
    } else {
        format!("The {family} family predicts these data best, with theta = {theta:.2}.")
    }
}

fn verdict(comparison: &Comparison) -> String {
    let (best, close) = (&comparison.ranking[0].score, close_rivals(comparison));
    let rivals = match (comparison.ranking.len(), &close[..]) {
        (1, _) => "It is the only family that was fitted.".into(),
        (_, []) => "It is clearly ahead of the other families.".into(),
        _ if is_undecided(comparison) => "Their order below says nothing.".into(),
        _ => format!("The data cannot tell it from {}.", close.join(" or ")),
    };
    let reference = match &comparison.reference {
        None => "",
        Some(score) if is_close(score, best) => " The nonparametric fit predicts about as well.",
        Some(score) if score.cross_validated > best.cross_validated => {
            " The nonparametric fit predicts less well."
        }
        Some(_) => {
            " The nonparametric fit predicts clearly better, so no family here suits the data."
        }
    };
    rivals + reference
}

fn ranking(comparison: &Comparison, record: &FitRecord) -> Section {
    let best = comparison.ranking[0].score.cross_validated;
    let mut grid =
        Grid::new(["model", "parameters", "theta", "distance", "gap", "error"]).words_in([0]);
    let mut push = |name: &str, parameters: String, theta: f64, score: &Score| {
        let figures = [score.distance, score.cross_validated - best, score.standard_error];
        let cells = [name.into(), parameters, format!("{theta:.2}")];
        grid.push(cells.into_iter().chain(figures.map(five_decimals)));
    };
    for RankedFit { fit, score, .. } in &comparison.ranking {
        push(
            fit.family.name(),
            fit.parameter_count.to_string(),
            fit.model.extremal_coefficient(),
            score,
        );
    }
    if let Some(score) = &comparison.reference {
        push("nonparametric", "-".into(), record.extremal_coefficient.estimate, score);
    }
    let title = "The ranking. The distance is from the pilot of all rows, and falls with every \
                 parameter. The gap, with its standard error, is how much worse than the best \
                 family each predicts rows that it has not seen";
    (title.into(), grid)
}

/// Rounding error keeps no sign.
fn five_decimals(figure: f64) -> String {
    format!("{:.5}", if figure.abs() < 5e-6 { 0.0 } else { figure })
}

fn forms(comparison: &Comparison, dialect: &dyn Dialect) -> Section {
    let mut grid = Grid::new([dialect.option("model")]).words_in([0]);
    for RankedFit { fit, .. } in &comparison.ranking {
        let form = format!("{:.3}", fit.model.spec());
        grid.push([if form.len() <= LONGEST_FORM {
            form
        } else {
            format!("{}: see {}", fit.family, dialect.option("json"))
        }]);
    }
    ("The fitted models, rounded".into(), grid)
}
