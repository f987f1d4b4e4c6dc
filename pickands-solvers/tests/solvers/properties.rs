//! Properties of projections of rough functions, in both precisions.

use pickands_core::solver::{Constraints, DesignMatrix, Problem, Status};
use pickands_core::{
    BernsteinSieve, DependenceFunction, FittedFunction, Points, Projection, Projector, Real,
    SpectralSieve,
};
use pickands_solvers::Solver;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::common::*;
use crate::kkt;

/// A logistic function with ripples, which is neither symmetric, convex nor within the bounds.
#[derive(Clone, Copy, Debug)]
struct Rough {
    alpha: f64,
    height: f64,
    waves: [f64; 5],
}

impl Rough {
    fn at(&self, w: &[f64]) -> f64 {
        let phase: f64 = w.iter().zip(self.waves).map(|(w, wave)| w * wave).sum();
        logistic(self.alpha, w) + self.height * phase.sin()
    }

    fn on<T: Real>(&self, projector: &Projector<T>) -> Projection<T> {
        project(projector, |w| self.at(w))
    }
}

fn rough() -> impl Strategy<Value = Rough> {
    (0.1..1.0, 0.0..0.1, prop::array::uniform5(-20.0..20.0))
        .prop_map(|(alpha, height, waves)| Rough { alpha, height, waves })
}

/// A dimension and a degree.
fn shape() -> impl Strategy<Value = (usize, usize)> {
    prop_oneof![
        (Just(2), 1..30usize),
        (Just(3), 1..9usize),
        (Just(4), 2..5usize),
        (Just(5), 2..4usize)
    ]
}

fn epsilon<T: Real>() -> f64 {
    T::epsilon().as_f64()
}

/// How far apart two mean squared residuals of the same optimum may be.
fn residual_tolerance<T: Real>() -> f64 {
    epsilon::<T>().powf(0.6)
}

fn assert_optimal_and_idempotent<T: Real>(
    projector: &Projector<T>,
    function: Rough,
) -> Projection<T> {
    let target = values_at(projector.design(), |w| function.at(w));
    let fit = projector.project_values(&target, None).unwrap();
    assert_eq!(fit.solution.status, Status::Optimal);
    let violation = kkt::violation(projector.problem(), &target, &fit.solution);
    assert!(violation <= epsilon::<T>().sqrt(), "{violation}");
    let worst = projector.problem().constraints().most_violated(&fit.coefficients);
    assert!(
        worst.as_ref().is_none_or(|worst| worst.distance.as_f64() <= 128.0 * epsilon::<T>()),
        "{worst:?}"
    );
    let again = projector.project(&fit.function).unwrap().mean_squared_residual.as_f64();
    assert!(again <= 1e3 * epsilon::<T>(), "{again}");
    fit
}

fn check_bernstein_fit<T: Real>(sieve: BernsteinSieve, solver: Backend, function: Rough) {
    let fit = assert_optimal_and_idempotent::<T>(&projector(sieve, solver), function);
    let FittedFunction::Bernstein(polynomial) = fit.function else { panic!("not a polynomial") };
    let (dimension, rounding) = (polynomial.dimension(), T::of(64.0) * T::epsilon());
    let mut points = Points::<T>::quasi_random(dimension, 20, 1).unwrap();
    points.append(&Points::lattice(dimension, 3).unwrap()).unwrap();
    for a in &points {
        let value = polynomial.value_unchecked(a);
        assert!(value <= T::one() + rounding && a.iter().all(|&w| value >= w - rounding));
        for b in &points {
            let middle: Vec<T> = a.iter().zip(b).map(|(&a, &b)| (a + b) / T::of(2.0)).collect();
            let chord = (value + polynomial.value_unchecked(b)) / T::of(2.0);
            assert!(polynomial.value_unchecked(&middle) <= chord + rounding);
        }
    }
}

fn check_order_and_nesting<T: Real>(
    (dimension, degree): (usize, usize),
    solver: Solver,
    function: Rough,
) {
    let tolerance = residual_tolerance::<T>();
    let design = Points::<T>::lattice(dimension, degree + 4).unwrap();
    let on = |sieve: Result<BernsteinSieve, _>| {
        Projector::with_design(std::sync::Arc::new(sieve.unwrap()), design.clone(), &solver)
            .unwrap()
    };
    let residual = |sieve| function.on(&on(sieve)).mean_squared_residual.as_f64();
    let [semidefinite, dominance] = [BernsteinSieve::new, BernsteinSieve::dominance].map(|build| {
        let own = residual(build(dimension, degree));
        assert!(residual(build(dimension, degree + 1)) <= own + tolerance);
        own
    });
    assert!(semidefinite <= dominance + tolerance);

    let projector = on(BernsteinSieve::new(dimension, degree));
    let turn = |w: &[f64]| [&w[1..], &w[..1]].concat();
    let (plain, turned) = (function.on(&projector), project(&projector, |w| function.at(&turn(w))));
    let expected = values_at(&design, |w| {
        plain.function.value_unchecked(&turn(w).into_iter().map(T::of).collect::<Vec<_>>()).as_f64()
    });
    assert_close(&turned.function.values(&design).unwrap(), &expected, tolerance.sqrt(), solver);
}

