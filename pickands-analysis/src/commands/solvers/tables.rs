//! Runs as text and CSV.

use std::io::{self, Write};

use pickands::solver::comparison::{Profile, Run};
use pickands::solver::{SolverError, Stopping};
use pickands::{Estimate, FittedFunction};
use pickands_tables::printable;

use crate::answer::{Fact, Words};
use crate::csv::Writer;
use crate::text::{Grid, significant};

const NUMBERS: [&str; 8] = [
    "variables",
    "iterations",
    "seconds",
    "objective",
    "residual",
    "primal",
    "dual",
    "complementarity",
];

pub fn write_csv(out: &mut dyn Write, runs: &[Run]) -> io::Result<()> {
    let mut csv = Writer::new(out);
    csv.text_row(["problem", "solver", "status"].into_iter().chain(NUMBERS))?;
    for run in runs {
        [&run.problem, &run.solver, run.status()]
            .into_iter()
            .try_for_each(|text| csv.text(text))?;
        let [iterations, objective, largest, primal, dual, complementarity] =
            run.outcome.as_ref().map_or([f64::NAN; 6], |reached| {
                let all = reached.residuals;
                [
                    reached.iterations as f64,
                    reached.objective,
                    all.largest(),
                    all.primal,
                    all.dual,
                    all.complementarity,
                ]
            });
        let numbers = [
            run.variables as f64,
            iterations,
            run.seconds,
            objective,
            largest,
            primal,
            dual,
            complementarity,
        ];
        numbers.into_iter().try_for_each(|number| csv.number(number))?;
        csv.end_row()?;
    }
    Ok(())
}

pub fn sieve(estimate: &Estimate) -> Option<String> {
    let name = estimate.projector()?.sieve().name();
    Some(match &estimate.projection()?.function {
        FittedFunction::Bernstein(polynomial) => format!("{name}, degree {}", polynomial.degree()),
        FittedFunction::Spectral(mixture) => {
            format!("{name}, smoothing {:.2}", mixture.smoothing())
        }
        _ => name.into(),
    })
}

pub fn words(runs: &[Run], stopping: &Stopping, mut facts: Vec<Fact>) -> Words {
    let profile = Profile::new(runs);
    let mut sections: Vec<_> =
        runs.chunk_by(|a, b| a.problem == b.problem).map(of_problem).collect();
    if profile.problems > 1 {
        sections.push((format!("Of {} problems", profile.problems), summary(&profile)));
    }
    let mut meaning = vec![
        "The residuals say how far a point is from feasible (primal), from stationary (dual), and from complementary. \
         A run is optimal if all are within 1.5e-8. Times include each solver's preparation."
            .to_owned(),
    ];
    if runs
        .iter()
        .any(|run| run.outcome.as_ref().is_ok_and(|reached| !reached.status.is_finished()))
    {
        meaning.push("A run that met a limit shows its last iterate, which is no solution.".into());
    }
    let has_more_to_say = |error: &&SolverError| {
        matches!(error, SolverError::Failed { .. } | SolverError::Inaccurate { .. })
    };
    for run in runs {
        let error = run.outcome.as_ref().err().filter(has_more_to_say);
        facts.extend(
            error.map(|error| {
                ("Failure", printable(&format!("{}: {error}", run.problem)).to_string())
            }),
        );
    }
    let limits = [
        stopping.tolerance().map(|tolerance| format!("tolerance {tolerance:e}")),
        stopping.max_iterations().map(|cap| format!("iteration cap {cap}")),
        stopping
            .time_limit()
            .map(|limit| format!("{} s a run", significant(limit.as_secs_f64(), 3))),
    ];
    let limits: Vec<String> = limits.into_iter().flatten().collect();
    facts.extend((!limits.is_empty()).then(|| ("Limits", limits.join(", "))));
    Words {
        title: "Solvers side by side".into(),
        headline: headline(runs, &profile),
        meaning,
        sections,
        facts,
    }
}

fn wins(ratios: &[f64]) -> usize {
    ratios.iter().filter(|&&ratio| ratio == 1.0).count()
}

fn headline(runs: &[Run], profile: &Profile) -> String {
    let solved = runs.iter().filter(|run| run.is_solved()).count();
    let best = profile.ratios.iter().rev().max_by_key(|(_, ratios)| wins(ratios));
    let lead = match best.filter(|_| solved > 0 && profile.ratios.len() > 1) {
        None => String::new(),
        Some((name, _)) if profile.problems == 1 => {
            format!(" The fastest was {}.", printable(name))
        }
        Some((name, ratios)) => format!(
            " The fastest most often was {}, on {} of {} problems.",
            printable(name),
            wins(ratios),
            profile.problems
        ),
    };
    format!("Runs that solved their problem: {solved} of {}.{lead}", runs.len())
}

fn of_problem(runs: &[Run]) -> (String, Grid) {
    let mut grid =
        Grid::new(["solver", "status", "steps", "ms", "objective", "primal", "dual", "compl."])
            .words_in([0, 1]);
    for run in runs {
        let numbers = run.outcome.as_ref().map_or(["-"; 6].map(String::from), |reached| {
            let all = reached.residuals;
            let [primal, dual, complementarity] =
                [all.primal, all.dual, all.complementarity].map(|residual| {
                    if residual == 0.0 { "0".into() } else { format!("{residual:.0e}") }
                });
            let (time, objective) =
                (significant(1e3 * run.seconds, 2), significant(reached.objective, 9));
            [reached.iterations.to_string(), time, objective, primal, dual, complementarity]
        });
        grid.push([run.solver.clone(), run.status().into()].into_iter().chain(numbers));
    }
    let plural = if runs[0].variables == 1 { "" } else { "s" };
    (format!("{}, {} variable{plural}", printable(&runs[0].problem), runs[0].variables), grid)
}

fn summary(profile: &Profile) -> Grid {
    let mut grid =
        Grid::new(["solver", "solved", "fastest", "within 10 times the fastest"]).words_in([0]);
    for (name, ratios) in &profile.ratios {
        let near = ratios.iter().filter(|&&ratio| ratio <= 10.0).count();
        grid.push([
            name.clone(),
            ratios.len().to_string(),
            wins(ratios).to_string(),
            near.to_string(),
        ]);
    }
    grid
}
