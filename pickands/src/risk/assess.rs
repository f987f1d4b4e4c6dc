//! The chances under one distribution.

use super::chance::Chance;
use super::curve;
use super::joint::{self, Joint};
use super::levels::{ColumnLevel, Levels};
use super::options::RiskOptions;
use super::result::{Conditional, Risk};
use super::tally::Simulation;
use crate::law::Laws;
use crate::{
    DependenceFunction, Diagnostic, Error, Estimate, FittedFunction, Progress, nearest_mixture,
};

/// A fit that is sure to belong to a distribution, and how far it was moved to be so.
pub(super) struct Distribution {
    function: FittedFunction,
    largest_change: Option<f64>,
}

impl Distribution {
    pub fn of_fit(function: &FittedFunction) -> Result<Self, Error> {
        if joint::is_distribution(function) {
            return Ok(Self { function: function.clone(), largest_change: None });
        }
        Self::nearest(function)
    }

    pub fn of_estimate(estimate: &Estimate) -> Result<Self, Error> {
        estimate
            .projection()
            .map_or_else(|| Self::nearest(estimate), |fit| Self::of_fit(&fit.function))
    }

    fn nearest(function: &dyn DependenceFunction) -> Result<Self, Error> {
        let nearest = nearest_mixture(function)?;
        Ok(Self {
            function: FittedFunction::Spectral(nearest.mixture),
            largest_change: Some(nearest.largest_change),
        })
    }

    pub fn joint(&self) -> Joint<'_> {
        Joint::of_fit(&self.function)
    }

    pub fn assess(&self, question: &Question, progress: &dyn Progress) -> Result<Risk, Error> {
        let mut risk = question.assess(&self.joint(), progress)?;
        risk.largest_change = self.largest_change;
        risk.report(
            self.largest_change.map(|largest_change| Diagnostic::MovedToMixture { largest_change }),
        );
        Ok(risk)
    }
}

/// Levels as they were asked, and as chances under the columns' laws.
pub(super) struct Question<'a> {
    pub asked: &'a Levels,
    pub located: Vec<ColumnLevel>,
    pub laws: &'a Laws,
    pub options: &'a RiskOptions,
}

impl Question<'_> {
    pub fn assess(&self, joint: &Joint, progress: &dyn Progress) -> Result<Risk, Error> {
        let RiskOptions { draws, seed, ref given, .. } = *self.options;
        self.options.check(self.located.len())?;
        let simulation = Simulation { draws, seed, progress };
        let at_least = joint.chances(&self.located, &simulation)?;
        let is_rough = |chance: &Chance| {
            chance.standard_error.is_some_and(|error| 3.0 * error > chance.probability)
        };
        let rough = at_least.iter().position(is_rough);
        let lost = joint::lost_digits(&at_least);
        let both = |chances| curve::both(joint, chances);
        let curve = match (self.options.curve, self.asked) {
            (false, _) => Vec::new(),
            (_, Levels::ReturnPeriods(periods))
                if periods.iter().all(|period| *period == periods[0]) =>
            {
                curve::of_chance(periods[0].recip(), self.laws, &both)?
            }
            _ => curve::of_chance(at_least[1].probability, self.laws, &both)?,
        };
        let mut risk = Risk {
            levels: self.located.clone(),
            at_least,
            given: conditionals(joint, &self.located, given, &simulation)?,
            curve,
            back_test: Vec::new(),
            fading: None,
            largest_change: None,
            replicates: 0,
            failed: 0,
            warnings: Vec::new(),
            diagnostics: Vec::new(),
        };
        risk.report(rough.map(|index| Diagnostic::RoughSimulation { draws, count: index + 1 }));
        risk.report(lost);
        Ok(risk)
    }
}

/// The same levels, but that columns outside `set` never pass.
pub(super) fn only(levels: &[ColumnLevel], set: impl Fn(usize) -> bool) -> Vec<ColumnLevel> {
    let level = |(column, level): (usize, &ColumnLevel)| {
        if set(column) { *level } else { ColumnLevel::of_chance(0.0) }
    };
    levels.iter().enumerate().map(level).collect()
}

/// The chance that every column of a set passes.
pub(super) fn all_of(
    joint: &Joint,
    levels: &[ColumnLevel],
    set: impl Fn(usize) -> bool,
    simulation: &Simulation,
) -> Result<Chance, Error> {
    let size = (0..levels.len()).filter(|&column| set(column)).count();
    Ok(joint.chances(&only(levels, set), simulation)?[size - 1])
}

pub(super) fn conditionals(
    joint: &Joint,
    levels: &[ColumnLevel],
    given: &[usize],
    simulation: &Simulation,
) -> Result<Vec<Conditional>, Error> {
    if given.is_empty() {
        return Ok(Vec::new());
    }
    let base = all_of(joint, levels, |at| given.contains(&at), simulation)?.probability;
    let conditional = |column: usize| {
        let both = all_of(joint, levels, |at| at == column || given.contains(&at), simulation)?;
        let chance = Chance {
            probability: (both.probability / base).clamp(0.0, 1.0),
            standard_error: both.standard_error.map(|error| error / base),
            integration_error: both.integration_error.map(|error| error / base),
            limits: None,
        };
        Ok(Conditional { column, chance, observed: None })
    };
    (0..levels.len()).filter(|column| !given.contains(column)).map(conditional).collect()
}
