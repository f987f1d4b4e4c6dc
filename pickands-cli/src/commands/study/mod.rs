//! `pickands study`: Monte Carlo studies, whole or in shards.

mod tables;

use std::io::Read;
use std::path::{Path, PathBuf};

use pickands::study::{Measure, Report, Study, merge};

use crate::output::{self, Bar, Files, Target};
use crate::{Error, Global, Result};

const MAX_GRID_BYTES: u64 = 1 << 20;

/// Measure methods on simulated samples: the paper's tables, or your own grid
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  pickands study mise --replicates 100")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    /// Mean integrated squared error; with no file, the paper's Table 1
    #[command(after_help = "Example:\n  pickands study mise grid.toml --output mise.csv")]
    Mise(RunArgs),
    /// The percentage by which projecting lowers that error; with no file, Table 2
    #[command(after_help = "Example:\n  pickands study improvement --replicates 20")]
    Improvement(RunArgs),
    /// How often a band holds the truth; with no file, Table 3, which is 10 million fits
    #[command(after_help = "Example:\n  pickands study coverage --shard 1/100 --output 1.part")]
    Coverage(RunArgs),
    /// Join the parts that --shard wrote
    #[command(after_help = "Example:\n  pickands study merge parts/*.part")]
    Merge {
        /// Every part of one study, in any order
        #[arg(required = true, value_name = "PART")]
        parts: Vec<PathBuf>,
        #[command(flatten)]
        format: Format,
    },
}

#[derive(Debug, clap::Args)]
struct RunArgs {
    /// A TOML file with lists of models, dimensions, sizes, margins, pilots, sieves, solvers and bands
    #[arg(value_name = "GRID")]
    grid: Option<PathBuf>,
    /// Samples for each cell [default: the file's, or 1000]
    #[arg(long, value_name = "N")]
    replicates: Option<usize>,
    /// Replicates within each band [default: the file's, or 500 resamples and 1000 multiplier draws]
    #[arg(long, value_name = "N")]
    resamples: Option<usize>,
    /// Run only shard I of N, counted from 1, into the part that --output names [default part:
    /// study-I-of-N.part]. The same command resumes an interrupted part
    #[arg(long, value_name = "I/N", value_parser = parse_shard, conflicts_with = "csv")]
    shard: Option<(usize, usize)>,
    #[command(flatten)]
    format: Format,
}

#[derive(Debug, clap::Args)]
struct Format {
    /// Print CSV instead of text
    #[arg(long)]
    csv: bool,
    /// Also save the cells: as JSON with --json or a name ending in .json, otherwise as CSV
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    match &args.action {
        Action::Mise(args) => run_study(Measure::Mise, args, global),
        Action::Improvement(args) => run_study(Measure::Improvement, args, global),
        Action::Coverage(args) => run_study(Measure::Coverage, args, global),
        Action::Merge { parts, format } => {
            let target = format.target(parts, global)?;
            format.show(&merge(parts)?, target, global)
        }
    }
}

fn run_study(measure: Measure, args: &RunArgs, global: &Global) -> Result<()> {
    let mut study = args
        .grid
        .as_deref()
        .map_or_else(|| Ok(Study::paper(measure)), |path| read_grid(measure, path))?;
    study.seed = global.seed;
    study.replicates = args.replicates.unwrap_or(study.replicates);
    study.resamples = args.resamples.or(study.resamples);
    let Some((shard, shards)) = args.shard else {
        let target = args.format.target(args.grid.as_slice(), global)?;
        let report = study.run(&Bar::new())?;
        return args.format.show(&report, target, global);
    };
    let part = args
        .format
        .output
        .clone()
        .unwrap_or_else(|| format!("study-{shard}-of-{shards}.part").into());
    if part == Path::new("-") {
        return Err(Error::input(
            "with --shard, --output must name a file, so that the part can be resumed",
        ));
    }
    study.run_shard(shard, shards, &part, &Bar::new())?;
    if global.json {
        return output::print_json(
            &serde_json::json!({ "shard": shard, "shards": shards, "part": part.to_string_lossy() }),
        );
    }
    output::print(format_args!("Shard {shard} of {shards} is complete in {}.", part.display()))
}

fn read_grid(measure: Measure, path: &Path) -> Result<Study> {
    let refused =
        |cause: &dyn std::fmt::Display| Error::input(format!("{}: {cause}", path.display()));
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_GRID_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| refused(&error))?;
    if bytes.len() as u64 > MAX_GRID_BYTES {
        return Err(refused(&"a grid file may be 1 MiB at most; split the grid"));
    }
    // A byte-order mark overrides the encoding.
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    Study::from_toml(measure, &text).map_err(|error| refused(&error))
}

fn parse_shard(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(shard, shards)| shard.parse().ok().zip(shards.parse().ok()));
    numbers
        .filter(|(shard, shards)| (1..=*shards).contains(shard))
        .ok_or("expected I/N with I from 1 to N, such as 2/10")
}

impl Format {
    fn target(&self, inputs: &[PathBuf], global: &Global) -> Result<Option<Target>> {
        if self.csv && global.json {
            return Err(Error::input("choose one of --csv and --json"));
        }
        Files::reading(inputs).output("--output", self.output.as_deref())
    }

    fn show(&self, report: &Report, target: Option<Target>, global: &Global) -> Result<()> {
        output::warn(tables::warnings(report));
        if let Some(target) = target {
            let ends_in = |suffix| {
                self.output
                    .as_deref()
                    .and_then(Path::extension)
                    .is_some_and(|own| own.eq_ignore_ascii_case(suffix))
            };
            let as_json = ends_in("json") || (global.json && !ends_in("csv"));
            target.write(|out| {
                if as_json {
                    output::write_json(out, report)
                } else {
                    tables::write_csv(out, report)
                }
            })?;
            if target.is_stdout() {
                return Ok(());
            }
        }
        match (global.json, self.csv) {
            (true, _) => output::print_json(report),
            (_, true) => output::stream(|out| tables::write_csv(out, report)),
            _ => output::print(tables::text(report)),
        }
    }
}
