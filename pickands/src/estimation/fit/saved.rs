//! The saved form of a [`FitRecord`]. A change that an older reader would misread needs a new
//! version, a migration here, and a file of the old version among the tests.

use serde::{Deserialize, Serialize};

use super::record::{FitRecord, SieveRecord};
use crate::series::Treatment;
use crate::{DependenceFunction, Error, Gev, Points, limits};

const FORMAT: &str = "pickands-fit";
/// Version 2 has the same keys. It marks a fit with `lower` columns, whose levels a reader of
/// version 1 would take with the wrong sign.
const VERSION: u64 = 2;
/// Another machine's arithmetic may differ this much; more is damage.
const AGREEMENT: f64 = 1e-8;
/// Reading stays quick however many points a file reports.
const POINTS_RECOMPUTED: usize = 100;

#[derive(Serialize)]
struct Saved<'a> {
    format: &'static str,
    version: u64,
    #[serde(flatten)]
    record: &'a FitRecord,
}

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

impl FitRecord {
    /// The record as JSON of the oldest format that holds it, with numbers that read back exactly.
    pub fn to_json(&self) -> String {
        let version = if self.treatment.lower.is_empty() { 1 } else { VERSION };
        let saved = Saved { format: FORMAT, version, record: self };
        serde_json::to_string_pretty(&saved)
            .expect("a record has only string keys, so it always serialises")
    }

    /// Reads and validates a fit saved by this release or any earlier one.
    ///
    /// # Errors
    /// [`Error::SavedFit`] if the text is damaged or of a newer format, its function is
    /// infeasible, or its figures are not those of its function.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}');
        let damaged = |error: serde_json::Error| Error::SavedFit(error.to_string());
        let header: Header = serde_json::from_str(text).map_err(damaged)?;
        if header.format.as_deref() != Some(FORMAT) {
            return Err(Error::SavedFit(format!("its `format` is not \"{FORMAT}\"")));
        }
        let record: Self = match header.version {
            Some(1..=VERSION) => serde_json::from_str(text).map_err(damaged)?,
            Some(version) if version > VERSION => {
                return Err(Error::SavedFit(format!(
                    "it has format version {version}, and this release reads up to {VERSION}; use a newer release of pickands"
                )));
            }
            _ => return Err(Error::SavedFit("it has no valid `version`".into())),
        };
        if header.version == Some(2) && record.treatment.lower.is_empty() {
            return Err(Error::SavedFit(
                "it has format version 2 but turns no column over, and this release knows no other use of that version; if the file is as it was written, use a newer release of pickands".into(),
            ));
        }
        record.validate()?;
        Ok(record)
    }

    fn validate(&self) -> Result<(), Error> {
        let within =
            |field: &'static str| move |error| Error::SavedFit(format!("in `{field}`, {error}"));
        let dimension = self.columns.len();
        let mut points = Points::new(dimension).map_err(within("columns"))?;
        limits::check("points", Some(self.points.len()), limits::MAX_POINTS, "report fewer")
            .map_err(within("points"))?;
        self.points
            .iter()
            .try_for_each(|point| points.push(&point.weights))
            .map_err(within("points"))?;
        self.gev
            .iter()
            .try_for_each(|gev| Gev::new(gev.location, gev.scale, gev.shape).map(drop))
            .map_err(within("gev"))?;
        let fits_columns = |length: usize| length == 0 || length == dimension;
        let pairwise = &self.pairwise_coefficients;
        if !fits_columns(self.gev.len())
            || !fits_columns(pairwise.len())
            || pairwise.iter().any(|row| row.len() != dimension)
        {
            return Err(Error::SavedFit(
                "`gev` or `pairwise_coefficients` does not have one entry for each column".into(),
            ));
        }
        if !fits_columns(self.gpd.len()) || !self.gpd.iter().all(crate::law::Gpd::is_valid) {
            return Err(Error::SavedFit("`gpd` does not hold a valid law for each column".into()));
        }
        let Treatment { lower, window, rows_per_year, .. } = &self.treatment;
        if !lower.iter().all(|name| self.columns.contains(name))
            || *window == Some(0)
            || rows_per_year.is_some_and(|rows| !(rows > 0.0))
        {
            return Err(Error::SavedFit(
                "`treatment` names an unknown column, or has a window or a year of no rows".into(),
            ));
        }
        if matches!(self.sieve, SieveRecord::None | SieveRecord::Custom { .. }) {
            return Ok(());
        }
        let function = self.function()?;
        let theta = (function.extremal_coefficient(), self.extremal_coefficient.estimate);
        let at_points = points
            .iter()
            .zip(&self.points)
            .map(|(w, point)| (function.value_unchecked(w), point.estimate));
        match at_points
            .take(POINTS_RECOMPUTED)
            .chain([theta])
            .find(|(computed, saved)| !((computed - saved).abs() <= AGREEMENT))
        {
            Some((computed, saved)) => Err(Error::SavedFit(format!(
                "it reports an estimate of {saved} where its `sieve` gives {computed}"
            ))),
            None => Ok(()),
        }
    }
}
