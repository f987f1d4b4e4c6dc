use std::fmt;
use std::sync::Arc;

use crate::models::Sampler;
use crate::solver::{Limited, Solver, Stopping};
use crate::{Margins, Method, Ties};

/// One method on samples of one size from one model. Make one, then set fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Case {
    /// The model's name in reports. Cases with the same name and size get the same random numbers.
    pub model: String,
    /// The model.
    pub truth: Arc<dyn Sampler>,
    /// The sample size.
    pub rows: usize,
    /// How samples, which are unit Frechet, are mapped to the uniform scale. For
    /// [`Margins::Uniform`], [`Margins::Gumbel`] and [`Margins::Gev`] they are first put on the
    /// uniform or Gumbel scale.
    pub margins: Margins,
    /// The rule for ties, which arise in resamples.
    pub ties: Ties,
    /// The pilot, sieve and solver.
    pub method: Method,
    /// The paper's name for the pilot, and its figure for each band (or for none).
    pub(super) printed: Option<Printed>,
}

impl Case {
    /// The default method on `rows` draws from `truth`.
    pub fn new(model: impl Into<String>, truth: Arc<dyn Sampler>, rows: usize) -> Self {
        Self {
            model: model.into(),
            truth,
            rows,
            margins: Margins::default(),
            ties: Ties::default(),
            method: Method::default(),
            printed: None,
        }
    }

    /// Puts its solver under `stopping` too.
    pub fn limit_solver(&mut self, stopping: &Stopping) {
        let solver = self.method.solver.take().unwrap_or_else(|| Arc::new(Solver::Auto));
        self.method.solver = Some(Arc::new(Limited::new(solver, stopping)));
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Case");
        fields
            .field("model", &self.model)
            .field("rows", &self.rows)
            .field("method", &self.method)
            .finish_non_exhaustive()
    }
}

#[derive(Clone)]
pub(super) struct Printed {
    pub estimator: String,
    pub figures: Vec<(Option<String>, f64)>,
}

impl Printed {
    pub fn figure(&self, band: Option<&str>) -> Option<f64> {
        self.figures.iter().find(|(own, _)| own.as_deref() == band).map(|&(_, figure)| figure)
    }
}
