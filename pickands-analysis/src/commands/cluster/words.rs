//! Clusters in sentences and tables.

use pickands::DependenceFunction;
use pickands::cluster::{ClusterOptions, Clustering};
use pickands_tables::{Table, list};

use crate::answer::{Fact, Section, Words};
use crate::fit_words::{columns, scale, sieve};
use crate::interval::theta_cells;
use crate::level_words::{pilot, treatment};
use crate::text::{Grid, name_of, percent};

/// Below this mean silhouette, Kaufman and Rousseeuw see no substantial structure.
const WEAK_SILHOUETTE: f64 = 0.25;

pub fn words(found: &Clustering, options: &ClusterOptions, table: &Table) -> Words {
    Words {
        title: format!("Clusters of columns in {}", name_of(table)),
        headline: headline(found, table),
        meaning: meaning(found),
        sections: vec![estimates(found, options, table), members(found, table)],
        facts: facts(found, options, table),
    }
}

fn headline(found: &Clustering, table: &Table) -> String {
    let fits = found.clusters.iter().filter_map(|cluster| cluster.fit.as_ref().ok());
    let mut thetas: Vec<f64> = fits.map(|fit| fit.extremal_coefficient()).collect();
    thetas.sort_by(f64::total_cmp);
    let thetas = match thetas[..] {
        [] => String::new(),
        [only] => format!(", with theta = {only:.2}"),
        [least, .., greatest] => format!(", with theta from {least:.2} to {greatest:.2}"),
    };
    let (count, plural) = (found.clusters.len(), if found.clusters.len() == 1 { "" } else { "s" });
    format!("The {} columns fall into {count} cluster{plural}{thetas}.", table.names.len())
}

fn meaning(found: &Clustering) -> Vec<String> {
    let fitted = found.clusters.iter().filter(|cluster| cluster.fit.is_ok());
    let mut sizes: Vec<usize> = fitted.map(|cluster| cluster.fitted.len()).collect();
    sizes.dedup();
    let (top, caution) = match sizes[..] {
        [size] => (size.to_string(), ""),
        _ => ("their number".into(), " Compare it only between clusters with as many fitted."),
    };
    let mut meaning = vec![format!(
        "Each theta is that of the members nearest the cluster's central column, its medoid. It \
         runs from 1, when their extremes always come together, to {top}, when they are \
         independent.{caution}"
    )];
    if found.clusters.len() > 1 {
        let verdict = if found.silhouette < WEAK_SILHOUETTE {
            " That is low: dependence changes gradually, and the borders are somewhat arbitrary."
        } else {
            ""
        };
        meaning.push(format!(
            "The mean silhouette is {:.2}, where 1 means clusters that stand well apart and 0 \
             clusters that touch.{verdict}",
            found.silhouette
        ));
    }
    meaning.extend(found.sampled.map(|size| {
        format!(
            "The answer is from a sample: the medoids were sought among {size} random columns, and \
             silhouettes are measured against those. Another seed shows how much that matters."
        )
    }));
    meaning
}

fn estimates(found: &Clustering, options: &ClusterOptions, table: &Table) -> Section {
    let mut title =
        format!("Theta of each cluster, with its {} interval", percent(options.fit.level));
    let mut header = vec!["cluster", "medoid", "theta", "lower", "upper", "fitted", "rows"];
    if options.fit.check {
        title += " and the p-value of the test of max-stability";
        header.push("p");
    }
    let mut grid = Grid::new(&header).words_in([1]);
    for (number, cluster) in (1..).zip(&found.clusters) {
        let mut cells = vec![format!("{number}"), table.names[cluster.medoid].clone()];
        if let Ok(fit) = &cluster.fit {
            let record = fit.record();
            cells.extend(theta_cells(record.extremal_coefficient));
            cells.extend([cluster.fitted.len(), record.rows.used].map(|count| count.to_string()));
            cells.extend(record.max_stability.map(|test| format!("{:.3}", test.p_value)));
        }
        cells.resize(header.len(), "-".into());
        grid.push(cells);
    }
    (title, grid)
}

fn members(found: &Clustering, table: &Table) -> Section {
    let mut grid = Grid::new(["cluster", "size", "silhouette", "members"]).words_in([3]);
    for (number, cluster) in (1..).zip(&found.clusters) {
        let name = |member: &usize| {
            let is_fitted = cluster.fit.is_ok() && cluster.fitted.contains(member);
            format!("{}{}", table.names[*member], if is_fitted { "*" } else { "" })
        };
        // A list of thousands would bury the answer; the JSON has them all.
        let listed = if found.sampled.is_some() { &cluster.fitted } else { &cluster.members };
        let mut names = listed.iter().map(name).collect::<Vec<_>>().join(", ");
        if listed.len() < cluster.members.len() {
            names += &format!(" and {} more", cluster.members.len() - listed.len());
        }
        grid.push([
            format!("{number}"),
            cluster.members.len().to_string(),
            format!("{:.2}", cluster.silhouette),
            names,
        ]);
    }
    ("The members of each cluster, with * on those that were fitted".into(), grid)
}

fn facts(found: &Clustering, options: &ClusterOptions, table: &Table) -> Vec<Fact> {
    let mut facts = vec![("Rows", table.rows().to_string())];
    facts.extend(columns(table));
    facts.push(scale(options.margins.name(), options.ties.name()));
    let distance = found.mean_distance;
    let search = if found.sampled.is_some() { "FasterPAM of a sample," } else { "PAM" };
    facts.push((
        "Clusters",
        format!("{search} on the F-madogram; mean distance to a medoid {distance:.4}"),
    ));
    if found.tried.len() > 1 {
        let tried = found.tried.iter().map(|(count, width)| format!("{count} ({width:.2})"));
        facts.push(("Tried", format!("by mean silhouette: {}", list(&tried.collect::<Vec<_>>()))));
    }
    facts.extend(treatment(&options.fit.treatment));
    facts.push(pilot(&found.pilot.name, found.pilot.focus, found.pilot.reason));
    let fits = found.clusters.iter().filter_map(|cluster| cluster.fit.as_ref().ok());
    let mut sieves: Vec<String> = fits.map(|fit| sieve(&fit.record().sieve)).collect();
    sieves.dedup();
    match &sieves[..] {
        [only] => facts.push(("Sieve", only.clone())),
        _ => facts.push(("Sieve", format!("{:?}, for each cluster", options.fit.method.sieve))),
    }
    facts
}
