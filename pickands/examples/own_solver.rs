//! Your own solver, for every sieve: here Clarabel, called directly.
//!
//! A solver of listed problems needs only a name, the cones that it takes, and `solve`.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};
use pickands::solver::{
    Budget, Cones, Iterate, Listed, ListedCone, ListedSolver, SolverError, SparseMatrix,
};

/// The solver.
#[derive(Debug)]
pub struct Mine;

impl ListedSolver for Mine {
    fn name(&self) -> &'static str {
        "mine"
    }

    fn cones(&self) -> Cones {
        Cones::SecondOrder
    }

    fn solve(&self, listed: &Listed, budget: &Budget) -> Result<Iterate, SolverError> {
        let csc =
            |m: SparseMatrix| CscMatrix::new(m.rows, m.columns, m.starts, m.indices, m.values);
        let (p, a) = (csc(listed.hessian.clone()), csc(listed.matrix.clone()));
        let cone = |cone: &ListedCone| match *cone {
            ListedCone::Zero(rows) => SupportedConeT::ZeroConeT(rows),
            ListedCone::NonNegative(rows) => SupportedConeT::NonnegativeConeT(rows),
            ListedCone::SecondOrder(rows) => SupportedConeT::SecondOrderConeT(rows),
            _ => unreachable!("only the cones asked for are listed"),
        };
        let cones: Vec<_> = listed.cones.iter().map(cone).collect();
        let settings = DefaultSettings {
            verbose: false,
            tol_gap_abs: budget.tolerance().unwrap_or(1e-14),
            tol_gap_rel: budget.tolerance().unwrap_or(1e-14),
            tol_feas: budget.tolerance().unwrap_or(1e-11),
            ..DefaultSettings::default()
        };
        let mut solver =
            DefaultSolver::new(&p, &listed.linear, &a, &listed.offsets, &cones, settings).map_err(
                |error| SolverError::Failed { solver: "mine", cause: error.to_string() },
            )?;
        let budget = budget.clone();
        solver.set_termination_callback(move |info: &clarabel::solver::DefaultInfo<f64>| {
            budget.stop(info.iterations as usize).is_some()
        });
        solver.solve();
        let found = solver.solution;
        match found.status {
            SolverStatus::PrimalInfeasible => Err(SolverError::Infeasible),
            _ => Ok(Iterate::new(found.x, found.z, found.iterations as usize)),
        }
    }
}

#[cfg(not(test))]
fn main() -> Result<(), pickands::Error> {
    use pickands::{FitOptions, Margins, Sample, Ties, models::Model, solver::FromListed};

    let rows: Vec<_> = pickands::simulate(&Model::logistic(3, 0.7)?, 1).take(100).collect();
    let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
    let mut options = FitOptions::default();
    options.method.solver = Some(std::sync::Arc::new(FromListed::new(Mine)));
    let fit = pickands::fit_with(&sample, &options, &())?;
    println!("{:.3?}", fit.record().extremal_coefficient);
    println!("{:?}", fit.record().solver);
    Ok(())
}
