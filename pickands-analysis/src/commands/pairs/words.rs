//! Pairs in sentences and tables.

use pickands::pairs::{DistanceClass, Pair, PairTheta, Pairs, PairsOptions};
use pickands_tables::{Dialect, Table};

use crate::answer::{Section, Words};
use crate::fit_words::{columns, scale};
use crate::interval::theta_cells;
use crate::level_words::{pilot, treatment};
use crate::text::{Grid, name_of, percent};

/// With more pairs than this, only the extremes are listed.
const LISTED: usize = 45;
const EXTREMES: usize = 10;
/// Thetas nearer than this differ by rounding or by a solver's tolerance.
const SAME_THETA: f64 = 1e-6;

type Fitted<'a> = (&'a Pair, &'a PairTheta);

pub fn words(
    found: &Pairs,
    classes: &[DistanceClass],
    options: &PairsOptions,
    table: &Table,
    dialect: &dyn Dialect,
) -> Words {
    let mut fitted: Vec<Fitted> =
        found.pairs.iter().filter_map(|pair| Some((pair, pair.theta.as_ref().ok()?))).collect();
    fitted.sort_by(|a, b| a.1.fit.estimate.total_cmp(&b.1.fit.estimate));
    let mut facts = vec![(
        "Rows",
        format!("{}; each pair uses those in which both have a value", table.rows()),
    )];
    facts.extend(columns(table));
    facts.push(scale(options.margins.name(), options.ties.name()));
    facts.extend(treatment(&options.treatment));
    facts.push(pilot(&found.pilot.name, found.pilot.focus, found.pilot.reason));
    facts.push(("Sieve", format!("{:?}", options.method.sieve)));
    let mut sections = vec![listing(&fitted, options, table, dialect)];
    sections.extend((!classes.is_empty()).then(|| distances(classes)));
    Words {
        title: format!("Pairs of columns in {}", name_of(table)),
        headline: headline(&fitted, table),
        meaning: vec![meaning(&fitted, dialect)],
        sections,
        facts,
    }
}

fn names(pair: &Pair, table: &Table) -> String {
    pair.columns.map(|column| table.names[column].as_str()).join(" and ")
}

fn headline(fitted: &[Fitted], table: &Table) -> String {
    let (count, theta) = (fitted.len(), |at: usize| fitted[at].1.fit.estimate);
    let described = |at: usize| format!("{:.2} for {}", theta(at), names(fitted[at].0, table));
    if count == 1 {
        return format!("Theta is {}.", described(0));
    }
    if theta(count - 1) - theta(0) < SAME_THETA {
        return format!("Theta is {:.2} for all {count} pairs.", theta(0));
    }
    format!(
        "Over {count} pairs, theta runs from {} to {}; its median is {:.2}.",
        described(0),
        described(count - 1),
        theta((count - 1) / 2).midpoint(theta(count / 2))
    )
}

fn meaning(fitted: &[Fitted], dialect: &dyn Dialect) -> String {
    let range = 1.0 - SAME_THETA..=2.0 + SAME_THETA;
    let outside = fitted.iter().filter(|(_, theta)| !range.contains(&theta.pilot)).count();
    let raw = match outside {
        0 => String::new(),
        _ => format!(" The raw pilot is outside that range for {outside} of the pairs."),
    };
    format!(
        "A pair's theta is 1 when its extremes always come together, and 2 when they are \
         independent.{raw} The method assumes that the data are max-stable, which {} tests.",
        dialect.command("check")
    )
}

fn listing(
    fitted: &[Fitted],
    options: &PairsOptions,
    table: &Table,
    dialect: &dyn Dialect,
) -> Section {
    let mut title = format!("Theta of each pair, with its {} interval", percent(options.level));
    let mut shown = [fitted, &[]];
    if fitted.len() > LISTED {
        title += &format!(
            ": the {EXTREMES} lowest and highest ({} writes all)",
            dialect.option("output")
        );
        shown = [&fitted[..EXTREMES], &fitted[fitted.len() - EXTREMES..]];
    }
    let header = ["column", "with", "rows", "pilot", "theta", "lower", "upper"];
    let km = options.locations.as_ref().map(|_| "km");
    let mut grid = Grid::new(header.into_iter().chain(km)).words_in([0, 1]);
    for (pair, &PairTheta { pilot, fit, .. }) in shown.concat() {
        let mut cells = pair.columns.map(|column| table.names[column].clone()).to_vec();
        cells.push(pair.rows.to_string());
        cells.push(format!("{pilot:.2}"));
        cells.extend(theta_cells(fit));
        cells.extend(pair.distance_km.map(|km| format!("{km:.1}")));
        grid.push(cells);
    }
    (title, grid)
}

fn distances(classes: &[DistanceClass]) -> Section {
    let mut grid = Grid::new(["from km", "to km", "pairs", "least", "median", "greatest"]);
    for class in classes {
        let decimals = (-(class.to_km - class.from_km).log10() - 1e-9).ceil().max(0.0) as usize;
        let mut cells = [class.from_km, class.to_km].map(|km| format!("{km:.decimals$}")).to_vec();
        cells.push(class.pairs.to_string());
        cells
            .extend([class.least, class.median, class.greatest].map(|theta| format!("{theta:.2}")));
        grid.push(cells);
    }
    ("Theta by distance".into(), grid)
}
