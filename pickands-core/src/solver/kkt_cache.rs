//! Spares a second check of the optimality conditions when nothing has changed since the first.

use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use super::kkt::{Multipliers, Residuals};
use super::problem::Problem;
use crate::{Real, solver_error::SolverError};

/// The inputs and results of the latest check, which no code outside this crate can reach.
#[derive(Clone, Default)]
pub(super) struct KktCache<T: Real>(Option<Checked<T>>);

#[derive(Clone)]
struct Checked<T: Real> {
    problem: Arc<()>,
    /// The target, the point and the multipliers.
    inputs: Vec<T>,
    results: (T, Residuals<T>),
}

impl<T: Real> KktCache<T> {
    /// The objective and the residuals, which are computed unless every input is as before.
    pub fn assess(
        &mut self,
        problem: &Problem<T>,
        target: &[T],
        x: &[T],
        multipliers: &mut Multipliers<T>,
    ) -> Result<(T, Residuals<T>), SolverError> {
        if let Some(earlier) = &self.0
            && Arc::ptr_eq(&earlier.problem, &problem.identity)
            && x.len() == problem.constraints().variables()
            && multipliers.check_shape(problem.constraints()).is_ok()
            && let Some(rest) = earlier.inputs.strip_prefix(target)
            && let Some(rest) = rest.strip_prefix(x)
            && multipliers.values().eq(rest)
        {
            return Ok(earlier.results);
        }
        let results = problem.assess(target, x, multipliers)?;
        let mut inputs = [target, x].concat();
        inputs.extend(multipliers.values());
        self.0 = Some(Checked { problem: Arc::clone(&problem.identity), inputs, results });
        Ok(results)
    }
}

/// A cache is no part of a solution's value.
impl<T: Real> PartialEq for KktCache<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T: Real> fmt::Debug for KktCache<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
