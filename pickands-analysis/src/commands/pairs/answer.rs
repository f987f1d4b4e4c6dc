//! The pairs, in each form.

use std::io::{self, Write};
use std::sync::Arc;

use pickands::Progress;
use pickands::pairs::{DistanceClass, Pairs, PairsOptions};
use pickands_tables::{Dialect, Table};

use super::digest::{Digest, FEW};
use super::{data, words};
use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::figure::distance::{self, Scatter, Variogram};
use crate::figure::theta_map::{self, Partners};
use crate::figure::{Figure, histogram, matrix};

/// Theta of every pair that was asked for.
#[derive(Debug)]
#[non_exhaustive]
pub struct PairsAnswer {
    /// The pairs, of columns of [`table`](Self::table). If more than 50,000 were streamed, it
    /// holds none, and the answer has no JSON or CSV.
    pub found: Pairs,
    /// Their summary by distance, which is empty without stations.
    pub by_distance: Vec<DistanceClass>,
    /// The table that was read.
    pub table: Arc<Table>,
    pub(super) options: PairsOptions,
    pub(super) digest: Digest,
    pub(super) model: Option<Variogram>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl PairsAnswer {
    fn rows(&self) -> io::Result<data::Rows<'_>> {
        if self.found.pairs.is_empty() {
            return Err(io::Error::other("the pairs were streamed, and not kept"));
        }
        Ok(data::Rows { pairs: &self.found.pairs, table: &self.table, with: self.options.with })
    }

    fn subtitle(&self) -> String {
        format!("{} pairs of {} columns", self.digest.pairs, self.table.names.len())
    }

    fn map(&self) -> Option<Figure> {
        let partners = match (self.options.with, self.options.within_km) {
            (Some(site), _) => Partners::One(site),
            (None, km) => Partners::Within(km?),
        };
        let places = self.options.locations.as_ref()?;
        Some(theta_map::draw(&self.table.names, places, &self.digest.means(), partners))
    }

    fn against_distance(&self) -> Option<Figure> {
        let scatter = match self.digest.drawn.as_ref()? {
            densities if self.digest.pairs > FEW => Scatter::Counts(densities),
            _ => Scatter::Pairs(&self.found.pairs),
        };
        Some(distance::draw(scatter, &self.by_distance, self.model, &self.subtitle()))
    }

    /// The matrix if it is whole and small enough to read, and otherwise the spread of its values.
    fn overview(&self) -> Figure {
        let count = self.table.names.len();
        if self.digest.pairs > FEW || self.digest.pairs < count * (count - 1) / 2 {
            return histogram::draw(&self.digest.thetas, &self.subtitle());
        }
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
        let Self { found, digest, by_distance, options, table, .. } = self;
        words::words(found, digest, by_distance, options, table, dialect)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let json =
            data::Json::new(self.rows()?, &self.by_distance, &self.options, &self.found.pilot);
        write_answer(out, &json, &self.diagnostics, dialect)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.rows()?.write_csv(out, true)
    }

    fn figure(&self, _: &dyn Progress) -> Result<Option<Figure>> {
        let located = self.map().or_else(|| self.against_distance());
        Ok(Some(located.unwrap_or_else(|| self.overview())))
    }

    fn figures(&self, _: &dyn Progress) -> Result<Vec<Figure>> {
        Ok(self.map().into_iter().chain(self.against_distance()).chain([self.overview()]).collect())
    }
}
