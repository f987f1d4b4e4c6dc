//! Evaluates a saved fit or a model at points.

mod copula;

use std::io::{self, Write};

use pickands::{Points, Progress, SpectralSieve, values_in_parallel};
use pickands_tables::Dialect;
use serde::Serialize;

pub use copula::{CopulaValue, Measures};

use crate::answer::json::{Theta, write_answer};
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::figure::{Figure, Subject};
use crate::fit_words;
use crate::groups::{Origin, OverlayOptions, PointOptions, Source, SourceOptions};
use crate::options::{group, options};
use crate::request::{About, Content, Product, Request};

/// A smaller relative error does not reach the digits that are printed.
const SHOWN_ERROR: f64 = 1e-6;
const MAX_PLOTTED: usize = SpectralSieve::<f64>::MAX_DIMENSION;

options! {
    /// What to evaluate, and where.
    pub struct EvalRequest {
        /// A point at which to give the copula and its density: a number from 0 to 1 for each
        /// column (repeatable)
        copula_at: Vec<Vec<f64>> => copula::point().called("U1,U2,...").signed(),
        /// A model to draw too
        overlay: OverlayOptions => group(),
        /// The function
        source: SourceOptions => group(),
        /// Where it is evaluated
        points: PointOptions => group(),
    }
}

/// A function and its values.
#[derive(Debug)]
#[non_exhaustive]
pub struct EvalAnswer {
    /// The function.
    pub source: Source,
    /// Its extremal coefficient.
    pub theta: f64,
    /// The points.
    pub points: Points,
    /// A at each.
    pub values: Vec<f64>,
    /// The copula at the points asked for.
    pub copula: Vec<CopulaValue>,
    /// Those of two variables.
    pub measures: Option<Measures>,
    overlay: Option<Source>,
    diagnostics: Vec<Diagnostic>,
}

impl Request for EvalRequest {
    type Answer = EvalAnswer;

    const ABOUT: About = About::new(
        "eval",
        "Evaluate a saved fit or a model at points",
        &[Product::plot("Draw the function, as SVG")],
    );

    fn check_together(&self) -> Result<()> {
        self.source.check()
    }

    fn check_wanted(&self, wanted: &[Content]) -> Result<()> {
        self.overlay.check_wanted(wanted)
    }

    fn work(&self, _: &dyn Progress) -> Result<EvalAnswer> {
        let (overlay, asked) = (self.overlay.read()?, self.points.read()?);
        let source =
            self.source.read(asked.dimension().or(self.copula_at.first().map(Vec::len)))?;
        let overlay = overlay.map(|overlay| overlay.build(source.columns.len())).transpose()?;
        let points =
            asked.for_columns(&source.columns)?.map_or_else(|| default_points(&source), Ok)?;
        let values = values_in_parallel(source.function(), &points)?;
        let (theta, mut diagnostics) =
            (source.function().extremal_coefficient(), source.diagnostics());
        if let Origin::Model(model) = &source.origin {
            let relative_error = model.relative_error();
            diagnostics.extend(
                (relative_error > SHOWN_ERROR)
                    .then_some(Diagnostic::RoughValues { relative_error }),
            );
        }
        let copula =
            self.copula_at.iter().map(|at| CopulaValue::new(&source, at)).collect::<Result<_>>()?;
        let measures = Measures::of(source.function());
        Ok(EvalAnswer { source, theta, points, values, copula, measures, overlay, diagnostics })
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

#[derive(Serialize)]
struct Json<'a> {
    columns: &'a [String],
    extremal_coefficient: Theta,
    points: Vec<Point<'a>>,
    copula: &'a [CopulaValue],
    #[serde(flatten)]
    measures: Option<Measures>,
}

#[derive(Serialize)]
struct Point<'a> {
    weights: &'a [f64],
    estimate: f64,
}

impl Answer for EvalAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        let Source { columns, label, .. } = &self.source;
        let rows = self.points.iter().zip(&self.values).map(|(weights, &value)| (weights, [value]));
        let values = (String::new(), fit_words::at_points(columns, &["A"], rows));
        Words {
            title: format!("Values of {label}"),
            headline: format!(
                "For {label}, theta = {:.4}, on a scale from 1 (complete dependence) to {} (independence).",
                self.theta,
                columns.len()
            ),
            meaning: self.measures.map(Measures::words).into_iter().collect(),
            sections: [values]
                .into_iter()
                .chain(copula::section(&self.source, &self.copula))
                .collect(),
            ..Words::default()
        }
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let point = |(weights, &estimate)| Point { weights, estimate };
        let json = Json {
            columns: &self.source.columns,
            extremal_coefficient: Theta { estimate: self.theta },
            points: self.points.iter().zip(&self.values).map(point).collect(),
            copula: &self.copula,
            measures: self.measures,
        };
        write_answer(out, &json, &self.diagnostics, dialect)
    }

    fn figure(&self, _: &dyn Progress) -> Result<Option<Figure>> {
        if self.source.columns.len() > MAX_PLOTTED {
            return Err(Error::TooWideToDraw { limit: MAX_PLOTTED });
        }
        let subject = Subject {
            columns: &self.source.columns,
            subtitle: format!("theta = {:.2} for {}", self.theta, self.source.label),
            main: self.source.layer(),
            pilot: None,
            overlay: self.overlay.as_ref().map(Source::layer),
            band: None,
        };
        subject.draw().map(Some)
    }
}
