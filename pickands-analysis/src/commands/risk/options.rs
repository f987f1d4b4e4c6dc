//! The options of a risk, and which of them go together.

use pickands::risk::{RiskMethod, RiskOptions, StormGap};
use pickands::{DEFAULT_SEED, limits};

use super::period::Period;
use super::sum::Sum;
use crate::error::{Error, Result};
use crate::groups::{
    CheckOptions, LevelOptions, MethodOptions, SourceOptions, TableOptions, uncertainty,
};
use crate::options::rules::{choice, integer, number, parsed, seed, switch, text, whole};
use crate::options::{Group, Kind, Rule, group, options};

const METHODS: [RiskMethod; 3] = [RiskMethod::Auto, RiskMethod::Structure, RiskMethod::Pickands];

options! {
    /// The levels, and a table or a source to judge them by.
    pub struct RiskRequest {
        /// Levels that each column passes once in T rows on average, or with 10y once in ten years:
        /// one for all, or one for each
        return_period: Vec<Period> => Period::rule().list().called("T,...").signed(),
        /// Levels in the data's units: one for all, or one for each. For a table, `margins` is then
        /// gev by default, or gpd if its rows are a day or less apart
        threshold: Vec<f64> => number("a number", |_| true).list().called("X,...").signed(),
        /// How joint probabilities are estimated from a table. auto is structure from 200 rows up,
        /// and pickands below that or beside an option of the fit
        joint_model: RiskMethod => choice(METHODS.map(|method| (method.name(), method))).named("method"),
        /// Give the headline and the figure for at least this many columns [default: all]
        at_least: Option<usize> => whole(1..=limits::MAX_DIMENSION).called("R"),
        /// Ask about the weighted sum of the columns: equal for their mean, or a weight for each. A
        /// negative weight takes that column's lower tail
        sum: Option<Sum> => Sum::rule().called("W,...").signed(),
        /// Count storms and not rows, in every return period. A storm ends after GAP rows without the
        /// event; auto takes the gap from the data
        storms: Option<StormGap> => storm_gap().called("GAP"),
        /// The rows in a year, where no dates say or they are misread
        rows_per_year: Option<f64> => number("a positive number, such as 365.25", |n| n > 0.0).called("N"),
        /// Also give the chance that each other column passes, given that these do
        given: Vec<String> => text().list().called("A,B"),
        /// For two columns, also give the pairs of levels that are passed together once in the
        /// return period
        curve: bool => switch(),
        /// Blocks to simulate, where there are too many columns for exact sums
        draws: usize = RiskOptions::default().draws => whole(1..=limits::MAX_DRAWS),
        /// A saved fit or a model, in place of a table
        source: SourceOptions => group(),
        /// How a table is fitted
        method: MethodOptions => group(),
        /// The level of the intervals
        confidence: LevelOptions => group(),
        /// 0 for no intervals; otherwise the draws or resamples behind them, where any are needed
        /// [default: 500, or 200 above 12 columns]
        replicates: Option<usize> => replicates().under(uncertainty::HEADING),
        /// Whether to check assumptions
        checks: CheckOptions => group(),
        /// The record
        input: TableOptions => group().optional(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

fn storm_gap() -> Rule<StormGap> {
    let parse = |text: &str| match text.trim() {
        word if word.eq_ignore_ascii_case("auto") => Some(StormGap::Auto),
        rows => rows.parse().ok().filter(|&rows| rows > 0).map(StormGap::Rows),
    };
    let show = |gap: &StormGap| match gap {
        StormGap::Rows(rows) => rows.to_string(),
        _ => "auto".into(),
    };
    parsed(Kind::Text, "auto, or a whole number of rows from 1", parse, show)
}

fn replicates() -> Rule<usize> {
    integer(format!("0, or a whole number from 2 to {}", limits::MAX_REPLICATES))
        .such_that(|&count| count != 1 && count <= limits::MAX_REPLICATES)
}

impl RiskRequest {
    /// The options given that a source would silently ignore.
    pub(super) fn only_for_a_table(&self) -> impl Iterator<Item = &'static str> {
        let groups = [
            self.input.changed(),
            self.method.changed(),
            self.confidence.changed(),
            self.checks.changed(),
        ];
        let shared = groups.into_iter().flatten().filter(|&name| name != "margins");
        let own = [
            ("replicates", self.replicates.is_some()),
            ("method", self.joint_model != RiskMethod::Auto),
            ("sum", self.sum.is_some()),
            ("storms", self.storms.is_some()),
        ];
        shared.chain(own.into_iter().filter_map(|(name, is_given)| is_given.then_some(name)))
    }

    /// The method, as far as the options settle it.
    pub(super) fn risk_method(&self) -> RiskMethod {
        match self.joint_model {
            RiskMethod::Auto if self.sum.is_some() => RiskMethod::Structure,
            RiskMethod::Auto if !self.method.of_the_fit().is_empty() => RiskMethod::Pickands,
            method => method,
        }
    }

    pub(super) fn check_method(&self) -> Result<()> {
        if self.sum.is_some() {
            let others = [
                ("curve", self.curve),
                ("given", !self.given.is_empty()),
                ("at_least", self.at_least.is_some()),
            ];
            let other = others.into_iter().find_map(|(name, is_given)| is_given.then_some(name));
            if let Some(other) = other.or(self.method.of_the_fit().first().copied()) {
                return Err(Error::Exclusive { option: "sum", other });
            }
            if self.threshold.len() + self.return_period.len() > 1 {
                let rule = "`sum` is one number for each row, so it takes one `threshold` or one `return_period`";
                return Err(Error::conflict("sum", rule));
            }
        }
        match self.risk_method() {
            RiskMethod::Pickands if self.sum.is_some() => Err(Error::conflict(
                "sum",
                "`sum` needs `method = structure`, which is its default",
            )),
            RiskMethod::Structure if !self.method.of_the_fit().is_empty() => Err(Error::conflict(
                "method",
                "`method = structure` fits no Pickands function, so it takes no option of the fit, such as `pilot` or `sieve`",
            )),
            _ => Ok(()),
        }
    }
}
