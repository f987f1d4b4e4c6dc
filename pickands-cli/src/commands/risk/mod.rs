//! `pickands risk`

mod json;
mod words;

use std::path::PathBuf;

use clap::ArgGroup;
use pickands::risk::{self, Levels, Risk, RiskOptions};
use pickands::{Margins, fit_with, limits};

use super::fit::{record_of, words as fit_words};
use crate::answer::{Fact, Outputs};
use crate::arguments::{self, LevelArgs, MethodArgs, SourceArgs, count};
use crate::output::{self, Bar};
use crate::table::{self, TableArgs};
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Examples:
  pickands risk annual.csv --return-period 100
  pickands risk annual.csv --threshold 120,95,310 --report risk.html
  pickands risk --model logistic:alpha=0.5 --dim 3 --return-period 50,100,100";

const SOURCES: [&str; 4] = ["fit", "model_file", "model", "dim"];
/// What a source would silently ignore.
const FOR_A_TABLE: [&str; 22] = [
    "table",
    "ties",
    "pilot",
    "uncorrected",
    "exponent",
    "sieve",
    "degree",
    "smoothing",
    "grid",
    "solver",
    "preset",
    "level",
    "replicates",
    "no_check",
    "columns",
    "missing",
    "sheet",
    "delimiter",
    "decimal",
    "encoding",
    "header",
    "skip",
];

/// Give the chance that any, all, or at least r columns pass their levels in one block
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
#[command(group = ArgGroup::new("levels").required(true).args(["return_period", "threshold"]))]
#[command(group = ArgGroup::new("source").multiple(true).args(SOURCES).conflicts_with_all(FOR_A_TABLE))]
pub struct Args {
    /// A table of maxima, or - for standard input. Without one, give a source
    #[arg(value_name = "TABLE")]
    table: Option<PathBuf>,
    /// Levels that each column passes once in T blocks on average: one for all, or one for each
    #[arg(long, value_name = "T,...", value_delimiter = ',', value_parser = period)]
    #[arg(allow_hyphen_values = true)]
    return_period: Vec<f64>,
    /// Levels in the data's units: one for all, or one for each. For a table, --margins is then gev by default
    #[arg(long, value_name = "X,...", value_delimiter = ',', value_parser = finite)]
    #[arg(allow_hyphen_values = true)]
    threshold: Vec<f64>,
    /// Blocks to simulate, where there are too many columns for exact sums
    #[arg(long, value_name = "N", default_value_t = RiskOptions::default().draws)]
    #[arg(value_parser = |text: &str| count(text, 1..=limits::MAX_DRAWS), allow_negative_numbers = true)]
    draws: usize,
    /// Write a self-contained HTML page
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    level: LevelArgs,
    /// Resamples behind the intervals, or 0 for none [default: 500, or 200 above 12 columns]
    #[arg(long, value_name = "N", help_heading = LevelArgs::HEADING)]
    #[arg(value_parser = |text: &str| if text == "0" { Ok(0) } else { arguments::replicates(text) })]
    #[arg(allow_negative_numbers = true)]
    replicates: Option<usize>,
    /// Skip the test of max-stability, and the check that a given degree can express the data
    #[arg(long, help_heading = LevelArgs::HEADING)]
    no_check: bool,
    #[command(flatten)]
    reading: table::Options,
}

fn period(text: &str) -> std::result::Result<f64, &'static str> {
    finite(text)
        .ok()
        .filter(|&period| period > 1.0)
        .ok_or("give a number of blocks above 1, such as 100")
}

fn finite(text: &str) -> std::result::Result<f64, &'static str> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or("give a number")
}

/// The chances, and what they rest on.
struct Assessment {
    risk: Risk,
    /// Such as `annual.csv` or `logistic:alpha=0.5`.
    subject: String,
    columns: Vec<String>,
    facts: Vec<Fact>,
    /// Those of the table and the fit.
    warnings: Vec<String>,
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    let files = arguments::inputs([args.table.as_deref(), args.source.input()])?;
    let outputs = Outputs::check(files, [&None, &None, &args.report])?;
    let mut options = RiskOptions::default();
    options.level = args.level.level;
    options.replicates = args.replicates;
    options.draws = args.draws;
    options.seed = global.seed;
    let assessment = match &args.table {
        Some(path) => args
            .of_table(&TableArgs { table: path.clone(), options: args.reading.clone() }, options)?,
        None => args.of_source(options)?,
    };
    let answer = words::answer(&assessment, args.level.level);
    let json = json::Json::new(&assessment, args.level.level, &answer.warnings);
    outputs.deliver(&answer, &[], &|_| Ok(()), &|out| output::write_json(out, &json), global)
}

