//! A projector believes nothing that a solver returns.

use std::sync::Arc;

use pickands_core::solver::{
    Block, Cone, Constraints, Multipliers, PreparedSolver, Problem, ProjectionSolver, Solution,
    SolverError, Status,
};
use pickands_core::{BernsteinSieve, Error, Points, Projection, Projector, Sieve, SpectralSieve};
use pickands_solvers::Solver;

use crate::common::*;

/// Gives an answer from the problem and the target, by any means.
type Cheat = fn(&Problem, &[f64]) -> Solution;

struct Cheating(Cheat);

struct Prepared(Cheat, Arc<Problem>);

impl ProjectionSolver for Cheating {
    fn name(&self) -> &str {
        "cheating"
    }

    fn prepare(&self, problem: Arc<Problem>) -> Result<Box<dyn PreparedSolver>, SolverError> {
        Ok(Box::new(Prepared(self.0, problem)))
    }
}

impl PreparedSolver for Prepared {
    fn solve(&self, target: &[f64], _: Option<&Solution>) -> Result<Solution, SolverError> {
        Ok(self.0(&self.1, target))
    }
}

fn honest(problem: &Problem, target: &[f64]) -> Solution {
    solve(&Solver::Auto, problem, target).unwrap()
}

fn altered(problem: &Problem, target: &[f64], change: fn(&mut Solution)) -> Solution {
    let mut solution = honest(problem, target);
    change(&mut solution);
    solution
}

/// The projections of a function that is not convex, so that constraints bind, on each sieve.
fn projections(cheat: Cheat) -> [Result<Projection, Error>; 3] {
    let sieves: [Arc<dyn Sieve>; 3] = [
        Arc::new(BernsteinSieve::new(3, 5).unwrap()),
        Arc::new(BernsteinSieve::dominance(2, 7).unwrap()),
        Arc::new(SpectralSieve::new(&Points::lattice(2, 8).unwrap(), 0.2).unwrap()),
    ];
    sieves.map(|sieve| {
        let projector = Projector::new(sieve, &Cheating(cheat))?;
        let rough = |w: &[f64]| logistic(0.3, w) + 0.05 * (20.0 * w[0]).sin();
        projector.project_values(&values_at(projector.design(), rough), None)
    })
}

#[track_caller]
fn assert_inaccurate(cheat: Cheat) {
    for outcome in projections(cheat) {
        assert!(
            matches!(outcome, Err(Error::Solver(SolverError::Inaccurate { .. }))),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_wrapper_that_sets_every_coefficient_to_nine_tenths_gives_an_error() {
    assert_inaccurate(|p, t| altered(p, t, |solution| solution.x.fill(0.9)));
}

#[test]
fn any_other_change_of_the_point_or_its_multipliers_gives_an_error() {
    assert_inaccurate(|p, t| altered(p, t, |solution| solution.x[3] += 1e-3));
    assert_inaccurate(|p, t| altered(p, t, |solution| solution.x[3] = f64::NAN));
    assert_inaccurate(|p, t| altered(p, t, |solution| solution.multipliers.bounds[3] += 1.0));
    assert_inaccurate(|p, t| altered(p, t, |solution| solution.multipliers.bounds[3] = f64::NAN));
    assert_inaccurate(|p, t| {
        let mut solution = honest(p, t);
        solution.multipliers = Multipliers::zeros(p.constraints());
        solution
    });
    for outcome in projections(|p, t| altered(p, t, |solution| solution.x.push(0.0))) {
        assert!(matches!(outcome, Err(Error::WrongLength { .. })), "{outcome:?}");
    }
    for outcome in projections(|p, t| altered(p, t, |s| s.multipliers.blocks.push(Vec::new()))) {
        assert!(matches!(outcome, Err(Error::Solver(SolverError::WrongLength { .. }))));
    }
}

#[test]
fn no_status_excuses_a_wrong_point() {
    assert_inaccurate(|p, t| {
        altered(p, t, |s| (s.status, s.x[3]) = (Status::WithinTolerance, s.x[3] + 1e-3))
    });
    for outcome in
        projections(|p, t| altered(p, t, |s| (s.status, s.x[3]) = (Status::TimeLimit, 0.9)))
    {
        assert!(
            matches!(outcome, Err(Error::Solver(SolverError::TimeLimit { .. }))),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_true_solution_for_another_target_or_problem_gives_an_error() {
    assert_inaccurate(|problem, target| honest(problem, &vec![1.0; target.len()]));
    assert_inaccurate(|problem, target| {
        let mut narrower = problem.constraints().clone();
        narrower.bound(3, 0.99, 1.0).unwrap();
        honest(
            &Problem::least_squares(problem.design().unwrap().clone(), narrower).unwrap(),
            target,
        )
    });
}

#[test]
fn false_claims_about_a_right_point_are_put_right() {
    let claiming = projections(|p, t| {
        altered(p, t, |solution| {
            solution.objective = 7.0;
            solution.residuals.dual = -1.0;
            solution.status = Status::ReducedAccuracy;
        })
    });
    for (claimed, right) in claiming.into_iter().zip(projections(honest)) {
        assert_eq!(claimed.unwrap().solution, right.unwrap().solution);
    }
    for nudged in projections(|p, t| altered(p, t, |solution| solution.x[3] += 3e-7)) {
        assert_eq!(nudged.unwrap().solution.status, Status::ReducedAccuracy);
    }
}

/// The nearest x >= 0 to 1 is not 0, whatever a negative multiplier makes of the gradient there.
#[test]
fn a_multiplier_outside_its_cone_is_seen_when_the_blocks_first_entry_is_empty() {
    let mut constraints = Constraints::new(1).unwrap();
    let corner = |i: usize, _| (i == 1).then_some((0, 1.0));
    constraints.add_block(Block::new(2, Cone::Semidefinite, corner).unwrap()).unwrap();
    let mut multipliers = Multipliers::zeros(&constraints);
    multipliers.blocks[0][2] = -1.0;
    let problem = Problem::quadratic(vec![1.0], constraints).unwrap();
    let outcome = Solution::checked("wrong", &problem, &[1.0], vec![0.0], multipliers, 0);
    assert!(matches!(outcome, Err(SolverError::Inaccurate { .. })), "{outcome:?}");
}

#[test]
fn a_clone_of_a_projector_shares_its_problem() {
    let original = projector::<f64>(BernsteinSieve::new(2, 5).unwrap(), Solver::Auto);
    let clone = original.clone();
    assert!(Arc::ptr_eq(original.problem(), clone.problem()));
    assert!(std::ptr::eq(original.design(), clone.design()));
    let fits = [original, clone].map(|each| project(&each, complete_dependence).solution);
    assert_eq!(fits[0], fits[1]);
}
