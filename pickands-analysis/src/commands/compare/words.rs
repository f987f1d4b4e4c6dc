//! A ranking of families in sentences and tables.

use pickands::family::Score;
use pickands::record::FitRecord;
use pickands_tables::{Dialect, Table};

use super::likelihood_words;
use super::ranking::{CompareMethod, RankedModel, Ranking};
use super::settings::Settings;
use crate::answer::{Section, Words};
use crate::fit_words::{facts, max_stability_at, theta};
use crate::text::{Grid, name_of};

/// A gap of fewer standard errors than this tells nothing.
const CLEAR_GAP: f64 = 2.0;
/// Scores nearer than this differ only by where each search stopped, as when every family runs to
/// independence. Their standard errors are as small, and so cannot show it.
const SAME_SCORE: f64 = 1e-4;
/// Likewise for log likelihoods, whose criteria then differ only by the count of parameters.
const SAME_LIKELIHOOD: f64 = 0.5;
const LONGEST_FORM: usize = 240;

pub fn words(
    ranking: &Ranking,
    record: &FitRecord,
    settings: Settings,
    table: &Table,
    dialect: &dyn Dialect,
) -> Words {
    let (mut facts, mut verdict) = (facts(record, table), verdict(ranking));
    let mut sections = if settings.method == CompareMethod::Distance {
        facts.push(("Ranking", format!("by cross-validation on {} folds", settings.folds)));
        vec![by_distance(ranking, record)]
    } else {
        facts.extend(likelihood_words::facts(record));
        verdict += &format!(" The nonparametric fit has {}.", theta(record));
        let estimates =
            likelihood_words::estimates(ranking, &record.columns, settings.level, dialect);
        vec![likelihood_words::ranking(ranking), estimates]
    };
    let mut meaning = vec![verdict];
    if let Some(test) = ranking.models.iter().find_map(|one| one.test) {
        meaning.push(goodness(ranking));
        facts.push((
            "Test of fit",
            format!("{} rows, against {} simulated samples", test.rows, test.replicates),
        ));
        add_p_values(&mut sections[0], ranking);
    }
    meaning.push(max_stability_at(record.max_stability.as_ref(), record.focus));
    sections.push(forms(ranking, dialect));
    let title = format!("Parametric models of {}", name_of(table));
    Words { title, headline: headline(ranking), meaning, sections, facts }
}

/// Whether the data cannot tell a fit with these figures from the best.
fn is_close([merit, error, distance]: [f64; 3], best: &RankedModel) -> bool {
    let gap = (merit - best.merit).abs();
    gap <= CLEAR_GAP * error || gap.max((distance - best.distance).abs()) < SAME_SCORE
}

/// The other families that the data cannot tell from the best.
fn close_rivals(ranking: &Ranking) -> Vec<&'static str> {
    let best = &ranking.models[0];
    let is_rival = |one: &&RankedModel| {
        let both = one.likelihood.as_ref().zip(best.likelihood.as_ref());
        both.is_some_and(|(own, best)| own.log_likelihood > best.log_likelihood - SAME_LIKELIHOOD)
            || is_close([one.merit, one.gap_error, one.distance], best)
    };
    ranking.models[1..].iter().filter(is_rival).map(|one| one.family.name()).collect()
}

fn is_undecided(ranking: &Ranking) -> bool {
    ranking.models.len() > 1 && close_rivals(ranking).len() + 1 == ranking.models.len()
}

fn headline(ranking: &Ranking) -> String {
    let RankedModel { family, theta, .. } = ranking.models[0];
    if is_undecided(ranking) {
        format!(
            "No family can be told from another on these data; {family} has theta = {theta:.2}."
        )
    } else {
        format!("The {family} family predicts these data best, with theta = {theta:.2}.")
    }
}

fn verdict(ranking: &Ranking) -> String {
    let (best, close) = (&ranking.models[0], close_rivals(ranking));
    let rivals = match (ranking.models.len(), &close[..]) {
        (1, _) => "It is the only family that was fitted.".into(),
        (_, []) => "It is clearly ahead of the other families.".into(),
        _ if is_undecided(ranking) => "Their order below says nothing.".into(),
        _ => format!("The data cannot tell it from {}.", close.join(" or ")),
    };
    let reference = match ranking.reference.map(figures) {
        None => "",
        Some(score) if is_close(score, best) => " The nonparametric fit predicts about as well.",
        Some([merit, ..]) if merit > best.merit => " The nonparametric fit predicts less well.",
        Some(_) => {
            " The nonparametric fit predicts clearly better, so no family here suits the data."
        }
    };
    rivals + reference
}

fn figures(score: Score) -> [f64; 3] {
    [score.cross_validated, score.standard_error, score.distance]
}

/// What follows from the tests of fit.
fn goodness(ranking: &Ranking) -> String {
    let with_verdict = |is_rejected: bool| -> Vec<&str> {
        let has_it =
            |one: &&RankedModel| one.test.is_some_and(|test| test.is_rejected() == is_rejected);
        ranking.models.iter().filter(has_it).map(|one| one.family.name()).collect()
    };
    match (&with_verdict(true)[..], &with_verdict(false)[..]) {
        ([], _) => "The test of fit rejects no family at the 5% level. That does not prove any of \
                    them: a short record cannot show a small misfit."
            .into(),
        (_, []) => "The test of fit rejects every family tested, at the 5% level, so prefer the \
                    nonparametric fit."
            .into(),
        (rejected, others) => format!(
            "The test of fit rejects {} at the 5% level, so do not rely on {}. It finds nothing \
             against {}.",
            rejected.join(" and "),
            if rejected.len() == 1 { "that family" } else { "those families" },
            others.join(" or ")
        ),
    }
}

/// The table has a row for each family, in order, and perhaps one for the nonparametric fit.
fn add_p_values((title, grid): &mut Section, ranking: &Ranking) {
    *title += ". A small p says that the family does not fit";
    grid.header.push("p".into());
    for (place, row) in grid.rows.iter_mut().enumerate() {
        let test = ranking.models.get(place).and_then(|one| one.test);
        row.push(test.map_or("-".into(), |test| format!("{:.3}", test.p_value)));
    }
}

fn by_distance(ranking: &Ranking, record: &FitRecord) -> Section {
    let best = ranking.models[0].merit;
    let mut grid =
        Grid::new(["model", "parameters", "theta", "distance", "gap", "error"]).words_in([0]);
    let mut push =
        |name: &str, parameters: String, theta: f64, [merit, error, distance]: [f64; 3]| {
            let cells = [name.into(), parameters, format!("{theta:.2}")];
            grid.push(cells.into_iter().chain([distance, merit - best, error].map(five_decimals)));
        };
    for one in &ranking.models {
        let figures = [one.merit, one.gap_error, one.distance];
        push(one.family.name(), one.parameter_count.to_string(), one.theta, figures);
    }
    if let Some(score) = ranking.reference {
        push("nonparametric", "-".into(), record.extremal_coefficient.estimate, figures(score));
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

fn forms(ranking: &Ranking, dialect: &dyn Dialect) -> Section {
    let mut grid = Grid::new([dialect.option("model")]).words_in([0]);
    for one in &ranking.models {
        let form = format!("{:.3}", one.model.spec());
        grid.push([if form.len() <= LONGEST_FORM {
            form
        } else {
            format!("{}: see {}", one.family, dialect.option("json"))
        }]);
    }
    ("The fitted models, rounded".into(), grid)
}
