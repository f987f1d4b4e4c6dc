//! The runs of a comparison, as words, JSON, CSV and a profile.

use std::io::{self, Write};

use pickands::Progress;
use pickands::solver::comparison::{Profile, Run};
use pickands::solver::{Residuals, Stopping};
use pickands_tables::Dialect;
use serde::Serialize;

use super::tables;
use crate::answer::json::write_answer;
use crate::answer::{Answer, Fact, Words};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::figure::{Figure, profile};

/// Each solver's run on each problem.
#[derive(Debug)]
#[non_exhaustive]
pub struct SolversAnswer {
    /// The runs, one problem after another.
    pub runs: Vec<Run>,
    stopping: Stopping,
    facts: Vec<Fact>,
    diagnostics: Vec<Diagnostic>,
}

impl SolversAnswer {
    /// The answer for runs that the caller made under `stopping`, with any solvers.
    pub fn new(runs: Vec<Run>, stopping: Stopping) -> Self {
        Self::described(runs, stopping, Vec::new(), Vec::new())
    }

    pub(super) fn described(
        runs: Vec<Run>,
        stopping: Stopping,
        facts: Vec<Fact>,
        diagnostics: Vec<Diagnostic>,
    ) -> Self {
        Self { runs, stopping, facts, diagnostics }
    }
}

#[derive(Serialize)]
struct Json<'a> {
    runs: Vec<RunJson<'a>>,
    profile: Vec<Curve>,
    tolerance: Option<f64>,
    max_iterations: Option<usize>,
    time_limit: Option<f64>,
}

#[derive(Serialize)]
struct RunJson<'a> {
    problem: &'a str,
    variables: usize,
    solver: &'a str,
    status: &'static str,
    iterations: Option<usize>,
    seconds: f64,
    objective: Option<f64>,
    residual: Option<f64>,
    residuals: Option<Residuals>,
    failure: Option<String>,
    x: Option<&'a [f64]>,
}

#[derive(Serialize)]
struct Curve {
    solver: String,
    ratios: Vec<f64>,
}

impl<'a> RunJson<'a> {
    fn new(run: &'a Run) -> Self {
        let reached = run.outcome.as_ref().ok();
        Self {
            problem: &run.problem,
            variables: run.variables,
            solver: &run.solver,
            status: run.status(),
            iterations: reached.map(|reached| reached.iterations),
            seconds: run.seconds,
            objective: reached.map(|reached| reached.objective),
            residual: reached.map(|reached| reached.residuals.largest()),
            residuals: reached.map(|reached| reached.residuals),
            failure: run.outcome.as_ref().err().map(ToString::to_string),
            x: reached.map(|reached| &reached.x[..]),
        }
    }
}

impl Answer for SolversAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        tables::words(&self.runs, &self.stopping, self.facts.clone())
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let curves = Profile::new(&self.runs).ratios.into_iter();
        let json = Json {
            runs: self.runs.iter().map(RunJson::new).collect(),
            profile: curves.map(|(solver, ratios)| Curve { solver, ratios }).collect(),
            tolerance: self.stopping.tolerance(),
            max_iterations: self.stopping.max_iterations(),
            time_limit: self.stopping.time_limit().map(|limit| limit.as_secs_f64()),
        };
        write_answer(out, &json, &self.diagnostics, dialect)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        tables::write_csv(out, &self.runs)
    }

    fn figure(&self, _: &dyn Progress) -> Result<Option<Figure>> {
        Ok(Some(profile::draw(&Profile::new(&self.runs))))
    }
}
