//! Gives the chance that any, all, or at least r columns pass their levels in one block.

mod json;
mod words;

use std::io::{self, Write};

use pickands::risk::{self, Levels, Risk, RiskOptions};
use pickands::{DEFAULT_SEED, Fit, Margins, Progress, fit_with, limits};
use pickands_tables::Dialect;

use crate::answer::json::write_answer;
use crate::answer::{Answer, Fact, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::fit_words;
use crate::groups::estimation::{Estimation, Prepared};
use crate::groups::{
    CheckOptions, LevelOptions, MethodOptions, Origin, SourceOptions, TableOptions, uncertainty,
};
use crate::options::rules::{integer, number, seed, whole};
use crate::options::{Group, Rule, group, options};
use crate::request::{About, Product, Request};
use crate::text::name_of;

options! {
    /// The levels, and a table or a source to judge them by.
    pub struct RiskRequest {
        /// Levels that each column passes once in T blocks on average: one for all, or one for each
        return_period: Vec<f64> =>
            number("a number of blocks above 1, such as 100", |t| t > 1.0).list().called("T,...").signed(),
        /// Levels in the data's units: one for all, or one for each. For a table, `margins` is then
        /// gev by default
        threshold: Vec<f64> => number("a number", |_| true).list().called("X,...").signed(),
        /// Blocks to simulate, where there are too many columns for exact sums
        draws: usize = RiskOptions::default().draws => whole(1..=limits::MAX_DRAWS),
        /// A saved fit or a model, in place of a table
        source: SourceOptions => group(),
        /// How a table is fitted
        method: MethodOptions => group(),
        /// The level of the intervals
        confidence: LevelOptions => group(),
        /// Resamples behind the intervals, or 0 for none [default: 500, or 200 above 12 columns]
        replicates: Option<usize> => replicates().under(uncertainty::HEADING),
        /// Whether to check assumptions
        checks: CheckOptions => group(),
        /// The block maxima
        input: TableOptions => group().optional(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

fn replicates() -> Rule<usize> {
    integer(format!("0, or a whole number from 2 to {}", limits::MAX_REPLICATES))
        .such_that(|&count| count != 1 && count <= limits::MAX_REPLICATES)
}

/// The chances, and what they rest on.
#[derive(Debug)]
#[non_exhaustive]
pub struct RiskAnswer {
    /// The chances.
    pub risk: Risk,
    /// The columns' names.
    pub columns: Vec<String>,
    /// The fit, if a table was given.
    pub fit: Option<Fit>,
    /// Such as `annual.csv` or `logistic:alpha=0.5`.
    subject: String,
    facts: Vec<Fact>,
    level: f64,
    diagnostics: Vec<Diagnostic>,
}

impl Request for RiskRequest {
    type Answer = RiskAnswer;

    const ABOUT: About = About::new(
        "risk",
        "Give the chance that any, all, or at least r columns pass their levels in one block",
        &[Product::REPORT],
    );

    fn check_together(&self) -> Result<()> {
        match (self.return_period.is_empty(), self.threshold.is_empty()) {
            (true, true) => {
                return Err(Error::conflict(
                    "return_period",
                    "give `return_period` or `threshold`",
                ));
            }
            (false, false) => {
                return Err(Error::Exclusive { option: "return_period", other: "threshold" });
            }
            _ => {}
        }
        match (self.source.changed().first(), self.only_for_a_table().next()) {
            (Some(&other), Some(option)) => Err(Error::Exclusive { option, other }),
            _ if !self.input.table.is_empty() => self.estimation().map(drop),
            _ if self.source.given().is_empty() => Err(Error::conflict(
                "table",
                "give a table, `fit = FILE`, `model_file = FILE` or `model = NAME`",
            )),
            _ => self.source.check(),
        }
    }

    fn work(&self, progress: &dyn Progress) -> Result<RiskAnswer> {
        let mut options = RiskOptions::default();
        options.level = self.confidence.level;
        options.replicates = self.replicates;
        options.draws = self.draws;
        options.seed = self.seed;
        let mut answer = match self.input.table.first() {
            Some(_) => self.of_table(options, progress)?,
            None => self.of_source(options, progress)?,
        };
        answer.diagnostics.extend(Diagnostic::of_library(&answer.risk.diagnostics));
        Ok(answer)
    }
}

impl RiskRequest {
    /// The options given that a source would silently ignore.
    fn only_for_a_table(&self) -> impl Iterator<Item = &'static str> {
        let groups = [
            self.input.changed(),
            self.method.changed(),
            self.confidence.changed(),
            self.checks.changed(),
        ];
        let shared = groups.into_iter().flatten().filter(|&name| name != "margins");
        shared.chain(self.replicates.map(|_| "replicates"))
    }

    fn estimation(&self) -> Result<Estimation> {
        let mut estimation = self.method.resolve(self.seed)?;
        if !self.threshold.is_empty() {
            estimation.margins = self.method.margins.unwrap_or(Margins::Gev);
        }
        self.check_law(
            estimation.margins,
            "`threshold` needs each column's distribution, which ranks do not give; give \
             `margins = gev`, or use `return_period`",
        )?;
        Ok(estimation)
    }

    fn check_law(&self, margins: Margins, rule: &'static str) -> Result<()> {
        if !self.threshold.is_empty() && margins.is_rank_based() {
            return Err(Error::conflict("threshold", rule));
        }
        Ok(())
    }

    /// The levels of these columns, which must be able to pass them and to stay below.
    fn levels(
        &self,
        columns: &[String],
        margins: Margins,
        fitted: &[pickands::Gev],
    ) -> Result<Levels> {
        let (option, given, levels): (_, _, fn(_) -> _) = match &self.threshold[..] {
            [] => ("return_period", &self.return_period, Levels::ReturnPeriods),
            _ => ("threshold", &self.threshold, Levels::Values),
        };
        if given.len() != 1 && given.len() != columns.len() {
            let (found, columns) = (given.len(), columns.to_vec());
            return Err(Error::WrongCount { option, found, columns, one_serves: true });
        }
        let levels = levels(given.clone());
        risk::check_levels(&levels, margins, fitted, columns)
            .map_err(|refusal| Error::because_of(&[option], refusal))?;
        Ok(levels)
    }

    fn of_table(&self, mut options: RiskOptions, progress: &dyn Progress) -> Result<RiskAnswer> {
        let estimation = self.estimation()?;
        let Prepared { table, sample, mut diagnostics } = estimation.read(&self.input)?;
        let levels = self.levels(&table.names, sample.margins(), sample.fitted_margins())?;
        let step = estimation.step(&table);
        let mut fit_options = estimation.without_band(&table, !self.checks.no_check, self.seed);
        fit_options.level = options.level;
        let fit = fit_with(&sample, &fit_options, progress).map_err(|error| step.explain(error))?;
        options.columns = fit_options.columns;
        let step = step.sized_by(&["replicates"]).without_resampling(match sample.margins() {
            Margins::Gev => {
                "Give `margins = gev-moments`, or do without resampling: `replicates = 0`"
            }
            _ => "Do without resampling: `replicates = 0`",
        });
        let risk = risk::of_estimate(fit.estimate(), &levels, &options, progress)
            .map_err(|error| step.explain(error))?;
        let mut facts = fit_words::facts(fit.record(), &table);
        facts.push(("Dependence", fit_words::theta(fit.record())));
        diagnostics.extend(Diagnostic::of_library(fit.diagnostics()));
        let (subject, columns) = (name_of(&table).into(), table.names.clone());
        Ok(RiskAnswer {
            risk,
            columns,
            fit: Some(fit),
            subject,
            facts,
            level: options.level,
            diagnostics,
        })
    }

    fn of_source(&self, mut options: RiskOptions, progress: &dyn Progress) -> Result<RiskAnswer> {
        let counts = [self.return_period.len(), self.threshold.len()];
        let source = self.source.read(counts.into_iter().find(|&count| count > 1))?;
        options.columns = Some(source.columns.clone());
        let risk = match (&source.origin, self.method.margins) {
            (
                Origin::Model(model),
                None | Some(Margins::Frechet | Margins::Uniform | Margins::Gumbel),
            ) => {
                let usual =
                    if self.threshold.is_empty() { Margins::Ranks } else { Margins::Frechet };
                let margins = self.method.margins.unwrap_or(usual);
                let levels = self.levels(&source.columns, margins, &[])?;
                risk::of_model(model, margins, &levels, &options, progress)?
            }
            (Origin::Model(_), Some(_)) => {
                let rule = "`margins`: a model takes frechet, uniform or gumbel";
                return Err(Error::conflict("margins", rule));
            }
            (Origin::Fit(..), Some(_)) => {
                let rule = "`margins`: a saved fit keeps the margins that it was made with";
                return Err(Error::conflict("margins", rule));
            }
            (Origin::Fit(record, _), None) => {
                let margins = Margins::from_name(&record.margins).unwrap_or_default();
                self.check_law(
                    margins,
                    "`threshold` needs each column's distribution, which ranks do not give; fit \
                     again with `margins = gev`, or use `return_period`",
                )?;
                let fitted = record
                    .gev
                    .iter()
                    .map(|gev| pickands::Gev::new(gev.location, gev.scale, gev.shape));
                let fitted = fitted.collect::<std::result::Result<Vec<_>, _>>()?;
                let levels = self.levels(&source.columns, margins, &fitted)?;
                risk::of_record(record, &levels, &options, progress)?
            }
        };
        let facts = vec![
            ("Source", source.label.clone()),
            ("Dependence", format!("theta = {:.2}", source.function().extremal_coefficient())),
        ];
        let (diagnostics, level) = (source.diagnostics(), options.level);
        Ok(RiskAnswer {
            risk,
            columns: source.columns,
            fit: None,
            subject: source.label,
            facts,
            level,
            diagnostics,
        })
    }
}

impl Answer for RiskAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        let is_opposed = self.fit.as_ref().is_some_and(fit_words::has_opposed_pair);
        words::words(
            &self.risk,
            &self.subject,
            &self.columns,
            self.facts.clone(),
            self.level,
            is_opposed,
        )
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let json = json::Json::new(&self.risk, &self.columns, self.level);
        write_answer(out, &json, &self.diagnostics, dialect)
    }
}
