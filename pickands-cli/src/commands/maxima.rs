//! `pickands maxima`

use std::io::{self, Write};
use std::path::PathBuf;

use pickands::maxima::{self, Block, Label, Maxima, Timestamp};
use serde::Serialize;

use crate::output::{self, Files, csv};
use crate::table::dates::{self, DateOptions, spelling};
use crate::table::{Table, TableArgs};
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Examples:
  pickands maxima daily.csv --block year --year-start 10 --output annual.csv
  pickands maxima daily.csv --block week --months 9,10,11 | pickands fit -
  pickands maxima undated.csv --block 30";

/// Take the maximum of each column in each year, season, month or week, as CSV
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// year, season, month or week; or a number of rows, for a file without dates
    #[arg(long, default_value = "year", value_parser = blocks)]
    block: Blocks,
    /// The month in which a year starts, such as 10 for water years [default: 1]
    #[arg(long, value_name = "MONTH", value_parser = month)]
    year_start: Option<u8>,
    /// Use only these months, such as 9,10,11
    #[arg(long, value_delimiter = ',', value_parser = month)]
    months: Vec<u8>,
    /// The share of a block, from 0 to 1, that a column must cover to have a maximum
    #[arg(long, value_name = "F", default_value_t = maxima::DEFAULT_MIN_COVERAGE)]
    #[arg(value_parser = share, allow_negative_numbers = true)]
    min_coverage: f64,
    #[command(flatten)]
    dates: DateOptions,
    /// Write the CSV to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    table: TableArgs,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Blocks {
    Calendar(Block),
    Rows(usize),
}

fn blocks(text: &str) -> std::result::Result<Blocks, &'static str> {
    Ok(match text.to_lowercase().as_str() {
        "year" => Blocks::Calendar(Block::Year),
        "season" => Blocks::Calendar(Block::Season),
        "month" => Blocks::Calendar(Block::Month),
        "week" => Blocks::Calendar(Block::Week),
        rows => match rows.parse() {
            Ok(rows @ 1..) => Blocks::Rows(rows),
            _ => return Err("give year, season, month, week or a number of rows"),
        },
    })
}

fn month(text: &str) -> std::result::Result<u8, &'static str> {
    match text.trim().parse().ok().or_else(|| spelling::month(text.trim())) {
        Some(month @ 1..=12) => Ok(month as u8),
        _ => Err("give a month from 1 to 12, or its name"),
    }
}

fn share(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("give a number from 0 to 1")
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    let target = Files::reading([&args.table.table]).output("--output", args.output.as_deref())?;
    let (table, maxima) = compute(args)?;
    let warnings = [table.warnings.clone(), warnings(args, &table, &maxima)].concat();
    if let Some(left_out) = table.left_out_summary() {
        output::note(format_args!("Left out: {left_out}"));
    }
    output::warn(&warnings);
    if maxima.blocks.is_empty() {
        return Err(Error::input(
            "no block has enough values; lower --min-coverage, or give a shorter --block",
        ));
    }
    let write = |out: &mut dyn Write| write_csv(out, &table.names, &maxima);
    match &target {
        Some(target) if !(global.json && target.is_stdout()) => target.write(write)?,
        None if !global.json => output::stream(write)?,
        _ => {}
    }
    if global.json {
        output::print_json(&Report::new(&table, &maxima, &warnings))?;
    }
    Ok(())
}

fn compute(args: &Args) -> Result<(Table, Maxima)> {
    if args.year_start.is_some() && args.block != Blocks::Calendar(Block::Year) {
        return Err(Error::input("--year-start needs --block year"));
    }
    let (table, maxima) = match args.block {
        Blocks::Rows(_) if !args.months.is_empty() || args.dates.date.is_some() => {
            return Err(Error::input(
                "--months and --date need --block year, season, month or week",
            ));
        }
        Blocks::Rows(rows) => {
            let table = args.table.read()?;
            let maxima = maxima::by_rows(&table.columns, rows, args.min_coverage);
            (table, maxima)
        }
        Blocks::Calendar(block) => {
            let dates::Series { table, times } = dates::read(&args.table, &args.dates)?;
            let times = times.into_iter().map(|time| {
                Timestamp::date(time.year(), time.month() as u8, time.day() as u8)?.at(
                    time.hour() as u8,
                    time.minute() as u8,
                    time.second() as u8,
                )
            });
            let times = times.collect::<std::result::Result<Vec<_>, _>>().map_err(Error::input)?;
            let mut options = maxima::MaximaOptions::new(block);
            options.year_start = args.year_start.unwrap_or(1);
            options.months.clone_from(&args.months);
            options.min_coverage = args.min_coverage;
            let maxima = maxima::by_calendar(&times, &table.columns, &options);
            (table, maxima)
        }
    };
    Ok((table, maxima.map_err(Error::input)?))
}

