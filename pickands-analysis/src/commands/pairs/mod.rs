//! Estimates the extremal coefficient of every pair of columns.

mod data;
mod words;

use std::io::{self, Write};
use std::sync::Arc;

use pickands::pairs::{DistanceClass, Pair, Pairs, PairsOptions, by_distance, pairs};
use pickands::{DEFAULT_SEED, Progress};
use pickands_tables::{Dialect, Table};

use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::figure::distance::{self, Variogram};
use crate::figure::{Figure, matrix};
use crate::groups::{
    LevelOptions, MethodOptions, Origin, OverlayOptions, StationOptions, TableOptions,
};
use crate::options::rules::seed;
use crate::options::{group, options};
use crate::reason::Reason;
use crate::request::{About, Content, Product, Request};

options! {
    /// Whose pairs to fit, and how.
    pub struct PairsRequest {
        /// Where the columns were measured
        places: StationOptions => group(),
        /// A Brown-Resnick model to draw too
        overlay: OverlayOptions => group(),
        /// How each pair is estimated
        method: MethodOptions => group(),
        /// The level of the intervals
        confidence: LevelOptions => group(),
        /// The block maxima
        input: TableOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

/// Theta of every pair.
#[derive(Debug)]
#[non_exhaustive]
pub struct PairsAnswer {
    /// The pairs, of columns of [`table`](Self::table).
    pub found: Pairs,
    /// Their summary by distance, which is empty without stations.
    pub by_distance: Vec<DistanceClass>,
    /// The table that was read.
    pub table: Arc<Table>,
    options: PairsOptions,
    model: Option<Variogram>,
    diagnostics: Vec<Diagnostic>,
}

impl Request for PairsRequest {
    type Answer = PairsAnswer;

    const ABOUT: About = About::new(
        "pairs",
        "Estimate the extremal coefficient of every pair of columns",
        &[
            Product::output(Content::Csv, "Write every pair, as CSV"),
            Product::plot("Draw theta against distance, or as a matrix without `stations`, as SVG"),
            Product::REPORT,
        ],
    );

    fn check_together(&self) -> Result<()> {
        self.method.resolve(self.seed).map(drop)
    }

    fn check_wanted(&self, wanted: &[Content]) -> Result<()> {
        self.overlay.check_wanted(wanted)
    }

    fn work(&self, progress: &dyn Progress) -> Result<PairsAnswer> {
        let estimation = self.method.resolve(self.seed)?;
        estimation.check_width(2)?;
        let table = self.input.read_maxima(&|_| Ok(()))?;
        let mut options = PairsOptions::default();
        options.margins = estimation.margins;
        options.ties = estimation.ties;
        options.method = estimation.method.clone();
        options.level = self.confidence.level;
        let (series, mut diagnostics) = estimation.series(&table)?;
        options.locations = self.places.read(&table, &mut diagnostics)?;
        let model = self.overlay.read()?.map(|overlay| {
            let model = overlay.build(table.names.len())?;
            let rule = "`overlay` takes a brown-resnick model here, and needs `stations`";
            let variogram = match &model.origin {
                Origin::Model(model) if options.locations.is_some() => Variogram::of(&model.spec()),
                _ => None,
            };
            variogram.ok_or(Error::conflict("overlay", rule))
        });
        let model = model.transpose()?;
        options.columns = Some(table.names.clone());
        options.treatment = series.treatment.clone();
        let found = pairs(&series.columns, &options, progress)
            .map_err(|error| estimation.step(&table).explain(series.in_table(error)))?;
        diagnostics.extend(Diagnostic::of_library(&found.diagnostics));
        diagnostics.extend(unfitted(&found.pairs, &table));
        Ok(PairsAnswer {
            by_distance: by_distance(&found.pairs),
            found,
            table,
            options,
            model,
            diagnostics,
        })
    }
}

fn unfitted(pairs: &[Pair], table: &Table) -> Option<Diagnostic> {
    let mut failures = pairs.iter().filter_map(|pair| Some((pair, pair.theta.as_ref().err()?)));
    let (first, error) = failures.next()?;
    Some(Diagnostic::PairsUnfitted {
        count: 1 + failures.count(),
        pairs: pairs.len(),
        first: first.columns.map(|column| table.names[column].clone()),
        reason: Reason::new(error, &table.names),
    })
}

impl PairsAnswer {
    fn rows(&self) -> data::Rows<'_> {
        data::Rows { pairs: &self.found.pairs, table: &self.table }
    }

    fn subtitle(&self) -> String {
        format!("{} pairs of {} columns", self.found.pairs.len(), self.table.names.len())
    }

    fn against_distance(&self) -> Option<Figure> {
        let draw =
            || distance::draw(&self.found.pairs, &self.by_distance, self.model, &self.subtitle());
        (!self.by_distance.is_empty()).then(draw)
    }

    fn matrix(&self) -> Figure {
        let count = self.table.names.len();
        let mut theta = vec![vec![1.0; count]; count];
        for pair in &self.found.pairs {
            let [i, j] = pair.columns;
            let estimate = pair.theta.as_ref().map_or(f64::NAN, |theta| theta.fit.estimate);
            (theta[i][j], theta[j][i]) = (estimate, estimate);
        }
        matrix::draw(&self.table.names, &theta, &self.subtitle())
    }
}

impl Answer for PairsAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, dialect: &dyn Dialect) -> Words {
        words::words(&self.found, &self.by_distance, &self.options, &self.table, dialect)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let json =
            data::Json::new(self.rows(), &self.by_distance, &self.options, &self.found.pilot);
        write_answer(out, &json, &self.diagnostics, dialect)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.rows().write_csv(out)
    }

    fn figure(&self, _: &dyn Progress) -> Result<Option<Figure>> {
        Ok(Some(self.against_distance().unwrap_or_else(|| self.matrix())))
    }

    fn figures(&self, _: &dyn Progress) -> Result<Vec<Figure>> {
        Ok(self.against_distance().into_iter().chain([self.matrix()]).collect())
    }
}
