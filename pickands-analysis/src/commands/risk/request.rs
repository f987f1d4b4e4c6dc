use pickands::law::Laws;
use pickands::risk::{self, AtLeast, Levels, RiskOptions};
use pickands::{DEFAULT_SEED, Margins, Progress, Refusal, limits, series};

use super::clock::Clock;
use super::outcome::RiskAnswer;
use super::period::Period;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::error_context::by_options;
use crate::groups::estimation::{Estimation, Prepared};
use crate::groups::record::find_columns;
use crate::groups::{
    CheckOptions, LevelOptions, MethodOptions, Origin, SourceOptions, TableOptions, uncertainty,
};
use crate::options::rules::{integer, number, seed, switch, text, whole};
use crate::options::{Group, Rule, group, options};
use crate::request::{About, Content, Product, Request};
use crate::{fit_words, level_words};

options! {
    /// The levels, and a table or a source to judge them by.
    pub struct RiskRequest {
        /// Levels that each column passes once in T rows on average, or with 10y once in ten years:
        /// one for all, or one for each
        return_period: Vec<Period> => Period::rule().list().called("T,...").signed(),
        /// Levels in the data's units: one for all, or one for each. For a table, `margins` is then
        /// gev by default, or gpd if its rows are a day or less apart
        threshold: Vec<f64> => number("a number", |_| true).list().called("X,...").signed(),
        /// The rows in a year, where no dates say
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

fn replicates() -> Rule<usize> {
    integer(format!("0, or a whole number from 2 to {}", limits::MAX_REPLICATES))
        .such_that(|&count| count != 1 && count <= limits::MAX_REPLICATES)
}

impl Request for RiskRequest {
    type Answer = RiskAnswer;

    const ABOUT: About = About::new(
        "risk",
        "Give how often any, all, or at least r columns pass their levels together",
        &[
            Product::plot(
                "Draw the joint return curve with `curve`, or else the back-test, as SVG",
            ),
            Product::REPORT,
        ],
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

    fn check_wanted(&self, wanted: &[Content]) -> Result<()> {
        if wanted.contains(&Content::Figure) && !self.curve && !self.source.given().is_empty() {
            return Err(Error::conflict(
                "plot",
                "without a table there is no back-test, so `plot` needs `curve`",
            ));
        }
        Ok(())
    }

    fn work(&self, progress: &dyn Progress) -> Result<RiskAnswer> {
        let mut options = RiskOptions::default();
        options.level = self.confidence.level;
        options.replicates = self.replicates;
        options.draws = self.draws;
        options.seed = self.seed;
        options.curve = self.curve;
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
        estimation.rows_per_year = self.rows_per_year;
        estimation.data.in_units = !self.threshold.is_empty();
        if estimation.data.in_units && self.method.margins.is_none() {
            // A preset's ranks give way.
            estimation.data.margins = None;
        }
        self.check_law(
            estimation.data.margins,
            "`threshold` needs each column's distribution, which ranks do not give; give \
             `margins = gev` or gpd, or use `return_period`",
        )?;
        Ok(estimation)
    }

    fn check_law(&self, margins: Option<Margins>, rule: &'static str) -> Result<()> {
        if !self.threshold.is_empty() && matches!(margins, Some(Margins::Ranks | Margins::Ecdf)) {
            return Err(Error::conflict("threshold", rule));
        }
        Ok(())
    }

    /// The levels of these columns. Those that have `laws` must be able to pass them, and to stay
    /// below.
    fn levels(&self, columns: &[String], laws: &Laws, clock: Clock) -> Result<Levels> {
        let in_rows = |period: &Period| period.in_rows(clock.0);
        let (option, given, levels): (_, _, fn(_) -> _) = match &self.threshold[..] {
            [] => (
                "return_period",
                self.return_period.iter().map(in_rows).collect::<Result<_>>()?,
                Levels::ReturnPeriods,
            ),
            _ => ("threshold", self.threshold.clone(), Levels::Values),
        };
        let levels = levels(given);
        let refusal = AtLeast::new(1, &levels, laws).err().and_then(|error| error.refusal());
        if let Some(Refusal::LevelCount { found, .. }) = refusal {
            let columns = columns.to_vec();
            return Err(Error::WrongCount { option, found, columns, one_serves: true });
        }
        levels.check(laws, columns).map_err(|refusal| Error::because_of(&[option], refusal))?;
        Ok(levels)
    }

    fn of_table(&self, mut options: RiskOptions, progress: &dyn Progress) -> Result<RiskAnswer> {
        let estimation = self.estimation()?;
        let Prepared { table, data, mut diagnostics } = estimation.read(&self.input)?;
        let (sample, clock) = (data.sample(), Clock(data.clock()));
        let named = Laws::named(sample.margins(), sample.dimension())?;
        let named = named.with_lower(|column| data.laws().sign(column) < 0.0);
        let levels = self.levels(&table.names, &named, clock)?;
        let mut fit_options = estimation.without_band(!self.checks.no_check, self.seed);
        fit_options.level = options.level;
        options.columns = Some(table.names.clone());
        options.given = find_columns("given", &self.given, &table.names)?;
        let step = estimation.step(&table).without_resampling(match sample.margins() {
            Margins::Gev => {
                "Give `margins = gev-moments`, or do without resampling: `replicates = 0`"
            }
            _ => "Do without resampling: `replicates = 0`",
        });
        let step = if self.replicates.is_some() { step.sized_by(&["replicates"]) } else { step };
        let (fit, risk) = risk::of_dataset(&data, &fit_options, &levels, &options, progress)
            .map_err(|error| step.explain(error))?;
        let mut facts = fit_words::facts(fit.record(), &table);
        facts.push(("Dependence", fit_words::theta(fit.record())));
        diagnostics.extend(Diagnostic::of_library(fit.diagnostics()));
        Ok(RiskAnswer {
            risk,
            columns: table.names.clone(),
            focus: fit.record().focus,
            fit: Some(fit),
            subject: table.short_name().into(),
            facts,
            level: options.level,
            clock,
            given: options.given,
            diagnostics,
        })
    }

    fn of_source(&self, mut options: RiskOptions, progress: &dyn Progress) -> Result<RiskAnswer> {
        let counts = [self.return_period.len(), self.threshold.len()];
        let source = self.source.read(counts.into_iter().find(|&count| count > 1))?;
        options.columns = Some(source.columns.clone());
        options.given = find_columns("given", &self.given, &source.columns)?;
        let treatment = source.record().map(|record| record.treatment.clone()).unwrap_or_default();
        let saved = series::Clock::of(&treatment);
        let clock = Clock(self.rows_per_year.map_or(saved, |rows| saved.with_rows_per_year(rows)));
        let risk = match (&source.origin, self.method.margins) {
            (
                Origin::Model(model),
                None | Some(Margins::Frechet | Margins::Uniform | Margins::Gumbel),
            ) => {
                let usual =
                    if self.threshold.is_empty() { Margins::Ranks } else { Margins::Frechet };
                let margins = self.method.margins.unwrap_or(usual);
                let levels = self.levels(
                    &source.columns,
                    &Laws::named(margins, source.columns.len())?,
                    clock,
                )?;
                risk::of_model(model, margins, &levels, &options, progress)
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
                    Some(margins),
                    "`threshold` needs each column's distribution, which ranks do not give; fit \
                     again with `margins = gev`, or use `return_period`",
                )?;
                let levels = self.levels(&source.columns, &record.laws()?, clock)?;
                risk::of_record(record, &levels, &options, progress)
            }
        };
        let risk = risk.map_err(|error| by_options(error, &[]))?;
        let mut facts = vec![
            ("Source", source.label.clone()),
            ("Dependence", format!("theta = {:.2}", source.function().extremal_coefficient())),
        ];
        facts.extend(level_words::treatment(&treatment));
        let focus = source.record().and_then(|record| record.focus);
        let (diagnostics, level) = (source.diagnostics(), options.level);
        Ok(RiskAnswer {
            risk,
            columns: source.columns,
            fit: None,
            subject: source.label,
            facts,
            level,
            focus,
            clock,
            given: options.given,
            diagnostics,
        })
    }
}
