//! Serde for the types that cannot derive it. A result that holds an error or a diagnostic can be
//! written, with those in words, but not read back.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::record::DiagnosticRecord;
use crate::solver::Solver;
use crate::{Diagnostic, Error, Fit, Method, SieveChoice, StandardPilot};

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        DiagnosticRecord::from(self).serialize(serializer)
    }
}

impl Serialize for Fit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.record().serialize(serializer)
    }
}

/// A method made of built-in parts.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Named {
    pilot: Option<StandardPilot>,
    sieve: Option<String>,
    degree: Option<usize>,
    smoothing: Option<f64>,
    grid: Option<usize>,
    solver: Option<String>,
}

/// Fails for a pilot, sieve or solver of your own, which could not be read back.
impl Serialize for Method {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let own = |part: &str, name: &str| {
            ser::Error::custom(format!("the {part} `{name}` is not built in"))
        };
        let pilot = self.pilot.standard().ok_or_else(|| own("pilot", self.pilot.name()))?;
        let (degree, smoothing) = match &self.sieve {
            SieveChoice::Bernstein { degree } | SieveChoice::BernsteinDominance { degree } => {
                (*degree, None)
            }
            SieveChoice::Spectral { smoothing } => (None, *smoothing),
            SieveChoice::Custom(sieve) => return Err(own("sieve", sieve.name())),
            SieveChoice::Auto | SieveChoice::None => (None, None),
        };
        let solver = self.solver.as_ref().map(|solver| solver.name().to_owned());
        if let Some(name) = solver.as_ref().filter(|name| Solver::from_name(name).is_none()) {
            return Err(own("solver", name));
        }
        let stopping = self.solver.as_ref().map(|solver| solver.stopping()).unwrap_or_default();
        if stopping.tolerance().is_some()
            || stopping.max_iterations().is_some()
            || stopping.time_limit().is_some()
        {
            return Err(serde::ser::Error::custom("a solver's limits cannot be serialised"));
        }
        let sieve = Some(self.sieve.name().into());
        Named { pilot: Some(pilot), sieve, degree, smoothing, grid: self.grid, solver }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Method {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Named { pilot, sieve, degree, smoothing, grid, solver } =
            Named::deserialize(deserializer)?;
        let sieve = SieveChoice::from_name(sieve.as_deref().unwrap_or("auto"), degree, smoothing);
        let named = |name: String| match Solver::from_name(&name) {
            Some(solver) => Ok(Arc::new(solver) as _),
            None => Err(de::Error::custom(format!("unknown solver `{name}`"))),
        };
        Ok(Self {
            pilot: Arc::new(pilot.unwrap_or(StandardPilot::Auto)),
            sieve: sieve.map_err(de::Error::custom)?,
            grid,
            solver: solver.map(named).transpose()?,
        })
    }
}
