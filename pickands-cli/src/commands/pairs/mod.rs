//! `pickands pairs`

mod data;
mod words;

use std::path::PathBuf;

use pickands::pairs::{Pair, PairsOptions, by_distance, pairs};

use crate::answer::Outputs;
use crate::arguments::{self, LevelArgs, MethodArgs, StationArgs};
use crate::figure::{Figure, distance, matrix};
use crate::output::{self, Bar};
use crate::table::{Table, TableArgs};
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Examples:
  pickands pairs annual.csv --output pairs.csv
  pickands pairs annual.csv --stations stations.csv --plot distance.svg";

/// Estimate the extremal coefficient of every pair of columns
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    #[command(flatten)]
    stations: StationArgs,
    /// Write every pair, as CSV
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw theta against distance, or as a matrix without --stations, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Write a self-contained HTML page
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    level: LevelArgs,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    let estimation = args.method.resolve(global.seed)?;
    let files = arguments::inputs([Some(&*args.table.table), args.stations.input()])?;
    let outputs = Outputs::check(files, [&args.output, &args.plot, &args.report])?;
    let table = args.table.read_maxima(&|_| estimation.check_width(2))?;
    let mut options = PairsOptions::default();
    options.margins = estimation.margins;
    options.ties = estimation.ties;
    options.method = estimation.method;
    options.level = args.level.level;
    options.locations = args.stations.read(&table.names)?;
    options.columns = Some(table.names.clone());
    let found = pairs(&table.columns, &options, &Bar::new())
        .map_err(|error| Error::about_table(error, &table))?;

    let classes = by_distance(&found.pairs);
    let answer = words::answer(&found, &classes, &options, &table);
    let mut figures = Vec::new();
    if outputs.need_figures() {
        let subtitle = format!("{} pairs of {} columns", found.pairs.len(), table.names.len());
        figures.extend(
            (!classes.is_empty()).then(|| distance::draw(&found.pairs, &classes, &subtitle)),
        );
        if figures.is_empty() || outputs.has_report() {
            figures.push(draw_matrix(&found.pairs, &table, &subtitle));
        }
    }
    let rows = data::Rows { pairs: &found.pairs, table: &table };
    let json = data::Json::new(rows, &classes, &options, &answer.warnings);
    outputs.deliver(
        &answer,
        &figures,
        &|out| rows.write_csv(out),
        &|out| output::write_json(out, &json),
        global,
    )
}

fn draw_matrix(pairs: &[Pair], table: &Table, subtitle: &str) -> Figure {
    let count = table.names.len();
    let mut theta = vec![vec![1.0; count]; count];
    for pair in pairs {
        let [i, j] = pair.columns;
        let estimate = pair.theta.as_ref().map_or(f64::NAN, |theta| theta.fit.estimate);
        (theta[i][j], theta[j][i]) = (estimate, estimate);
    }
    matrix::draw(&table.names, &theta, subtitle)
}
