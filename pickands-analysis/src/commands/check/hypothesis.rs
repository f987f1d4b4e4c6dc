//! The tests of exchangeability and independence, and what follows from each.

use std::io::{self, Write};
use std::sync::Arc;

use pickands::{Progress, TestOptions, TestResult, test_exchangeability, test_independence};
use pickands_tables::{Dialect, Table};
use serde::Serialize;

use super::json::TestJson;
use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::error_context::Step;
use crate::fit_words;
use crate::groups::estimation::Prepared;
use crate::options::Rule;
use crate::options::rules::choice;
use crate::phrase::say;
use crate::text::name_of;

/// What is tested.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hypothesis {
    /// The table behaves like maxima of long blocks.
    #[default]
    MaxStability,
    /// Its dependence is the same in every order of the columns.
    Exchangeability,
    /// Its columns are independent.
    Independence,
    /// Its dependence is the same in every period or season.
    Change,
}

impl Hypothesis {
    /// Such as `max-stability`.
    pub fn name(self) -> &'static str {
        match self {
            Self::MaxStability => "max-stability",
            Self::Exchangeability => "exchangeability",
            Self::Independence => "independence",
            Self::Change => "change",
        }
    }

    pub(super) fn rule() -> Rule<Self> {
        choice(
            [Self::MaxStability, Self::Exchangeability, Self::Independence, Self::Change]
                .map(|one| (one.name(), one)),
        )
    }
}

/// The outcome of a test of exchangeability or independence.
#[derive(Debug)]
#[non_exhaustive]
pub struct HypothesisAnswer {
    /// Which of the two.
    pub hypothesis: Hypothesis,
    /// Its statistic and p-value.
    pub test: TestResult,
    table: Arc<Table>,
    used: usize,
    dropped: usize,
    diagnostics: Vec<Diagnostic>,
}

impl HypothesisAnswer {
    pub(super) fn new(
        hypothesis: Hypothesis,
        Prepared { table, data, mut diagnostics }: Prepared,
        options: &TestOptions,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let sample = data.sample();
        let run = if hypothesis == Hypothesis::Independence {
            test_independence
        } else {
            test_exchangeability
        };
        let test = run(sample, options, progress)
            .map_err(|error| Step::on(&table).sized_by(&["columns"]).explain(error))?;
        diagnostics.extend(Diagnostic::of_library(&test.diagnostics()));
        Ok(Self {
            hypothesis,
            test,
            table,
            used: sample.rows(),
            dropped: sample.dropped(),
            diagnostics,
        })
    }

    fn leading_names(&self) -> Option<[&str; 2]> {
        Some(self.test.leading_pair?.columns.map(|column| self.table.names[column].as_str()))
    }

    fn verdict(&self) -> String {
        let finding = match (self.hypothesis, self.test.is_rejected()) {
            (Hypothesis::Independence, true) => "The columns are not independent",
            (Hypothesis::Independence, false) => "The test finds no dependence between the columns",
            (_, true) => "The columns are not exchangeable",
            (_, false) => "The test finds no sign that the order of the columns matters",
        };
        format!("{finding} (p = {:.3}).", self.test.p_value)
    }

    fn consequence(&self, dialect: &dyn Dialect) -> String {
        let [first, second] = self.leading_names().unwrap_or_default();
        let is_negative = self.test.leading_pair.is_some_and(|pair| pair.correlation < 0.0);
        let is_pair = self.table.names.len() == 2;
        let (evidence, advice) = match (self.hypothesis, self.test.is_rejected()) {
            (Hypothesis::Independence, false) => (
                String::new(),
                "Joint chances may be near the products of the single ones, but a short record can \
                 hide weak dependence, which matters most for rare events. The interval that \
                 `fit()` gives shows how much the data still allow.",
            ),
            (Hypothesis::Independence, true) if is_negative => (
                format!(
                    "The clearest sign is that {first} tends to be high when {second} is low. "
                ),
                "No dependence function can express that, so a fit would take it for independence \
                 and overstate the chance that both are high.",
            ),
            (Hypothesis::Independence, true) => (
                format!(
                    "The clearest sign is that {first} and {second} tend to be high together. "
                ),
                "The product of the single chances would understate a joint one; use `fit()` or `risk()`.",
            ),
            (_, false) => (
                String::new(),
                "A symmetric family, such as the logistic, is not ruled out. Mild asymmetry takes \
                 several hundred rows to show.",
            ),
            (_, true) if is_pair => (
                format!("The dependence of {first} and {second} is asymmetric. "),
                "So the logistic, negative logistic, Husler-Reiss and extremal-t families do not \
                 suit them. Use `fit()`, or the Dirichlet or asymmetric logistic family of `compare()`.",
            ),
            (_, true) => (
                format!(
                    "Some pairs are more dependent than others, or are asymmetric; {first} and \
                     {second} stand out most. "
                ),
                "So the logistic and negative logistic families do not suit them. Use `fit()`, or a \
                 family of `compare()` that has a parameter for each column or pair.",
            ),
        };
        evidence + &say(dialect, advice)
    }
}

#[derive(Serialize)]
struct Json<'a> {
    leading_pair: Option<[&'a str; 2]>,
}

impl Answer for HypothesisAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, dialect: &dyn Dialect) -> Words {
        let Self { test, table, .. } = self;
        let mut facts = fit_words::data(table, self.used, self.dropped);
        let rows = if test.rows < self.used { "rows drawn at random" } else { "rows" };
        facts.push((
            "Test",
            format!("{} {rows}, against {} shuffled samples", test.rows, test.replicates),
        ));
        Words {
            title: format!("Test of {} in {}", self.hypothesis.name(), name_of(table)),
            headline: self.verdict(),
            meaning: vec![self.consequence(dialect)],
            facts,
            ..Words::default()
        }
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let own = Json { leading_pair: self.leading_names() };
        let json = TestJson::new(&self.table, self.hypothesis.name(), self.test, own);
        write_answer(out, &json, &self.diagnostics, dialect)
    }
}
