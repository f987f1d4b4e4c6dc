//! A study as plain data: enough to label its cells, and to tell it from any other.

use serde::{Deserialize, Serialize};

use super::{Case, Labels, Measure, Study};
use crate::{BandOptions, Error, Estimator, Points, SieveChoice, limits};

/// The label of the cell for theta's interval, which follows a case's bands.
pub(super) const THETA: &str = "theta";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Plan {
    pub release: String,
    pub measure: Measure,
    pub replicates: usize,
    pub seed: u64,
    pub level: f64,
    pub resamples: Option<usize>,
    /// For each case, each of its cells with the paper's figure.
    pub cases: Vec<Vec<(Labels, Option<f64>)>>,
    /// For each case, what its labels leave out.
    #[serde(default)]
    pub details: Vec<String>,
}

impl Study {
    /// Checks everything that can be checked before the work.
    pub(super) fn plan(&self) -> Result<Plan, Error> {
        limits::check_replicates(self.replicates, 1, 1)?;
        BandOptions { level: self.level, replicates: self.resamples, ..BandOptions::default() }
            .check()?;
        if self.cases.is_empty() {
            return Err(Error::Invalid("the study has no cases".into()));
        }
        limits::check(
            "cases in a study",
            Some(self.cases.len()),
            limits::MAX_STUDY_CASES,
            "split the grid",
        )?;
        let bands: Vec<Option<&str>> = match self.measure {
            Measure::Coverage => {
                self.bands.iter().map(|band| band.name()).chain([THETA]).map(Some).collect()
            }
            _ => vec![None],
        };
        let results = (self.cases.len() * self.replicates).checked_mul(bands.len());
        limits::check(
            "cells times replicates",
            results,
            limits::MAX_STUDY_RESULTS,
            "use fewer replicates, or split the grid",
        )?;
        self.cases.iter().try_for_each(Case::check)?;
        let cells = |case: &Case| {
            bands
                .iter()
                .map(|&band| {
                    (
                        case.labels(band),
                        case.printed.as_ref().and_then(|printed| printed.figure(band)),
                    )
                })
                .collect()
        };
        Ok(Plan {
            release: env!("CARGO_PKG_VERSION").into(),
            measure: self.measure,
            replicates: self.replicates,
            seed: self.seed,
            level: self.level,
            resamples: self.resamples,
            cases: self.cases.iter().map(cells).collect(),
            details: self.cases.iter().map(Case::details).collect::<Result<_, _>>()?,
        })
    }
}

impl Case {
    fn check(&self) -> Result<(), Error> {
        let dimension = self.truth.dimension();
        limits::check(
            "variables in a study",
            Some(dimension),
            limits::MAX_STUDY_DIMENSION,
            "lower the dimension",
        )?;
        limits::check("rows", Some(self.rows), limits::MAX_ROWS, "lower the sample size")?;
        limits::check(
            "cells",
            self.rows.checked_mul(dimension),
            limits::MAX_CELLS,
            "lower the sample size",
        )?;
        let needed = crate::Sample::<f64>::MIN_ROWS;
        if self.rows < needed {
            return Err(Error::Invalid(format!(
                "a sample size must be at least {needed}, not {}",
                self.rows
            )));
        }
        Estimator::new(&self.method, dimension).map(drop)
    }

    /// Models and sieves are known only by name, so their values at one point stand for their
    /// parameters. Those are rounded, since shards may run on different processors.
    fn details(&self) -> Result<String, Error> {
        let point = Points::quasi_random(self.truth.dimension(), 1, 0)?;
        let mut values = self.truth.values(&point)?;
        if let SieveChoice::Custom(sieve) = &self.method.sieve {
            values.extend(sieve.basis(point.as_flat()).unwrap_or_default());
        }
        Ok(format!("{:?} {:?} {values:.6?}", self.method.pilot.parameters(), self.ties))
    }

    fn labels(&self, band: Option<&str>) -> Labels {
        let (degree, smoothing) = match self.method.sieve {
            SieveChoice::Bernstein { degree } | SieveChoice::BernsteinDominance { degree } => {
                (degree, None)
            }
            SieveChoice::Spectral { smoothing } => (None, smoothing),
            _ => (None, None),
        };
        let (pilot, stopping) = (self.method.pilot.name(), self.method.solver().stopping());
        Labels {
            model: self.model.clone(),
            dimension: self.truth.dimension(),
            n: self.rows,
            estimator: self.printed.as_ref().map_or(pilot, |printed| &printed.estimator).into(),
            pilot: pilot.into(),
            margins: self.margins.name().into(),
            ties: self.ties.name().into(),
            sieve: self.method.sieve.name().into(),
            degree,
            smoothing,
            grid: self.method.grid,
            solver: self.method.solver().name().into(),
            band: band.map(Into::into),
            tolerance: stopping.tolerance(),
            max_iterations: stopping.max_iterations(),
            time_limit: stopping.time_limit().map(|limit| limit.as_secs_f64()),
        }
    }
}
