//! The one diagnostic that only a solver from outside raises at will.

use std::sync::Arc;

use pickands_analysis::Diagnostic;
use pickands_analysis::pickands::solver::{
    PreparedSolver, Problem, ProjectionSolver, Solution, Solver, SolverError,
};
use pickands_analysis::pickands::{FitOptions, Margins, Sample, SieveChoice, Ties, fit_with};

use crate::support::sample;

/// Misses the optimum by this much.
struct Nudging(f64);

struct Prepared(Box<dyn PreparedSolver>, f64);

impl ProjectionSolver for Nudging {
    fn name(&self) -> &str {
        "nudging"
    }

    fn prepare(&self, problem: Arc<Problem>) -> Result<Box<dyn PreparedSolver>, SolverError> {
        Ok(Box::new(Prepared(Solver::Auto.prepare(problem)?, self.0)))
    }
}

impl PreparedSolver for Prepared {
    fn solve(&self, target: &[f64], start: Option<&Solution>) -> Result<Solution, SolverError> {
        let mut solution = self.0.solve(target, start)?;
        solution.x[3] += self.1;
        Ok(solution)
    }
}

#[test]
fn a_near_miss_is_reduced_accuracy() {
    let sample = Sample::from_columns(&sample().0.columns, Margins::Ranks, Ties::Average).unwrap();
    for (miss, is_raised) in [(3e-7, true), (0.0, false)] {
        let mut options = FitOptions::default();
        (options.band, options.check) = (None, false);
        options.method.sieve = SieveChoice::Bernstein { degree: Some(5) };
        options.method.solver = Some(Arc::new(Nudging(miss)));
        let fit = fit_with(&sample, &options, &()).unwrap();
        let mut found = fit.diagnostics().iter().cloned().map(Diagnostic::Library);
        assert_eq!(found.any(|one| one.code() == "reduced-accuracy"), is_raised);
    }
}
