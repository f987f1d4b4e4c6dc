//! `pickands cluster`

mod words;

use std::io::Write;
use std::path::PathBuf;

use pickands::cluster::{Cluster, ClusterOptions, Clustering, cluster};
use pickands::{Fit, Interval, SpectralSieve, limits};
use serde::Serialize;

use crate::answer::Outputs;
use crate::arguments::{
    self, MethodArgs, PointArgs, Setting, StationArgs, UncertaintyArgs, count, setting,
};
use crate::explain::reason;
use crate::figure::map;
use crate::output::{self, Bar};
use crate::table::{Table, TableArgs};
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Examples:
  pickands cluster annual.csv --stations stations.csv --plot map.svg
  pickands cluster annual.csv --clusters 7 --size 5 --json";

/// Group columns whose extremes come together, and fit the core of each group
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// The number of clusters, or auto for the best by silhouette
    #[arg(long, value_name = "K", default_value = "auto", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| setting(text, |text| count(text, 1..=limits::MAX_DIMENSION)))]
    clusters: Setting<usize>,
    /// How many members of each cluster are fitted, the nearest to its medoid
    #[arg(long, value_name = "M", default_value_t = ClusterOptions::default().size)]
    #[arg(value_parser = |text: &str| count(text, 2..=SpectralSieve::<f64>::MAX_DIMENSION))]
    #[arg(allow_negative_numbers = true)]
    size: usize,
    #[command(flatten)]
    stations: StationArgs,
    /// Save the clusters and their fits, as the JSON that --json prints
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw a map of the clusters, as SVG
    #[arg(long, value_name = "FILE", requires = "stations")]
    plot: Option<PathBuf>,
    /// Write a self-contained HTML page
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    uncertainty: UncertaintyArgs,
    #[command(flatten)]
    points: PointArgs,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    let estimation = args.method.resolve(global.seed)?;
    let mut options = ClusterOptions::default();
    options.margins = estimation.margins;
    options.ties = estimation.ties;
    options.clusters = args.clusters.0;
    options.size = args.size;
    options.fit = args.uncertainty.fit_options(&estimation.method, global.seed)?;
    let files =
        arguments::inputs([Some(&*args.table.table), args.stations.input(), args.points.input()])?;
    let outputs = Outputs::check(files, [&args.output, &args.plot, &args.report])?;
    let members: Vec<String> = (1..=args.size).map(|number| format!("#{number}")).collect();
    options.fit.points = args.points.read()?.for_columns(&members).map_err(|error| {
        Error::input(format!("{error}; a point has a weight for each of --size members"))
    })?;
    let table = args.table.read_maxima(&|_| Ok(()))?;
    let places = args.stations.read(&table.names)?;
    options.fit.columns = Some(table.names.clone());
    let found = cluster(&table.columns, &options, &Bar::new())
        .map_err(|error| Error::about_table(error, &table))?;

    let answer = words::answer(&found, &options, &table);
    let figure = places.filter(|_| outputs.need_figures()).map(|places| {
        let subtitle = format!("{} stations in {} clusters", places.len(), found.clusters.len());
        map::draw(&table.names, &places, &found.clusters, &subtitle)
    });
    let json = |out: &mut dyn Write| {
        output::write_json(out, &Json::new(&found, &options, &table, &answer.warnings)?)
    };
    outputs.deliver(&answer, figure.as_slice(), &json, &json, global)
}

#[derive(Serialize)]
struct Json<'a> {
    columns: &'a [String],
    left_out: Vec<String>,
    level: f64,
    mean_distance: f64,
    silhouette: f64,
    tried: Vec<Tried>,
    clusters: Vec<Group<'a>>,
    warnings: &'a [String],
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
    fn new(
        found: &Clustering,
        options: &ClusterOptions,
        table: &'a Table,
        warnings: &'a [String],
    ) -> serde_json::Result<Self> {
        let group = |cluster: &Cluster| {
            let record = cluster.fit.as_ref().ok().map(Fit::record);
            Ok(Group {
                medoid: &table.names[cluster.medoid],
                members: table.names_of(&cluster.members),
                fitted: table.names_of(&cluster.fitted),
                silhouette: cluster.silhouette,
                silhouettes: cluster.members.iter().map(|&at| found.silhouettes[at]).collect(),
                extremal_coefficient: record.map(|record| record.extremal_coefficient),
                problem: problem(cluster, table),
                fit: record.map(|record| serde_json::from_str(&record.to_json())).transpose()?,
            })
        };
        let tried = |&(clusters, silhouette)| Tried { clusters, silhouette };
        Ok(Self {
            columns: &table.names,
            left_out: table.left_out_names(),
            level: options.fit.level,
            mean_distance: found.mean_distance,
            silhouette: found.silhouette,
            tried: found.tried.iter().map(tried).collect(),
            clusters: found.clusters.iter().map(group).collect::<serde_json::Result<_>>()?,
            warnings,
        })
    }
}

/// Why a cluster has no fit.
fn problem(cluster: &Cluster, table: &Table) -> Option<String> {
    let error = cluster.fit.as_ref().err()?;
    Some(if cluster.members.len() == 1 { "it has one member".into() } else { reason(error, table) })
}
