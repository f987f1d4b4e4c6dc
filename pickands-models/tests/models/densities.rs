//! Densities, conditional laws and rank correlations.

use approx::assert_abs_diff_eq;
use pickands_core::{BernsteinPolynomial, Bivariate, DependenceFunction, Points, SpectralMixture};
use pickands_models::Model;
use serde_json::{Value, from_value};

use crate::model;
use crate::reference::ASYMMETRIC;

/// One of each family that has a density, and the two kinds of smooth fit.
fn smooth_functions() -> Vec<Box<dyn DependenceFunction>> {
    let mut functions: Vec<Box<dyn DependenceFunction>> = Vec::new();
    for short_form in [
        "independence:dimension=2",
        "logistic:alpha=0.6,dimension=2",
        ASYMMETRIC,
        "negative-logistic:theta=1.2,dimension=2",
        "husler-reiss:gamma=1.5",
        "brown-resnick:range_km=40,smoothness=1.5,x=0,30,y=0,40",
        "extremal-t:corr=0.4,nu=2.5",
        "extremal-skew-t:corr=0.7,slant=3,-5,nu=2",
        "extremal-skew-t:corr=0.3,slant=-8,1,nu=6",
        "dirichlet:alpha=0.5,3",
    ] {
        functions.push(Box::new(model(short_form)));
    }
    functions.push(Box::new(BernsteinPolynomial::approximating(&model(ASYMMETRIC), 9).unwrap()));
    let atoms = Points::from_weights(2, [[0.25, 0.75], [1.0, 0.0], [0.5, 0.5]]).unwrap();
    functions.push(Box::new(SpectralMixture::new(atoms, vec![1.0, 0.5, 0.5], 0.4).unwrap()));
    functions
}

fn density(function: &dyn DependenceFunction, u: &[f64]) -> f64 {
    function.log_density(u).unwrap().unwrap().exp()
}

/// The copula's mass in a small box about `u`, over its volume.
fn mass_over_volume(function: &dyn DependenceFunction, u: &[f64], radius: f64) -> f64 {
    let corner = |signs: u32| {
        let side = |(i, u): (usize, &f64)| u + if signs >> i & 1 == 1 { -radius } else { radius };
        let at: Vec<f64> = u.iter().enumerate().map(side).collect();
        (-1.0_f64).powi(signs.count_ones() as i32) * function.copula(&at).unwrap()
    };
    (0..1 << u.len()).map(corner).sum::<f64>() / (2.0 * radius).powi(u.len() as i32)
}

/// Nodes u and weights of the trapezoid rule on the Gumbel scale.
fn nodes(step: f64) -> impl Iterator<Item = (f64, f64)> + Clone {
    (0..(24.0 / step) as u32).map(move |node| {
        let z = (3.2 - f64::from(node) * step).exp();
        ((-z).exp(), step * z * (-z).exp())
    })
}

/// The expected values are differences of each family's l, in arithmetic of up to 3,000 digits.
#[test]
fn log_densities_are_right_near_the_corners_and_the_ends_of_ranges() {
    let reference: Value = serde_json::from_str(include_str!("densities.json")).unwrap();
    let points: Vec<[f64; 2]> = from_value(reference["points"].clone()).unwrap();
    for case in reference["cases"].as_array().unwrap() {
        let model = model(&format!("{},dimension=2", case["model"].as_str().unwrap()));
        let expected: Vec<f64> = from_value(case["log_densities"].clone()).unwrap();
        for (u, expected) in points.iter().zip(expected) {
            let found = model.log_density(u).unwrap().unwrap();
            assert!((found - expected).abs() < 1e-9, "{model:?} at {u:?}: {found}, {expected}");
        }
    }
}

