//! Measures methods on simulated samples.

mod tables;

use std::io::{self, Write};

use pickands::study::{Measure, Report, Study};
use pickands::{DEFAULT_SEED, Progress};
use pickands_tables::Dialect;

use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, InputFault, Result};
use crate::groups::{StoppingOptions, load_text};
use crate::input::Given;
use crate::options::rules::{choice, given, integer, seed};
use crate::options::{Rule, group, options};
use crate::request::{About, Content, Product, Request, check_options};

const MAX_GRID_BYTES: usize = 1 << 20;

options! {
    /// What to measure, and on which cases.
    pub struct StudyRequest {
        /// What is measured
        measure: Option<Measure> => measure().positional().required(),
        /// A TOML file with lists of models, dimensions, sizes, margins, pilots, sieves, solvers
        /// and bands
        grid: Option<Given<Study>> => given::<Study>("a grid file").positional().called("GRID"),
        /// Samples for each cell [default: the file's, or 1000]
        replicates: Option<usize> => integer::<usize>("a whole number"),
        /// Replicates within each band [default: the file's, or 500 resamples and 1000 multiplier
        /// draws]
        resamples: Option<usize> => integer::<usize>("a whole number"),
        /// What may end a solve early
        stopping: StoppingOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

fn measure() -> Rule<Measure> {
    choice([
        ("mise", Measure::Mise),
        ("improvement", Measure::Improvement),
        ("coverage", Measure::Coverage),
    ])
    .meaning("mise", "Mean integrated squared error; with no file, the paper's Table 1")
    .meaning(
        "improvement",
        "The percentage by which projecting lowers that error; with no file, Table 2",
    )
    .meaning(
        "coverage",
        "How often a band holds the truth; with no file, Table 3, which is 10 million fits",
    )
}

impl StudyRequest {
    /// The study that is asked for, to be run in [shards](Study::run_shard). Their merged report
    /// [converts](StudyAnswer::from) to an answer.
    ///
    /// # Errors
    /// If an option or the grid is refused.
    pub fn study(&self) -> Result<Study> {
        check_options(self)?;
        let measure = self.measure.ok_or(Error::Missing { option: "measure" })?;
        let parse = |text: &str| Study::from_toml(measure, text).map_err(InputFault::Refused);
        let mut study = match &self.grid {
            Some(Given::File(input)) => load_text(None, input, MAX_GRID_BYTES, parse)?,
            Some(Given::Ready(study)) => Study::clone(study),
            None => Study::paper(measure),
        };
        study.measure = measure;
        study.seed = self.seed;
        study.replicates = self.replicates.unwrap_or(study.replicates);
        study.resamples = self.resamples.or(study.resamples);
        if let Some(stopping) = self.stopping.resolve()? {
            study.cases.iter_mut().for_each(|case| case.limit_solver(&stopping));
        }
        Ok(study)
    }
}

/// The cells of a study.
#[derive(Debug)]
#[non_exhaustive]
pub struct StudyAnswer {
    /// The cells.
    pub report: Report,
    diagnostics: Vec<Diagnostic>,
}

impl Request for StudyRequest {
    type Answer = StudyAnswer;

    const ABOUT: About = About::new(
        "study",
        "Measure methods on simulated samples: the paper's tables, or your own grid",
        &[Product::output(Content::Csv, "Save the cells")],
    );

    fn work(&self, progress: &dyn Progress) -> Result<StudyAnswer> {
        Ok(self.study()?.run(progress)?.into())
    }
}

impl From<Report> for StudyAnswer {
    fn from(report: Report) -> Self {
        let mut failures = report.cells.iter().filter_map(|cell| cell.failure.as_ref());
        let cells = failures.next().map(|first| Diagnostic::CellsFailed {
            cells: 1 + failures.count(),
            first: first.clone(),
        });
        let failed =
            report.cells.iter().map(|cell| cell.failed_resamples).fold(0, usize::saturating_add);
        let resamples = (failed > 0).then_some(Diagnostic::ResamplesFailed { failed });
        Self { diagnostics: cells.into_iter().chain(resamples).collect(), report }
    }
}

impl Answer for StudyAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        tables::words(&self.report)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        write_answer(out, &self.report, &self.diagnostics, dialect)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        tables::write_csv(out, &self.report)
    }
}
