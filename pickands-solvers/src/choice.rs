//! The back end behind each name, and the automatic choice among them.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use pickands_core::Real;
use pickands_core::solver::{
    Cone, PreparedSolver, Problem, ProjectionSolver, Solution, SolverError, Status,
};

use crate::{goldfarb_idnani::GoldfarbIdnani, named::Solver, nnls::Nnls};

/// The most variables at which Goldfarb-Idnani beats the interior-point method: with blocks of
/// size 1 at most, with larger dominance blocks, and with larger semi-definite ones.
const CROSSOVERS: [usize; 3] = [30, 70, 25];

impl<T: Real> ProjectionSolver<T> for Solver {
    fn name(&self) -> &str {
        Self::name(self)
    }

    fn prepare(&self, problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        match self {
            Self::Auto => Fallback::prepare(problem),
            Self::GoldfarbIdnani => GoldfarbIdnani::default().prepare(problem),
            Self::Nnls => Nnls::default().prepare(problem),
            #[cfg(feature = "interior-point")]
            Self::InteriorPoint => crate::InteriorPoint::default().prepare(problem),
            #[cfg(feature = "argmin")]
            Self::Argmin => crate::Argmin::default().prepare(problem),
            #[cfg(not(all(feature = "interior-point", feature = "argmin")))]
            _ => Err(self.refusal(&alloc::format!(
                "needs the feature `{}`, which is off",
                Self::name(self)
            ))),
        }
    }
}

/// The back ends that suit a problem, fastest first.
fn ranking<T: Real>(problem: &Problem<T>) -> Vec<Solver> {
    let constraints = problem.constraints();
    let class = constraints.blocks().iter().map(|block| match block.cone() {
        _ if block.size() == 1 => 0,
        Cone::DiagonallyDominant => 1,
        _ => 2,
    });
    let is_small = constraints.variables() <= CROSSOVERS[class.max().unwrap_or(0)];
    let mut ranking = match Nnls::design_of(problem) {
        Ok(_) => [Solver::Nnls, Solver::InteriorPoint, Solver::GoldfarbIdnani].to_vec(),
        Err(_) if is_small => [Solver::GoldfarbIdnani, Solver::InteriorPoint].to_vec(),
        Err(_) => [Solver::InteriorPoint, Solver::GoldfarbIdnani].to_vec(),
    };
    ranking.retain(|&solver| cfg!(feature = "interior-point") || solver != Solver::InteriorPoint);
    ranking
}

struct Fallback<T: Real> {
    problem: Arc<Problem<T>>,
    first: Box<dyn PreparedSolver<T>>,
    /// Seldom needed, so prepared only then.
    others: Vec<Solver>,
}

impl<T: Real> Fallback<T> {
    fn prepare(problem: Arc<Problem<T>>) -> Result<Box<dyn PreparedSolver<T>>, SolverError> {
        let mut others = ranking(&problem);
        loop {
            match others.remove(0).prepare(Arc::clone(&problem)) {
                Ok(first) => return Ok(Box::new(Self { problem, first, others })),
                Err(SolverError::Unsupported { .. }) if !others.is_empty() => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl<T: Real> PreparedSolver<T> for Fallback<T> {
    fn solve(
        &self,
        target: &[T],
        warm_start: Option<&Solution<T>>,
    ) -> Result<Solution<T>, SolverError> {
        self.problem.check_target(target)?;
        let mut best = self.first.solve(target, warm_start);
        for solver in &self.others {
            if best.as_ref().is_ok_and(|solution| solution.status == Status::Optimal) {
                break;
            }
            let next =
                solver.prepare(Arc::clone(&self.problem)).and_then(|next| next.solve(target, None));
            match (&best, &next) {
                (Ok(old), Ok(new)) if old.residuals.largest() <= new.residuals.largest() => {}
                (_, Ok(_)) | (Err(_), Err(SolverError::Infeasible)) => best = next,
                (_, Err(_)) => {}
            }
        }
        best
    }
}
