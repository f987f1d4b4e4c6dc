//! A fit in sentences and tables, and the parts of that which other commands share.

use pickands::record::{FitRecord, PointRecord, Rows, SieveRecord};
use pickands::{Diagnostic, Fit, Margins, MaxStability, PilotReason};
use pickands_tables::{Dialect, Table, list};

use crate::answer::{Fact, Section, Words};
use crate::interval::{NO_LIMIT, theta_words};
use crate::level_words;
use crate::phrase::say;
use crate::text::{Grid, name_of, percent, significant};

/// With more pairs than this, only the extremes are listed.
const PAIRS_LISTED: usize = 21;
const EXTREME_PAIRS: usize = 5;
/// With more columns than this, a point's weights are summarised.
const WEIGHTS_LISTED: usize = 8;
const NO_WIDTH: f64 = 1e-8;

pub fn words(fit: &Fit, table: &Table, dialect: &dyn Dialect) -> Words {
    let record = fit.record();
    Words {
        title: format!("Dependence of extremes in {}", name_of(table)),
        headline: headline(record, has_opposed_pair(fit)),
        meaning: vec![
            meaning(record.extremal_coefficient.estimate, record.columns.len()),
            max_stability_at(record.max_stability.as_ref(), record.focus),
        ]
        .into_iter()
        .chain(match record.pilot_reason {
            Some(PilotReason::LevelsDiffer) => {
                level_words::verdict(&record.by_level, record.focus.unwrap_or(1.0))
            }
            _ => level_words::course(&record.by_level),
        })
        .chain([say(
            dialect,
            "For how often they pass a level together, with a back-test, use `risk()`.",
        )])
        .collect(),
        sections: [
            level_words::by_level(&record.by_level, record.level),
            pairs(record, dialect),
            margins(record),
            tails(record),
            Some(points(record)),
        ]
        .into_iter()
        .flatten()
        .collect(),
        facts: facts(record, table),
    }
}

/// Such as `theta = 1.71 (95% interval 1.55 to 1.87)`.
pub fn theta(record: &FitRecord) -> String {
    theta_words(record.extremal_coefficient, record.level)
}

/// Whether some columns are negatively dependent, which a fit cannot express.
pub fn has_opposed_pair(fit: &Fit) -> bool {
    fit.diagnostics().iter().any(|found| matches!(found, Diagnostic::NegativeDependence { .. }))
}

fn headline(record: &FitRecord, has_opposed_pair: bool) -> String {
    let (interval, count) = (record.extremal_coefficient, record.columns.len());
    let subject = match &record.columns[..] {
        [first, second] => format!("{first} and {second}"),
        [first, second, third] => format!("{first}, {second} and {third}"),
        _ => format!("these {count} columns"),
    };
    // The logistic model with this theta has this alpha, which compares across dimensions.
    let verdict = match interval.estimate.log(count as f64) {
        _ if has_opposed_pair && count == 2 => {
            "tend to avoid each other, which the method takes for independence"
        }
        ..0.1 => "almost always come together",
        ..0.45 => "are strongly dependent",
        _ if interval.upper >= count as f64 - 1e-9 => "show no clear dependence",
        ..0.75 => "are moderately dependent",
        _ => "are weakly dependent",
    };
    format!("The extremes of {subject} {verdict}: {}.", theta(record))
}

fn meaning(theta: f64, count: usize) -> String {
    format!(
        "Theta, the extremal coefficient, runs from 1, when extremes always come together, to \
         {count}, when they are independent. Here the {count} columns act like {theta:.1} \
         independent ones: a rare extreme is about {theta:.1} times as likely in at least one of \
         them as in a given one."
    )
}

/// The verdict of the test of max-stability, with what a pilot of this focus did about it.
pub fn max_stability_at(test: Option<&MaxStability>, focus: Option<f64>) -> String {
    let raised = focus.filter(|&focus| focus > 1.0);
    match test {
        Some(test)
            if test.is_rejected()
                && let Some(focus) = raised =>
        {
            format!(
                "The data fail the test of max-stability (p = {:.3}), so no one theta holds at all \
             levels. This one was measured {}.",
                test.p_value,
                level_words::at_focus(focus)
            )
        }
        None => "The method assumes that the data are max-stable. That was not tested.".into(),
        Some(test) if !test.is_rejected() && raised.is_some() => format!(
            "The test of max-stability finds nothing (p = {:.3}), but it misses departures that theta \
             by level can show.",
            test.p_value
        ),
        Some(test) if test.is_rejected() => format!(
            "The data fail the test of max-stability (p = {:.3}), which the method assumes, so \
             treat its results with caution.",
            test.p_value
        ),
        Some(test) => format!(
            "The data pass the test of max-stability (p = {:.3}): it finds no sign that they \
             break what the method assumes.",
            test.p_value
        ),
    }
}

