//! Clusters as JSON.

use pickands::Interval;
use pickands::cluster::{Cluster, ClusterOptions, Clustering};
use pickands_tables::{Dialect, Table};
use serde::Serialize;

use super::diagnostics::no_fit;
use crate::diagnostic::Diagnostic;
use crate::fitted::record_with;
use crate::level_words::PilotJson;

#[derive(Serialize)]
pub struct Json<'a> {
    columns: &'a [String],
    left_out: Vec<String>,
    level: f64,
    #[serde(flatten)]
    pilot: PilotJson,
    mean_distance: f64,
    silhouette: f64,
    tried: Vec<Tried>,
    sampled: Option<usize>,
    clusters: Vec<Group<'a>>,
}

#[derive(Serialize)]
struct Tried {
    clusters: usize,
    silhouette: f64,
}

#[derive(Serialize)]
struct Group<'a> {
    medoid: &'a str,
    members: Vec<&'a str>,
    fitted: Vec<&'a str>,
    silhouette: f64,
    silhouettes: Vec<f64>,
    extremal_coefficient: Option<Interval>,
    problem: Option<String>,
    /// A saved fit.
    fit: Option<serde_json::Value>,
}

impl<'a> Json<'a> {
    pub fn new(
        found: &Clustering,
        options: &ClusterOptions,
        table: &'a Table,
        dialect: &dyn Dialect,
    ) -> serde_json::Result<Self> {
        let group = |cluster: &Cluster| {
            let record =
                cluster.fit.as_ref().ok().map(|fit| {
                    record_with(fit, &Diagnostic::of_library(fit.diagnostics()), dialect)
                });
            Ok(Group {
                medoid: &table.names[cluster.medoid],
                members: table.names_of(&cluster.members),
                fitted: table.names_of(&cluster.fitted),
                silhouette: cluster.silhouette,
                silhouettes: cluster.members.iter().map(|&at| found.silhouettes[at]).collect(),
                extremal_coefficient: record.as_ref().map(|record| record.extremal_coefficient),
                problem: no_fit(cluster, table).map(|why| why.to_string()),
                fit: record.map(|record| serde_json::from_str(&record.to_json())).transpose()?,
            })
        };
        let tried = |&(clusters, silhouette)| Tried { clusters, silhouette };
        Ok(Self {
            columns: &table.names,
            left_out: table.left_out_names(),
            level: options.fit.level,
            pilot: (&found.pilot).into(),
            mean_distance: found.mean_distance,
            silhouette: found.silhouette,
            tried: found.tried.iter().map(tried).collect(),
            sampled: found.sampled,
            clusters: found.clusters.iter().map(group).collect::<serde_json::Result<_>>()?,
        })
    }
}