impl Args {
    fn levels(&self, columns: &[String]) -> Result<Levels> {
        let (option, given, levels): (_, _, fn(_) -> _) = match &self.threshold[..] {
            [] => ("--return-period", &self.return_period, Levels::ReturnPeriods),
            _ => ("--threshold", &self.threshold, Levels::Values),
        };
        if given.len() != 1 && given.len() != columns.len() {
            return Err(Error::input(format!(
                "{option}: found {} numbers for the {} columns {}; give one for all, or one for each",
                given.len(),
                columns.len(),
                table::list(columns)
            )));
        }
        Ok(levels(given.clone()))
    }

    fn of_table(&self, input: &TableArgs, mut options: RiskOptions) -> Result<Assessment> {
        let mut estimation = self.method.resolve(options.seed)?;
        if !self.threshold.is_empty() {
            estimation.margins = self.method.margins.unwrap_or(Margins::Gev);
            self.check_law(estimation.margins, "give --margins gev")?;
        }
        let (table, sample) = estimation.read(input)?;
        let levels = self.levels(&table.names)?;
        let explain = |error| Error::about_table(error, &table);
        let mut fit_options = estimation.without_band(&table, !self.no_check, options.seed);
        fit_options.level = options.level;
        let fit = fit_with(&sample, &fit_options, &Bar::new()).map_err(explain)?;
        options.columns = fit_options.columns;
        let risk =
            risk::of_estimate(fit.estimate(), &levels, &options, &Bar::new()).map_err(explain)?;
        let record = record_of(&fit, &table);
        let mut facts = fit_words::facts(&record, &table);
        facts.push(("Dependence", fit_words::theta(&record)));
        let subject = table.short_name().into();
        Ok(Assessment { risk, subject, columns: record.columns, facts, warnings: record.warnings })
    }

    fn of_source(&self, mut options: RiskOptions) -> Result<Assessment> {
        if !self.source.is_given() {
            return Err(Error::input(
                "give a TABLE, --fit FILE, --model-file FILE or --model NAME",
            ));
        }
        let counts = [self.return_period.len(), self.threshold.len()];
        let source = self.source.read(counts.into_iter().find(|&count| count > 1))?;
        let levels = self.levels(&source.columns)?;
        options.columns = Some(source.columns.clone());
        let (risk, warnings) = match (&source.kind, self.method.margins) {
            (arguments::Kind::Model(model), margins) => {
                let usual =
                    if self.threshold.is_empty() { Margins::Ranks } else { Margins::Frechet };
                if margins.is_some_and(|margins| margins.is_rank_based() || margins == Margins::Gev)
                {
                    return Err(Error::input(
                        "--margins: a model takes frechet, uniform or gumbel",
                    ));
                }
                (
                    risk::of_model(
                        model,
                        margins.unwrap_or(usual),
                        &levels,
                        &options,
                        &Bar::new(),
                    )?,
                    Vec::new(),
                )
            }
            (arguments::Kind::Fit(..), Some(_)) => {
                return Err(Error::input(
                    "--margins: a saved fit keeps the margins that it was made with",
                ));
            }
            (arguments::Kind::Fit(record, _), None) => {
                let margins = Margins::from_name(&record.margins).unwrap_or_default();
                self.check_law(margins, "fit again with --margins gev")?;
                (risk::of_record(record, &levels, &options, &Bar::new())?, record.warnings.clone())
            }
        };
        let facts = vec![
            ("Source", source.label.clone()),
            ("Dependence", format!("theta = {:.2}", source.function().extremal_coefficient())),
        ];
        Ok(Assessment { risk, subject: source.label, columns: source.columns, facts, warnings })
    }

    fn check_law(&self, margins: Margins, remedy: &str) -> Result<()> {
        if self.threshold.is_empty() || !margins.is_rank_based() {
            return Ok(());
        }
        Err(Error::input(format!(
            "--threshold needs each column's distribution, which ranks do not give; {remedy}, or \
             use --return-period"
        )))
    }
}