#[test]
fn log_densities_stay_finite_at_the_very_ends_of_ranges() {
    let sides = [1e-300, 1e-12, 0.3, 0.5, 1.0 - 1e-12, 1.0 - f64::EPSILON];
    for short_form in [
        "logistic:alpha=1e-300",
        "logistic:alpha=1",
        "negative-logistic:theta=1e-300",
        "negative-logistic:theta=1e300",
        "husler-reiss:gamma=1e-300",
        "husler-reiss:gamma=1e300",
        "extremal-t:corr=0.999999999999,nu=1e6",
        "extremal-t:corr=-0.999999999,nu=1e6",
        "extremal-t:corr=0.5,nu=1e-300",
        "extremal-skew-t:corr=0.7,slant=1e8,-1e8,nu=1e-3",
        "extremal-skew-t:corr=0.5,slant=-1e8,0,nu=2",
        "extremal-skew-t:corr=0.999999,slant=0.01,-0.02,nu=1e6",
        "dirichlet:alpha=1e6,1e6",
        "dirichlet:alpha=1e6,1e-6",
        "dirichlet:alpha=1e-6,1e-6",
    ] {
        let model = model(&format!("{short_form},dimension=2"));
        for u in sides.iter().flat_map(|&u| sides.map(|v| [u, v])) {
            let found = model.log_density(&u).unwrap().unwrap();
            assert!(found.is_finite(), "{short_form} at {u:?}: {found}");
        }
    }
    // Far from the diagonal the logistic density falls as the ratio of the z to the 1 / alpha.
    let tight = model("logistic:alpha=1e-100,dimension=2").log_density(&[0.25, 0.5]).unwrap();
    assert_abs_diff_eq!(tight.unwrap() / 1e100, -std::f64::consts::LN_2, epsilon = 1e-14);
}

#[test]
fn a_skew_model_with_no_slant_to_speak_of_is_extremal_t_far_into_the_tails() {
    let plain = model("extremal-t:corr=0.99,nu=300");
    let skew = model("extremal-skew-t:corr=0.99,slant=1e-12,0,nu=300");
    for u in [[0.3, 0.6], [1e-12, 1.0 - 1e-12], [1.0 - 1e-12, 0.5]] {
        let [found, expected] = [&skew, &plain].map(|one| one.log_density(&u).unwrap().unwrap());
        assert_abs_diff_eq!(found, expected, epsilon = 1e-8);
    }
}

#[test]
fn densities_and_conditional_laws_are_derivatives_of_the_copula() {
    for (place, function) in smooth_functions().iter().enumerate() {
        let pair = Bivariate::new(function).unwrap();
        for [u, v] in [[0.2, 0.7], [0.5, 0.45], [0.95, 0.1], [0.9, 0.93]] {
            let ratio = mass_over_volume(function, &[u, v], 1e-4) / density(function, &[u, v]);
            assert!((ratio - 1.0).abs() < 1e-4, "{place} at {u}, {v}: {ratio}");
            let [above, below] = [1e-5, -1e-5].map(|step| function.copula(&[u + step, v]).unwrap());
            let chance = pair.conditional(v, u).unwrap();
            assert_abs_diff_eq!(chance, (above - below) / 2e-5, epsilon = 1e-7);
            assert_abs_diff_eq!(pair.conditional_quantile(chance, u).unwrap(), v, epsilon = 1e-11);
        }
    }
}

#[test]
fn each_density_integrates_to_one_and_gives_the_rank_correlations() {
    for (place, function) in smooth_functions().iter().enumerate() {
        let (mut mass, mut tau, mut rho) = (0.0, -1.0, -3.0);
        for ((u, across), (v, up)) in nodes(0.2).flat_map(|u| nodes(0.2).map(move |v| (u, v))) {
            let share = across * up * density(function, &[u, v]);
            mass += share;
            tau += 4.0 * share * function.copula(&[u, v]).unwrap();
            rho += 12.0 * share * u * v;
        }
        let pair = Bivariate::new(function).unwrap();
        for (found, expected) in
            [(mass, 1.0), (pair.kendall_tau(), tau), (pair.spearman_rho(), rho)]
        {
            assert!((found - expected).abs() < 1e-6, "{place}: {found}, {expected}");
        }
    }
}

#[test]
fn the_logistic_density_holds_in_any_dimension() {
    for (alpha, u) in [(0.4, &[0.3, 0.5, 0.4][..]), (0.9, &[0.2, 0.9, 0.5, 0.6])] {
        let model = Model::logistic(u.len(), alpha).unwrap();
        assert_abs_diff_eq!(
            mass_over_volume(&model, u, 2e-3) / density(&model, u),
            1.0,
            epsilon = 1e-3
        );
    }
    // Integrating one variable out gives the density of the others.
    for (dimension, alpha) in [(3, 0.5), (60, 0.3), (60, 0.999)] {
        let others: Vec<f64> = (1..dimension).map(|i| 0.4 + 0.2 / f64::from(i)).collect();
        let [all, rest] = [1, 0].map(|more| Model::logistic(others.len() + more, alpha).unwrap());
        let term = |(u, weight)| weight * density(&all, &[&others[..], &[u]].concat());
        let total: f64 = nodes(0.05).map(term).sum();
        assert_abs_diff_eq!(total / density(&rest, &others), 1.0, epsilon = 1e-7);
    }
    assert_eq!(model("independence:dimension=5").log_density(&[0.3; 5]), Ok(Some(0.0)));
}

