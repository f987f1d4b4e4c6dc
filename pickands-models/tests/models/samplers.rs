//! Seeded tests of every sampler against its own A, which the reference values vouch for.

use pickands_core::{DependenceFunction, Points, Real, SpectralMixture};
use pickands_models::{Model, ModelError, Sampler, SpectralSampler};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::model;
use crate::reference::{ASYMMETRIC, cases};

/// A few thousand comparisons are made, so a fair sampler stays within this many standard errors.
const LARGEST_SCORE: f64 = 4.5;

fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// min_i 1 / (w_i Z_i) is exponential with rate A(w): checks its mean and three quantiles.
fn check_at<T: Real>(label: &str, draws: &[T], w: &[f64], value: f64) {
    let scaled =
        |row: &[T]| value / row.iter().zip(w).map(|(z, w)| z.as_f64() * w).fold(0.0, f64::max);
    let standard: Vec<f64> = draws.chunks(w.len()).map(scaled).collect();
    let rows = standard.len() as f64;
    let score = (standard.iter().sum::<f64>() - rows) / rows.sqrt();
    assert!(score.abs() < LARGEST_SCORE, "{label} at {w:?}: the mean is {score} errors off");
    for chance in [0.02, 0.5, 0.98] {
        let quantile = -f64::ln(chance);
        let above = standard.iter().filter(|&&x| x > quantile).count() as f64;
        let score = (above - rows * chance) / (rows * chance * (1.0 - chance)).sqrt();
        assert!(score.abs() < LARGEST_SCORE, "{label} at {w:?}: {chance} is {score} errors off");
    }
}

/// Checks some margins, a pair, and two asymmetric interior points.
pub fn check<T: Real>(label: &str, sampler: &dyn Sampler<T>, rows: usize) {
    let d = sampler.dimension();
    let draws = sampler.sample(&mut rng(label.bytes().map(u64::from).sum()), rows).unwrap();
    assert!(draws.iter().all(|z| z.is_finite() && *z > T::zero()), "{label}");
    let mut points = Points::<T>::quasi_random(d, 2, 1).unwrap();
    for (i, k) in [(0, 0), (d / 2, d / 2), (d - 1, d - 1), (0, d - 1)] {
        let mut w = vec![T::zero(); d];
        (w[i], w[k]) = (T::of(0.7), T::of(0.3));
        points.push(&w).unwrap();
    }
    for w in &points {
        let wide: Vec<f64> = w.iter().map(|weight| weight.as_f64()).collect();
        check_at(label, &draws, &wide, sampler.value(w).unwrap().as_f64());
    }
}

#[test]
fn draws_give_back_every_reference_value() {
    for (seed, case) in (0..).zip(cases()) {
        let draws = case.model::<f64>().sample(&mut rng(seed), 50_000).unwrap();
        for (w, &value) in case.points.iter().zip(&case.values) {
            check_at(&case.spec.to_string(), &draws, w, value);
        }
    }
}

#[test]
fn samplers_hold_at_the_ends_of_their_ranges() {
    for short_form in [
        "logistic:alpha=1e-300,dimension=3",
        "logistic:alpha=1e-9,dimension=3",
        "logistic:alpha=0.9999999999999999,dimension=3",
        "tawn-trivariate:alpha=1e-4,theta=1,phi=0,psi=0",
        "tawn-trivariate:alpha=1e-4,theta=0.7,phi=0.3,psi=0",
        "tawn-trivariate:alpha=1,theta=0,phi=0,psi=1",
        "negative-logistic:theta=1e-300,dimension=3",
        "negative-logistic:theta=1e300,dimension=3",
        "husler-reiss:gamma=1e-300,dimension=3",
        "husler-reiss:gamma=1e300,dimension=3",
        "extremal-t:corr=0.7,-0.2,0.3,nu=1e-300",
        "extremal-t:corr=0.999999,0.999998,0.9999995,nu=1e6",
        "extremal-t:corr=0.5,nu=1e6,dimension=3",
        "extremal-t:corr=-0.999999999,nu=0.1",
        "extremal-t:corr=0.999999999999,nu=1",
        "extremal-skew-t:corr=0.7,-0.2,0.3,slant=1e8,-1e8,3,nu=1e-3",
        "extremal-skew-t:corr=0.5,slant=-1e8,0,0,nu=2",
        "extremal-skew-t:corr=0.99,slant=-2,-1,-1,nu=200",
        "extremal-skew-t:corr=0.999999,slant=0.01,-0.02,0,nu=1e6",
        "dirichlet:alpha=1e-6,1e-6,1e-3",
        "dirichlet:alpha=1e6,1e5,1e6",
        "dirichlet:alpha=1e6,1e-6,1",
        "max-linear:coefficients=1,0,1e-320/0,0,1/1e-300,1,0",
    ] {
        let model = model(short_form);
        check(short_form, &model, 30_000);
        check(short_form, &model.spec().build::<f32>(Some(model.dimension())).unwrap(), 5_000);
    }
}

