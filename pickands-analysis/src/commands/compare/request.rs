//! The options of a comparison, and the work.

use std::sync::Arc;

use pickands::family::{CompareOptions, Family, FitMethod, LikelihoodOptions};
use pickands::models::Stations;
use pickands::pairs::PairsOptions;
use pickands::series::Gaps;
use pickands::{
    DEFAULT_SEED, DependenceFunction, Estimator, Location, Progress, Sample, TestOptions,
    fit_dataset,
};

use super::answer::CompareAnswer;
use super::ranking::{CompareMethod, Ranking};
use super::settings::Settings;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::groups::estimation::Prepared;
use crate::groups::uncertainty::replicates;
use crate::groups::{CheckOptions, LevelOptions, MethodOptions, StationOptions, TableOptions};
use crate::options::rules::{choice, from_str, seed, switch, whole};
use crate::options::{Group, group, options};
use crate::request::{About, Content, Product, Request};

options! {
    /// What to compare, and how.
    pub struct CompareRequest {
        /// How families are fitted and ranked: by distance from the pilot, or by likelihood, which
        /// gives standard errors
        method: CompareMethod =>
            choice([CompareMethod::Distance, CompareMethod::Likelihood].map(|one| (one.name(), one))),
        /// Some of logistic, negative-logistic, dirichlet, husler-reiss, extremal-t and, for two
        /// columns, asymmetric-logistic [default: the first five; by likelihood, all].
        /// `stations` adds brown-resnick
        families: Vec<Family> => from_str::<Family>().list().called("A,B"),
        /// The folds of the cross-validation
        folds: usize = CompareOptions::default().folds => whole(2..=100).called("K"),
        /// Test each family's fit, against samples simulated from it
        test_fit: bool => switch(),
        /// The number of those samples
        replicates: usize = TestOptions::default().replicates => replicates(),
        /// Where the columns were measured
        places: StationOptions => group(),
        /// How the nonparametric A is estimated
        estimation: MethodOptions => group(),
        /// The level of the parameters' intervals
        confidence: LevelOptions => group(),
        /// Whether to check assumptions
        checks: CheckOptions => group(),
        /// The record
        input: TableOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

impl Request for CompareRequest {
    type Answer = CompareAnswer;

    const ABOUT: About = About::new(
        "compare",
        "Fit parametric families and rank them, beside the nonparametric fit",
        &[
            Product::output(Content::Own, "Save the best model, for `model_file`"),
            Product::plot(
                "Draw the best model over the nonparametric fit, or with `stations` the spatial \
                 model over the pairs, as SVG",
            ),
            Product::REPORT,
        ],
    );

    fn check_together(&self) -> Result<()> {
        let (changed, by_likelihood) = (self.changed(), self.method == CompareMethod::Likelihood);
        let is_imputed = self.estimation.record.gaps == Gaps::Impute;
        let rules = [
            ("folds", by_likelihood, "`folds` is for `method = distance`"),
            ("level", !by_likelihood, "`level` is for the intervals of `method = likelihood`"),
            ("replicates", !self.test_fit, "`replicates` is for `test_fit`"),
            (
                "gaps",
                is_imputed && (by_likelihood || self.test_fit),
                "a likelihood or a test would take imputed values for data; use `gaps = drop`",
            ),
        ];
        match rules.iter().find(|(option, is_broken, _)| *is_broken && changed.contains(option)) {
            Some(&(option, _, rule)) => Err(Error::conflict(option, rule)),
            None => self.estimation.resolve(self.seed).map(drop),
        }
    }

    fn work(&self, progress: &dyn Progress) -> Result<CompareAnswer> {
        let estimation = self.estimation.resolve(self.seed)?;
        let Prepared { table, data, mut diagnostics } = estimation.read(&self.input)?;
        let sample = data.sample();
        let places = self.places.read(&table, &mut diagnostics)?;
        let mut options = CompareOptions::default();
        options.stations = places.as_deref().map(stations).transpose()?;
        options.families = self.families(sample.dimension(), places.is_some())?;
        (options.folds, options.seed) = (self.folds, self.seed);
        if self.method == CompareMethod::Distance {
            options
                .check(sample.rows())
                .map_err(|refusal| Error::because_of(&["folds"], refusal))?;
        }

        let explain = |error| estimation.step(&table).explain(error);
        let fit_options = estimation.without_band(!self.checks.no_check, self.seed);
        let fit = fit_dataset(&data, &fit_options, progress).map_err(explain)?;
        diagnostics.extend(Diagnostic::of_library(fit.diagnostics()));
        // Folds, replicates and pairs keep the choice of pilot made on the whole sample.
        let (estimate, pilot) = (fit.estimate(), fit.estimate().pilot_estimator());
        let mut likelihood = LikelihoodOptions::default();
        likelihood.focus = estimate.focus().unwrap_or(1.0);
        likelihood.level = self.confidence.level;
        likelihood.stations.clone_from(&options.stations);

        let (ranking, method) = match self.method {
            CompareMethod::Distance => {
                let estimator = Estimator::new(&estimation.method, sample.dimension());
                let estimator = estimator.map_err(explain)?.with_pilot(Arc::clone(pilot));
                let refit = |rows: &Sample| {
                    Ok(Box::new(estimator.estimate(rows)?) as Box<dyn DependenceFunction>)
                };
                let method = FitMethod::Distance(options.stations.as_ref());
                (Ranking::by_distance(estimate, &options, &refit, progress), method)
            }
            CompareMethod::Likelihood => (
                Ranking::by_likelihood(estimate, &options.families, &likelihood, progress),
                FitMethod::Likelihood(&likelihood),
            ),
        };
        let mut ranking = ranking
            .map_err(|error| estimation.step(&table).sized_by(&["columns"]).explain(error))?;
        if self.test_fit {
            let mut test = TestOptions::default();
            (test.replicates, test.seed) = (self.replicates, self.seed);
            // Only the rows above the focus count.
            test.max_rows = (test.max_rows as f64 * likelihood.focus) as usize;
            diagnostics.extend(ranking.test(estimate, method, &test, progress)?);
        }
        diagnostics.extend(ranking.diagnostics());

        let network = places.map(|places| {
            let mut options = PairsOptions::default();
            (options.ties, options.locations) = (estimation.ties(), Some(places));
            options.method = estimation.method.clone();
            options.method.pilot = Arc::clone(pilot);
            options
        });
        let settings = Settings { method: self.method, folds: self.folds, level: likelihood.level };
        Ok(CompareAnswer { ranking, fit, table, fit_options, network, settings, diagnostics })
    }
}

impl CompareRequest {
    fn families(&self, columns: usize, has_stations: bool) -> Result<Vec<Family>> {
        let mut families = self.families.clone();
        if families.is_empty() {
            families.extend(Family::ALL);
            let is_offered = columns == 2 && self.method == CompareMethod::Likelihood;
            families.extend(is_offered.then_some(Family::AsymmetricLogistic));
        }
        if has_stations {
            families.push(Family::BrownResnick);
        } else if families.contains(&Family::BrownResnick) {
            return Err(Error::conflict("families", "the brown-resnick family needs `stations`"));
        }
        Ok(families)
    }
}

fn stations(places: &[Location]) -> Result<Stations> {
    let coordinates: Vec<_> = places.iter().map(|at| [at.longitude(), at.latitude()]).collect();
    let is_planar = places.iter().any(|at| at.is_planar());
    let stations = if is_planar { Stations::planar } else { Stations::geographic };
    stations(&coordinates).map_err(|error| Error::because_of(&["stations"], error))
}
