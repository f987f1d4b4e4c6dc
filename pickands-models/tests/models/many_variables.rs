//! Gaussian models of many variables, against integrals over the one factor that they share.

use std::f64::consts::{SQRT_2, TAU};

use pickands_core::DependenceFunction;
use pickands_models::Model;

use crate::model;

fn normal_cdf(x: f64) -> f64 {
    libm::erfc(-x / SQRT_2) / 2.0
}

fn normal_mean(function: impl Fn(f64) -> f64) -> f64 {
    let nodes = (-180..=180).map(|node| f64::from(node) / 20.0);
    nodes.map(|x| function(x) * (-x * x / 2.0).exp()).sum::<f64>() / 20.0 / TAU.sqrt()
}

/// With one lambda for all pairs, W has independent log-normal coordinates.
fn husler_reiss(lambda: f64, w: &[f64]) -> f64 {
    let spread = SQRT_2 * lambda;
    let is_largest = |j: usize| {
        let others = || w.iter().enumerate().filter(|&(i, _)| i != j);
        let below = |x: f64, weight: f64| normal_cdf(x + spread + (w[j] / weight).ln() / spread);
        normal_mean(|x| others().map(|(_, &weight)| below(x, weight)).product())
    };
    (0..w.len()).map(|j| w[j] * is_largest(j)).sum()
}

/// With one correlation for all pairs, the largest Gaussian is the factor plus the largest noise.
fn extremal_t_theta(corr: f64, nu: f64, dimension: usize) -> f64 {
    let moment = |x: f64| x.max(0.0).powf(nu);
    let given = |noise: f64| normal_mean(|x| moment(corr.sqrt() * x + (1.0 - corr).sqrt() * noise));
    let is_largest = |noise| dimension as f64 * normal_cdf(noise).powi(dimension as i32 - 1);
    normal_mean(|noise| is_largest(noise) * given(noise)) / normal_mean(moment)
}

fn assert_within_stated_error(model: &Model, found: f64, expected: f64) {
    let error = (found / expected - 1.0).abs();
    assert!(error <= model.relative_error() && error <= 0.005, "{model:?}: {found}, {expected}");
}

#[test]
fn husler_reiss_keeps_its_accuracy_at_100_and_200_variables() {
    for (dimension, theta) in [(100, 4.819), (200, 5.668)] {
        let model = model(&format!("husler-reiss:lambda=0.5,dimension={dimension}"));
        assert_within_stated_error(&model, model.extremal_coefficient(), theta);
    }
}

#[test]
fn unequal_weights_are_within_the_stated_error_on_each_side_of_a_change_of_method() {
    for (dimension, lambda) in [7, 12, 16, 17, 60].into_iter().flat_map(|d| [(d, 0.2), (d, 1.2)]) {
        let total = (dimension * (dimension + 1) / 2) as f64;
        let w: Vec<f64> = (1..=dimension).map(|place| place as f64 / total).collect();
        let model = model(&format!("husler-reiss:lambda={lambda},dimension={dimension}"));
        assert_within_stated_error(&model, model.value(&w).unwrap(), husler_reiss(lambda, &w));
    }
}

#[test]
fn student_models_are_within_the_stated_error() {
    for (dimension, corr, nu) in [(7, 0.5, 2.0), (16, 0.9, 2.0), (16, 0.3, 6.0), (80, 0.6, 3.0)] {
        let theta = extremal_t_theta(corr, nu, dimension);
        // A slant too small to matter still takes the path of the skew model.
        for family in ["extremal-t:", "extremal-skew-t:slant=1e-9,"] {
            let model = model(&format!("{family}corr={corr},nu={nu},dimension={dimension}"));
            assert_within_stated_error(&model, model.extremal_coefficient(), theta);
        }
    }
}