/// The first few of `items`, and how many more there are.
fn some_of<T: ToString>(items: impl ExactSizeIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// What was dropped or assumed, and why.
fn warnings(args: &Args, table: &Table, maxima: &Maxima) -> Vec<String> {
    let mut warnings = Vec::new();
    if !maxima.off_season.is_empty() {
        warnings.push(format!(
            "the series has few or no rows in months {} of any year, so a year's coverage is \
             judged against the rest",
            some_of(maxima.off_season.iter())
        ));
    }
    if let Some(month) = maxima.better_year_start {
        warnings.push(format!(
            "each year joins the end of one season to the start of the next; --year-start \
             {month} keeps seasons whole"
        ));
    }
    if maxima.repeated_times > 0 {
        warnings.push(format!(
            "{} of the rows repeat the date and time of another; all count towards the maxima, \
             so give each station a column of its own",
            maxima.repeated_times
        ));
    }
    let step = maxima
        .step_seconds
        .map_or(String::new(), |step| format!(" at one value every {}", duration(step)));
    let rule = format!("coverage{step} is below --min-coverage {}", args.min_coverage);
    let rule = if args.min_coverage > 0.0 { rule.as_str() } else { "there is no value" };
    if !maxima.dropped.is_empty() {
        let (dropped, kept) = (maxima.dropped.len(), maxima.blocks.len());
        let described = maxima
            .dropped
            .iter()
            .map(|block| format!("{} ({:.0}%)", block.label, (100.0 * block.coverage).floor()));
        warnings.push(format!(
            "dropped {dropped} of {} blocks, where {rule} in every column: {}",
            dropped + kept,
            some_of(described)
        ));
    }
    let gaps = |column: &Vec<f64>| column.iter().filter(|value| value.is_nan()).count();
    let counts = table.names.iter().zip(maxima.columns.iter().map(gaps));
    let with_gaps: Vec<String> = counts
        .filter(|&(_, gaps)| gaps > 0)
        .map(|(name, gaps)| format!("{name} ({gaps} of {} blocks)", maxima.blocks.len()))
        .collect();
    if !with_gaps.is_empty() {
        warnings.push(format!("maxima are NA where {rule}: {}", some_of(with_gaps.iter())));
    }
    warnings
}

fn duration(seconds: u64) -> String {
    let units = [(86_400, "day"), (3_600, "hour"), (60, "minute")];
    let (length, unit) = units
        .into_iter()
        .find(|&(length, _)| seconds.is_multiple_of(length))
        .unwrap_or((1, "second"));
    if seconds == length { unit.to_owned() } else { format!("{} {unit}s", seconds / length) }
}

fn write_csv(out: &mut dyn Write, names: &[String], maxima: &Maxima) -> io::Result<()> {
    let mut csv = csv::Writer::new(out);
    csv.text("block")?;
    csv.text_row(names)?;
    for (row, label) in maxima.blocks.iter().enumerate() {
        csv.text(&label.to_string())?;
        maxima.columns.iter().try_for_each(|column| csv.number(column[row]))?;
        csv.end_row()?;
    }
    Ok(())
}

#[derive(Serialize)]
struct Report<'a> {
    columns: &'a [String],
    #[serde(serialize_with = "blocks_of")]
    blocks: &'a Maxima,
    dropped: Vec<serde_json::Value>,
    left_out: Vec<serde_json::Value>,
    step_seconds: Option<u64>,
    warnings: &'a [String],
}

impl<'a> Report<'a> {
    fn new(table: &'a Table, maxima: &'a Maxima, warnings: &'a [String]) -> Self {
        let dropped = maxima.dropped.iter().map(|block| {
            serde_json::json!({"block": block.label.to_string(), "coverage": block.coverage})
        });
        let left_out = table.left_out.iter().map(|column| {
            serde_json::json!({"column": column.name, "reason": column.reason.to_string()})
        });
        Self {
            columns: &table.names,
            blocks: maxima,
            dropped: dropped.collect(),
            left_out: left_out.collect(),
            step_seconds: maxima.step_seconds,
            warnings,
        }
    }
}

/// Serialises one block at a time, since there may be millions. NaN becomes null.
fn blocks_of<S: serde::Serializer>(
    maxima: &Maxima,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Row {
        block: String,
        maxima: Vec<f64>,
    }
    let row = |(at, label): (usize, &Label)| Row {
        block: label.to_string(),
        maxima: maxima.columns.iter().map(|column| column[at]).collect(),
    };
    serializer.collect_seq(maxima.blocks.iter().enumerate().map(row))
}
