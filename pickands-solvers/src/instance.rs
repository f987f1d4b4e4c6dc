use alloc::{string::String, sync::Arc, vec::Vec};

use pickands_core::solver::{Problem, Solution};

/// A named problem with its target: what a QPS file holds, and what solvers are compared on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// Its name.
    pub name: String,
    /// The problem, which is always a minimisation.
    pub problem: Arc<Problem>,
    /// The target.
    pub target: Vec<f64>,
    /// What is added to the problem's objective.
    pub constant: f64,
    /// Whether it was posed as the maximisation of minus that sum.
    pub is_maximised: bool,
}

impl Instance {
    /// A minimisation with no constant.
    pub fn new(name: impl Into<String>, problem: Arc<Problem>, target: Vec<f64>) -> Self {
        Self { name: name.into(), problem, target, constant: 0.0, is_maximised: false }
    }

    /// The objective as it was posed, at a solution.
    pub fn objective(&self, solution: &Solution) -> f64 {
        let least = solution.objective + self.constant;
        if self.is_maximised { -least } else { least }
    }
}