#[test]
fn samplers_and_values_agree_in_many_dimensions() {
    for short_form in [
        "logistic:alpha=0.6,dimension=50",
        "negative-logistic:theta=0.8,dimension=40",
        "dirichlet:alpha=0.1,0.2,0.5,1,1,2,3,5,8,13,100,2000",
        "husler-reiss:gamma=1.5,dimension=12",
        "extremal-t:corr=0.6,nu=1.5,dimension=8",
        "extremal-skew-t:corr=0.8,slant=-3,1,0,-2,2,-4,1,nu=6",
    ] {
        check(short_form, &model(short_form), 30_000);
    }
}

#[test]
fn joint_probabilities_are_right() {
    let share_below = |model: Model, levels: &[f64]| {
        let draws = model.sample(&mut rng(1), 200_000).unwrap();
        let is_below = |row: &&[f64]| row.iter().zip(levels).all(|(z, level)| z <= level);
        draws.chunks(levels.len()).filter(is_below).count() as f64 / 200_000.0
    };
    let close = |found: f64, p: f64| (found - p).abs() < 4.0 * (p * (1.0 - p) / 200_000.0).sqrt();
    assert!(close(share_below(model(ASYMMETRIC), &[1.0, 4.0]), 0.324652));
    for (alpha, chance) in [(0.001, 0.367475), (0.999, 0.049951), (1.0, 0.049787)] {
        assert!(close(share_below(Model::logistic(3, alpha).unwrap(), &[1.0; 3]), chance));
    }
}

/// Uneven atoms, some on faces and one with no mass.
fn mixture<T: Real>(dimension: usize, count: usize, smoothing: f64) -> SpectralMixture<T> {
    let mut rng = rng(7);
    let mut loading = |k: usize, i: usize| match (k + 2 * i) % 5 {
        0 if k > 0 => 0.0,
        _ => rng.random::<f64>().powi(6),
    };
    let raw: Vec<Vec<f64>> =
        (0..count).map(|k| (0..dimension).map(|i| loading(k, i)).collect()).collect();
    let totals: Vec<f64> = (0..dimension).map(|i| raw.iter().map(|atom| atom[i]).sum()).collect();
    let scale =
        |atom: &Vec<f64>| atom.iter().zip(&totals).map(|(b, total)| T::of(b / total)).collect();
    let loadings: Vec<Vec<T>> = raw.iter().map(scale).collect();
    let mut masses: Vec<T> = loadings.iter().map(|atom| atom.iter().copied().sum()).collect();
    let mut atoms = Points::from_weights(dimension, &loadings).unwrap();
    atoms.append(&Points::centre(dimension).unwrap()).unwrap();
    masses.push(T::zero());
    SpectralMixture::new(atoms, masses, T::of(smoothing)).unwrap()
}

#[test]
fn samples_from_a_mixture_give_it_back() {
    for smoothing in [0.0, 1e-9, 0.05, 0.4, 0.9, 0.999] {
        for (dimension, count, rows) in [(2, 5, 50_000), (5, 12, 50_000), (40, 100, 10_000)] {
            let label = format!("d = {dimension}, s = {smoothing}");
            check(
                &label,
                &SpectralSampler::new(&mixture::<f64>(dimension, count, smoothing)),
                rows,
            );
        }
        check("f32", &SpectralSampler::new(&mixture::<f32>(3, 8, smoothing)), 20_000);
    }
}

#[test]
fn drawing_in_parts_gives_the_same_rows() {
    for case in cases() {
        let model = case.model::<f64>();
        let mut generator = rng(3);
        let parts = [3, 0, 7].map(|rows| model.sample(&mut generator, rows).unwrap());
        assert_eq!(parts.concat(), model.sample(&mut rng(3), 10).unwrap());
    }
}

#[test]
fn too_many_rows_are_refused() {
    let refusal = model(ASYMMETRIC).sample(&mut rng(1), usize::MAX);
    assert!(matches!(refusal, Err(ModelError::TooLarge { limit: 15_000_000, .. })));
}
