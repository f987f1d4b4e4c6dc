//! `pickands check`

use pickands::{MaxStability, Sample, TestOptions, limits, test_max_stability};
use serde::Serialize;

use super::fit::words;
use crate::arguments::{MethodArgs, count, replicates};
use crate::output::text::{facts, paragraph};
use crate::output::{self, Bar};
use crate::table::TableArgs;
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Example:
  pickands check annual.csv --columns upper,lower --replicates 999";

/// With fewer, the p-value cannot fall to 5%.
const ENOUGH_REPLICATES: usize = 19;

/// Test whether a table behaves like maxima of long blocks, as a fit assumes
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// The number of samples simulated under max-stability
    #[arg(long, value_name = "N", default_value_t = TestOptions::default().replicates)]
    #[arg(value_parser = replicates, allow_negative_numbers = true)]
    replicates: usize,
    /// A longer table is tested on this many of its rows, drawn at random
    #[arg(long, value_name = "N", default_value_t = TestOptions::default().max_rows)]
    #[arg(value_parser = |text: &str| count(text, Sample::<f64>::MIN_ROWS..=limits::MAX_ROWS))]
    #[arg(allow_negative_numbers = true)]
    max_rows: usize,
    #[command(flatten)]
    table: TableArgs,
}

#[derive(Serialize)]
struct Outcome<'a> {
    columns: &'a [String],
    left_out: Vec<String>,
    #[serde(flatten)]
    test: MaxStability,
    warnings: &'a [String],
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    let (table, sample) = MethodArgs::default().resolve(global.seed)?.read(&args.table)?;
    let mut options = TestOptions::default();
    options.replicates = args.replicates;
    options.max_rows = args.max_rows;
    options.seed = global.seed;
    let test = test_max_stability(&sample, &options, &Bar::new())
        .map_err(|error| Error::about_table(error, &table))?;

    let mut warnings = table.warnings.clone();
    if test.replicates < ENOUGH_REPLICATES {
        warnings.push(format!("the test cannot fail with --replicates below {ENOUGH_REPLICATES}"));
    }
    if test.failed > 0 {
        let (failed, all) = (test.failed, test.replicates);
        warnings.push(format!("{failed} of {all} replicates failed; the test rests on the others"));
    }
    warnings.extend(test.warning());
    output::warn(&warnings);
    if global.json {
        let left_out = table.left_out_names();
        return output::print_json(&Outcome {
            columns: &table.names,
            left_out,
            test,
            warnings: &warnings,
        });
    }
    let mut details = words::data(&table, sample.rows(), sample.dropped());
    let rows = if test.rows < sample.rows() { "rows drawn at random" } else { "rows" };
    details.push((
        "Test",
        format!("{} {rows}, against {} simulated samples", test.rows, test.replicates),
    ));
    output::print(paragraph(&words::max_stability(Some(&test))) + "\n" + &facts(&details))
}
