//! Times the solvers on one thread, in CPU time.
//!
//! | Arguments | Prints |
//! |---|---|
//! | `problem D K SOLVER...` | JSON for `compare_solvers.py`: the paper's problem, our times |
//! | `dense` | faer beside nalgebra, and the interior-point iteration beside the peak |
//! | `crossovers` | Goldfarb-Idnani beside the interior-point method, and what `auto` takes |

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;

use cpu_time::ThreadTime;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::{Mat, Par};
use nalgebra::DMatrix;
use pickands::solver::{Block, Solver};
use pickands::{BernsteinSieve, PilotEstimator, Projector, StandardPilot};
use pickands_benches::{logistic_sample, peak_operations};
use serde_json::json;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Runs are repeated until they have taken this many seconds together.
const BUDGET: f64 = 3.0;
const ROWS: usize = 100;

/// The least CPU time of two runs or more, and the last result.
fn least_time<R>(mut work: impl FnMut() -> R) -> (f64, R) {
    let (mut least, mut total) = (f64::INFINITY, 0.0);
    loop {
        let start = ThreadTime::now();
        let result = black_box(work());
        let seconds = start.elapsed().as_secs_f64();
        total += seconds;
        if total > BUDGET && least.is_finite() {
            return (least.min(seconds), result);
        }
        least = least.min(seconds);
    }
}

/// A projector, and the madogram of a simulated logistic sample at its design.
fn pose(sieve: &BernsteinSieve, solver: Solver, alpha: f64) -> Outcome<(Projector, Vec<f64>)> {
    let projector = Projector::new(Arc::new(sieve.clone()), &solver)?;
    let sample = logistic_sample(projector.design().dimension(), ROWS, alpha);
    let values = StandardPilot::Madogram.estimate(&sample)?.values(projector.design())?;
    Ok((projector, values))
}

/// Our time runs from the sieve to the checked fit, so it includes the basis and the constraints.
fn export(dimension: usize, degree: usize, solvers: &[&str]) -> Outcome {
    let sieve = BernsteinSieve::dominance(dimension, degree)?;
    let (posed, values) = pose(&sieve, Solver::Auto, 0.5)?;
    let mut ours = serde_json::Map::new();
    for &name in solvers {
        let solver = Solver::from_name(name).ok_or_else(|| format!("no solver is named {name}"))?;
        let (seconds, fit) = least_time(|| {
            Projector::new(Arc::new(sieve.clone()), &solver)?.project_values(&values, None)
        });
        ours.insert(name.into(), json!({ "seconds": seconds, "x": fit?.coefficients }));
    }
    let (problem, constraints) = (posed.problem(), posed.problem().constraints());
    let entries = |block: &Block| -> Vec<_> {
        block.entries().iter().map(|entry| entry.terms().to_vec()).collect()
    };
    let report = json!({
        "hessian": problem.hessian(),
        "linear": problem.linear_term(&values)?,
        "lower": constraints.lower(),
        "upper": constraints.upper(),
        "blocks": constraints.blocks().iter().map(entries).collect::<Vec<_>>(),
        "ours": ours,
    });
    println!("{report}");
    Ok(())
}

fn dense() -> Outcome {
    let peak = 2.0 * peak_operations();
    println!("One core peaks at {:.0} Gflop/s. A factorisation counts p^3/3.\n", 1e-9 * peak);
    println!(
        "| d, k | p | Cholesky, nalgebra | Cholesky, faer | Iterations | One iteration | Of peak |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (dimension, degree) in [(3, 14), (3, 23), (5, 7), (6, 7), (7, 7)] {
        let sieve = BernsteinSieve::dominance(dimension, degree)?;
        let (projector, values) = pose(&sieve, Solver::InteriorPoint, 0.5)?;
        let (size, hessian) =
            (projector.sieve().coefficient_count(), projector.problem().hessian());
        let entry = |i: usize, j: usize| hessian[i * size + j] + f64::from(i == j);
        let (theirs, ours) = (DMatrix::from_fn(size, size, entry), Mat::from_fn(size, size, entry));
        let (by_nalgebra, factor) = least_time(|| theirs.clone().cholesky());
        factor.ok_or("nalgebra found no factor")?;
        let mut memory =
            MemBuffer::new(cholesky_in_place_scratch::<f64>(size, Par::Seq, Default::default()));
        let mut copy = ours.clone();
        let (by_faer, factor) = least_time(|| {
            copy.copy_from_triangular_lower(&ours);
            let stack = MemStack::new(&mut memory);
            cholesky_in_place(
                copy.as_mut(),
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
        });
        factor?;
        let (seconds, fit) = least_time(|| projector.project_values(&values, None));
        let iterations = fit?.solution.iterations;
        let each = seconds / iterations as f64;
        println!(
            "| {dimension}, {degree} | {size} | {:.3} ms | {:.3} ms | {iterations} | {:.3} ms | {:.0}% |",
            1e3 * by_nalgebra,
            1e3 * by_faer,
            1e3 * each,
            100.0 * (size as f64).powi(3) / 3.0 / each / peak
        );
    }
    Ok(())
}

/// The mean time of a prepared solve under strong, middling and weak dependence, and who ran it.
fn mean_solve(sieve: &BernsteinSieve, solver: Solver) -> Outcome<(f64, &'static str)> {
    let posed = [0.2, 0.5, 0.8].map(|alpha| pose(sieve, solver, alpha));
    let posed = posed.into_iter().collect::<Outcome<Vec<_>>>()?;
    let (seconds, fits) = least_time(|| -> Result<Vec<_>, _> {
        posed.iter().map(|(projector, values)| projector.project_values(values, None)).collect()
    });
    Ok((seconds / posed.len() as f64, fits?[0].solution.solver))
}

fn crossovers() -> Outcome {
    println!("| Sieve | d, k | p | `goldfarb-idnani` | `interior-point` | `auto` takes |");
    println!("|---|---|---|---|---|---|");
    for (is_dominance, dimension, degrees) in [
        (false, 2, &[16, 32, 45, 64, 100][..]),
        (true, 3, &[8, 11, 14, 17]),
        (true, 4, &[3, 4, 5, 6]),
        (true, 5, &[2, 3, 4]),
        (false, 3, &[2, 3, 4, 6, 8]),
        (false, 4, &[2, 3, 4]),
    ] {
        let build = if is_dominance { BernsteinSieve::dominance } else { BernsteinSieve::new };
        for &degree in degrees {
            let sieve = build(dimension, degree)?;
            let named: &dyn pickands::Sieve = &sieve;
            println!(
                "| `{}` | {dimension}, {degree} | {} | {:.3} ms | {:.3} ms | `{}` |",
                named.name(),
                named.coefficient_count(),
                1e3 * mean_solve(&sieve, Solver::GoldfarbIdnani)?.0,
                1e3 * mean_solve(&sieve, Solver::InteriorPoint)?.0,
                mean_solve(&sieve, Solver::Auto)?.1
            );
        }
    }
    Ok(())
}

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["problem", dimension, degree, ref solvers @ ..] => {
            export(dimension.parse()?, degree.parse()?, solvers)
        }
        ["dense"] => dense(),
        ["crossovers"] => crossovers(),
        _ => Err("usage: time_solvers problem D K SOLVER... | dense | crossovers".into()),
    }
}
