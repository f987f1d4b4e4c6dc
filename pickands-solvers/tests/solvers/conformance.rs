//! What every back end must do on each problem that it takes.

use std::sync::Arc;

use pickands_core::solver::{
    Block, Cone, Constraints, DesignMatrix, Problem, ProjectionSolver, SolverError, Status,
};
use pickands_core::{
    BernsteinSieve, DependenceFunction, Points, Projector, Real, Sieve, SpectralSieve,
};
use pickands_solvers::{GoldfarbIdnani, Nnls, Solver};

use crate::common::*;
use crate::kkt;

/// Checks that each solver that applies finds `expected`, as the feasible point nearest to
/// `point`, with D = `scale` I posed both as a Hessian and as least squares.
#[track_caller]
fn assert_nearest(constraints: &Constraints, scale: f64, point: &[f64], expected: Option<&[f64]>) {
    let size = point.len();
    let root = (scale * size as f64).sqrt();
    let design = DesignMatrix::from_fn(size, size, |i, row| row[i] = root).unwrap();
    let hessian = (0..size * size).map(|i| if i % (size + 1) == 0 { scale } else { 0.0 }).collect();
    let forms = [
        (Problem::least_squares(design, constraints.clone()).unwrap(), root),
        (Problem::quadratic(hessian, constraints.clone()).unwrap(), scale),
    ];
    for (problem, factor) in forms {
        let target: Vec<f64> = point.iter().map(|x| x * factor).collect();
        for solver in every_solver() {
            match (solve(&solver, &problem, &target), expected) {
                (Err(SolverError::Unsupported { .. }), _) if solver == Solver::Nnls => {}
                (Err(SolverError::Infeasible), None) => {}
                (Ok(solution), Some(expected)) => {
                    assert_close(&solution.x, expected, 1e-6, (solver, scale));
                    assert_eq!(solution.status, Status::Optimal, "{solver:?}");
                    assert!(kkt::violation(&problem, &target, &solution) < 1e-8, "{solver:?}");
                }
                (outcome, _) => panic!("{solver:?} gave {outcome:?}, not {expected:?}"),
            }
        }
    }
}

#[test]
fn scaling_the_objective_changes_nothing() {
    let mut constraints = orthant(3);
    constraints.add_equality(row(&[1.0; 3], 1.0)).unwrap();
    for scale in [1e-8, 1.0, 1e8, 1e12] {
        assert_nearest(&constraints, scale, &[1.0, 0.5, -1.0], Some(&[0.75, 0.25, 0.0]));
    }
}

#[test]
fn dependent_rows_are_met_or_found_contradictory() {
    let half = Some(&[0.5, 0.5][..]);
    let cases = [
        (true, 2.0, 2.0, half),
        (false, 3.0, 3.0, half),
        (true, 0.0, 0.0, half),
        (true, 2.0, 3.0, None),
        (true, 0.0, 1.0, None),
        (false, 0.0, 1.0, None),
    ];
    for (is_equality, coefficient, bound, expected) in cases {
        for mut constraints in [Constraints::new(2).unwrap(), orthant(2)] {
            constraints.add_equality(row(&[1.0, 1.0], 1.0)).unwrap();
            let add =
                if is_equality { Constraints::add_equality } else { Constraints::add_inequality };
            add(&mut constraints, row(&[coefficient; 2], bound)).unwrap();
            assert_nearest(&constraints, 1.0, &[0.0, 0.0], expected);
        }
    }
}

#[test]
fn a_single_feasible_point_is_told_from_none() {
    for (sum, expected) in [(1.999, None), (2.0, Some(&[1.0, 1.0][..]))] {
        let mut constraints = Constraints::new(2).unwrap();
        for row in [row(&[1.0, 0.0], 1.0), row(&[0.0, 1.0], 1.0), row(&[-1.0, -1.0], -sum)] {
            constraints.add_inequality(row).unwrap();
        }
        assert_nearest(&constraints, 1.0, &[0.0, 0.0], expected);
    }
    let mut negative_sum = orthant(2);
    negative_sum.add_equality(row(&[1.0, 1.0], -1.0)).unwrap();
    assert_nearest(&negative_sum, 1.0, &[1.0, 2.0], None);
}