/// The rows and columns that were used.
pub fn data(table: &Table, used: usize, dropped: usize) -> Vec<Fact> {
    let dropped = match dropped {
        0 => "none dropped".into(),
        count => format!("{count} dropped for a missing value"),
    };
    [vec![("Rows", format!("{used} used, {dropped}"))], columns(table)].concat()
}

/// The columns that were used and left out.
pub fn columns(table: &Table) -> Vec<Fact> {
    let mut facts = vec![("Columns", list(&table.names))];
    facts.extend(table.left_out_summary().map(|columns| ("Left out", columns)));
    facts
}

/// Such as `ranks, with average ties`.
pub fn scale(margins: &str, ties: &str) -> Fact {
    let is_ranked = Margins::from_name(margins).is_some_and(Margins::is_rank_based);
    ("Margins", if is_ranked { format!("{margins}, with {ties} ties") } else { margins.into() })
}

/// The data, their margins, and what was done to them.
pub fn about_data(record: &FitRecord, table: &Table) -> Vec<Fact> {
    let Rows { used, dropped, .. } = record.rows;
    let mut facts = data(table, used, dropped);
    facts.push(scale(&record.margins, &record.ties));
    facts.extend(level_words::treatment(&record.treatment));
    facts
}

/// The data, the method, and what was chosen.
pub fn facts(record: &FitRecord, table: &Table) -> Vec<Fact> {
    let mut facts = about_data(record, table);
    if record.run_length > 1 {
        facts.push((
            "Memory",
            format!(
                "intervals go by runs of {} rows, since neighbours depend on each other",
                record.run_length
            ),
        ));
    }
    facts.push(level_words::pilot(&record.pilot, record.focus, record.pilot_reason));
    let chosen = if record.automatic { " (chosen from the data)" } else { "" };
    facts.push(("Sieve", sieve(&record.sieve) + chosen));
    facts.extend(record.solver.as_ref().map(|solver| {
        ("Solver", format!("{}: {} at iteration {}", solver.name, solver.status, solver.iterations))
    }));
    facts
}

pub fn sieve(sieve: &SieveRecord) -> String {
    match sieve {
        SieveRecord::Bernstein { degree, .. } => format!("bernstein, degree {degree}"),
        SieveRecord::BernsteinDominance { degree, .. } => {
            format!("bernstein-dominance, degree {degree}")
        }
        SieveRecord::Spectral { smoothing, masses, .. } => {
            format!("spectral, smoothing {smoothing:.2}, {} atoms", masses.len())
        }
        _ => "none: the pilot alone, which need not be a Pickands function".into(),
    }
}

fn pairs(record: &FitRecord, dialect: &dyn Dialect) -> Option<Section> {
    let rows = record.pairwise_coefficients.iter().enumerate();
    let mut pairs: Vec<(f64, usize, usize)> =
        rows.flat_map(|(i, row)| (i + 1..row.len()).map(move |j| (row[j], i, j))).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let count = pairs.len();
    let mut title =
        "Theta of each pair, from 1 (complete dependence) to 2 (independence)".to_owned();
    if count > PAIRS_LISTED {
        title += &format!(
            ": the {EXTREME_PAIRS} lowest and highest of {count} pairs, whose median is {:.2}",
            pairs[(count - 1) / 2].0.midpoint(pairs[count / 2].0)
        );
        title += &format!(
            ". These are of the joint fit; {} follows each pair more closely",
            dialect.command("pairs")
        );
        pairs.drain(EXTREME_PAIRS..count - EXTREME_PAIRS);
    }
    let mut grid = Grid::new(["column", "with", "theta"]).words_in([0, 1]);
    for (theta, i, j) in pairs {
        grid.push([&record.columns[i], &record.columns[j], &format!("{theta:.2}")]);
    }
    (count > 1).then_some((title, grid))
}

