use pickands::Fit;
use pickands::risk::{BackTest, ColumnLevel, Response, ResponseRisk, Risk, RiskOptions, Storms};

use super::clock::Clock;
use super::storms;
use crate::answer::Fact;
use crate::diagnostic::Diagnostic;
use crate::text::rounded;

/// The chances, and what they rest on.
#[derive(Debug)]
#[non_exhaustive]
pub struct RiskAnswer {
    /// The chances.
    pub risk: Risk,
    /// The tail of the sum, if one was asked about.
    pub sum: Option<ResponseRisk>,
    /// The columns' names.
    pub columns: Vec<String>,
    /// The fit, if a table was given.
    pub fit: Option<Fit>,
    /// Such as `annual.csv` or `logistic:alpha=0.5`.
    pub(super) subject: String,
    pub(super) facts: Vec<Fact>,
    pub(super) focus: Option<f64>,
    pub(super) clock: Clock,
    /// Whether the user gave the rows in a year.
    pub(super) is_rate_given: bool,
    pub(super) years_of_record: Option<f64>,
    /// For each column, the confidence limits of its return level, if a period was asked.
    pub(super) level_limits: Vec<Option<(f64, f64)>>,
    pub(super) options: RiskOptions,
    pub(super) response: Option<Response>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl RiskAnswer {
    /// How many columns the headline is about.
    pub(super) fn count(&self) -> usize {
        self.options.at_least.unwrap_or(self.columns.len())
    }

    pub(super) fn has_intervals(&self) -> bool {
        self.risk.any().limits.is_some()
    }

    /// A return period that was estimated: to two digits, unless it is a model's own.
    pub(super) fn period(&self, rows: f64) -> String {
        rounded(self.clock.shown(rows), self.digits())
    }

    pub(super) fn digits(&self) -> usize {
        if self.fit.is_some() { 2 } else { 3 }
    }

    /// The same with its unit, such as `4.1 years`.
    pub(super) fn span(&self, rows: f64) -> String {
        self.clock.with_unit(self.period(rows))
    }

    pub(super) fn group_names(&self) -> Vec<Vec<&str>> {
        let names =
            |group: &Vec<usize>| group.iter().map(|&at| self.columns[at].as_str()).collect();
        self.risk.groups.iter().map(names).collect()
    }

    pub(super) fn given_names(&self) -> Vec<&str> {
        self.options.given.iter().map(|&column| self.columns[column].as_str()).collect()
    }

    /// The rows of the table that the back-test counts, if there was one: those with no imputed value.
    pub(super) fn rows(&self) -> Option<f64> {
        Some(self.fit.as_ref()?.dataset().observed_rows()?.rows() as f64)
    }

    /// A predicted and an observed count of those rows, each for one year. The first goes by the rate,
    /// and the second by the dates alone.
    pub(super) fn per_year(&self, predicted: f64, observed: f64) -> Option<[f64; 2]> {
        let data = self.fit.as_ref()?.dataset();
        let years = data.extent().filter(|_| data.treatment().imputed_rows == 0)?.years_spanned;
        let in_a_year = self.clock.rows_per_year()? / self.rows()?;
        Some([predicted * in_a_year, observed / self.clock.window() as f64 / years])
    }

    /// The storms of the headline, if return periods count them.
    pub(super) fn storms(&self) -> Option<&Storms> {
        self.sum.as_ref().map_or(&self.risk.storms, |sum| &sum.storms).as_ref()
    }

    /// The probability of at least one storm in a year, if one starts in a row with this one.
    pub(super) fn annual_chance(&self, probability: f64) -> Option<f64> {
        let rows = self.storms().and(self.clock.rows_per_year())?;
        Some(-(rows * (-probability).ln_1p()).exp_m1())
    }

    /// The back-test at the levels asked, unless they are rarer than the record is long. Its largest
    /// value then passes with a fraction of a row, which tests nothing.
    pub(super) fn test_at_levels(&self) -> Option<&BackTest> {
        let (test, rows) = (self.risk.back_test.first()?, self.rows()?);
        (test.passed.is_some() || test.return_periods.iter().any(|&period| period <= rows))
            .then_some(test)
    }

    /// Whether every column has the same return period.
    pub(super) fn is_uniform(&self) -> bool {
        self.risk.levels.iter().all(|level| level.probability == self.risk.levels[0].probability)
    }

    /// Each column's level in the data's units: by its law, or else by the record.
    pub(super) fn values(&self) -> Vec<Option<f64>> {
        let value = |(column, level): (usize, &ColumnLevel)| {
            let of_rows = storms::row_probability(&self.risk, column);
            level.value.or_else(|| self.fit.as_ref()?.empirical_level(column, of_rows))
        };
        self.risk.levels.iter().enumerate().map(value).collect()
    }
}