#[test]
fn where_there_is_no_density_none_is_given() {
    let plain = SpectralMixture::new(Points::lattice(2, 2).unwrap(), vec![0.5, 1.0, 0.5], 0.0);
    assert_eq!(plain.unwrap().log_density(&[0.3, 0.4]), Ok(None));
    let concave = BernsteinPolynomial::new(2, 2, vec![1.0, 1.2, 1.0]).unwrap();
    assert_eq!(concave.log_density(&[0.3, 0.4]), Ok(None));
    for short_form in [
        "complete-dependence:dimension=2",
        "complete-dependence:dimension=3",
        "max-linear:coefficients=0.5,0.5/1,0",
        "paper-husler-reiss-weak",
        "paper-asymmetric-logistic:alpha=0.5",
    ] {
        let model = model(short_form);
        assert_eq!(model.log_density(&vec![0.4; model.dimension()]), Ok(None), "{short_form}");
    }
    let pair = model(ASYMMETRIC);
    for u in [&[0.0, 0.5][..], &[0.5, 1.0], &[f64::NAN, 0.5], &[0.5]] {
        assert!(pair.log_density(u).is_err());
    }
    assert!(Bivariate::new(&model("paper-husler-reiss-weak")).is_err());
    assert!(Bivariate::new(&pair).unwrap().conditional(0.5, 1.0).is_err());
}

#[test]
fn tau_of_the_logistic_model_is_one_less_alpha() {
    for alpha in [1e-9, 1e-3, 0.2, 0.5, 0.9, 0.999, 1.0] {
        let model = Model::logistic(2, alpha).unwrap();
        let pair = Bivariate::new(&model).unwrap();
        assert_abs_diff_eq!(pair.kendall_tau(), 1.0 - alpha, epsilon = 1e-10);
        assert_abs_diff_eq!(pair.chi(), 2.0 - 2_f64.powf(alpha), epsilon = 1e-14);
    }
    let single = Model::logistic(2, 0.3_f32).unwrap();
    assert_abs_diff_eq!(Bivariate::new(&single).unwrap().kendall_tau(), 0.7, epsilon = 1e-6);
    let double = density(&Model::logistic(2, 0.3).unwrap(), &[0.25, 0.5]).ln();
    assert_abs_diff_eq!(
        single.log_density(&[0.25, 0.5]).unwrap().unwrap(),
        double as f32,
        epsilon = 1e-5
    );
}

/// A function that gives its values and nothing else.
struct Opaque(Model);

impl DependenceFunction for Opaque {
    fn dimension(&self) -> usize {
        2
    }

    fn value_unchecked(&self, w: &[f64]) -> f64 {
        self.0.value_unchecked(w)
    }
}

#[test]
fn marshall_olkin_has_its_known_measures_with_or_without_derivatives() {
    let (a, b) = (0.25, 0.5);
    let exact = Model::max_linear(&[[a, 1.0 - a, 0.0], [b, 0.0, 1.0 - b]]).unwrap();
    let opaque = Opaque(exact.clone());
    for (function, epsilon) in [(&exact as &dyn DependenceFunction, 1e-10), (&opaque, 1e-5)] {
        let pair = Bivariate::new(function).unwrap();
        assert_abs_diff_eq!(pair.kendall_tau(), a * b / (a + b - a * b), epsilon = epsilon);
        assert_abs_diff_eq!(
            pair.spearman_rho(),
            3.0 * a * b / (2.0 * (a + b) - a * b),
            epsilon = epsilon
        );
        assert_abs_diff_eq!(
            pair.conditional(0.5, 0.9).unwrap(),
            0.75 * 0.5 / 0.9_f64.powf(a),
            epsilon = epsilon
        );
        // The law jumps on the curve u^a = v^b, so a range of chances has one quantile.
        assert_abs_diff_eq!(pair.conditional_quantile(0.7, 0.49).unwrap(), 0.7, epsilon = 1e-5);
    }
}
