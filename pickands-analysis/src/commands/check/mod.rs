//! Tests whether a table behaves like maxima of long blocks, or another hypothesis.

mod change;
mod hypothesis;
mod json;

use std::io::{self, Write};
use std::sync::Arc;

use pickands::series::Gaps;
use pickands::{
    DEFAULT_SEED, Ladder, MaxStability, Parts, Progress, Rung, Sample, TestOptions,
    dependence_by_threshold, limits, test_max_stability,
};
use pickands_tables::{Dialect, Table};
use serde::Serialize;

pub use change::ChangeAnswer;
pub use hypothesis::{Hypothesis, HypothesisAnswer};

use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::error_context::Step;
use crate::figure::{Figure, by_level, tail_dependence};
use crate::groups::estimation::Prepared;
use crate::groups::uncertainty::replicates;
use crate::groups::{MethodOptions, RecordOptions, TableOptions};
use crate::options::rules::{choice, integer, seed, whole};
use crate::options::{group, options};
use crate::request::{About, Content, Product, Request};
use crate::text::name_of;
use crate::{fit_words, level_words};

/// With fewer, the p-value cannot fall to 5%.
const ENOUGH_REPLICATES: usize = 19;
/// Of the intervals for theta, to match a test at 5%.
const LEVEL: f64 = 0.95;

