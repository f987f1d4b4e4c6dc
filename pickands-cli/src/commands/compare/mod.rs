//! `pickands compare`

mod words;

use std::path::PathBuf;

use pickands::family::{CompareOptions, Comparison, Family, RankedFit, Score, Skipped, compare};
use pickands::models::ModelSpec;
use pickands::record::{FitRecord, Rows};
use pickands::{DependenceFunction, Estimator, Interval, Sample, fit_with};
use serde::Serialize;

use super::eval::Theta;
use super::fit::{draw, record_of};
use crate::answer::Outputs;
use crate::arguments::{self, MethodArgs, Source, count};
use crate::output::{self, Bar};
use crate::table::TableArgs;
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Examples:
  pickands compare annual.csv --output best.json --plot best.svg
  pickands compare annual.csv --families logistic,husler-reiss --json";

/// Fit parametric families and rank them, beside the nonparametric fit
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// Some of logistic, negative-logistic, dirichlet, husler-reiss and extremal-t [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    families: Vec<Family>,
    /// The folds of the cross-validation
    #[arg(long, value_name = "K", default_value_t = CompareOptions::default().folds)]
    #[arg(value_parser = |text: &str| count(text, 2..=100), allow_negative_numbers = true)]
    folds: usize,
    /// Skip the test of max-stability, and the check that a given degree can express the data
    #[arg(long)]
    no_check: bool,
    /// Save the best model, for --model-file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the best model over the nonparametric fit, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Write a self-contained HTML page
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    let estimation = args.method.resolve(global.seed)?;
    let files = arguments::inputs([Some(&*args.table.table)])?;
    let outputs = Outputs::check(files, [&args.output, &args.plot, &args.report])?;
    let (table, sample) = estimation.read(&args.table)?;
    let explain = |error| Error::about_table(error, &table);

    let fit_options = estimation.without_band(&table, !args.no_check, global.seed);
    let fit = fit_with(&sample, &fit_options, &Bar::new()).map_err(explain)?;
    let record = record_of(&fit, &table);

    let mut options = CompareOptions::default();
    if !args.families.is_empty() {
        options.families.clone_from(&args.families);
    }
    options.folds = args.folds;
    options.seed = global.seed;
    let estimator = Estimator::new(&estimation.method, sample.dimension()).map_err(explain)?;
    let refit =
        |rows: &Sample| Ok(Box::new(estimator.estimate(rows)?) as Box<dyn DependenceFunction>);
    let comparison =
        compare(&sample, &*estimation.method.pilot, &options, Some(&refit), &Bar::new())
            .map_err(explain)?;

    let answer = words::answer(&comparison, &record, options.folds, &table);
    let best = &comparison.ranking[0].fit;
    let overlay = Source { label: best.family.to_string(), ..Source::of_model(best.model.clone()) };
    let figure =
        outputs.need_figures().then(|| draw(&fit, &fit_options, Some(&overlay))).transpose()?;
    let json = Json::new(&comparison, &record, options.folds, &answer.warnings);
    outputs.deliver(
        &answer,
        figure.as_slice(),
        &|out| output::write_json(out, &best.model.spec()),
        &|out| output::write_json(out, &json),
        global,
    )
}

#[derive(Serialize)]
struct Json<'a> {
    columns: &'a [String],
    left_out: &'a [String],
    rows: Rows,
    pilot: &'a str,
    folds: usize,
    models: Vec<Ranked>,
    nonparametric: Option<Nonparametric>,
    skipped: Vec<Unfitted>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Ranked {
    #[serde(flatten)]
    model: ModelSpec,
    parameter_count: usize,
    converged: bool,
    extremal_coefficient: Theta,
    #[serde(flatten)]
    score: Figures,
}

#[derive(Serialize)]
struct Nonparametric {
    extremal_coefficient: Interval,
    #[serde(flatten)]
    score: Figures,
}

#[derive(Serialize)]
struct Figures {
    distance: f64,
    cross_validated: f64,
    standard_error: f64,
}

#[derive(Serialize)]
struct Unfitted {
    model: &'static str,
    problem: String,
}

impl From<Score> for Figures {
    fn from(Score { distance, cross_validated, standard_error, .. }: Score) -> Self {
        Self { distance, cross_validated, standard_error }
    }
}

impl<'a> Json<'a> {
    fn new(
        comparison: &Comparison,
        record: &'a FitRecord,
        folds: usize,
        warnings: &'a [String],
    ) -> Self {
        let ranked = |RankedFit { fit, score, .. }: &RankedFit| Ranked {
            model: fit.model.spec(),
            parameter_count: fit.parameter_count,
            converged: fit.converged,
            extremal_coefficient: Theta { estimate: fit.model.extremal_coefficient() },
            score: (*score).into(),
        };
        let nonparametric = |score: Score| Nonparametric {
            extremal_coefficient: record.extremal_coefficient,
            score: score.into(),
        };
        let unfitted = |skipped: &Skipped| Unfitted {
            model: name_of(skipped),
            problem: skipped.reason.to_string(),
        };
        Self {
            columns: &record.columns,
            left_out: &record.left_out,
            rows: record.rows,
            pilot: &record.pilot,
            folds,
            models: comparison.ranking.iter().map(ranked).collect(),
            nonparametric: comparison.reference.map(nonparametric),
            skipped: comparison.skipped.iter().map(unfitted).collect(),
            warnings,
        }
    }
}

fn name_of(skipped: &Skipped) -> &'static str {
    skipped.family.map_or("nonparametric", Family::name)
}
