//! The examples' own pilot, sieve and solver work with ours, in bands and studies too.
#![allow(dead_code, reason = "each example has a main")]

#[path = "../../examples/own_pilot.rs"]
mod own_pilot;
#[path = "../../examples/own_sieve.rs"]
mod own_sieve;
#[path = "../../examples/own_solver.rs"]
mod own_solver;

use std::sync::Arc;

use pickands::solver::{FromListed, ProjectionSolver, Solver};
use pickands::study::{Case, Measure, Study};
use pickands::{BandKind, DependenceFunction, Estimator, Method, SieveChoice};

use crate::support::{logistic_rows, model, ranked};

fn own_sieve() -> SieveChoice {
    SieveChoice::Custom(Arc::new(own_sieve::LogisticMixtures(2)))
}

#[test]
fn every_solver_agrees_with_clarabel() {
    let sample = ranked(&logistic_rows(2, 0.5, 80, 1));
    for sieve in [own_sieve(), SieveChoice::Spectral { smoothing: Some(0.2) }] {
        let theta = |solver: Arc<dyn ProjectionSolver>| {
            let mut method = Method::default();
            (method.sieve, method.solver) = (sieve.clone(), Some(solver));
            Estimator::new(&method, 2).unwrap().estimate(&sample).unwrap().extremal_coefficient()
        };
        for solver in [Solver::Auto, Solver::Nnls, Solver::InteriorPoint, Solver::GoldfarbIdnani] {
            approx::assert_abs_diff_eq!(
                theta(Arc::new(solver)),
                theta(Arc::new(FromListed::new(own_solver::Mine))),
                epsilon = 1e-5
            );
        }
    }
}

#[test]
fn own_parts_run_in_a_study_of_every_band() {
    let mut with_pilot = Case::new("logistic", Arc::new(model("logistic:alpha=0.7", 2)), 100);
    let mut with_sieve_and_solver = with_pilot.clone();
    with_pilot.method.pilot = Arc::new(own_pilot::Median);
    with_pilot.method.sieve = SieveChoice::Bernstein { degree: None };
    with_sieve_and_solver.method.sieve = own_sieve();
    with_sieve_and_solver.method.solver = Some(Arc::new(FromListed::new(own_solver::Mine)));

    let mut study = Study::new(Measure::Coverage, vec![with_pilot, with_sieve_and_solver]);
    study.bands = vec![
        BandKind::Simultaneous,
        BandKind::Pointwise,
        BandKind::Coefficient,
        BandKind::Projected,
    ];
    (study.replicates, study.resamples) = (12, Some(60));
    for cell in study.run(&()).unwrap().cells {
        assert!(cell.failed == 0 && cell.points_held.unwrap() > 65.0, "{cell:?}");
        let is_mixture = cell.labels.sieve == "logistic-mixtures";
        assert_eq!(cell.labels.solver, if is_mixture { "mine" } else { "auto" });
        // Masses jump between similar components, so their limits add up to a very wide band.
        let is_vague = is_mixture && cell.labels.band.as_deref() == Some("coefficient");
        assert!(is_vague || cell.width.unwrap() < 0.8, "{cell:?}");
    }
}
