//! The problem behind a projection, for other solvers.

use pickands::Estimate;
use pickands::solver::qps::{self, WriteError};
use pickands::solver::{Bounds, Instance, Listed};
use serde::Serialize;

use crate::content::Content;
use crate::error::{Error, Result};

pub const NO_SIEVE: &str =
    "with `sieve = none` nothing is projected, so there is no problem to solve";

/// What the estimate's solver was given. `option` is the one that asked for it.
pub fn of(estimate: &Estimate, name: &str, option: &'static str) -> Result<Instance> {
    let projector = estimate.projector().ok_or(Error::conflict(option, NO_SIEVE))?;
    let values = pickands::values_in_parallel(estimate.pilot(), projector.design())?;
    Ok(Instance::new(name, projector.problem().clone(), projector.target(&values)))
}

#[derive(Serialize)]
struct ListedFile<'a> {
    format: &'static str,
    version: u64,
    name: &'a str,
    /// The number of leading variables that are the sieve's coefficients.
    coefficients: usize,
    #[serde(flatten)]
    listed: Listed,
}

pub fn text(instance: &Instance, format: Content) -> Result<String> {
    let refused = |error| Error::because_of(&["export_problem"], error);
    if format == Content::Qps {
        return qps::write(instance).map_err(|error| match error {
            WriteError::Target(error) => refused(error),
            _ => Error::conflict(
                "export_problem",
                "QPS cannot hold semi-definite blocks, which the bernstein sieve has from 3 columns; \
                 give `export_problem` a name that ends in .json for the listed form, or use \
                 `sieve = bernstein-dominance` or spectral",
            ),
        });
    }
    let file = ListedFile {
        format: "pickands-listed-problem",
        version: 1,
        name: &instance.name,
        coefficients: instance.problem.constraints().variables(),
        listed: instance.problem.listed(&instance.target, Bounds::Apart).map_err(refused)?,
    };
    Ok(serde_json::to_string(&file).expect("its keys are strings, so it always serialises") + "\n")
}
