//! Pairs in sentences and tables.

use pickands::pairs::{DistanceClass, Pair, PairTheta, Pairs, PairsOptions};
use pickands_tables::{Dialect, Table};

use super::data::names;
use super::digest::{Digest, LISTED, SAME_THETA};
use crate::answer::{Section, Words};
use crate::fit_words::{columns, scale};
use crate::interval::theta_cells;
use crate::level_words::{pilot, treatment};
use crate::text::{Grid, name_of, percent};

const EXTREMES: usize = 10;

pub fn words(
    found: &Pairs,
    digest: &Digest,
    classes: &[DistanceClass],
    options: &PairsOptions,
    table: &Table,
    dialect: &dyn Dialect,
) -> Words {
    let mut facts = vec![(
        "Rows",
        format!("{}; each pair uses those in which both have a value", table.rows()),
    )];
    facts.extend(columns(table));
    let with = options.with.map(|site| format!(" with {}", table.names[site]));
    let within = options.within_km.map(|km| format!(" within {km} km"));
    let only: String = with.into_iter().chain(within).collect();
    facts.extend((!only.is_empty()).then(|| ("Pairs", format!("only those{only}"))));
    facts.push(scale(options.margins.name(), options.ties.name()));
    facts.extend(treatment(&options.treatment));
    facts.push(pilot(&found.pilot.name, found.pilot.focus, found.pilot.reason));
    facts.push(("Sieve", format!("{:?}", options.method.sieve)));
    let mut sections = vec![listing(digest, options, table, dialect)];
    sections.extend((!classes.is_empty()).then(|| distances(classes)));
    Words {
        title: format!("Pairs of columns in {}", name_of(table)),
        headline: headline(digest, &found.pairs, table, options.with),
        meaning: vec![meaning(digest, dialect)],
        sections,
        facts,
    }
}

fn headline(digest: &Digest, kept: &[Pair], table: &Table, with: Option<usize>) -> String {
    let (count, least) = (digest.fitted, &digest.lowest[0]);
    let greatest = digest.highest.last().unwrap_or(least);
    let described = |(theta, pair): &(f64, Pair)| {
        format!("{theta:.2} for {}", names(pair, table, with).join(" and "))
    };
    if count == 1 {
        return format!("Theta is {}.", described(least));
    }
    if greatest.0 - least.0 < SAME_THETA {
        return format!("Theta is {:.2} for all {count} pairs.", least.0);
    }
    format!(
        "Over {count} pairs, theta runs from {} to {}; its median is {:.2}.",
        described(least),
        described(greatest),
        digest.median(kept)
    )
}

fn meaning(digest: &Digest, dialect: &dyn Dialect) -> String {
    let outside = digest.outside;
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
    digest: &Digest,
    options: &PairsOptions,
    table: &Table,
    dialect: &dyn Dialect,
) -> Section {
    let mut title = format!("Theta of each pair, with its {} interval", percent(options.level));
    let mut shown = [&digest.lowest[..], &[]];
    if digest.fitted > LISTED {
        title += &format!(
            ": the {EXTREMES} lowest and highest ({} writes all)",
            dialect.option("output")
        );
        shown = [&digest.lowest[..EXTREMES], &digest.highest[LISTED - EXTREMES..]];
    }
    let header = ["column", "with", "rows", "pilot", "theta", "lower", "upper"];
    let km = options.locations.as_ref().map(|_| "km");
    let mut grid = Grid::new(header.into_iter().chain(km)).words_in([0, 1]);
    for (_, pair) in shown.into_iter().flatten() {
        let Ok(PairTheta { pilot, fit, .. }) = pair.theta else { continue };
        let mut cells = names(pair, table, options.with).map(String::from).to_vec();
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
