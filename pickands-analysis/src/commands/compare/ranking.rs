//! The families in order of merit, by either method.

use pickands::family::{
    CompareOptions, Family, FitMethod, LikelihoodFit, LikelihoodOptions, Reference, Score, Skipped,
    compare, compare_likelihood, distance_between, test_fit,
};
use pickands::models::Model;
use pickands::{DependenceFunction, Error, Estimate, Progress, TestOptions, TestResult};

use crate::diagnostic::Diagnostic;

/// How families are fitted and ranked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompareMethod {
    /// By distance from the pilot, and cross-validation.
    #[default]
    Distance,
    /// By pairwise likelihood, and the composite information criterion.
    Likelihood,
}

impl CompareMethod {
    /// `distance` or `likelihood`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Distance => "distance",
            Self::Likelihood => "likelihood",
        }
    }
}

/// The fitted families.
#[derive(Debug)]
#[non_exhaustive]
pub struct Ranking {
    /// At least one, best first.
    pub models: Vec<RankedModel>,
    /// How the nonparametric fit did in the same cross-validation, if there was one.
    pub reference: Option<Score>,
    /// What was left out.
    pub skipped: Vec<Skipped>,
}

/// A family's fit, and how well it does.
#[derive(Debug)]
#[non_exhaustive]
pub struct RankedModel {
    /// The family.
    pub family: Family,
    /// The fitted member.
    pub model: Model,
    /// Its extremal coefficient.
    pub theta: f64,
    /// How many numbers were fitted.
    pub parameter_count: usize,
    /// Whether its search ended in time.
    pub converged: bool,
    /// Its root mean square distance from the pilot.
    pub distance: f64,
    /// What it is ranked by: the cross-validated distance, or the criterion. Lower is better.
    pub merit: f64,
    /// The standard error of the gap between that and the best family's.
    pub gap_error: f64,
    /// The fit in full, if it was by likelihood.
    pub likelihood: Option<LikelihoodFit>,
    /// The test of its fit, if one was made.
    pub test: Option<TestResult>,
}

impl Ranking {
    pub(super) fn by_distance(
        estimate: &Estimate,
        options: &CompareOptions,
        refit: &Reference<'_>,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let found = compare(
            estimate.sample(),
            &**estimate.pilot_estimator(),
            options,
            Some(refit),
            progress,
        )?;
        let models = found.ranking.into_iter().map(|ranked| RankedModel {
            family: ranked.fit.family,
            theta: ranked.fit.model.extremal_coefficient(),
            model: ranked.fit.model,
            parameter_count: ranked.fit.parameter_count,
            converged: ranked.fit.converged,
            distance: ranked.score.distance,
            merit: ranked.score.cross_validated,
            gap_error: ranked.score.standard_error,
            likelihood: None,
            test: None,
        });
        Ok(Self { models: models.collect(), reference: found.reference, skipped: found.skipped })
    }

    pub(super) fn by_likelihood(
        estimate: &Estimate,
        families: &[Family],
        options: &LikelihoodOptions,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let found = compare_likelihood(estimate.sample(), families, options, progress)?;
        let models = found.ranking.into_iter().zip(found.gap_errors).map(|(fit, gap_error)| {
            Ok(RankedModel {
                family: fit.family,
                theta: fit.model.extremal_coefficient(),
                model: fit.model.clone(),
                parameter_count: fit.parameters.len(),
                converged: fit.converged,
                distance: distance_between(&fit.model, estimate.pilot())?,
                merit: fit.criterion,
                gap_error,
                likelihood: Some(fit),
                test: None,
            })
        });
        Ok(Self {
            models: models.collect::<Result<_, Error>>()?,
            reference: None,
            skipped: found.skipped,
        })
    }

    /// Tests each family, and says which could not be.
    pub(super) fn test(
        &mut self,
        estimate: &Estimate,
        method: FitMethod<'_>,
        options: &TestOptions,
        progress: &dyn Progress,
    ) -> Result<Vec<Diagnostic>, Error> {
        let (sample, pilot, mut untested) =
            (estimate.sample(), &**estimate.pilot_estimator(), Vec::new());
        for ranked in &mut self.models {
            match test_fit(sample, ranked.family, method, pilot, options, progress) {
                Ok(test) => ranked.test = Some(test),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(error) => {
                    untested.push(Diagnostic::FitNotTested { family: ranked.family, error })
                }
            }
        }
        Ok(untested)
    }

    pub(super) fn diagnostics(&self) -> Vec<Diagnostic> {
        let skipped = |skipped: &Skipped| Diagnostic::ModelSkipped {
            model: name_of(skipped),
            error: skipped.reason.clone(),
        };
        let mut all: Vec<Diagnostic> = self.skipped.iter().map(skipped).collect();
        for ranked in &self.models {
            all.extend(
                (!ranked.converged).then_some(Diagnostic::NotConverged { family: ranked.family }),
            );
            let of_fit = ranked.likelihood.iter().filter_map(LikelihoodFit::diagnostic);
            for found in of_fit
                .chain(ranked.test.iter().flat_map(TestResult::diagnostics))
                .map(Diagnostic::Library)
            {
                if !all.contains(&found) {
                    all.push(found);
                }
            }
        }
        let RankedModel { family, test, .. } = self.models[0];
        let rejection = test.filter(TestResult::is_rejected);
        all.extend(rejection.map(|test| Diagnostic::PoorFit { family, p_value: test.p_value }));
        all
    }
}

pub fn name_of(skipped: &Skipped) -> &'static str {
    skipped.family.map_or("nonparametric", Family::name)
}
