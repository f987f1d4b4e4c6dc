//! The listed form, and solvers that come in by it.

use nalgebra::{DMatrix, DVector};
use pickands_core::solver::{
    Bounds, Budget, Listed, ListedCone, Multipliers, Solution, SolverError, SparseMatrix, Status,
};
use pickands_solvers::{Cones, FromListed, Iterate, ListedSolver, Solver};

use crate::common::*;
use crate::own_solver::Mine;

fn dense(matrix: &SparseMatrix) -> DMatrix<f64> {
    let mut dense = DMatrix::zeros(matrix.rows, matrix.columns);
    matrix.entries().for_each(|(i, j, value)| dense[(i, j)] = value);
    dense
}

/// A packed matrix times sqrt 2 beside the diagonal, whole.
fn unpacked(size: usize, rows: &[f64]) -> DMatrix<f64> {
    let entry = |i: usize, j: usize| rows[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)];
    DMatrix::from_fn(size, size, |i, j| entry(i, j) / if i == j { 1.0 } else { 2f64.sqrt() })
}

#[test]
fn a_semidefinite_cone_holds_its_block_and_takes_its_multiplier_back() {
    let [.., sieve] = small_sieves();
    let (problem, target) = rough_problem(&sieve);
    let constraints = problem.constraints();
    let found = solve(&Solver::Auto, &problem, &target).unwrap();
    let listed = problem.listed(&target, Bounds::Apart).unwrap();
    assert_eq!(listed.cones, vec![ListedCone::Semidefinite(3); constraints.blocks().len()]);
    assert_eq!((&listed.lower[..], &listed.upper[..]), (constraints.lower(), constraints.upper()));

    let x = DVector::from_column_slice(&found.x);
    let upper = dense(&listed.hessian);
    let hessian = &upper + upper.transpose() - DMatrix::from_diagonal(&upper.diagonal());
    let linear = DVector::from_column_slice(&listed.linear);
    assert_close(
        &[x.dot(&(&hessian * &x)) / 2.0 + linear.dot(&x)],
        &[found.objective],
        1e-14,
        "objective",
    );
    let slacks = DVector::from_column_slice(&listed.offsets) - dense(&listed.matrix) * &x;
    for (block, rows) in constraints.blocks().iter().zip(slacks.as_slice().chunks(6)) {
        let least = unpacked(3, rows).symmetric_eigenvalues().min();
        assert_close(&[least], &[block.weakest(&found.x).0], 1e-14, "least eigenvalue");
    }

    let stretch = [1.0, 2f64.sqrt(), 1.0, 2f64.sqrt(), 2f64.sqrt(), 1.0];
    let z: Vec<f64> = found
        .multipliers
        .blocks
        .iter()
        .flatten()
        .zip(stretch.iter().cycle())
        .map(|(z, s)| z * s)
        .collect();
    let w = &hessian * &x + linear + dense(&listed.matrix).tr_mul(&DVector::from_column_slice(&z));
    assert_close(w.as_slice(), &found.multipliers.bounds, 1e-9, "Px + q + A'z = w");
    let back =
        Multipliers::from_listed(constraints, Bounds::Apart, &[&z, w.as_slice()].concat()).unwrap();
    let again = Solution::checked("listed", &problem, &target, found.x, back, 0).unwrap();
    assert_eq!(again.status, Status::Optimal);
    let short = Multipliers::from_listed(constraints, Bounds::Apart, &z);
    assert!(matches!(short, Err(SolverError::WrongLength { .. })));
}

/// The example's solver, which takes only linear rows and passes its answer through a function.
struct Linear(fn(&mut Iterate));

impl ListedSolver for Linear {
    fn name(&self) -> &'static str {
        "linear"
    }

    fn cones(&self) -> Cones {
        Cones::Linear
    }

    fn solve(&self, listed: &Listed, budget: &Budget) -> Result<Iterate, SolverError> {
        let is_linear =
            |cone: &ListedCone| matches!(cone, ListedCone::Zero(_) | ListedCone::NonNegative(_));
        assert!(listed.cones.iter().all(is_linear));
        let mut iterate = Mine.solve(listed, budget)?;
        self.0(&mut iterate);
        Ok(iterate)
    }
}

#[test]
fn a_solver_of_linear_rows_alone_solves_every_sieve() {
    for sieve in small_sieves() {
        let (problem, target) = rough_problem(&sieve);
        let expected = solve(&Solver::Auto, &problem, &target).unwrap().objective;
        let solution = solve(&FromListed::new(Linear(|_| ())), &problem, &target).unwrap();
        assert_eq!(solution.status, Status::Optimal, "{} {}", sieve.name(), sieve.dimension());
        assert_close(&[solution.objective], &[expected], 1e-9, sieve.name());
    }
}

#[test]
fn a_wrong_answer_from_outside_is_an_error() {
    let [.., sieve] = small_sieves();
    let (problem, target) = rough_problem(&sieve);
    let error = |spoil| solve(&FromListed::new(Linear(spoil)), &problem, &target).unwrap_err();
    assert!(matches!(error(|found| found.x.fill(0.9)), SolverError::Inaccurate { .. }));
    assert!(matches!(error(|found| found.x.fill(f64::NAN)), SolverError::Inaccurate { .. }));
    assert!(matches!(error(|found| found.multipliers.fill(0.0)), SolverError::Inaccurate { .. }));
    assert!(matches!(error(|found| found.x.clear()), SolverError::WrongLength { .. }));
    assert!(matches!(error(|found| found.multipliers.clear()), SolverError::WrongLength { .. }));
}