#[test]
fn bounds_clip_and_no_constraints_leave_the_point() {
    let mut constraints = Constraints::new(3).unwrap();
    assert_nearest(&constraints, 1.0, &[3.0, -2.0, 0.5], Some(&[3.0, -2.0, 0.5]));
    assert_nearest(&orthant(3), 1.0, &[3.0, -2.0, 0.5], Some(&[3.0, 0.0, 0.5]));
    constraints.bound(0, -1.0, 1.0).unwrap();
    constraints.bound(1, 4.0, 4.0).unwrap();
    assert_nearest(&constraints, 1.0, &[3.0, -2.0, 0.5], Some(&[1.0, 4.0, 0.5]));
}

/// Matrices with x_0 on the diagonal and x_1 beside it lie in a wedge, whose edges are known.
#[test]
fn blocks_hold_with_no_interior_point() {
    for size in 2..=4 {
        let edge = (size - 1) as f64;
        for (cone, sign, slope) in [
            (Cone::Semidefinite, 1.0, 1.0),
            (Cone::Semidefinite, -1.0, edge),
            (Cone::DiagonallyDominant, 1.0, edge),
            (Cone::DiagonallyDominant, -1.0, edge),
        ] {
            let mut constraints = Constraints::new(2).unwrap();
            let block = Block::new(size, cone, |i, j| [(usize::from(i != j), 3.0)]).unwrap();
            constraints.add_block(block).unwrap();
            let along = 1.0 / (1.0 + slope * slope);
            assert_nearest(&constraints, 1.0, &[0.0, sign], Some(&[slope * along, sign * along]));
            constraints.bound(0, -2.0, -1.0).unwrap();
            assert_nearest(&constraints, 1.0, &[0.0, sign], None);
        }
    }
}

/// A zero on the diagonal forces the entry beside it to 0, so no finite multiplier is exact.
#[test]
fn a_block_with_a_fixed_zero_on_its_diagonal_is_met() {
    let mut constraints = Constraints::new(3).unwrap();
    constraints.bound(0, 0.0, 0.0).unwrap();
    let entry = |i: usize, j: usize| [([1, 2, 0][i + j], 1.0)];
    constraints.add_block(Block::new(2, Cone::Semidefinite, entry).unwrap()).unwrap();
    let design = DesignMatrix::from_fn(3, 3, |i, row| row[i] = 1.0).unwrap();
    let problem = Problem::least_squares(design, constraints).unwrap();
    for solver in general() {
        let solution = solve(&solver, &problem, &[1.0, 0.5, 1.0]).unwrap();
        assert_close(&solution.x, &[0.0, 0.5, 0.0], 1e-4, solver);
    }
}

#[test]
fn a_singular_objective_is_solved_and_a_concave_or_unbounded_one_is_refused() {
    let mut boxed = Constraints::new(2).unwrap();
    (0..2).for_each(|i| boxed.bound(i, 0.0, 2.0).unwrap());
    let problem = |last: f64, constraints: &Constraints| {
        Problem::quadratic(vec![1.0, 0.0, 0.0, last], constraints.clone()).unwrap()
    };
    for solver in general() {
        let solution = solve(&solver, &problem(0.0, &boxed), &[1.0, 1.0]).unwrap();
        assert_close(&solution.x, &[1.0, 2.0], 1e-8, solver);
        assert_eq!(
            solve(&solver, &problem(-1.0, &boxed), &[1.0, 1.0]),
            Err(SolverError::NotConvex)
        );
        let unbounded = solve(&solver, &problem(0.0, &orthant(2)), &[1.0, 1.0]);
        assert!(unbounded.is_err(), "{unbounded:?}");
    }
}

/// Complete dependence at degree 13, where many rows bind at once, with each listed twice.
fn doubled_rows() -> (Problem, Vec<f64>) {
    let projector = projector::<f64>(BernsteinSieve::dominance(2, 13).unwrap(), Solver::Auto);
    let mut constraints = projector.problem().constraints().clone();
    for block in projector.problem().constraints().blocks() {
        (0..2).for_each(|_| constraints.add_inequality(block.entries()[0].clone()).unwrap());
    }
    let design = projector.problem().design().unwrap().clone();
    let target = values_at(projector.design(), complete_dependence);
    (Problem::least_squares(design, constraints).unwrap(), target)
}