options! {
    /// What to test.
    pub struct CheckRequest {
        /// What to test
        test: Hypothesis => Hypothesis::rule(),
        /// For the test of change: compare the years before this one with those from it on
        /// [default: whichever year divides them best]
        split: Option<i32> => integer::<i32>("a year, such as 1990").called("YEAR"),
        /// For the test of change: compare the seasons, or the months
        by: Option<Parts> => choice([("season", Parts::Seasons), ("month", Parts::Months)]),
        /// The number of samples drawn under that hypothesis
        replicates: usize = TestOptions::default().replicates => replicates(),
        /// A longer table is tested on this many of its rows, drawn at random
        max_rows: usize = TestOptions::default().max_rows =>
            whole(Sample::<f64>::MIN_ROWS..=limits::MAX_ROWS),
        /// What is done to the record first
        record: RecordOptions => group(),
        /// The record
        input: TableOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

/// The outcome of the test of max-stability.
#[derive(Debug)]
#[non_exhaustive]
pub struct CheckAnswer {
    /// Its statistic and p-value.
    pub test: MaxStability,
    /// The focused pilot's theta at each level.
    pub by_level: Vec<Rung>,
    /// The focus that a fit would take.
    pub automatic_focus: f64,
    table: Arc<Table>,
    used: usize,
    dropped: usize,
    diagnostics: Vec<Diagnostic>,
}

impl Request for CheckRequest {
    type Answer = Checked;

    const ABOUT: About = About::new(
        "check",
        "Test whether a table behaves like maxima of long blocks, is exchangeable or independent, or changes its dependence",
        &[Product::plot("Draw theta, chi and eta by threshold, as SVG"), Product::REPORT],
    );

    fn check_wanted(&self, wanted: &[Content]) -> Result<()> {
        if self.test != Hypothesis::MaxStability && wanted.contains(&Content::Figure) {
            return Err(Error::conflict("plot", "`plot` is for `test = max-stability`"));
        }
        Ok(())
    }

    fn check_together(&self) -> Result<()> {
        match (self.split.map(|_| "split"), self.by.map(|_| "by")) {
            (Some(option), Some(other)) => return Err(Error::Exclusive { option, other }),
            (Some(option), _) | (_, Some(option)) if self.test != Hypothesis::Change => {
                return Err(Error::conflict(option, "`split` and `by` are for `test = change`"));
            }
            _ => {}
        }
        if self.test != Hypothesis::MaxStability && self.record.gaps == Gaps::Impute {
            let rule = "this test would take imputed values for data; use `gaps = drop`";
            return Err(Error::conflict("gaps", rule));
        }
        Ok(())
    }

    fn work(&self, progress: &dyn Progress) -> Result<Checked> {
        let method = MethodOptions { record: self.record.clone(), ..MethodOptions::default() };
        let prepared = method.resolve(self.seed)?.read(&self.input)?;
        let mut options = TestOptions::default();
        options.replicates = self.replicates;
        options.max_rows = self.max_rows;
        options.seed = self.seed;
        if self.test == Hypothesis::Change {
            let parts = self.split.map(Parts::Split).or(self.by).unwrap_or_default();
            return ChangeAnswer::new(parts, prepared, &options, progress).map(Checked::Change);
        }
        if self.test != Hypothesis::MaxStability {
            return HypothesisAnswer::new(self.test, prepared, &options, progress)
                .map(Checked::Other);
        }
        let Prepared { table, data, mut diagnostics } = prepared;
        let sample = data.sample();
        let ladder = Ladder::new(sample).map_err(|error| Step::on(&table).explain(error))?;
        let (by_level, automatic_focus) =
            (dependence_by_threshold(sample, &ladder, LEVEL)?, ladder.automatic_focus());
        let test = test_max_stability(sample, &options, progress)
            .map_err(|error| Step::on(&table).sized_by(&["replicates"]).explain(error))?;
        if test.replicates < ENOUGH_REPLICATES {
            diagnostics.push(Diagnostic::TestCannotFail { needed: ENOUGH_REPLICATES });
        }
        diagnostics.extend(Diagnostic::of_library(&test.diagnostics()));
        Ok(Checked::MaxStability(CheckAnswer {
            test,
            by_level,
            automatic_focus,
            table,
            used: sample.rows(),
            dropped: sample.dropped(),
            diagnostics,
        }))
    }
}

#[derive(Serialize)]
struct Json<'a> {
    columns: &'a [String],
    left_out: Vec<String>,
    #[serde(rename = "test")]
    name: &'static str,
    #[serde(flatten)]
    test: MaxStability,
    by_level: &'a [Rung],
    automatic_focus: f64,
}

impl Answer for CheckAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        let Self { test, table, .. } = self;
        let mut facts = fit_words::data(table, self.used, self.dropped);
        let rows = if test.rows < self.used { "rows drawn at random" } else { "rows" };
        facts.push((
            "Test",
            format!("{} {rows}, against {} simulated samples", test.rows, test.replicates),
        ));
        Words {
            title: format!("Test of max-stability in {}", name_of(table)),
            headline: fit_words::max_stability_at(
                Some(test),
                Some(self.automatic_focus).filter(|_| !test.is_rejected()),
            ),
            meaning: Vec::from_iter(level_words::verdict(&self.by_level, self.automatic_focus)),
            sections: [level_words::by_level, level_words::chi_and_eta]
                .iter()
                .filter_map(|table| table(&self.by_level, LEVEL))
                .collect(),
            facts,
        }
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let (columns, left_out) = (&self.table.names, self.table.left_out_names());
        write_answer(
            out,
            &Json {
                columns,
                left_out,
                name: Hypothesis::MaxStability.name(),
                test: self.test,
                by_level: &self.by_level,
                automatic_focus: self.automatic_focus,
            },
            &self.diagnostics,
            dialect,
        )
    }

    fn figure(&self, _: &dyn Progress) -> Result<Option<Figure>> {
        Ok(self.figures(&())?.into_iter().reduce(Figure::above))
    }

    fn figures(&self, _: &dyn Progress) -> Result<Vec<Figure>> {
        let (rungs, columns) = (&self.by_level, self.table.names.len());
        let theta = by_level::draw(rungs, columns, LEVEL, Some(self.automatic_focus));
        Ok(theta.into_iter().chain(tail_dependence::draw(rungs, columns, LEVEL)).collect())
    }
}

/// The outcome of whichever test was asked for.
#[derive(Debug)]
#[non_exhaustive]
pub enum Checked {
    /// Of max-stability.
    MaxStability(CheckAnswer),
    /// Of exchangeability or independence.
    Other(HypothesisAnswer),
    /// Of a change in dependence.
    Change(ChangeAnswer),
}

impl Checked {
    fn inner(&self) -> &dyn Answer {
        match self {
            Self::MaxStability(answer) => answer,
            Self::Other(answer) => answer,
            Self::Change(answer) => answer,
        }
    }
}

impl Answer for Checked {
    fn diagnostics(&self) -> &[Diagnostic] {
        self.inner().diagnostics()
    }

    fn words(&self, dialect: &dyn Dialect) -> Words {
        self.inner().words(dialect)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        self.inner().write_json(out, dialect)
    }

    fn figure(&self, progress: &dyn Progress) -> Result<Option<Figure>> {
        self.inner().figure(progress)
    }

    fn figures(&self, progress: &dyn Progress) -> Result<Vec<Figure>> {
        self.inner().figures(progress)
    }
}
