//! Estimates how the extremes of a table's columns depend on each other.

use std::io::{self, Write};
use std::sync::Arc;

use pickands::record::FitRecord;
use pickands::{DEFAULT_SEED, Fit, FitOptions, Progress, fit_dataset};
use pickands_tables::{Dialect, Table};

use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::figure::{Figure, by_level};
use crate::groups::estimation::Prepared;
use crate::groups::{
    MethodOptions, OverlayOptions, PointOptions, SieveName, Source, TableOptions,
    UncertaintyOptions,
};
use crate::options::rules::seed;
use crate::options::{group, options};
use crate::request::{About, Content, Product, Request};
use crate::{fit_words, fitted, problem};

options! {
    /// What to fit, and how.
    pub struct FitRequest {
        /// A model to draw too
        overlay: OverlayOptions => group(),
        /// How A is estimated
        method: MethodOptions => group(),
        /// The band and the checks
        uncertainty: UncertaintyOptions => group(),
        /// Where A is reported
        points: PointOptions => group(),
        /// The record
        input: TableOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

/// A fit of all the columns.
#[derive(Debug)]
#[non_exhaustive]
pub struct FitAnswer {
    /// The estimate, which can be evaluated anywhere.
    pub fit: Fit,
    table: Arc<Table>,
    options: FitOptions,
    overlay: Option<Source>,
    diagnostics: Vec<Diagnostic>,
}

impl Request for FitRequest {
    type Answer = FitAnswer;

    const ABOUT: About = About::new(
        "fit",
        "Estimate how the extremes of a table's columns depend on each other",
        &[
            Product::output(Content::Json, "Save the fit, as the JSON that `json` prints"),
            Product::plot("Draw the fit, as SVG"),
            Product::REPORT,
            Product::PROBLEM,
        ],
    );

    fn check_together(&self) -> Result<()> {
        self.uncertainty.fit_options(&self.method.resolve(self.seed)?.method, self.seed).map(drop)
    }

    fn check_wanted(&self, wanted: &[Content]) -> Result<()> {
        if self.method.sieve == Some(SieveName::None)
            && wanted.iter().any(|content| content.is_problem())
        {
            return Err(Error::conflict("export_problem", problem::NO_SIEVE));
        }
        self.overlay.check_wanted(wanted)
    }

    fn work(&self, progress: &dyn Progress) -> Result<FitAnswer> {
        let estimation = self.method.resolve(self.seed)?;
        let mut options = self.uncertainty.fit_options(&estimation.method, self.seed)?;
        let (overlay, points) = (self.overlay.read()?, self.points.read()?);
        let Prepared { mut table, data, mut diagnostics } = estimation.read(&self.input)?;
        // The sample has its own copy of the values.
        if let Some(table) = Arc::get_mut(&mut table) {
            table.columns = Vec::new();
        }
        let overlay = overlay.map(|overlay| overlay.build(table.names.len())).transpose()?;
        options.points = points.for_columns(&table.names)?;
        let step = estimation.step_with_band(&table, &options).fitting_margins(false);
        let step = step.without_resampling(UncertaintyOptions::WITHOUT_RESAMPLING);
        let fit = fit_dataset(&data, &options, progress).map_err(|error| step.explain(error))?;
        diagnostics.extend(Diagnostic::of_library(fit.diagnostics()));
        Ok(FitAnswer { fit, table, options, overlay, diagnostics })
    }
}

impl FitAnswer {
    /// The fit as it is saved, with what only the reader of the table knows.
    pub fn record(&self, dialect: &dyn Dialect) -> FitRecord {
        let mut record = fitted::record_with(&self.fit, &self.diagnostics, dialect);
        record.left_out = self.table.left_out_names();
        record
    }
}

impl Answer for FitAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, dialect: &dyn Dialect) -> Words {
        fit_words::words(&self.fit, &self.table, dialect)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        writeln!(out, "{}", self.record(dialect).to_json())
    }

    fn problem(&self, format: Content) -> Result<Option<String>> {
        let instance = problem::of(self.fit.estimate(), self.table.short_name(), "export_problem")?;
        problem::text(&instance, format).map(Some)
    }

    fn figure(&self, progress: &dyn Progress) -> Result<Option<Figure>> {
        fitted::draw(&self.fit, &self.options, self.overlay.as_ref(), progress).map(Some)
    }

    fn figures(&self, progress: &dyn Progress) -> Result<Vec<Figure>> {
        let record = self.fit.record();
        let by_level =
            by_level::draw(&record.by_level, record.columns.len(), record.level, record.focus);
        Ok(self.figure(progress)?.into_iter().chain(by_level).collect())
    }
}