#[test]
fn duplicate_rows_cause_no_endless_loop() {
    let (problem, target) = doubled_rows();
    let expected: Vec<f64> = (0..=13).map(|j| f64::from(j.max(13 - j)) / 13.0).collect();
    for solver in general() {
        assert_close(&solve(&solver, &problem, &target).unwrap().x, &expected, 1e-7, solver);
        let fit = project::<f64>(
            &projector(BernsteinSieve::new(2, 13).unwrap(), solver),
            complete_dependence,
        );
        assert_close(&[fit.function.extremal_coefficient()], &[1.2255859375], 1e-8, solver);
    }
}

fn spectral_problem() -> (Problem, Vec<f64>) {
    let sieve = SpectralSieve::new(&SpectralSieve::fixed_atoms(2).unwrap(), 0.0).unwrap();
    let projector = projector(sieve, Solver::Nnls);
    (Problem::clone(projector.problem()), values_at(projector.design(), |w| logistic(0.5, w)))
}

#[test]
fn an_iteration_cap_of_one_gives_an_error() {
    let capped: [(&dyn ProjectionSolver, _); _] = [
        (&GoldfarbIdnani::default().with_max_iterations(1), doubled_rows()),
        (&Nnls::default().with_max_iterations(1), spectral_problem()),
        #[cfg(feature = "interior-point")]
        (&pickands_solvers::InteriorPoint::default().with_max_iterations(1), doubled_rows()),
        #[cfg(feature = "argmin")]
        (&pickands_solvers::Argmin::default().with_max_iterations(1), doubled_rows()),
    ];
    for (solver, (problem, target)) in capped {
        let error = solve(solver, &problem, &target).unwrap_err();
        assert!(matches!(error, SolverError::IterationLimit { iterations: 1, .. }), "{error}");
    }
}

#[test]
fn a_bad_target_gives_an_error_and_a_huge_one_ends() {
    let (problem, mut target) = spectral_problem();
    for solver in every_solver() {
        let short = solve(&solver, &problem, &target[1..]);
        assert!(matches!(short, Err(SolverError::WrongLength { .. })), "{solver:?}");
        for bad in [f64::NAN, f64::INFINITY] {
            target[7] = bad;
            assert_eq!(solve(&solver, &problem, &target), Err(SolverError::NotFinite { index: 7 }));
        }
        for huge in [1e30, 1e300, f64::MAX] {
            target[7] = huge;
            if let Ok(solution) = solve(&solver, &problem, &target) {
                assert!(solution.x.iter().all(|x| x.is_finite()), "{solver:?}");
            }
        }
    }
}

#[test]
fn an_ill_conditioned_design_recovers_a_curve_in_the_sieve() {
    let curve = |w: &[f64]| 1.0 - w[0] * w[1] / 2.0;
    let between = Points::lattice(2, 333).unwrap();
    for solver in general() {
        let sieve = Arc::new(BernsteinSieve::dominance(2, 40).unwrap());
        let projector =
            Projector::with_design(sieve, Points::lattice(2, 99).unwrap(), &solver).unwrap();
        let fit = project::<f64>(&projector, curve);
        assert_close(
            &fit.function.values(&between).unwrap(),
            &values_at(&between, curve),
            1e-8,
            solver,
        );
        assert_eq!(fit.solution.ridge > 0.0, fit.solution.solver == "goldfarb-idnani");
    }
    let sieve = Arc::new(BernsteinSieve::dominance(2, 7).unwrap());
    let error = Projector::<f64>::with_design(sieve, Points::lattice(2, 4).unwrap(), &Solver::Auto);
    assert!(error.unwrap_err().to_string().contains("grid of 5 points is too coarse for degree 7"));
}

fn lowest_degrees_have_closed_forms<T: Real>() {
    let tolerance = T::epsilon().sqrt().as_f64();
    for solver in general() {
        for dimension in 2..=4 {
            let linear = projector::<T>(BernsteinSieve::new(dimension, 1).unwrap(), solver);
            assert_eq!(
                project(&linear, complete_dependence).coefficients,
                vec![T::one(); dimension]
            );
        }
        let quadratic = projector::<T>(BernsteinSieve::new(2, 2).unwrap(), solver);
        for (depth, middle) in [(0.5, 0.75), (3.0, 0.5), (-1.0, 1.0)] {
            let fit = project(&quadratic, |w| 1.0 - depth * w[0] * w[1]);
            assert_close(&fit.coefficients, &[1.0, middle, 1.0].map(T::of), tolerance, solver);
        }
    }
}