pub fn margins(record: &FitRecord) -> Option<Section> {
    let mut grid = Grid::new(["column", "location", "scale", "shape"]).words_in([0]);
    for (name, gev) in record.columns.iter().zip(&record.gev) {
        let decimals = (3.0 - gev.scale.log10().floor()).max(0.0) as usize;
        let [location, scale] = [gev.location, gev.scale].map(|x| format!("{x:.decimals$}"));
        grid.push([name, &location, &scale, &format!("{:.3}", gev.shape)]);
    }
    let title = "The GEV distribution of each column. A shape that is positive is a heavy tail, and \
                 one that is negative a tail with an upper end";
    let turned = if record.treatment.lower.is_empty() {
        ""
    } else {
        ". For a lower tail it is that of the column's negative"
    };
    (!record.gev.is_empty()).then(|| (format!("{title}{turned}"), grid))
}

pub fn tails(record: &FitRecord) -> Option<Section> {
    let mut grid =
        Grid::new(["column", "threshold", "share beyond", "scale", "shape"]).words_in([0]);
    for (name, gpd) in record.columns.iter().zip(&record.gpd) {
        let sign = if record.treatment.lower.contains(name) { -1.0 } else { 1.0 };
        let figures = [
            significant(sign * gpd.threshold + 0.0, 5),
            significant(gpd.rate, 3),
            significant(gpd.scale, 4),
        ];
        grid.push([name.clone()].into_iter().chain(figures).chain([format!("{:.3}", gpd.shape)]));
    }
    let title = "The generalised Pareto law of each column beyond its threshold. A shape that is \
                 positive is a heavy tail, and one that is negative a tail with an end";
    (!record.gpd.is_empty()).then(|| (title.into(), grid))
}

fn points(record: &FitRecord) -> Section {
    let mut title = "The dependence function A at weights on the columns".to_owned();
    let mut figures = vec!["pilot", "A"];
    if let Some(band) = &record.band {
        title += &format!(", with its {} {} band", percent(record.level), band.kind);
        figures.extend(["from", "to"]);
    }
    // At a vertex A is 1 by definition. Elsewhere a band has no width only if the bounds cut it.
    let is_cut = |point: &PointRecord| {
        let width = point.upper.zip(point.lower).map(|(upper, lower)| upper - lower);
        !point.weights.contains(&1.0) && width.is_some_and(|width| width < NO_WIDTH)
    };
    if record.points.iter().any(is_cut) {
        title += &format!(". Where it shows {NO_LIMIT}, the whole band lies outside what A can be");
    }
    let row = |point: &PointRecord| match is_cut(point) {
        true => [point.pilot, point.estimate, f64::NAN, f64::NAN].map(Some),
        false => [Some(point.pilot), Some(point.estimate), point.lower, point.upper],
    };
    let rows =
        record.points.iter().map(|point| (&point.weights[..], row(point).into_iter().flatten()));
    (title, at_points(&record.columns, &figures, rows))
}

/// A table of weights, and of the named figures at each.
pub fn at_points<'a, F: IntoIterator<Item = f64>>(
    columns: &[String],
    figures: &[&str],
    rows: impl Iterator<Item = (&'a [f64], F)>,
) -> Grid {
    let is_listed = columns.len() <= WEIGHTS_LISTED;
    let names =
        if is_listed { columns.iter().map(String::as_str).collect() } else { vec!["weights"] };
    let mut grid = Grid::new(names.iter().chain(figures)).words_in((!is_listed).then_some(0));
    for (weights, figures) in rows {
        let mut cells = if is_listed {
            weights.iter().map(|weight| format!("{weight:.3}")).collect()
        } else {
            vec![heaviest(columns, weights)]
        };
        cells.extend(
            figures.into_iter().map(|figure| {
                if figure.is_nan() { NO_LIMIT.into() } else { format!("{figure:.4}") }
            }),
        );
        grid.push(cells);
    }
    grid
}

fn heaviest(columns: &[String], weights: &[f64]) -> String {
    const NAMED: usize = 3;
    if weights.iter().all(|&weight| weight == weights[0]) {
        return "all equal".into();
    }
    let mut parts: Vec<_> = weights.iter().zip(columns).filter(|(w, _)| **w > 0.0).collect();
    parts.sort_by(|a, b| b.0.total_cmp(a.0));
    let named: Vec<_> =
        parts.iter().take(NAMED).map(|(w, name)| format!("{name} {w:.3}")).collect();
    named.join(", ") + if parts.len() > NAMED { ", ..." } else { "" }
}
