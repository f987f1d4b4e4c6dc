//! Your own solver: Clarabel, for problems with bounds, equalities and inequalities.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, ZeroConeT};
use pickands::models::Model;
use pickands::solver::{
    Multipliers, PreparedSolver, Problem, ProjectionSolver, Row, Solution, SolverError,
};
use pickands::{DependenceFunction, FitOptions, Margins, Sample, SieveChoice, Ties};
use std::sync::Arc;

/// The solver.
#[derive(Debug)]
pub struct Clarabel;

/// Clarabel's form: `matrix` x + slack = `limits`, with the equalities' slacks 0 and the rest >= 0.
struct Prepared {
    problem: Arc<Problem>,
    hessian: CscMatrix,
    matrix: CscMatrix,
    limits: Vec<f64>,
    /// The rows of the finite bounds, which come last.
    bounds: Vec<Row>,
}

fn unsupported(reason: impl ToString) -> SolverError {
    SolverError::Unsupported { solver: "clarabel", reason: reason.to_string() }
}

impl ProjectionSolver for Clarabel {
    fn name(&self) -> &str {
        "clarabel"
    }

    fn prepare(&self, problem: Arc<Problem>) -> Result<Box<dyn PreparedSolver>, SolverError> {
        let (constraints, size) = (problem.constraints(), problem.constraints().variables());
        if !constraints.blocks().is_empty() {
            return Err(unsupported("takes no blocks here; interior-point does"));
        }
        let both = |i| {
            [
                Row::new([(i, 1.0)], constraints.lower()[i]),
                Row::new([(i, -1.0)], -constraints.upper()[i]),
            ]
        };
        let bounds: Vec<Row> =
            (0..size).flat_map(both).filter(|row| row.bound().is_finite()).collect();
        let rows =
            || constraints.equalities().iter().chain(constraints.inequalities()).chain(&bounds);
        let negated: Vec<Vec<f64>> =
            rows().map(|row| row.to_dense(size).iter().map(|a| -a).collect()).collect();
        let limits = rows().map(|row| -row.bound()).collect();
        let hessian = CscMatrix::from(problem.hessian().chunks(size)).to_triu();
        Ok(Box::new(Prepared {
            hessian,
            matrix: CscMatrix::from(&negated),
            limits,
            bounds,
            problem,
        }))
    }
}

impl PreparedSolver for Prepared {
    fn solve(&self, target: &[f64], _: Option<&Solution>) -> Result<Solution, SolverError> {
        let mut multipliers = Multipliers::zeros(self.problem.constraints());
        let linear: Vec<f64> = self.problem.linear_term(target)?.iter().map(|a| -a).collect();
        let equalities = multipliers.equalities.len();
        let cones = [ZeroConeT(equalities), NonnegativeConeT(self.limits.len() - equalities)];
        let settings = DefaultSettings {
            verbose: false,
            tol_gap_abs: 1e-12,
            tol_gap_rel: 1e-12,
            ..DefaultSettings::default()
        };
        let mut solver = DefaultSolver::new(
            &self.hessian,
            &linear,
            &self.matrix,
            &self.limits,
            &cones,
            settings,
        )
        .map_err(unsupported)?;
        solver.solve();

        let found = solver.solution;
        let mut duals = found.z.into_iter();
        let of_rows = multipliers.equalities.iter_mut().chain(&mut multipliers.inequalities);
        of_rows.zip(&mut duals).for_each(|(multiplier, dual)| *multiplier = dual);
        for (row, dual) in self.bounds.iter().zip(duals) {
            let (variable, sign) = row.terms()[0];
            multipliers.bounds[variable] += sign * dual;
        }
        Solution::checked(
            "clarabel",
            &self.problem,
            target,
            found.x,
            multipliers,
            found.iterations as usize,
        )
    }
}

fn main() -> Result<(), pickands::Error> {
    let truth = Model::logistic(2, 0.5)?;
    let rows: Vec<_> = pickands::simulate(&truth, 1).take(100).collect();
    let mut options = FitOptions::default();
    options.method.sieve = SieveChoice::Spectral { smoothing: Some(0.2) };
    options.method.solver = Some(Arc::new(Clarabel));
    let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
    let fit = pickands::fit_with(&sample, &options, &())?;
    println!(
        "true theta {:.3}; {:.3?}",
        truth.extremal_coefficient(),
        fit.record().extremal_coefficient
    );
    println!("{:?}", fit.record().solver);
    Ok(())
}
