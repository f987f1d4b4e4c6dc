//! Joint chances at very long or very unequal return periods. The expected values come from
//! inclusion and exclusion in 120-digit arithmetic.

use approx::assert_relative_eq;
use pickands::risk::{self, Levels, Risk, RiskOptions};
use pickands::{DependenceFunction, Diagnostic, Margins};

use crate::support::model;

fn assess(spec: &str, periods: &[f64]) -> Risk {
    let (model, levels) = (model(spec, periods.len()), Levels::ReturnPeriods(periods.to_vec()));
    risk::of_model(&model, Margins::Frechet, &levels, &RiskOptions::default(), &()).unwrap()
}

#[test]
fn one_rare_column_among_twelve_sets_the_chance_of_all() {
    let mut periods = [10.0; 12];
    periods[11] = 1e12;
    let risk = assess("negative-logistic:theta=1", &periods);
    assert_relative_eq!(risk.all().return_period(), 1e12, max_relative = 1e-9);
    assert_eq!(risk.diagnostics, []);
}

#[test]
fn every_family_keeps_its_digits() {
    let unequal = [0.10000000001, 9.9999145797e-7, 1e-14, 9.9990001e-19];
    let cases: [(&str, &[f64], &[f64]); 9] = [
        ("negative-logistic:theta=1", &[10.0, 1e6, 1e14, 1e18], &unequal),
        // The same model by another name.
        ("dirichlet:alpha=1", &[10.0, 1e6, 1e14, 1e18], &unequal),
        ("negative-logistic:theta=0.02", &[1e20; 3], &[3e-20, 2.6645652563e-35, 1.3929555691e-44]),
        ("husler-reiss:lambda=7", &[1e15; 2], &[2e-15, 2.5606250878e-27]),
        ("husler-reiss:lambda=3", &[10.0, 1e16], &[0.1, 9.9832402338e-17]),
        (
            "tawn-trivariate:alpha=0.5,theta=0.5,phi=0.25,psi=0.125",
            &[10.0, 1e9, 1e18],
            &[0.10000000056, 4.3749999956e-10, 1.5000000049e-19],
        ),
        (
            "logistic:alpha=1e-4",
            &[10.0, 1e15, 1.0001e15],
            &[0.1, 1.000031328e-15, 9.9986868199e-16],
        ),
        // Half of the rare column's events are shared, and a tenth of the rest coincide by chance.
        ("max-linear:coefficients=1,0/0.5,0.5", &[10.0, 1e18], &[0.1, 5.5e-19]),
        // Three quarters are shared: T_2(sqrt(2) 0.5 / sqrt(0.75)).
        ("extremal-t:corr=0.5,nu=1", &[10.0, 1e18], &[0.1, 7.75e-19]),
    ];
    for (spec, periods, expected) in cases {
        let risk = assess(spec, periods);
        for (chance, expected) in risk.at_least.iter().zip(expected) {
            assert!((chance.probability / expected - 1.0).abs() < 1e-9, "{spec}: {chance:?}");
        }
        assert_eq!(risk.diagnostics, [], "{spec}");
    }
}

#[test]
fn a_chance_beyond_the_integrals_accuracy_has_a_stated_error() {
    let risk = assess("husler-reiss:lambda=14", &[1e60; 3]);
    assert!(matches!(risk.diagnostics[..], [Diagnostic::LostDigits { count: 3, .. }]));
    assert_eq!(risk.diagnostics[0].code(), "lost-digits");
    // 3e-60 times the chance that two normals with correlation 1/2 both pass 14.
    let (all, truth) = (risk.all(), 1.106e-119);
    assert!((all.probability - truth).abs() <= all.integration_error.unwrap());
}

#[test]
fn gaussian_models_agree_with_their_own_l_at_ordinary_levels() {
    for (spec, dimension, tolerance) in [
        ("paper-skew-t-mild", 3, 1e-9),
        ("extremal-t:corr=0.6,nu=2.5", 4, 1e-9),
        ("husler-reiss:lambda=0.7", 7, 1e-3),
    ] {
        let periods: Vec<f64> = (0..dimension).map(|i| 5.0 + f64::from(i)).collect();
        let model = model(spec, periods.len());
        let term = |set: u32| {
            let chance = |(i, period): (usize, &f64)| 1.0 - f64::from(set >> i & 1) / period;
            let u: Vec<f64> = periods.iter().enumerate().map(chance).collect();
            (-1.0_f64).powi(set.count_ones() as i32) * model.copula(&u).unwrap()
        };
        let all: f64 = (0..1 << dimension).map(term).sum();
        assert_relative_eq!(
            assess(spec, &periods).all().probability,
            all,
            max_relative = tolerance
        );
    }
}
