//! The options that end a solve early.

use std::time::Duration;

use pickands::solver::Stopping;

use crate::error::{Error, Result};
use crate::options::options;
use crate::options::rules::{number, whole};

const HEADING: &str = "Limits of each solve";

options! {
    /// A solver's tolerance, iteration cap and time limit.
    pub struct StoppingOptions under HEADING {
        /// Stop once every residual is within this [default: go on as far as rounding allows]
        tolerance: Option<f64> =>
            number("a number above 0, at most 0.1", |tolerance| Stopping::default().with_tolerance(tolerance).is_ok()).called("T"),
        /// The most steps of the solver [default: suits the solver]
        max_iterations: Option<usize> => whole(1..=usize::MAX),
        /// The most seconds for the solver [default: no limit, but 60 in `solvers()`]
        time_limit: Option<f64> => number("a number of seconds above 0", |seconds| seconds > 0.0).called("SECONDS"),
    }
}

impl StoppingOptions {
    /// `None` if no option is given.
    pub(crate) fn resolve(&self) -> Result<Option<Stopping>> {
        let mut stopping = None::<Stopping>;
        if let Some(tolerance) = self.tolerance {
            let with = Stopping::default().with_tolerance(tolerance);
            stopping = Some(with.map_err(|error| Error::because_of(&["tolerance"], error))?);
        }
        if let Some(cap) = self.max_iterations {
            stopping = Some(stopping.unwrap_or_default().with_max_iterations(cap));
        }
        if let Some(seconds) = self.time_limit {
            let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
            stopping = Some(stopping.unwrap_or_default().with_time_limit(limit));
        }
        Ok(stopping)
    }
}
