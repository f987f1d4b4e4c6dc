//! The test of whether dependence differs by season, or between periods.

use std::io::{self, Write};
use std::sync::Arc;

use pickands::{Change, Part, Parts, Progress, Refusal, TestOptions, test_change};
use pickands_tables::{Dialect, Table};
use serde::Serialize;

use super::hypothesis::Hypothesis;
use super::json::TestJson;
use crate::answer::json::write_answer;
use crate::answer::{Answer, Fact, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::error_context::Step;
use crate::groups::estimation::Prepared;
use crate::phrase::say;
use crate::text::{Grid, name_of, significant};
use crate::{fit_words, level_words};

/// The outcome of the test of change.
#[derive(Debug)]
#[non_exhaustive]
pub struct ChangeAnswer {
    /// The test, and each part's theta.
    pub change: Change,
    parts: Parts,
    table: Arc<Table>,
    facts: Vec<Fact>,
    diagnostics: Vec<Diagnostic>,
}

impl ChangeAnswer {
    pub(super) fn new(
        parts: Parts,
        Prepared { table, data, mut diagnostics }: Prepared,
        options: &TestOptions,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let change = test_change(&data, parts, options, progress).map_err(|error| {
            match error.refusal() {
                Some(Refusal::NoDates { .. }) => Error::remedied(
                    error,
                    "name their column with `date`, or leave `split` and `by` out",
                ),
                Some(Refusal::Split { .. }) => {
                    Error::remedied(error, "give `split` a year well inside those")
                }
                Some(Refusal::TooFewToCompare { .. }) => Error::remedied(
                    error,
                    "it needs a longer series, with dates as fine as the parts",
                ),
                _ => Step::on(&table).sized_by(&["replicates"]).explain(error),
            }
        })?;
        // The test allows for memory, and for margins that change.
        diagnostics
            .retain(|found| !matches!(found.code(), "serial-dependence" | "trend" | "step-change"));
        diagnostics.extend(Diagnostic::of_library(&change.test.diagnostics()));
        let mut facts = fit_words::data(&table, data.sample().rows(), data.sample().dropped());
        facts.extend(level_words::treatment(data.treatment()));
        let (focus, replicates) = (significant(change.focus, 3), change.test.replicates);
        facts.push((
            "Test",
            format!("at focus {focus}, against {replicates} resamples of whole years"),
        ));
        Ok(Self { change, parts, table, facts, diagnostics })
    }

    fn meaning(&self, dialect: &dyn Dialect) -> String {
        let theta = |part: &&Part| part.extremal_coefficient.estimate;
        let mut parts = Vec::from_iter(&self.change.parts);
        parts.sort_by(|a, b| theta(a).total_cmp(&theta(b)));
        let advice = match self.parts {
            Parts::Seasons | Parts::Months => {
                "A fit of the whole year mixes them; `months` takes one season alone."
            }
            Parts::UnknownYear => {
                "The year was sought, so their thetas overstate the difference. For a design, fit the later period alone."
            }
            _ => "A fit of the whole series mixes them. For a design, fit the later period alone.",
        };
        match self.change.test.is_rejected() {
            true => format!(
                "The columns come together most in {}, and least in {}. {}",
                parts[0].label,
                parts[parts.len() - 1].label,
                say(dialect, advice)
            ),
            false => "One fit may serve for all parts. A short series can hide a change, and the intervals below show how large a one the data still allow.".into(),
        }
    }
}

#[derive(Serialize)]
struct Json<'a> {
    focus: f64,
    parts: &'a [Part],
}

impl Answer for ChangeAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, dialect: &dyn Dialect) -> Words {
        let Change { test, parts, .. } = &self.change;
        let between = match self.parts {
            Parts::Seasons => "between the seasons".into(),
            Parts::Months => "between the months".into(),
            Parts::Split(year) => format!("before and from {year}"),
            _ => "between an earlier period and a later one".into(),
        };
        let finding = if test.is_rejected() {
            "Dependence differs"
        } else {
            "The test finds no difference in dependence"
        };
        let mut grid = Grid::new(["part", "rows", "theta", "lower", "upper"]).words_in([0]);
        for Part { label, rows, extremal_coefficient: theta, .. } in parts {
            let thetas =
                [theta.estimate, theta.lower, theta.upper].map(|theta| format!("{theta:.2}"));
            grid.push([label.clone(), rows.to_string()].into_iter().chain(thetas));
        }
        Words {
            title: format!("Test of change in {}", name_of(&self.table)),
            headline: format!("{finding} {between} (p = {:.3}).", test.p_value),
            meaning: vec![
                self.meaning(dialect),
                "Each part is ranked alone, so a change in the columns' own distributions does not count.".into(),
            ],
            sections: vec![("Theta in each part, with a 95% interval".into(), grid)],
            facts: self.facts.clone(),
        }
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let own = Json { focus: self.change.focus, parts: &self.change.parts };
        let json = TestJson::new(&self.table, Hypothesis::Change.name(), self.change.test, own);
        write_answer(out, &json, &self.diagnostics, dialect)
    }
}
