//! A comparison in each of its forms.

use std::io::{self, Write};
use std::sync::Arc;

use pickands::pairs::{PairsOptions, by_distance, pairs};
use pickands::{Fit, FitOptions, Progress};
use pickands_tables::{Dialect, Table};

use super::json::Json;
use super::ranking::Ranking;
use super::settings::Settings;
use super::words::words;
use crate::answer::json::{write, write_answer};
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::figure::Figure;
use crate::figure::distance::{self, Variogram};
use crate::fitted;
use crate::groups::Source;

/// The families in order of merit.
#[derive(Debug)]
#[non_exhaustive]
pub struct CompareAnswer {
    /// The ranking.
    pub ranking: Ranking,
    /// The nonparametric fit.
    pub fit: Fit,
    pub(super) table: Arc<Table>,
    pub(super) fit_options: FitOptions,
    /// How to estimate the pairs for a figure, if the columns have stations.
    pub(super) network: Option<PairsOptions>,
    pub(super) settings: Settings,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl CompareAnswer {
    fn over_the_fit(&self, progress: &dyn Progress) -> Result<Figure> {
        let best = &self.ranking.models[0];
        let overlay =
            Source { label: best.family.to_string(), ..Source::of_model(best.model.clone()) };
        fitted::draw(&self.fit, &self.fit_options, Some(&overlay), progress)
    }

    /// The spatial model over each pair's own theta, from the same rows.
    fn over_the_pairs(&self, progress: &dyn Progress) -> Result<Option<Figure>> {
        let model = self.ranking.models.iter().find_map(|one| Variogram::of(&one.model.spec()));
        let Some(options) = self.network.as_ref().filter(|_| model.is_some()) else {
            return Ok(None);
        };
        let columns: Vec<&[f64]> = self.fit.estimate().sample().observations().collect();
        let found = pairs(&columns, options, progress)?.pairs;
        let mut subtitle = format!("{} pairs of {} columns", found.len(), columns.len());
        if let Some(focus) = self.fit.estimate().focus() {
            subtitle += &format!(", at focus {focus}");
        }
        Ok(Some(distance::draw(
            distance::Scatter::Pairs(&found),
            &by_distance(&found),
            model,
            &subtitle,
        )))
    }
}

impl Answer for CompareAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, dialect: &dyn Dialect) -> Words {
        words(&self.ranking, self.fit.record(), self.settings, &self.table, dialect)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let left_out = self.table.left_out_names();
        let json = Json::new(&self.ranking, self.fit.record(), self.settings, left_out);
        write_answer(out, &json, &self.diagnostics, dialect)
    }

    /// Writes the best model, as a model file.
    fn write_own(&self, _: &str, out: &mut dyn Write) -> io::Result<()> {
        write(out, &self.ranking.models[0].model.spec())
    }

    fn figure(&self, progress: &dyn Progress) -> Result<Option<Figure>> {
        self.over_the_pairs(progress)?.map_or_else(|| self.over_the_fit(progress), Ok).map(Some)
    }

    fn figures(&self, progress: &dyn Progress) -> Result<Vec<Figure>> {
        Ok(self
            .over_the_pairs(progress)?
            .into_iter()
            .chain([self.over_the_fit(progress)?])
            .collect())
    }
}
