//! Goodness of fit by parametric bootstrap (Genest, Kojadinovic, Neslehova and Yan 2011).

use pickands_core::internal::FocusChoice;

use super::candidate::Candidate;
use super::faces::{Faces, mean_square};
use super::kind::Family;
use super::least_squares;
use super::likelihood::{LikelihoodOptions, best_member};
use crate::hypothesis::{TestResult, TiedMargins, separate_rows};
use crate::models::{Model, Sampler, Stations};
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Error, Margins, PilotEstimator, Progress, Sample, TestOptions, Ties, limits};

/// How [`test_fit`] fits the family, to the sample and to each replicate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum FitMethod<'a> {
    /// By minimum distance to the pilot, with the stations if the family needs them.
    Distance(Option<&'a Stations>),
    /// By likelihood.
    Likelihood(&'a LikelihoodOptions),
}

/// Tests whether some member of `family` could have given the sample.
///
/// The statistic is the mean squared gap between the pilot and the fitted A. It is compared with
/// the gaps in samples simulated from the fit, which are given the data's own ties and fitted
/// afresh. Only ranks count, whatever the sample's margins. For a censored likelihood, give a pilot
/// with the same focus.
///
/// # Errors
/// If the sample has imputed values, an option is out of range, the family cannot be fitted to the sample or to most replicates,
/// or `progress` cancels.
pub fn test_fit(
    sample: &Sample,
    family: Family,
    method: FitMethod<'_>,
    pilot: &dyn PilotEstimator,
    options: &TestOptions,
    progress: &dyn Progress,
) -> Result<TestResult, Error> {
    limits::check_replicates(options.replicates, 1, 1)?;
    let (sample, faces) = (separate_rows(sample, options)?, Faces::new(sample.dimension())?);
    // The replicates keep the choice made on the sample.
    let chosen = FocusChoice::settle(pilot, &sample);
    let pilot = chosen.as_ref().map_or(pilot, |(chosen, _)| &**chosen);
    let fit_and_gap = |sample: &Sample| -> Result<(Model, f64), Error> {
        let target = faces.values(&pilot.estimate(sample)?)?;
        let (model, values) = match method {
            FitMethod::Distance(stations) => {
                let candidate = Candidate::new(family, sample.dimension(), stations)?;
                let (fit, values) = least_squares::fit(&candidate, &faces, &target)?;
                (fit.model, values)
            }
            FitMethod::Likelihood(options) => {
                let model = best_member(sample, family, options)?;
                let values = faces.values(&model)?;
                (model, values)
            }
        };
        Ok((model, mean_square(&values, &target)))
    };
    let (model, statistic) = fit_and_gap(&sample)?;
    let margins = TiedMargins::mapped(&sample, |u| u);
    let stage = format!("test of the {family} fit");
    let outcomes = parallel::try_map(options.replicates, &stage, progress, |replicate| {
        let mut rng = random::stream(options.seed, Purpose::NullSample, replicate as u64);
        let columns = margins.columns(&model.sample(&mut rng, sample.rows())?);
        let simulated = Sample::from_columns(&columns, Margins::Ranks, Ties::Average);
        Ok(simulated.map_err(Error::from).and_then(|simulated| Ok(fit_and_gap(&simulated)?.1)))
    })?;
    TestResult::new(statistic, outcomes, sample.rows(), None)
}
