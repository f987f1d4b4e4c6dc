//! The options of pairs, and the work.

use std::io::Write;
use std::ops::ControlFlow;

use pickands::pairs::{self, Pair, PairsOptions};
use pickands::{DEFAULT_SEED, Progress};

use super::answer::PairsAnswer;
use super::data::Rows;
use super::digest::{Digest, FEW};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::error_context::by_options;
use crate::figure::distance::Variogram;
use crate::groups::record::find_columns;
use crate::groups::{
    LevelOptions, MethodOptions, Origin, OverlayOptions, StationOptions, TableOptions,
};
use crate::options::rules::{number, seed, text};
use crate::options::{group, options};
use crate::request::{About, Content, Product, Request};

options! {
    /// Whose pairs to fit, and how.
    pub struct PairsRequest {
        /// Only the pairs of this column with each other one
        with: Option<String> => text().called("COLUMN"),
        /// Only the pairs that are at most this many kilometres apart
        within: Option<f64> => number("a positive number", |km| km > 0.0).called("KM"),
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

impl Request for PairsRequest {
    type Answer = PairsAnswer;

    const ABOUT: About = About::new(
        "pairs",
        "Estimate the extremal coefficient of every pair of columns",
        &[
            Product::output(Content::Csv, "Write every pair, as CSV"),
            Product::plot("Draw theta against distance; as a matrix without `stations`; or as a map for `with` \
                 and `within`, as SVG"),
            Product::REPORT,
        ],
    ).streaming();

    fn check_together(&self) -> Result<()> {
        self.method.resolve(self.seed).map(drop)
    }

    fn check_wanted(&self, wanted: &[Content]) -> Result<()> {
        self.overlay.check_wanted(wanted)
    }

    fn work(&self, progress: &dyn Progress) -> Result<PairsAnswer> {
        self.fit(Keep::All, progress)
    }

    fn work_streaming(
        &self,
        csv: Option<&mut dyn Write>,
        progress: &dyn Progress,
    ) -> Result<PairsAnswer> {
        self.fit(Keep::Few(csv), progress)
    }
}

enum Keep<'a> {
    All,
    /// With where each goes as it is fitted.
    Few(Option<&'a mut dyn Write>),
}

impl PairsRequest {
    fn check_width(&self, columns: usize, streamed: bool) -> Result<()> {
        if self.with.is_some() || self.within.is_some() {
            return Ok(());
        }
        pairs::check_width(columns, streamed).map_err(|error| by_options(error, &[]))
    }

    fn fit(&self, keep: Keep, progress: &dyn Progress) -> Result<PairsAnswer> {
        let estimation = self.method.resolve(self.seed)?;
        estimation.check_width(2)?;
        let streamed = matches!(keep, Keep::Few(_));
        let table = self.input.read_maxima(&|columns| self.check_width(columns, streamed))?;
        let mut options = PairsOptions::default();
        options.margins = estimation.margins();
        options.ties = estimation.ties();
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
        options.with = find_columns("with", self.with.as_slice(), &table.names)?.pop();
        options.within_km = self.within;
        if self.within.is_some() && options.locations.is_none() {
            return Err(Error::conflict("within", "`within` needs `stations`"));
        }

        let mut digest = Digest::new(&options, table.names.len());
        let found = match keep {
            Keep::All => pairs::pairs(&series.columns, &options, progress)
                .inspect(|found| digest.add(&found.pairs)),
            Keep::Few(mut csv) => {
                let (mut kept, mut written) = (Vec::new(), Ok(()));
                let take = |mut part: Vec<Pair>| {
                    if let Some(out) = &mut csv {
                        let rows = Rows { pairs: &part, table: &table, with: options.with };
                        written = rows.write_csv(out, digest.pairs == 0);
                    }
                    digest.add(&part);
                    if digest.pairs <= FEW {
                        kept.append(&mut part)
                    } else {
                        kept = Vec::new()
                    }
                    if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
                };
                let found = pairs::stream(&series.columns, &options, progress, take);
                written.map_err(Error::Output)?;
                found.map(|mut found| {
                    found.pairs = kept;
                    found
                })
            }
        };
        let found =
            found.map_err(|error| estimation.step(&table).explain(series.in_table(error)))?;
        diagnostics.extend(Diagnostic::of_library(&found.diagnostics));
        diagnostics.extend(digest.unfitted(&table));
        let by_distance = match found.pairs.is_empty() {
            true if options.locations.is_some() => digest.thetas.by_distance(),
            _ => pairs::by_distance(&found.pairs),
        };
        Ok(PairsAnswer { found, by_distance, table, options, digest, model, diagnostics })
    }
}
