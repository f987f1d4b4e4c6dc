//! From a request to its answer: of a table, or of a model or a saved fit.

use std::sync::Arc;

use pickands::law::Laws;
use pickands::risk::{self, AtLeast, Levels, ResponseRisk, RiskMethod, RiskOptions, Structure};
use pickands::{Dataset, Margins, Progress, Refusal, series};

use super::clock::Clock;
use super::options::RiskRequest;
use super::outcome::RiskAnswer;
use super::period::Period;
use super::storms;
use super::sum::Sum;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::error_context::by_options;
use crate::groups::Origin;
use crate::groups::estimation::{Estimation, Prepared};
use crate::groups::record::{find_columns, find_lower};
use crate::{fit_words, level_words};

impl RiskRequest {
    pub(super) fn estimation(&self) -> Result<Estimation> {
        let mut estimation = self.method.resolve(self.seed)?;
        estimation.rows_per_year = self.rows_per_year;
        estimation.data.in_units = !self.threshold.is_empty() || self.sum.is_some();
        if estimation.data.in_units && self.method.margins.is_none() {
            // A preset's ranks give way.
            estimation.data.margins = None;
        }
        if self.sum.is_some() && matches!(self.method.margins, Some(Margins::Ranks | Margins::Ecdf))
        {
            let rule = "`sum` needs each column's distribution, which ranks do not give; leave `margins` out";
            return Err(Error::conflict("sum", rule));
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
        let in_rows = |period: &Period| period.in_rows(clock.counts);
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

    /// Reads the table, with the margins and signs that the question needs.
    fn prepare(&self) -> Result<(Estimation, Prepared)> {
        let mut estimation = self.estimation()?;
        let table = estimation.read_table(&self.input)?;
        if let Some(sum) = &self.sum {
            let mut lower = find_lower(&estimation.record.lower, &table.names)?;
            let response = sum.response(&table.names)?;
            let weights = response.weights().into_iter().flatten().enumerate();
            lower.extend(weights.filter_map(|(column, &weight)| (weight < 0.0).then_some(column)));
            estimation.record.lower = lower.into_iter().map(|at| table.names[at].clone()).collect();
        }
        let series = estimation.record.apply(&table, estimation.rows_per_year, false)?;
        let prepared = estimation.prepare(table, &series)?;
        let method = self.risk_method().settled(prepared.data.sample(), &estimation.method);
        if self.curve && method == RiskMethod::Structure && !estimation.data.in_units {
            // The curve's values are then those that `threshold` takes back, if a tail can be fitted.
            estimation.data.in_units = true;
            let fitted = estimation.prepare(Arc::clone(&prepared.table), &series);
            return Ok((estimation, fitted.unwrap_or(prepared)));
        }
        Ok((estimation, prepared))
    }

    fn of_sum(
        &self,
        sum: &Sum,
        data: &Dataset,
        options: &RiskOptions,
        progress: &dyn Progress,
    ) -> Result<ResponseRisk> {
        let (option, level) = match self.return_period.first() {
            Some(period) => {
                ("return_period", Levels::ReturnPeriods(vec![period.in_rows(data.clock())?]))
            }
            None => ("threshold", Levels::Values(self.threshold.clone())),
        };
        let (model, response) = (Structure::new(data)?, sum.response(data.names())?);
        let explain = |error: pickands::Error| match error.refusal() {
            Some(Refusal::NotIncreasing { .. }) if response.weights().is_some() => Error::conflict(
                "sum",
                "a column in `lower` has a positive weight, so the sum does not grow with every column's extremes; give it a negative weight in `sum`",
            ),
            Some(Refusal::OutOfReach) => Error::because_of(&[option], error),
            Some(_) => Error::because_of(&["sum"], error),
            None => by_options(error, &[]),
        };
        risk::of_response(data, &model, &response, &level, options, progress)
            .map_err(|error| storms::explain(error, explain))
    }

    pub(super) fn of_table(
        &self,
        mut options: RiskOptions,
        progress: &dyn Progress,
    ) -> Result<RiskAnswer> {
        let (estimation, Prepared { table, data, mut diagnostics }) = self.prepare()?;
        let (sample, clock) = (data.sample(), Clock::of(&data));
        options.method = self.risk_method();
        options.columns = Some(table.names.clone());
        options.given = find_columns("given", &self.given, &table.names)?;
        let sum =
            self.sum.as_ref().map(|sum| self.of_sum(sum, &data, &options, progress)).transpose()?;
        let levels = match &sum {
            Some(sum) if self.return_period.is_empty() => {
                Levels::ReturnPeriods(vec![sum.common_return_period])
            }
            _ => {
                let named = Laws::named(sample.margins(), sample.dimension())?;
                self.levels(
                    &table.names,
                    &named.with_lower(|column| data.laws().sign(column) < 0.0),
                    clock,
                )?
            }
        };
        let mut fit_options = estimation.without_band(!self.checks.no_check, self.seed);
        fit_options.level = options.level;
        let step = estimation.step(&table).without_resampling(match sample.margins() {
            Margins::Gev => {
                "Give `margins = gev-moments`, or do without resampling: `replicates = 0`"
            }
            _ => "Do without resampling: `replicates = 0`",
        });
        let step = if self.replicates.is_some() { step.sized_by(&["replicates"]) } else { step };
        let (fit, risk) = risk::of_dataset(&data, &fit_options, &levels, &options, progress)
            .map_err(|error| storms::explain(error, |other| step.explain(other)))?;
        let mut found = fit.diagnostics().to_vec();
        let facts = if risk.method == Some(RiskMethod::Pickands) {
            let theta = ("Dependence", fit_words::theta(fit.record()));
            [fit_words::facts(fit.record(), &table), vec![theta]].concat()
        } else {
            found.retain(|found| found.is_about_data());
            fit_words::about_data(fit.record(), &table)
        };
        diagnostics.extend(Diagnostic::of_library(&found));
        // Its advice has been taken.
        diagnostics.retain(|found| self.storms.is_none() || found.code() != "serial-dependence");
        // A threshold that was given is no estimate.
        let level_limits = if self.threshold.is_empty() && sum.is_none() {
            let of_rows =
                (0..sample.dimension()).map(|at| vec![storms::row_probability(&risk, at)]);
            risk::level_limits(&data, &Vec::from_iter(of_rows), &options, progress)?.concat()
        } else {
            vec![None; sample.dimension()]
        };
        Ok(RiskAnswer {
            level_limits,
            is_rate_given: self.rows_per_year.is_some(),
            years_of_record: data
                .extent()
                .map(|extent| extent.years)
                .or_else(|| years(sample.rows(), clock)),
            options,
            focus: risk.tail.map(|tail| tail.focus).or(fit.record().focus),
            risk,
            sum,
            response: self.sum.as_ref().map(|sum| sum.response(&table.names)).transpose()?,
            columns: table.names.clone(),
            fit: Some(fit),
            subject: table.short_name().into(),
            facts,
            clock,
            diagnostics,
        })
    }

    pub(super) fn of_source(
        &self,
        mut options: RiskOptions,
        progress: &dyn Progress,
    ) -> Result<RiskAnswer> {
        let counts = [self.return_period.len(), self.threshold.len()];
        let source = self.source.read(counts.into_iter().find(|&count| count > 1))?;
        options.columns = Some(source.columns.clone());
        options.given = find_columns("given", &self.given, &source.columns)?;
        let treatment = source.record().map(|record| record.treatment.clone()).unwrap_or_default();
        let saved = series::Clock::of(&treatment);
        let clock =
            Clock::new(self.rows_per_year.map_or(saved, |rows| saved.with_rows_per_year(rows)));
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
        let diagnostics = source.diagnostics();
        Ok(RiskAnswer {
            level_limits: vec![None; source.columns.len()],
            is_rate_given: self.rows_per_year.is_some(),
            years_of_record: source.record().and_then(|record| years(record.rows.used, clock)),
            options,
            risk,
            sum: None,
            response: None,
            columns: source.columns,
            fit: None,
            subject: source.label,
            facts,
            focus,
            clock,
            diagnostics,
        })
    }
}

/// The years that so many rows cover. Windows overlap, so each is only one of the table's rows longer.
fn years(rows: usize, clock: Clock) -> Option<f64> {
    clock.years(rows as f64 / clock.window() as f64)
}
