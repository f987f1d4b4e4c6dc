//! Runs solvers side by side, on a table's projection or on QPS files.

mod answer;
mod tables;

use std::time::Duration;

use pickands::solver::comparison::Run;
use pickands::solver::{Instance, Solver, qps};
use pickands::{DEFAULT_SEED, Estimator, Progress};
use pickands_tables::{MAX_BYTES, printable};

pub use answer::SolversAnswer;

use crate::error::{Error, InputFault, Result};
use crate::groups::estimation::Prepared;
use crate::groups::method::solver;
use crate::groups::{MethodOptions, SieveName, StoppingOptions, TableOptions, load_bytes};
use crate::input::{Given, Input, has_extension};
use crate::options::rules::seed;
use crate::options::{Group, group, options};
use crate::request::{About, Content, Product, Request};
use crate::{fit_words, problem};

/// One slow solver should not hold up the comparison for an hour.
const TIME_LIMIT: Duration = Duration::from_secs(60);

options! {
    /// Which solvers to run, and on what.
    pub struct SolversRequest {
        /// The solvers to run [default: all but auto]
        solvers: Vec<Solver> => solver().list().called("A,B"),
        /// What shapes a table's problem, and the limits of each run
        method: MethodOptions => group().without("solver"),
        /// A table, or files whose names end in .qps, .mps or .sif
        input: TableOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

impl Request for SolversRequest {
    type Answer = SolversAnswer;

    const ABOUT: About = About::new(
        "solvers",
        "Run solvers side by side, on a table's projection or on .qps or .mps files",
        &[
            Product::output(Content::Csv, "Save the runs, as CSV"),
            Product::plot("Draw the performance profile, as SVG"),
            Product::REPORT,
        ],
    );

    fn check_together(&self) -> Result<()> {
        if self.method.solver.is_some() {
            return Err(Error::conflict("solver", "`solvers()` takes `solvers`, not `solver`"));
        }
        if self.method.sieve == Some(SieveName::None) {
            return Err(Error::conflict("sieve", problem::NO_SIEVE));
        }
        let files = self.qps_files().len();
        if files == 0 {
            return self.method.resolve(self.seed).map(drop);
        }
        if files < self.input.table.len() {
            return Err(Error::conflict("table", "give a table or QPS files, not both"));
        }
        let of_table = self.shaping().changed().into_iter().chain(self.input.changed());
        of_table
            .into_iter()
            .find(|&option| option != "table")
            .map_or(Ok(()), |option| Err(Error::OnlyForTables { option }))
    }

    fn work(&self, progress: &dyn Progress) -> Result<SolversAnswer> {
        let mut stopping = self.method.stopping.resolve()?.unwrap_or_default();
        if stopping.time_limit().is_none() {
            stopping = stopping.with_time_limit(TIME_LIMIT);
        }
        let (solvers, files) = (self.solvers(), self.qps_files());
        let (mut runs, total) = (Vec::new(), solvers.len() * files.len().max(1));
        let mut run_all = |instance: &Instance| {
            for solver in &solvers {
                if progress.advance("solvers", runs.len(), total).is_break() {
                    return Err(Error::from(pickands::Error::Cancelled));
                }
                runs.push(Run::new(instance, solver, &stopping));
            }
            Ok(())
        };
        let (mut facts, mut diagnostics) = (Vec::new(), Vec::new());
        if files.is_empty() {
            let mut estimation = self.shaping().resolve(self.seed)?;
            // A Pareto tail has no part in the problem, which rests on ranks.
            estimation.data.margins.take_if(|margins| *margins == pickands::Margins::Gpd);
            estimation.data.tail_fraction = None;
            let Prepared { table, data, diagnostics: of_table } = estimation.read(&self.input)?;
            let sample = data.sample();
            let estimate = Estimator::new(&estimation.method, sample.dimension())
                .and_then(|estimator| estimator.estimate(sample))
                .map_err(|error| estimation.step(&table).explain(error))?;
            run_all(&problem::of(&estimate, table.short_name(), "sieve")?)?;
            facts = fit_words::data(&table, sample.rows(), sample.dropped());
            facts.extend(tables::sieve(&estimate).map(|sieve| ("Sieve", sieve)));
            diagnostics = of_table;
        } else {
            // A bad file is found before the first run, yet only one problem is held at a time.
            files[1..].iter().try_for_each(|file| read(file).map(drop))?;
            for (file, name) in files.iter().zip(names_of(&files)) {
                let mut instance = read(file)?;
                instance.name = name;
                run_all(&instance)?;
            }
        }
        Ok(SolversAnswer::described(runs, stopping, facts, diagnostics))
    }
}

impl SolversRequest {
    fn solvers(&self) -> Vec<Solver> {
        let mut distinct = Vec::new();
        let is_own = |solver: &&Solver| !matches!(solver, Solver::Auto | Solver::ArgminLbfgs);
        let all = Solver::ALL.iter().filter(is_own).filter(|_| self.solvers.is_empty());
        for &solver in self.solvers.iter().chain(all) {
            if !distinct.contains(&solver) {
                distinct.push(solver);
            }
        }
        distinct
    }

    /// The limits are for the runs, not for the choice of a sieve.
    fn shaping(&self) -> MethodOptions {
        MethodOptions { stopping: StoppingOptions::default(), ..self.method.clone() }
    }

    fn qps_files(&self) -> Vec<&Input> {
        let files = self.input.table.iter().filter_map(|given| match given {
            Given::File(file) => Some(file),
            Given::Ready(_) => None,
        });
        files.filter(|file| has_extension(file.name(), &["qps", "mps", "sif"])).collect()
    }
}

fn read(file: &Input) -> Result<Instance> {
    load_bytes(None, file, MAX_BYTES, |bytes| qps::read(bytes).map_err(InputFault::Qps))
}

/// Each file's name without its folder and extension, or whole and numbered where two are alike.
fn names_of(files: &[&Input]) -> Vec<String> {
    let stem = |file: &Input| {
        let last = file.name().rsplit(['/', '\\']).next().unwrap_or_default();
        last.rsplit_once('.').map_or(last, |(stem, _)| stem).to_owned()
    };
    let stems: Vec<String> = files.iter().map(|file| stem(file)).collect();
    let name = |(number, (file, own)): (usize, (&&Input, &String))| {
        let is_shared = stems.iter().filter(|other| *other == own).count() > 1;
        let name = if is_shared { format!("{} ({number})", file.name()) } else { own.clone() };
        printable(&name).to_string()
    };
    (1..).zip(files.iter().zip(&stems)).map(name).collect()
}
