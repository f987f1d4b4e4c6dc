//! A family that suits the data at hand.

use super::kind::{Family, MAX_PARAMETERS};
use crate::data::upper_triangle::pairs;
use crate::models::limits::MAX_MATRIX_DIMENSION;
use crate::models::{Model, ModelError, Stations, Subset};
use crate::{Error, Refusal, limits};

/// Distances must spread over more than this share of themselves to show a smoothness.
const LEAST_SPREAD: f64 = 1e-3;

pub(super) struct Candidate<'a> {
    pub family: Family,
    pub dimension: usize,
    /// For Brown-Resnick alone.
    network: Option<Network<'a>>,
}

/// A variogram is fitted as its logarithm at the stations' typical distance, and its smoothness.
/// Those two are nearly uncorrelated, which the range and the smoothness are not.
pub(super) struct Network<'a> {
    stations: &'a Stations,
    log_typical: f64,
}

/// The asymmetric logistic model of two variables.
pub(super) fn asymmetric_pair(alpha: f64, weights: [f64; 2]) -> Result<Model, ModelError> {
    let subset =
        |alpha, weights: [f64; 2]| Subset { indices: vec![0, 1], alpha, weights: weights.into() };
    Model::asymmetric_logistic(&[subset(alpha, weights), subset(1.0, weights.map(|w| 1.0 - w))])
}

impl<'a> Candidate<'a> {
    pub fn new(
        family: Family,
        dimension: usize,
        stations: Option<&'a Stations>,
    ) -> Result<Self, Error> {
        let count = family.parameter_count(dimension);
        limits::check("parameters to fit", Some(count), MAX_PARAMETERS, "use fewer columns")?;
        if family == Family::AsymmetricLogistic && dimension != 2 {
            return Err(Refusal::OnlyTwoColumns { columns: dimension }.into());
        }
        let network = (family == Family::BrownResnick).then(|| Network::new(stations, dimension));
        Ok(Self { family, dimension, network: network.transpose()? })
    }

    pub fn parameter_count(&self) -> usize {
        self.family.parameter_count(self.dimension)
    }

    pub fn network(&self) -> &Network<'a> {
        self.network.as_ref().expect("only Brown-Resnick asks, and it has one")
    }
}

impl<'a> Network<'a> {
    fn new(stations: Option<&'a Stations>, columns: usize) -> Result<Self, Error> {
        let Some(stations) = stations.filter(|stations| stations.count() == columns) else {
            let stations = stations.map_or(0, Stations::count);
            return Err(Refusal::StationCount { stations, columns }.into());
        };
        limits::check("stations", Some(columns), MAX_MATRIX_DIMENSION, "use fewer columns")?;
        if let Some(columns) = stations.coinciding() {
            return Err(Refusal::StationsCoincide { columns }.into());
        }
        let in_km = Self { stations, log_typical: 0.0 };
        let logs: Vec<f64> = pairs(columns).map(|pair| in_km.log_distance(pair)).collect();
        let log_typical = logs.iter().sum::<f64>() / logs.len() as f64;
        if logs.iter().all(|log| (log - log_typical).abs() < LEAST_SPREAD) {
            return Err(Refusal::OneDistance.into());
        }
        Ok(Self { stations, log_typical })
    }

    /// The logarithm of a pair's distance over the typical one.
    pub fn log_distance(&self, [i, k]: [usize; 2]) -> f64 {
        libm::log(self.stations.distance_km(i, k).unwrap_or(f64::NAN)) - self.log_typical
    }

    pub fn range_km(&self, log_variogram: f64, smoothness: f64) -> f64 {
        libm::exp(self.log_typical - log_variogram / smoothness)
    }

    pub fn model(&self, log_variogram: f64, smoothness: f64) -> Result<Model, ModelError> {
        Model::brown_resnick(self.stations, self.range_km(log_variogram, smoothness), smoothness)
    }
}