#[test]
fn lowest_degrees_have_closed_forms_in_both_precisions() {
    lowest_degrees_have_closed_forms::<f32>();
    lowest_degrees_have_closed_forms::<f64>();
}

#[test]
fn independence_is_recovered_although_every_constraint_is_degenerate() {
    for solver in general() {
        for sieve in [
            BernsteinSieve::new(3, 9),
            BernsteinSieve::dominance(3, 9),
            BernsteinSieve::new(4, 4),
            BernsteinSieve::dominance(4, 4),
        ] {
            let fit = project::<f64>(&projector(sieve.unwrap(), solver), |_| 1.0);
            assert_eq!(fit.solution.status, Status::Optimal);
            assert!(fit.mean_squared_residual < 1e-13, "{solver:?}");
        }
    }
}

#[test]
fn every_back_end_reaches_the_same_optimum_on_every_sieve() {
    for sieve in small_sieves() {
        let (problem, target) = rough_problem(&sieve);
        let fitted = |x: &[f64]| problem.design().unwrap().times(x);
        let expected = fitted(&solve(&Solver::GoldfarbIdnani, &problem, &target).unwrap().x);
        for solver in general() {
            let context = (solver, sieve.name(), sieve.dimension());
            let solution = solve(&solver, &problem, &target).unwrap();
            assert_eq!(solution.status, Status::Optimal, "{context:?}");
            assert!(kkt::violation(&problem, &target, &solution) < 1e-7, "{context:?}");
            assert_close(&fitted(&solution.x), &expected, 1e-5, context);
        }
    }
}

/// As linear rows, this block would have 19 times 2^18.
#[test]
fn a_large_dominance_block_is_never_listed_by_its_facets() {
    let mut constraints = Constraints::new(2).unwrap();
    let entry = |i, j| [(usize::from(i != j), 1.0)];
    constraints.add_block(Block::new(19, Cone::DiagonallyDominant, entry).unwrap()).unwrap();
    let along = 1.0 / (1.0 + 18.0 * 18.0);
    assert_nearest(&constraints, 1.0, &[0.0, 1.0], Some(&[18.0 * along, along]));
}

#[test]
fn solves_repeat_exactly_and_warm_starts_change_only_the_work() {
    let rough =
        |alpha: f64| move |w: &[f64]| logistic(alpha, w) + 0.01 * (40.0 * w[0] * w[1]).sin();
    let sieves: [Arc<dyn Sieve>; _] = [
        Arc::new(BernsteinSieve::dominance(3, 7).unwrap()),
        Arc::new(BernsteinSieve::dominance(4, 4).unwrap()),
        Arc::new(BernsteinSieve::new(3, 5).unwrap()),
        Arc::new(SpectralSieve::new(&Points::lattice(3, 6).unwrap(), 0.2).unwrap()),
    ];
    let stranger =
        project(&projector(BernsteinSieve::new(2, 3).unwrap(), Solver::Auto), rough(0.3));
    for (sieve, solver) in sieves
        .iter()
        .flat_map(|sieve| every_solver().into_iter().map(move |solver| (sieve, solver)))
    {
        let Ok(projector) = Projector::new(Arc::clone(sieve), &solver) else {
            assert_eq!(solver, Solver::Nnls);
            continue;
        };
        let (earlier, cold) = (project(&projector, rough(0.4)), project(&projector, rough(0.401)));
        assert_eq!(cold.solution, project(&projector, rough(0.401)).solution);
        let target = values_at(projector.design(), rough(0.401));
        for start in [&stranger, &earlier] {
            let warm = projector.project_values(&target, Some(start)).unwrap();
            assert_close(
                &[warm.mean_squared_residual],
                &[cold.mean_squared_residual],
                1e-10,
                solver,
            );
        }
        // Multipliers name the active rows only where those are listed, as for three columns.
        let is_listed = sieve.name() == "bernstein-dominance" && sieve.dimension() == 3;
        if solver == Solver::GoldfarbIdnani && is_listed {
            let warm = projector.project_values(&target, Some(&earlier)).unwrap();
            assert!(warm.solution.iterations < cold.solution.iterations);
        }
    }
}
