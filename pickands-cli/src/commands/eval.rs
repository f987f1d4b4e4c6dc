//! `pickands eval`

use std::path::PathBuf;

use pickands::{Points, SpectralSieve, values_in_parallel};
use serde::Serialize;

use super::fit::words;
use crate::arguments::{self, OverlayArgs, PointArgs, Source, SourceArgs};
use crate::figure::dependence::{Layer, Subject};
use crate::output;
use crate::output::text::paragraph;
use crate::{Error, Global, Result};

const EXAMPLE: &str = "\
Examples:
  pickands eval --fit fit.json --at 0.2,0.3,0.5
  pickands eval --model logistic:alpha=0.5 --dim 3 --plot logistic.svg";

const MAX_PLOTTED: usize = SpectralSieve::<f64>::MAX_DIMENSION;

/// Evaluate a saved fit or a model at points
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// Draw the function, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    overlay: OverlayArgs,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    points: PointArgs,
}

#[derive(Serialize)]
struct Evaluation<'a> {
    columns: &'a [String],
    extremal_coefficient: Theta,
    points: Vec<Point<'a>>,
    /// Those of the fit when it was made.
    warnings: &'a [String],
}

#[derive(Serialize)]
pub struct Theta {
    pub estimate: f64,
}

#[derive(Serialize)]
struct Point<'a> {
    weights: &'a [f64],
    estimate: f64,
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    let mut files =
        arguments::inputs([args.source.input(), args.points.input(), args.overlay.input()])?;
    let plot = files.output("--plot", args.plot.as_deref())?;
    let (overlay, asked) = (args.overlay.read(plot.is_some())?, args.points.read()?);
    let source = args.source.read(asked.dimension())?;
    let (columns, function) = (&source.columns, source.function());
    if plot.is_some() && columns.len() > MAX_PLOTTED {
        return Err(Error::input(format!(
            "--plot: the limit is {MAX_PLOTTED} variables; lower --dim"
        )));
    }
    let overlay = overlay.map(|overlay| overlay.build(columns.len())).transpose()?;
    let points = asked.for_columns(columns)?.map_or_else(|| default_points(&source), Ok)?;

    let values = values_in_parallel(function, &points)?;
    let point = |(weights, estimate)| Point { weights, estimate };
    let evaluation = Evaluation {
        columns,
        extremal_coefficient: Theta { estimate: function.extremal_coefficient() },
        points: points.iter().zip(values).map(point).collect(),
        warnings: source.record().map_or(&[], |record| &record.warnings),
    };
    output::warn(evaluation.warnings);
    if let Some(target) = &plot {
        let subject = Subject {
            columns,
            subtitle: format!(
                "theta = {:.2} for {}",
                evaluation.extremal_coefficient.estimate, source.label
            ),
            main: Layer::of(&source),
            pilot: None,
            overlay: overlay.as_ref().map(Layer::of),
            band: None,
        };
        subject.draw()?.save(target)?;
        if target.is_stdout() {
            return Ok(());
        }
    }
    if global.json {
        output::print_json(&evaluation)
    } else {
        output::print(evaluation.text(&source))
    }
}

/// The points that a fit was saved with, or else the centre.
fn default_points(source: &Source) -> Result<Points> {
    let dimension = source.columns.len();
    Ok(match source.record().filter(|record| !record.points.is_empty()) {
        Some(record) => Points::from_weights(dimension, record.points.iter().map(|p| &p.weights))?,
        None => Points::centre(dimension)?,
    })
}

impl Evaluation<'_> {
    fn text(&self, source: &Source) -> String {
        let summary = format!(
            "For {}, theta = {:.4}, on a scale from 1 (complete dependence) to {} (independence).",
            source.label,
            self.extremal_coefficient.estimate,
            self.columns.len()
        );
        let rows = self.points.iter().map(|point| (point.weights, [point.estimate]));
        format!("{}\n{}", paragraph(&summary), words::at_points(self.columns, &["A"], rows))
    }
}
