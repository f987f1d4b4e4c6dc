//! The fits of one sample at several levels.

use std::sync::Arc;

use super::assess::Distribution;
use super::chance::Chance;
use super::levels::ColumnLevel;
use super::options::RiskOptions;
use super::result::{BackTest, CurvePoint, Risk};
use super::tally::Simulation;
use super::{at_levels, back_test, curve, fading};
use crate::law::Laws;
use crate::{
    Error, Estimate, Estimator, Method, PilotEstimator, Progress, Sample, SieveChoice,
    StandardPilot, parallel,
};

pub(super) fn focused(focus: f64) -> Arc<dyn PilotEstimator> {
    Arc::new(StandardPilot::Focused { focus: Some(focus) })
}

pub(super) struct Fits<'a> {
    sample: &'a Sample,
    method: Method,
    estimator: Estimator,
    options: &'a RiskOptions,
}

impl<'a> Fits<'a> {
    pub fn new(
        sample: &'a Sample,
        method: &Method,
        options: &'a RiskOptions,
    ) -> Result<Self, Error> {
        let sieve = match &method.sieve {
            SieveChoice::Auto => SieveChoice::None,
            given => given.clone(),
        };
        let estimator = Estimator::new(&Method { sieve, ..method.clone() }, sample.dimension())?;
        Ok(Self { sample, method: method.clone(), estimator, options })
    }

    /// Whether the sieve is left open, so that a focused pilot is projected to suit the levels.
    pub fn are_tailored(&self) -> bool {
        matches!(self.method.sieve, SieveChoice::Auto)
    }

    pub fn distribution(
        &self,
        estimate: &Estimate,
        levels: &[ColumnLevel],
    ) -> Result<Distribution, Error> {
        match estimate.focus().is_some() && self.are_tailored() {
            true => Distribution::of_fit(&at_levels::project(estimate, &self.method, levels)?),
            false => Distribution::of_estimate(estimate),
        }
    }

    fn at_focus(&self, focus: f64, levels: &[ColumnLevel]) -> Result<Distribution, Error> {
        self.distribution(&self.estimator.with_pilot(focused(focus)).estimate(self.sample)?, levels)
    }

    fn chances(
        &self,
        distribution: &Distribution,
        levels: &[ColumnLevel],
    ) -> Result<Vec<Chance>, Error> {
        let simulation =
            Simulation { draws: self.options.draws, seed: self.options.seed, progress: &() };
        distribution.joint().chances(levels, &simulation)
    }

    /// At the levels asked, and at each rung from 2 up: by the `fixed` fit, or else each by its own.
    pub fn back_tests(
        &self,
        risk: &Risk,
        top: f64,
        fixed: Option<&Distribution>,
        progress: &dyn Progress,
    ) -> Result<Vec<BackTest>, Error> {
        let test = |levels: &[ColumnLevel], chances: &[Chance]| BackTest {
            return_periods: levels.iter().map(|level| level.probability.recip()).collect(),
            predicted: chances
                .iter()
                .map(|chance| self.sample.rows() as f64 * chance.probability)
                .collect(),
            observed: back_test::observed(self.sample, levels),
            passed: None,
        };
        self.estimator.prepare();
        let rungs = parallel::try_map(top.log2() as usize, "back-test", progress, |rung| {
            let period = f64::from(2 << rung);
            let levels = vec![ColumnLevel::of_chance(period.recip()); risk.levels.len()];
            let chances = match fixed {
                Some(distribution) => self.chances(distribution, &levels)?,
                None => self.chances(&self.at_focus(period, &levels)?, &levels)?,
            };
            Ok(test(&levels, &chances))
        })?;
        Ok([test(&risk.levels, &risk.at_least)].into_iter().chain(rungs).collect())
    }

    /// The curve of this chance, with each pair of levels judged at its own focus. One fit would not
    /// do: towards its ends one level is a common one, where real columns are far more dependent.
    pub fn curve(&self, chance: f64, laws: &Laws, top: f64) -> Result<Vec<CurvePoint>, Error> {
        let steps = top.log2().ceil().max(1.0);
        let even = [ColumnLevel::of_chance(0.5); 2];
        let fits = parallel::try_map(steps as usize + 1, "curve", &(), |step| {
            self.at_focus(top.powf(step as f64 / steps).min(top), &even)
        })?;
        curve::of_chance(chance, laws, &|chances @ [first, second]| {
            // The shorter period, lowered if the longer one lies beyond the data.
            let focus = (top * first.min(second)).min(1.0) / first.max(second);
            let place = if focus > 1.0 { (steps * focus.ln() / top.ln()).min(steps) } else { 0.0 };
            let lower = (place as usize).min(fits.len() - 2);
            let [below, above] =
                [lower, lower + 1].map(|at| curve::both(&fits[at].joint(), chances));
            let share = place - lower as f64;
            Ok((1.0 - share) * below? + share * above?)
        })
    }

    /// `at_top` is the fit at the top, if it has been made.
    pub fn fading(
        &self,
        levels: &[ColumnLevel],
        top: f64,
        at_top: Option<&Distribution>,
    ) -> Result<Vec<Chance>, Error> {
        let made;
        let at_top = match at_top {
            Some(distribution) => distribution,
            None => {
                made = self.at_focus(top, levels)?;
                &made
            }
        };
        // A return period of exactly one row would be passed always.
        let lower = fading::moved_to(levels, (top / fading::SPAN).max(1.0 + 1e-6));
        let below = self.chances(&self.at_focus(top / fading::SPAN, &lower)?, &lower)?;
        let (stays, highest) =
            (self.chances(at_top, levels)?, self.chances(at_top, &fading::moved_to(levels, top))?);
        Ok(fading::chances(levels, top, [&stays, &highest, &below]))
    }
}
