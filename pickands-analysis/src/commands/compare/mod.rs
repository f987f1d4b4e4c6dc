//! Fits parametric families and ranks them, beside the nonparametric fit.

mod json;
mod words;

use std::io::{self, Write};
use std::sync::Arc;

use pickands::family::{CompareOptions, Comparison, Family, compare};
use pickands::{
    DEFAULT_SEED, DependenceFunction, Estimator, Fit, FitOptions, Progress, Sample, fit_with,
};
use pickands_tables::{Dialect, Table};

use crate::answer::json::{write, write_answer};
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::fitted;
use crate::groups::estimation::Prepared;
use crate::groups::{CheckOptions, MethodOptions, Source, TableOptions};
use crate::options::rules::{from_str, seed, whole};
use crate::options::{group, options};
use crate::request::{About, Content, Product, Request};

options! {
    /// What to compare, and how.
    pub struct CompareRequest {
        /// Some of logistic, negative-logistic, dirichlet, husler-reiss and extremal-t [default: all]
        families: Vec<Family> => from_str::<Family>().list().called("A,B"),
        /// The folds of the cross-validation
        folds: usize = CompareOptions::default().folds => whole(2..=100).called("K"),
        /// How the nonparametric A is estimated
        method: MethodOptions => group(),
        /// Whether to check assumptions
        checks: CheckOptions => group(),
        /// The block maxima
        input: TableOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

/// The families in order of merit.
#[derive(Debug)]
#[non_exhaustive]
pub struct CompareAnswer {
    /// The ranking.
    pub comparison: Comparison,
    /// The nonparametric fit.
    pub fit: Fit,
    table: Arc<Table>,
    fit_options: FitOptions,
    folds: usize,
    diagnostics: Vec<Diagnostic>,
}

impl Request for CompareRequest {
    type Answer = CompareAnswer;

    const ABOUT: About = About::new(
        "compare",
        "Fit parametric families and rank them, beside the nonparametric fit",
        &[
            Product::output(Content::Own, "Save the best model, for `model_file`"),
            Product::plot("Draw the best model over the nonparametric fit, as SVG"),
            Product::REPORT,
        ],
    );

    fn check_together(&self) -> Result<()> {
        self.method.resolve(self.seed).map(drop)
    }

    fn work(&self, progress: &dyn Progress) -> Result<CompareAnswer> {
        let estimation = self.method.resolve(self.seed)?;
        let Prepared { table, sample, treatment, mut diagnostics } =
            estimation.read(&self.input)?;
        let mut options = CompareOptions::default();
        if !self.families.is_empty() {
            options.families.clone_from(&self.families);
        }
        options.folds = self.folds;
        options.seed = self.seed;
        options.check(sample.rows()).map_err(|refusal| Error::because_of(&["folds"], refusal))?;

        let explain = |error| estimation.step(&table).explain(error);
        let fit_options =
            estimation.without_band(&table, &treatment, !self.checks.no_check, self.seed);
        let fit = fit_with(&sample, &fit_options, progress).map_err(explain)?;
        let estimator = Estimator::new(&estimation.method, sample.dimension()).map_err(explain)?;
        // The folds keep the choice made on the whole sample.
        let estimator = estimator.with_pilot(Arc::clone(fit.estimate().pilot_estimator()));
        let refit =
            |rows: &Sample| Ok(Box::new(estimator.estimate(rows)?) as Box<dyn DependenceFunction>);
        let comparison =
            compare(&sample, &*estimation.method.pilot, &options, Some(&refit), progress)
                .map_err(|error| estimation.step(&table).sized_by(&["columns"]).explain(error))?;

        diagnostics.extend(Diagnostic::of_library(fit.diagnostics()));
        diagnostics.extend(comparison.skipped.iter().map(|skipped| Diagnostic::ModelSkipped {
            model: json::name_of(skipped),
            error: skipped.reason.clone(),
        }));
        let unfinished = comparison.ranking.iter().filter(|ranked| !ranked.fit.converged);
        diagnostics.extend(
            unfinished.map(|ranked| Diagnostic::NotConverged { family: ranked.fit.family }),
        );
        Ok(CompareAnswer { comparison, fit, table, fit_options, folds: self.folds, diagnostics })
    }
}

impl Answer for CompareAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, dialect: &dyn Dialect) -> Words {
        words::words(&self.comparison, self.fit.record(), self.folds, &self.table, dialect)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let left_out = self.table.left_out_names();
        let json = json::Json::new(&self.comparison, self.fit.record(), self.folds, left_out);
        write_answer(out, &json, &self.diagnostics, dialect)
    }

    /// Writes the best model, as a model file.
    fn write_own(&self, _: &str, out: &mut dyn Write) -> io::Result<()> {
        write(out, &self.comparison.ranking[0].fit.model.spec())
    }

    fn figure(&self, progress: &dyn Progress) -> Result<Option<Figure>> {
        let best = &self.comparison.ranking[0].fit;
        let overlay =
            Source { label: best.family.to_string(), ..Source::of_model(best.model.clone()) };
        fitted::draw(&self.fit, &self.fit_options, Some(&overlay), progress).map(Some)
    }
}
