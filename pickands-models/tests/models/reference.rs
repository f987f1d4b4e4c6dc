//! Values of A from high-precision arithmetic and independent quadrature.

use approx::assert_abs_diff_eq;
use pickands_core::{DependenceFunction, Real};
use pickands_models::{Model, ModelSpec};
use serde_json::{Value, from_value, json};

use crate::model;

pub struct Case {
    pub spec: ModelSpec,
    pub points: Vec<Vec<f64>>,
    pub values: Vec<f64>,
    tolerance: f64,
}

impl Case {
    pub fn model<T: Real>(&self) -> Model<T> {
        self.spec.build(Some(self.points[0].len())).unwrap()
    }
}

pub fn cases() -> Vec<Case> {
    let all: Vec<Value> = serde_json::from_str(include_str!("reference.json")).unwrap();
    let read = |case: &Value| Case {
        spec: from_value(json!({"model": case["model"], "parameters": case["parameters"]}))
            .unwrap(),
        points: from_value(case["points"].clone()).unwrap(),
        values: from_value(case["values"].clone()).unwrap(),
        tolerance: case["tolerance"].as_f64().unwrap(),
    };
    all.iter().map(read).collect()
}

fn check_all<T: Real>(rounding: f64) {
    assert_eq!(cases().len(), 68);
    for case in cases() {
        let model = case.model::<T>();
        for (w, expected) in case.points.iter().zip(&case.values) {
            let w: Vec<T> = w.iter().map(|&weight| T::of(weight)).collect();
            let error = (model.value(&w).unwrap().as_f64() - expected).abs();
            assert!(error <= case.tolerance + rounding, "{model:?} at {w:?}: {error:e}");
        }
    }
}

#[test]
fn every_reference_value_holds() {
    check_all::<f64>(0.0);
}

#[test]
fn every_reference_value_holds_in_f32() {
    check_all::<f32>(2.0 * f64::from(f32::EPSILON));
}

#[test]
fn asymmetry_is_not_reversed() {
    assert_abs_diff_eq!(
        model(ASYMMETRIC).value(&[0.25, 0.75]).unwrap(),
        0.940961571134,
        epsilon = 1e-12
    );
}

pub const ASYMMETRIC: &str = "asymmetric-logistic:indices=0,alpha=1,weights=0.75,\
    indices=1,alpha=1,weights=0.25,indices=0,1,alpha=0.5,weights=0.25,0.75";

#[test]
fn strong_dependence_does_not_underflow() {
    let at_centre = |model: Result<Model, _>| model.unwrap().value(&[0.5, 0.5]).unwrap();
    assert_abs_diff_eq!(
        at_centre(Model::logistic(2, 1.0 / 3000.0)),
        0.500115537877,
        epsilon = 1e-12
    );
    assert_abs_diff_eq!(
        at_centre(Model::negative_logistic(2, 3000.0)),
        0.500115511185,
        epsilon = 1e-12
    );
}

#[test]
fn the_copula_is_right_on_the_boundary() {
    for case in cases() {
        let pair = case.model::<f64>().margin(&[0, 1]).unwrap();
        assert_eq!(pair.copula(&[0.0, 0.3]), Ok(0.0));
        assert_abs_diff_eq!(pair.copula(&[1.0, 0.3]).unwrap(), 0.3, epsilon = 1e-15);
    }
}

#[test]
fn conventions_and_presets_give_their_extremal_coefficients() {
    for (short_form, theta, tolerance) in [
        ("husler-reiss:gamma=1", 1.382924922548, 1e-12),
        ("husler-reiss:lambda=0.5", 1.382924922548, 1e-12),
        ("extremal-t:corr=0.5,nu=2", 1.608997781, 1e-9),
        ("paper-logistic:alpha=0.5", 3_f64.sqrt(), 1e-14),
        ("paper-asymmetric-logistic:alpha=0.5", 3.0 * 0.770820393249937, 1e-13),
        ("paper-husler-reiss-weak", 1.7244, 5e-5),
        ("paper-husler-reiss-mild", 1.3984, 5e-5),
        ("paper-husler-reiss-strong", 1.2375, 5e-5),
        ("paper-skew-t-strong", 1.5190, 5e-5),
        ("paper-skew-t-mild", 1.7591, 5e-5),
        ("paper-skew-t-weak", 2.0010, 5e-5),
    ] {
        assert_abs_diff_eq!(model(short_form).extremal_coefficient(), theta, epsilon = tolerance);
    }
}

#[test]
fn a_skew_t_margin_has_its_own_slant() {
    let margin = model("paper-skew-t-strong").margin(&[0, 1]).unwrap();
    let slant = margin.spec().parameter("slant").unwrap();
    assert_abs_diff_eq!(slant[..], [6.97723414, -8.89351675][..], epsilon = 1e-8);
}
