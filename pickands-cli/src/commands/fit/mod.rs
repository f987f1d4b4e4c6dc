//! `pickands fit`

pub mod words;

use std::io::Write;
use std::path::PathBuf;

use pickands::record::FitRecord;
use pickands::{Fit, FitOptions, fit_with};

use crate::answer::Outputs;
use crate::arguments::{self, MethodArgs, OverlayArgs, PointArgs, Source, UncertaintyArgs};
use crate::figure::Figure;
use crate::figure::dependence::{Layer, Subject, curve_points};
use crate::output::{self, Bar};
use crate::table::{Table, TableArgs};
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Examples:
  pickands fit annual.csv --report fit.html
  pickands fit annual.csv --columns upper,lower --at 0.3,0.7 --output fit.json --plot fit.svg
  pickands fit annual.csv --preset paper --degree 14 --json";

/// Estimate how the extremes of a table's columns depend on each other
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// Save the fit, as the JSON that --json prints
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the fit, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Write a self-contained HTML page
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    overlay: OverlayArgs,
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
    let mut options = args.uncertainty.fit_options(&estimation.method, global.seed)?;
    let files =
        arguments::inputs([Some(&*args.table.table), args.points.input(), args.overlay.input()])?;
    let outputs = Outputs::check(files, [&args.output, &args.plot, &args.report])?;
    let (overlay, points) = (args.overlay.read(outputs.need_figures())?, args.points.read()?);

    let (mut table, sample) = estimation.read(&args.table)?;
    table.columns = Vec::new();
    let overlay = overlay.map(|overlay| overlay.build(table.names.len())).transpose()?;
    options.points = points.for_columns(&table.names)?;
    options.columns = Some(table.names.clone());
    let fit = fit_with(&sample, &options, &Bar::new())
        .map_err(|error| Error::about_table(error, &table))?;
    let record = record_of(&fit, &table);
    let figure =
        outputs.need_figures().then(|| draw(&fit, &options, overlay.as_ref())).transpose()?;
    let json = |out: &mut dyn Write| writeln!(out, "{}", record.to_json());
    outputs.deliver(&words::answer(&record, &table), figure.as_slice(), &json, &json, global)
}

/// The fit's record, with what only the reader of the table knows.
pub fn record_of(fit: &Fit, table: &Table) -> FitRecord {
    let mut record = fit.record().clone();
    record.left_out = table.left_out_names();
    record.warnings.splice(..0, table.warnings.iter().cloned());
    record
}

pub fn draw(fit: &Fit, options: &FitOptions, overlay: Option<&Source>) -> Result<Figure> {
    let (record, estimate) = (fit.record(), fit.estimate());
    let band = match options.band_options().filter(|_| record.columns.len() == 2) {
        Some(band) => {
            let label = format!("{} {} band", output::text::percent(band.level), band.kind.name());
            Some((label, estimate.band(&curve_points()?, &band, &Bar::new())?))
        }
        None => None,
    };
    let pilot_label = format!("{} pilot", record.pilot);
    let pilot = Layer { label: &pilot_label, function: estimate.pilot() };
    let is_projected = estimate.projection().is_some();
    let subject = Subject {
        columns: &record.columns,
        subtitle: match record.columns.len() {
            ..=3 => format!("{}, from {} rows", words::theta(record), record.rows.used),
            count => format!("All {count} together: {}", words::theta(record)),
        },
        main: if is_projected { Layer { label: "fit", function: estimate } } else { pilot },
        pilot: is_projected.then_some(pilot),
        overlay: overlay.map(Layer::of),
        band,
    };
    subject.draw()
}
