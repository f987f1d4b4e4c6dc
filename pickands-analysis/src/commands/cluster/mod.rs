//! Groups columns whose extremes come together, and fits the core of each group.

mod diagnostics;
mod json;
mod words;

use std::io::{self, Write};
use std::sync::Arc;

use pickands::cluster::{ClusterOptions, Clustering, cluster};
use pickands::{CoreError, DEFAULT_SEED, Location, Progress, SpectralSieve, limits};
use pickands_tables::{Dialect, Table};

use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::figure::{Figure, map};
use crate::groups::{
    MethodOptions, PointOptions, StationOptions, TableOptions, UncertaintyOptions,
};
use crate::options::rules::{seed, whole};
use crate::options::{Setting, group, options};
use crate::request::{About, Content, Product, Request};

options! {
    /// What to cluster, and how each cluster is fitted.
    pub struct ClusterRequest {
        /// The number of clusters, or auto for the best by silhouette
        clusters: Setting<usize> => whole(1..=limits::MAX_DIMENSION).or_auto().called("K"),
        /// How many members of each cluster are fitted, the nearest to its medoid
        size: usize = ClusterOptions::default().size =>
            whole(2..=SpectralSieve::<f64>::MAX_DIMENSION).called("M"),
        /// Where the columns were measured
        places: StationOptions => group(),
        /// How A is estimated
        method: MethodOptions => group(),
        /// The bands and the checks
        uncertainty: UncertaintyOptions => group(),
        /// Where each A is reported
        points: PointOptions => group(),
        /// The block maxima
        input: TableOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

/// The clusters, each with its fit.
#[derive(Debug)]
#[non_exhaustive]
pub struct ClusterAnswer {
    /// The clusters, whose members are columns of [`table`](Self::table).
    pub clustering: Clustering,
    /// The table that was read.
    pub table: Arc<Table>,
    options: ClusterOptions,
    places: Option<Vec<Location>>,
    diagnostics: Vec<Diagnostic>,
}

impl Request for ClusterRequest {
    type Answer = ClusterAnswer;

    const ABOUT: About = About::new(
        "cluster",
        "Group columns whose extremes come together, and fit the core of each group",
        &[
            Product::output(
                Content::Json,
                "Save the clusters and their fits, as the JSON that `json` prints",
            ),
            Product::plot("Draw a map of the clusters, as SVG"),
            Product::REPORT,
        ],
    );

    fn check_together(&self) -> Result<()> {
        self.uncertainty.fit_options(&self.method.resolve(self.seed)?.method, self.seed).map(drop)
    }

    fn work(&self, progress: &dyn Progress) -> Result<ClusterAnswer> {
        let estimation = self.method.resolve(self.seed)?;
        let mut options = ClusterOptions::default();
        options.margins = estimation.margins();
        options.ties = estimation.ties();
        options.clusters = self.clusters.fixed();
        options.size = self.size;
        options.fit = self.uncertainty.fit_options(&estimation.method, self.seed)?;
        options.fit.points = self.points.read()?.for_members(self.size)?;
        estimation.check_width(2)?;
        let table = self.input.read_maxima(&|_| Ok(()))?;
        let (series, mut diagnostics) = estimation.series(&table)?;
        let places = self.places.read(&table, &mut diagnostics)?;
        options.fit.columns = Some(table.names.clone());
        options.fit.treatment = series.treatment.clone();
        options.fit.tail_fraction = estimation.data.tail_fraction;
        let width = table.names.len();
        if width > 1 {
            options.check(width).map_err(|refusal| Error::because_of(&["clusters"], refusal))?;
        }
        let explain = |error| {
            // Only clustering shows how many columns the largest fit has, and it may be too many.
            let is_size = matches!(error, pickands::Error::Core(CoreError::TooLarge { .. }));
            let widest = is_size.then(|| estimation.check_width(self.size.min(width)).err());
            let step = estimation.step_with_band(&table, &options.fit).fitting_margins(false);
            let step = step.without_resampling(UncertaintyOptions::WITHOUT_RESAMPLING);
            widest.flatten().unwrap_or_else(|| step.explain(error))
        };
        let clustering = cluster(&series.columns, &options, progress)
            .map_err(|error| explain(series.in_table(error)))?;
        diagnostics.extend(Diagnostic::of_library(&clustering.diagnostics));
        diagnostics.extend(diagnostics::of_fits(&clustering, &table));
        Ok(ClusterAnswer { clustering, table, options, places, diagnostics })
    }
}

impl Answer for ClusterAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        words::words(&self.clustering, &self.options, &self.table)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let json = json::Json::new(&self.clustering, &self.options, &self.table, dialect)?;
        write_answer(out, &json, &self.diagnostics, dialect)
    }

    fn figure(&self, _: &dyn Progress) -> Result<Option<Figure>> {
        let lacking = || Error::conflict("stations", "`plot` draws a map, which needs `stations`");
        self.map().map(Some).ok_or_else(lacking)
    }

    fn figures(&self, _: &dyn Progress) -> Result<Vec<Figure>> {
        Ok(Vec::from_iter(self.map()))
    }
}

impl ClusterAnswer {
    fn map(&self) -> Option<Figure> {
        let (places, clusters) = (self.places.as_ref()?, &self.clustering.clusters);
        let subtitle = format!("{} stations in {} clusters", places.len(), clusters.len());
        Some(map::draw(&self.table.names, places, clusters, &subtitle))
    }
}
