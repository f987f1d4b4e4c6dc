//! The back end behind each name, and the automatic choice among them.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use pickands_core::Real;
use pickands_core::solver::{
    Budget, Cone, PreparedSolver, Problem, ProjectionSolver, Solution, SolverError, Status,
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
            Self::InteriorPoint => crate::interior_point::InteriorPoint::default().prepare(problem),
            #[cfg(feature = "argmin")]
            Self::Argmin
            | Self::ArgminLbfgs
            | Self::ArgminBfgs
            | Self::ArgminNonlinearCg
            | Self::ArgminNewtonCg => {
                crate::augmented_lagrangian::Argmin::named(*self).prepare(problem)
            }
            #[cfg(feature = "clarabel")]
            Self::Clarabel => crate::clarabel::Clarabel::default().prepare(problem),
            #[cfg(not(all(feature = "interior-point", feature = "argmin", feature = "clarabel")))]
            _ => {
                let feature = Self::name(self).split(':').next().unwrap_or_default();
                Err(self.refusal(&alloc::format!("needs the feature `{feature}`, which is off")))
            }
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
        self.solve_within(target, warm_start, &Budget::default())?.finished()
    }

    fn solve_within(
        &self,
        target: &[T],
        warm_start: Option<&Solution<T>>,
        budget: &Budget,
    ) -> Result<Solution<T>, SolverError> {
        self.problem.check_target(target)?;
        // Another back end may follow one that met its default cap, but not one that met the caller's.
        let is_final = |outcome: &Result<Solution<T>, SolverError>| match outcome {
            Ok(solution) => match solution.status {
                Status::ReducedAccuracy => false,
                Status::IterationLimit => budget.max_iterations().is_some(),
                _ => true,
            },
            Err(error) => matches!(error, SolverError::Cancelled),
        };
        let residual = |outcome: &Result<Solution<T>, SolverError>| {
            let finished = outcome.as_ref().ok().filter(|solution| solution.status.is_finished());
            finished.map_or(T::infinity(), |solution| solution.residuals.largest())
        };
        let mut best = self.first.solve_within(target, warm_start, budget);
        for solver in &self.others {
            if is_final(&best) {
                break;
            }
            let next = solver
                .prepare(Arc::clone(&self.problem))
                .and_then(|next| next.solve_within(target, None, budget));
            let replaces = match next {
                Err(SolverError::Cancelled) => true,
                Err(SolverError::Infeasible) => residual(&best).is_infinite(),
                _ => residual(&next) < residual(&best) || (best.is_err() && is_final(&next)),
            };
            if replaces {
                best = next;
            }
        }
        best
    }
}
