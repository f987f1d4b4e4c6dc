//! What someone who builds on the crates relies on.

use std::process::Command;
use std::sync::Arc;

use approx::assert_abs_diff_eq;
use pickands::models::{Model, Sampler};
use pickands::pairs::{PairsOptions, pairs};
use pickands::rand::SeedableRng;
use pickands::risk::{self, Levels, RiskOptions};
use pickands::solver::{PreparedSolver, Problem, ProjectionSolver, Solver, SolverError};
use pickands::study::{Case, Measure, Study};
use pickands::{
    BandOptions, FitOptions, Gev, Method, Points, SieveChoice, SpectralMixture, StandardPilot,
    fit_with,
};
use rayon::prelude::*;
use serde_json::json;

use crate::support::{logistic_rows, model, on_threads, ranked};

#[test]
#[ignore = "builds no-std-check, which takes a minute"]
fn the_core_without_std_gives_what_this_crate_gives() {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/../no-std-check/Cargo.toml");
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--manifest-path", manifest])
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(printed.lines().count(), 8);
    for line in printed.lines() {
        let numbers: Vec<f64> = line.split(' ').map(|number| number.parse().unwrap()).collect();
        let (dimension, rng) =
            (numbers[1] as usize, &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1));
        let draws =
            Model::logistic(dimension, 0.6).unwrap().sample(rng, numbers[2] as usize).unwrap();
        let fit = pickands::fit(&Vec::from_iter(draws.chunks(dimension))).unwrap();
        let (theta, point) =
            (fit.record().extremal_coefficient, Points::quasi_random(dimension, 1, 0).unwrap());
        let band = fit.estimate().band(&point, &BandOptions::default(), &()).unwrap();
        let expected = [theta.estimate, theta.lower, theta.upper, band.lower[0], band.upper[0]];
        println!("{line}\n{expected:?}");
        assert_abs_diff_eq!(
            &numbers[3..],
            &expected[..],
            epsilon = if numbers[0] == 8.0 { 1e-9 } else { 5e-3 }
        );
    }
}

/// Its preparation waits for tasks of its own, which lets its thread take up other work meanwhile.
struct Threaded;

impl ProjectionSolver for Threaded {
    fn name(&self) -> &str {
        "threaded"
    }

    fn prepare(&self, problem: Arc<Problem>) -> Result<Box<dyn PreparedSolver>, SolverError> {
        let pause = |task| std::thread::sleep(std::time::Duration::from_micros(200 * (task % 4)));
        (0..16_u32).into_par_iter().with_max_len(1).map(u64::from).for_each(pause);
        Solver::Auto.prepare(problem)
    }
}

#[test]
fn an_outside_solver_may_use_rayon_while_it_prepares() {
    let rows = logistic_rows(16, 0.5, 60, 1);
    let columns =
        Vec::from_iter((0..16).map(|column| Vec::from_iter(rows.iter().map(|row| row[column]))));
    let run = |solver: Arc<dyn ProjectionSolver>| {
        let mut options = PairsOptions::default();
        options.method.solver = Some(solver);
        let mut case = Case::new("logistic", Arc::new(model("logistic:alpha=0.5", 2)), 60);
        case.method = options.method.clone();
        let mut study = Study::new(Measure::Mise, vec![case]);
        study.replicates = 24;
        on_threads(8, || {
            (pairs(&columns, &options, &()).unwrap(), study.run(&()).unwrap().cells[0].value)
        })
    };
    assert_eq!(run(Arc::new(Threaded)), run(Arc::new(Solver::Auto)));
}

#[test]
fn options_read_back_and_give_the_same_fit() {
    let mut options = FitOptions::default();
    options.method.pilot = Arc::new(StandardPilot::Focused { focus: Some(3.0) });
    options.method.sieve = SieveChoice::Bernstein { degree: Some(5) };
    options.method.solver = Some(Arc::new(Solver::InteriorPoint));
    (options.level, options.points) = (0.8, Some(Points::lattice(2, 3).unwrap()));
    let again: FitOptions =
        serde_json::from_str(&serde_json::to_string(&options).unwrap()).unwrap();
    let sample = ranked(&logistic_rows(2, 0.5, 60, 1));
    let [first, second] =
        [&options, &again].map(|options| fit_with(&sample, options, &()).unwrap());
    assert_eq!(first.record(), second.record());

    let partial: RiskOptions = serde_json::from_value(json!({"given": [1]})).unwrap();
    let levels: Levels = serde_json::from_value(json!({"return_periods": [100.0]})).unwrap();
    let (_, risk) = risk::of_sample(&sample, &again, &levels, &partial, &()).unwrap();
    let written = serde_json::to_value(&risk).unwrap();
    assert_eq!(
        (&written["given"][0]["column"], &written["diagnostics"][0]["code"]),
        (&json!(0), &json!("beyond-data"))
    );
}

#[test]
fn serde_makes_nothing_invalid_and_loses_nothing_in_silence() {
    let mixture = |mass: f64| json!({"atoms": {"dimension": 2, "weights": [[0.5, 0.5]]}, "masses": [mass], "smoothing": 0.5});
    let read = serde_json::from_value::<SpectralMixture>;
    assert_eq!(serde_json::to_value(read(mixture(2.0)).unwrap()).unwrap(), mixture(2.0));
    assert!(read(mixture(1.0)).is_err());
    assert!(
        serde_json::from_value::<Gev>(json!({"location": 0, "scale": -1, "shape": 0})).is_err()
    );
    let mut method = Method::default();
    method.solver = Some(Arc::new(Threaded));
    assert!(
        serde_json::to_string(&method)
            .unwrap_err()
            .to_string()
            .contains("`threaded` is not built in")
    );
}