fn check_spectral_fit<T: Real>(
    dimension: usize,
    smoothing: f64,
    function: Rough,
    corners: &[(f64, f64)],
) {
    // Each atom comes twice, as when two columns of data are the same.
    let mut atoms = SpectralSieve::<T>::fixed_atoms(dimension).unwrap();
    (0..2).for_each(|_| atoms.append(&Points::quasi_random(dimension, 20, 3).unwrap()).unwrap());
    let sieve = SpectralSieve::new(&atoms, T::of(smoothing)).unwrap();
    let fit = assert_optimal_and_idempotent(&projector(sieve.clone(), Solver::Nnls), function);
    let rounding = 1e3 * epsilon::<T>();
    for masses in [&fit.solution.x, &fit.coefficients] {
        assert!(masses.iter().all(|&mass| mass >= T::zero()));
        for i in 0..dimension {
            let moment: T =
                sieve.atoms().iter().zip(masses).map(|(atom, &mass)| atom[i] * mass).sum();
            assert_close(&[moment], &[T::one()], rounding, "a moment");
        }
    }
    let signed_corner = |corner: u32| {
        let end = |(i, &(a, b)): (usize, &(f64, f64))| {
            T::of(if corner >> i & 1 == 1 { a.min(b) } else { a.max(b) })
        };
        let u: Vec<T> = corners[..dimension].iter().enumerate().map(end).collect();
        fit.function.copula(&u).unwrap().as_f64() * (-1f64).powi(corner.count_ones() as i32)
    };
    assert!((0..1 << dimension).map(signed_corner).sum::<f64>() >= -rounding);
    for &solver in CONIC {
        let other = function.on(&projector(sieve.clone(), solver)).mean_squared_residual;
        assert_close(&[other], &[fit.mean_squared_residual], residual_tolerance::<T>(), solver);
    }
}

/// Least squares under rows that all hold at one point, many of them with no room.
fn check_random_program<T: Real>(solver: Backend, numbers: &[i8], rows: usize, equalities: usize) {
    const SIZE: usize = 5;
    let mut lines =
        numbers.chunks(SIZE).map(|line| line.iter().map(|&n| f64::from(n)).collect::<Vec<_>>());
    let (inside, target) = (lines.next().unwrap(), lines.next().unwrap());
    let mut constraints = Constraints::<T>::new(SIZE).unwrap();
    for (index, line) in lines.by_ref().take(rows).enumerate() {
        let value: f64 = line.iter().zip(&inside).map(|(a, x)| a * x).sum();
        if index < equalities {
            constraints.add_equality(row(&line, value)).unwrap();
        } else {
            constraints.add_inequality(row(&line, value - (index % 2) as f64)).unwrap();
        }
    }
    let design = DesignMatrix::from_fn(SIZE, SIZE, |i, out| {
        out.iter_mut().zip(lines.next().unwrap()).for_each(|(out, a)| *out = T::of(a / 4.0));
        out[i] += T::of(4.0);
    });
    let problem = Problem::least_squares(design.unwrap(), constraints).unwrap();
    let target: Vec<T> = target.into_iter().map(T::of).collect();
    let violation = kkt::violation(&problem, &target, &solve(&solver, &problem, &target).unwrap());
    assert!(violation <= 10.0 * epsilon::<T>().sqrt(), "{violation}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2017),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn bernstein_fits_are_optimal_feasible_convex_and_bounded(
        (dimension, degree) in shape(), solver in select(general()), is_dominance: bool, function in rough(),
    ) {
        let build = if is_dominance { BernsteinSieve::dominance } else { BernsteinSieve::new };
        check_bernstein_fit::<f64>(build(dimension, degree).unwrap(), solver, function);
        check_bernstein_fit::<f32>(build(dimension, degree).unwrap(), solver, function);
    }

    #[test]
    fn bernstein_sieves_are_nested_and_the_larger_ignores_column_order(
        shape in shape(), solver in select(CONIC), function in rough(),
    ) {
        check_order_and_nesting::<f64>(shape, solver, function);
        check_order_and_nesting::<f32>(shape, solver, function);
    }

    #[test]
    fn spectral_fits_are_optimal_and_belong_to_distributions(
        dimension in 2..6usize, smoothing in select(&[0.0, 0.25, 0.5, 0.85][..]), function in rough(),
        corners in prop::collection::vec((0.0..1.0, 0.0..1.0), 5),
    ) {
        check_spectral_fit::<f64>(dimension, smoothing, function, &corners);
        check_spectral_fit::<f32>(dimension, smoothing, function, &corners);
    }

    #[test]
    fn degenerate_programs_meet_the_optimality_conditions(
        numbers in prop::collection::vec(-3..=3i8, 5 * 23), rows in 0..=16usize, equalities in 0..4usize,
    ) {
        for solver in general() {
            check_random_program::<f64>(solver, &numbers, rows, equalities);
            check_random_program::<f32>(solver, &numbers, rows, equalities);
        }
    }
}
