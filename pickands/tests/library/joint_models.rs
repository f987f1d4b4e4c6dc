//! The three parts of a risk, each replaced by one from outside.
#![allow(dead_code, reason = "the example has a main")]

#[path = "../../examples/own_joint_model.rs"]
mod own;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use approx::assert_relative_eq;
use own::{GaussianCopula, Overtopped, simulated_flows};
use pickands::risk::{self, AtLeast, JointModel, Levels, MaxStable, RiskOptions, Row};
use pickands::solver::{PreparedSolver, Problem, ProjectionSolver, Solver, SolverError};
use pickands::{
    CoreError, Dataset, DependenceFunction, FitOptions, Pilot, PilotEstimator, Refusal, Sample,
    StandardPilot,
};

use crate::support::{logistic_rows, model, ranked};

const COPULA: GaussianCopula = GaussianCopula { dimension: 2, correlation: 0.5 };

fn periods(period: f64) -> Levels {
    Levels::ReturnPeriods(vec![period])
}

#[test]
fn an_outside_model_gives_the_orthant_probability_and_a_back_test() {
    let (data, mut options) = (simulated_flows(&COPULA, 2000).unwrap(), RiskOptions::default());
    (options.given, options.draws) = (vec![0], 50_000);
    let risk = risk::of_joint_model(&data, &COPULA, &periods(2.0), &options, &()).unwrap();
    // Sheppard's formula, 1/4 + asin(1/2) / 2 pi.
    assert_relative_eq!(risk.all().probability, 1.0 / 3.0, max_relative = 0.02);
    assert_relative_eq!(risk.given[0].chance.probability, 2.0 / 3.0, max_relative = 0.02);
    assert_eq!(risk.back_test.len(), 8);
    for test in &risk.back_test {
        let (predicted, observed) = (test.predicted[1], test.observed[1]);
        assert!((predicted - observed).abs() < 3.0 * (1.0 + predicted).sqrt(), "{test:?}");
    }
}

#[test]
fn an_outside_event_is_counted_in_observed_and_in_simulated_rows() {
    let (data, options) = (simulated_flows(&COPULA, 4000).unwrap(), RiskOptions::default());
    let event = Overtopped { capacity: 320.0 };
    let found = risk::of_event(&data, &COPULA, &event, &options, &()).unwrap();
    let flows: Vec<&[f64]> = data.sample().observations().collect();
    let counted = flows[0].iter().zip(flows[1]).filter(|(a, b)| *a + *b > 320.0).count() as f64;
    assert_eq!(found.observed, counted);
    assert!((found.predicted - counted).abs() < 3.0 * counted.sqrt(), "{found:?}");
}

#[test]
fn a_max_stable_model_simulates_what_it_can_sum() {
    let data = Dataset::from_sample(&ranked(&logistic_rows(3, 0.5, 500, 1))).unwrap();
    let (model, options) =
        (MaxStable::of_model(&model("logistic:alpha=0.5", 3)), RiskOptions::default());
    let two = AtLeast::new(2, &periods(10.0), data.laws()).unwrap();
    let closure = |row: &Row| (0..3).filter(|&column| row.exceedance(column) < 0.1).count() >= 2;
    let exact = risk::of_event(&data, &model, &two, &options, &()).unwrap();
    let drawn = risk::of_event(&data, &model, &closure, &options, &()).unwrap();
    let error = drawn.chance.standard_error.unwrap();
    assert!((exact.chance.probability - drawn.chance.probability).abs() < 3.0 * error);
    assert_eq!((exact.chance.standard_error, exact.observed), (None, drawn.observed));
}

#[test]
fn parts_that_do_not_suit_each_other_are_refused() {
    struct Mute;
    impl JointModel for Mute {
        fn dimension(&self) -> usize {
            2
        }
    }
    let data = Dataset::from_sample(&ranked(&logistic_rows(2, 0.5, 50, 1))).unwrap();
    let refusal = |model: &dyn JointModel| {
        let event = Overtopped { capacity: 3.0 };
        risk::of_event(&data, model, &event, &RiskOptions::default(), &()).unwrap_err()
    };
    assert_eq!(refusal(&Mute).refusal(), Some(Refusal::NoDraws));
    assert_eq!(refusal(&COPULA).refusal(), Some(Refusal::NoDistribution));
    let wide = refusal(&GaussianCopula { dimension: 3, ..COPULA });
    assert!(wide.to_string().contains("joint model"), "{wide}");
    let broken = refusal(&GaussianCopula { correlation: 2.0, ..COPULA });
    assert!(broken.to_string().contains("joint model drew"), "{broken}");
}

/// Ours, behind the public trait alone.
struct Wrapped(Option<f64>);

impl PilotEstimator for Wrapped {
    fn name(&self) -> &str {
        "wrapped"
    }

    fn focus(&self) -> Option<f64> {
        self.0
    }

    fn at_focus(&self, focus: Option<f64>) -> Option<Arc<dyn PilotEstimator>> {
        self.0.is_none().then(|| Arc::new(Self(focus.or(Some(1.0)))) as _)
    }

    fn estimate(&self, sample: &Sample) -> Result<Box<dyn Pilot>, CoreError> {
        StandardPilot::Focused { focus: self.0 }.estimate(sample)
    }
}

#[test]
fn an_outside_pilot_with_a_focus_gives_the_risk_that_ours_does() {
    let sample = ranked(&logistic_rows(3, 0.6, 600, 2));
    for focus in [None, Some(8.0)] {
        let with = |pilot: Arc<dyn PilotEstimator>| {
            let mut fit = FitOptions::default();
            (fit.method.pilot, fit.band) = (pilot, None);
            risk::of_sample(&sample, &fit, &periods(200.0), &RiskOptions::default(), &()).unwrap()
        };
        let (ours, own) =
            (with(Arc::new(StandardPilot::Focused { focus })), with(Arc::new(Wrapped(focus))));
        assert_eq!(
            (own.0.record().pilot.as_str(), own.0.record().focus),
            ("wrapped", focus.or(Some(50.0)))
        );
        assert_eq!(own.1, ours.1);
    }
}

#[test]
fn a_risk_projects_once_and_shows_the_theta_that_it_used() {
    struct Counting(AtomicUsize);
    impl ProjectionSolver for Counting {
        fn name(&self) -> &'static str {
            "counting"
        }

        fn prepare(&self, problem: Arc<Problem>) -> Result<Box<dyn PreparedSolver>, SolverError> {
            self.0.fetch_add(1, Ordering::Relaxed);
            Solver::Auto.prepare(problem)
        }
    }
    let (solver, mut fit) = (Arc::new(Counting(AtomicUsize::new(0))), FitOptions::default());
    fit.method.solver = Some(solver.clone());
    let sample = ranked(&logistic_rows(4, 0.6, 240, 3));
    let (fit, risk) =
        risk::of_sample(&sample, &fit, &periods(8.0), &RiskOptions::default(), &()).unwrap();
    // One for each of the periods 2, 4, 8 and 16, of which the question's is one.
    assert_eq!(solver.0.load(Ordering::Relaxed), 4);
    let any = 1.0 - 0.875_f64.powf(fit.extremal_coefficient());
    assert_relative_eq!(risk.any().probability, any, max_relative = 1e-12);
}
