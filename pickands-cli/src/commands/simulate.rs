//! `pickands simulate`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;

use crate::arguments::SourceArgs;
use crate::output::{self, Files, csv};
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Examples:
  pickands simulate --model logistic:alpha=0.5 --dim 3 -n 100 --output sample.csv
  pickands simulate --fit fit.json -n 10000 --margins uniform";

/// Draw exact samples from a saved fit or a model, as CSV
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// The number of rows
    #[arg(short = 'n', long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| text.parse().ok().filter(|&n: &usize| n > 0).ok_or("give a whole number, 1 or more"))]
    rows: usize,
    /// The distribution of each column
    #[arg(long, default_value = "frechet", ignore_case = true)]
    margins: Scale,
    /// The columns' names [default: the fit's, or x1, x2, ...]
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    names: Vec<String>,
    /// Write the CSV to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    source: SourceArgs,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Scale {
    Frechet,
    Uniform,
    Gumbel,
}

impl Scale {
    fn of_frechet(self, z: f64) -> f64 {
        match self {
            Self::Frechet => z,
            Self::Uniform => (-z.recip()).exp(),
            Self::Gumbel => z.ln(),
        }
    }
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    let target = Files::reading(args.source.input()).output("--output", args.output.as_deref())?;
    let source = args.source.read(Some(args.names.len()).filter(|&count| count > 0))?;
    let names = if args.names.is_empty() { &source.columns } else { &args.names };
    if names.len() != source.columns.len() {
        let (found, needed) = (names.len(), source.columns.len());
        return Err(Error::input(format!("--names: found {found} names for {needed} variables")));
    }
    let (sampler, moved) = source.distribution()?;
    if let Some(moved) = &moved {
        output::note(format_args!("note: {moved}"));
    }
    let rows = || {
        pickands::simulate(&*sampler, global.seed).take(args.rows).map(|mut row| {
            row.iter_mut().for_each(|z| *z = args.margins.of_frechet(*z));
            row
        })
    };
    match &target {
        Some(target) if !(global.json && target.is_stdout()) => {
            target.write(|out| write_csv(out, names, rows()))?;
        }
        None if !global.json => output::stream(|out| write_csv(out, names, rows()))?,
        _ => {}
    }
    if global.json {
        output::stream(|out| write_json(out, names, rows()))?;
    }
    Ok(())
}

fn write_csv(
    out: &mut dyn Write,
    names: &[String],
    rows: impl Iterator<Item = Vec<f64>>,
) -> io::Result<()> {
    let mut csv = csv::Writer::new(out);
    csv.text_row(names)?;
    for row in rows {
        row.into_iter().try_for_each(|value| csv.number(value))?;
        csv.end_row()?;
    }
    Ok(())
}

/// Writes a row a line, and holds none of them.
fn write_json(
    out: &mut dyn Write,
    names: &[String],
    rows: impl Iterator<Item = Vec<f64>>,
) -> io::Result<()> {
    write!(out, "{{\n  \"columns\": {},\n  \"rows\": [", serde_json::to_string(names)?)?;
    for (at, row) in rows.enumerate() {
        out.write_all(if at == 0 { b"\n    " } else { b",\n    " })?;
        serde_json::to_writer(&mut *out, &row)?;
    }
    writeln!(out, "\n  ]\n}}")
}
