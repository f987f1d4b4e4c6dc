//! Solvers timed on the same problems, and their performance profile.

use alloc::{string::String, sync::Arc, vec::Vec};
use std::time::{Duration, Instant};

use pickands_core::solver::{ProjectionSolver, Residuals, SolverError, Status, Stopping};

use crate::instance::Instance;

/// A quick run is repeated, so that its time is not that of a cold cache or another process.
const MOST_REPEATS: usize = 10;
const REPEAT_WITHIN: Duration = Duration::from_millis(100);

/// One solver on one problem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// The problem's name.
    pub problem: String,
    /// Its number of variables.
    pub variables: usize,
    /// The solver's name.
    pub solver: String,
    /// The wall time to prepare and solve: the least of up to 10 tries within 0.1 s.
    pub seconds: f64,
    /// Where it ended, or why it has no point to show.
    pub outcome: Result<Reached, SolverError>,
}

/// Where a [`Run`] ended. All but the iterations are measured here, not taken from the solver.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reached {
    /// How good the point is, or which limit the run met.
    pub status: Status,
    /// The solver's count of its steps.
    pub iterations: usize,
    /// The [objective as posed](Instance::objective).
    pub objective: f64,
    /// The residuals of the optimality conditions.
    pub residuals: Residuals,
    /// The point.
    pub x: Vec<f64>,
}

impl Run {
    /// Runs `solver` from cold. The time limit covers its preparation too, but cannot cut it short.
    pub fn new(instance: &Instance, solver: &dyn ProjectionSolver, stopping: &Stopping) -> Self {
        let attempt = || {
            let (start, budget) = (Instant::now(), stopping.start());
            let prepared = solver.prepare(Arc::clone(&instance.problem));
            let solution = prepared
                .and_then(|prepared| prepared.solve_within(&instance.target, None, &budget));
            (start.elapsed(), solution)
        };
        let (first, solution) = attempt();
        let (mut least, mut spent) = (first, first);
        let is_finished = solution.as_ref().is_ok_and(|solution| solution.status.is_finished());
        for _ in (1..MOST_REPEATS).filter(|_| is_finished) {
            if spent + least > REPEAT_WITHIN {
                break;
            }
            let (time, again) = attempt();
            if !again.is_ok_and(|again| again.status.is_finished()) {
                break;
            }
            (least, spent) = (least.min(time), spent + time);
        }
        let tolerance = stopping.tolerance().or(solver.stopping().tolerance());
        let verified = solution
            .and_then(|found| found.verified(&instance.problem, &instance.target, tolerance));
        let outcome = verified.map(|solution| Reached {
            status: solution.status,
            iterations: solution.iterations,
            objective: instance.objective(&solution),
            residuals: solution.residuals,
            x: solution.x,
        });
        Self {
            problem: instance.name.clone(),
            variables: instance.problem.constraints().variables(),
            solver: solver.name().into(),
            seconds: least.as_secs_f64(),
            outcome,
        }
    }

    /// The [name of its status](Status::name), or `unsupported`, `infeasible`, `not-convex`,
    /// `inaccurate`, `cancelled` or `failed`.
    pub fn status(&self) -> &'static str {
        match &self.outcome {
            Ok(reached) => reached.status.name(),
            Err(SolverError::IterationLimit { .. }) => Status::IterationLimit.name(),
            Err(SolverError::TimeLimit { .. }) => Status::TimeLimit.name(),
            Err(SolverError::Unsupported { .. }) => "unsupported",
            Err(SolverError::Infeasible) => "infeasible",
            Err(SolverError::NotConvex) => "not-convex",
            Err(SolverError::Inaccurate { .. }) => "inaccurate",
            Err(SolverError::Cancelled) => "cancelled",
            Err(_) => "failed",
        }
    }

    /// Whether it is optimal, or within the tolerance asked. Only such runs count in a profile.
    pub fn is_solved(&self) -> bool {
        matches!(
            self.outcome,
            Ok(Reached { status: Status::Optimal | Status::WithinTolerance, .. })
        )
    }
}

/// The performance profile of Dolan and More: for each solver, the share of the problems that it
/// solves within a given multiple of the fastest solver's time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// The number of problems.
    pub problems: usize,
    /// For each solver its name and, ascending, its multiple on each problem that it solved.
    pub ratios: Vec<(String, Vec<f64>)>,
}

impl Profile {
    /// From at most one run of each solver on each problem. Both are told apart by name.
    pub fn new(runs: &[Run]) -> Self {
        let mut fastest = alloc::collections::BTreeMap::new();
        let time = |run: &Run| if run.is_solved() { run.seconds.max(1e-9) } else { f64::INFINITY };
        for run in runs {
            let least = fastest.entry(&run.problem).or_insert(f64::INFINITY);
            *least = time(run).min(*least);
        }
        let mut ratios: Vec<(String, Vec<f64>)> = Vec::new();
        for run in runs {
            if ratios.iter().all(|(solver, _)| *solver != run.solver) {
                let solved = runs.iter().filter(|own| own.solver == run.solver && own.is_solved());
                let mut own: Vec<f64> =
                    solved.map(|own| time(own) / fastest[&own.problem]).collect();
                own.sort_by(f64::total_cmp);
                ratios.push((run.solver.clone(), own));
            }
        }
        Self { problems: fastest.len(), ratios }
    }
}
