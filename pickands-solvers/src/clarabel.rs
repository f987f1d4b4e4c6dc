//! Clarabel, through the listed form.

use alloc::{boxed::Box, string::ToString, sync::Arc, vec::Vec};

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT,
};
use pickands_core::Real;
use pickands_core::solver::{
    Budget, Listed, ListedCone, PreparedSolver, Problem, ProjectionSolver, SolverError,
    SparseMatrix,
};

use crate::listed::{Cones, FromListed, Iterate, ListedSolver};
use crate::named::Solver;

const NAME: &str = Solver::Clarabel.name();

/// Clarabel, the sparse conic interior-point solver of Goulart and Chen.
///
/// It takes every kind of constraint, and works in `f64` whatever the problem's type. Its own
/// semi-definite cone needs BLAS and LAPACK, so it gets second-order cones instead: one for a
/// block of size 2, and rounds of cuts for a larger one.
///
/// ```
/// use std::sync::Arc;
/// use pickands_core::{BernsteinSieve, DependenceFunction, Projector};
/// use pickands_solvers::Clarabel;
///
/// let projector = Projector::new(Arc::new(BernsteinSieve::new(2, 13)?), &Clarabel::default())?;
/// let complete: Vec<f64> = projector.design().iter().map(|w: &[f64]| w[0].max(w[1])).collect();
/// let fit = projector.project_values(&complete, None)?;
/// assert!((fit.function.extremal_coefficient() - 1.2255859375).abs() < 1e-7);
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clarabel {}

impl<T: Real> ProjectionSolver<T> for Clarabel {
    fn name(&self) -> &str {
        NAME
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        FromListed::new(OneRound).prepare(problem)
    }
}

struct OneRound;

impl ListedSolver for OneRound {
    fn name(&self) -> &'static str {
        NAME
    }

    fn cones(&self) -> Cones {
        Cones::SecondOrder
    }

    fn solve(&self, listed: &Listed, budget: &Budget) -> Result<Iterate, SolverError> {
        let cones = listed.cones.iter().map(|cone| match *cone {
            ListedCone::Zero(rows) => Ok(SupportedConeT::ZeroConeT(rows)),
            ListedCone::NonNegative(rows) => Ok(SupportedConeT::NonnegativeConeT(rows)),
            ListedCone::SecondOrder(rows) => Ok(SupportedConeT::SecondOrderConeT(rows)),
            _ => Err(Solver::Clarabel.refusal("takes no cone of this kind")),
        });
        let cones = cones.collect::<Result<Vec<_>, _>>()?;
        let (hessian, matrix) = (compressed(&listed.hessian), compressed(&listed.matrix));
        let mut solver = DefaultSolver::new(
            &hessian,
            &listed.linear,
            &matrix,
            &listed.offsets,
            &cones,
            settings(budget),
        )
        .map_err(|error| SolverError::Failed { solver: NAME, cause: error.to_string() })?;
        let budget = budget.clone();
        solver.set_termination_callback(move |info: &DefaultInfo<f64>| {
            budget.stop(info.iterations as usize).is_some()
        });
        solver.solve();
        let found = solver.solution;
        match found.status {
            SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => {
                Err(SolverError::Infeasible)
            }
            SolverStatus::DualInfeasible => Err(SolverError::Failed {
                solver: NAME,
                cause: "the objective has no lower bound".into(),
            }),
            _ => Ok(Iterate::new(found.x, found.z, found.iterations as usize)),
        }
    }
}

fn settings(budget: &Budget) -> DefaultSettings<f64> {
    // Fitted values are within the square root of the gap.
    let gap = budget.tolerance().unwrap_or(1e-14);
    DefaultSettings {
        verbose: false,
        max_iter: budget.max_iterations().map_or(200, |cap| u32::try_from(cap).unwrap_or(u32::MAX)),
        tol_gap_abs: gap,
        tol_gap_rel: gap,
        tol_feas: budget.tolerance().unwrap_or(1e-11),
        ..DefaultSettings::default()
    }
}

fn compressed(matrix: &SparseMatrix) -> CscMatrix {
    let SparseMatrix { rows, columns, starts, indices, values, .. } = matrix.clone();
    CscMatrix::new(rows, columns, starts, indices, values)
}
