//! Free coordinates for each family: every real vector stands for a valid model.

use super::candidate::{Candidate, asymmetric_pair};
use super::kind::Family;
use super::sites::{self, LEAST_VARIOGRAM};
use crate::models::{Model, ModelError};

/// The ends of the search for each positive parameter.
const LOGISTIC_ODDS: [f64; 2] = [1e-6, 1e6];
const THETA: [f64; 2] = [1e-2, 1e6];
const SHAPE: [f64; 2] = [1e-4, 1e4];
const DEGREES: [f64; 2] = [1e-2, 1e3];
const VARIOGRAM: [f64; 2] = [1e-4, 1e4];
const SMOOTHNESS_ODDS: [f64; 2] = [1e-4, 39.0];

/// Rises smoothly through the range, as the exponential does near its geometric middle.
fn within([low, high]: [f64; 2], coordinate: f64) -> f64 {
    let radius = libm::log(high / low) / 2.0;
    (low * high).sqrt() * libm::exp(radius * libm::tanh(coordinate / radius))
}

fn matrix(
    variables: &[usize],
    diagonal: f64,
    entry: impl Fn(usize, usize) -> f64,
) -> Vec<Vec<f64>> {
    let row = |&i: &usize| {
        variables.iter().map(|&k| if i == k { diagonal } else { entry(i, k) }).collect()
    };
    variables.iter().map(row).collect()
}

impl Candidate<'_> {
    /// The margin on `variables` of the model at these coordinates.
    pub(super) fn model_at(&self, x: &[f64], variables: &[usize]) -> Result<Model, ModelError> {
        match self.family {
            Family::Logistic => {
                Model::logistic(variables.len(), 1.0 / (1.0 + within(LOGISTIC_ODDS, x[0])))
            }
            Family::NegativeLogistic => {
                Model::negative_logistic(variables.len(), within(THETA, x[0]))
            }
            Family::Dirichlet => Model::dirichlet(
                &variables.iter().map(|&i| within(SHAPE, x[i])).collect::<Vec<_>>(),
            ),
            Family::HuslerReiss => {
                Model::husler_reiss(&matrix(variables, 0.0, |i, k| sites::variogram(x, i, k)))
            }
            Family::ExtremalT => {
                let nu = within(DEGREES, x[x.len() - 1]);
                Model::extremal_t(
                    &matrix(variables, 1.0, |i, k| sites::correlation(x, nu, i, k)),
                    nu,
                )
            }
            Family::AsymmetricLogistic => {
                let [alpha, first, second] =
                    [0, 1, 2].map(|i| 1.0 / (1.0 + within(LOGISTIC_ODDS, x[i])));
                asymmetric_pair(alpha, [first, second])
            }
            Family::BrownResnick => {
                let (network, level) = (self.network(), libm::log(within(VARIOGRAM, x[0])));
                let smoothness = 2.0 / (1.0 + within(SMOOTHNESS_ODDS, x[1]));
                if variables.iter().copied().eq(0..self.dimension) {
                    return network.model(level, smoothness);
                }
                let gamma = |i, k| libm::exp(level + smoothness * network.log_distance([i, k]));
                Model::husler_reiss(&matrix(variables, 0.0, |i, k| gamma(i, k) + LEAST_VARIOGRAM))
            }
        }
    }

    /// The coordinates on which the margin on `variables` depends.
    pub(super) fn coordinates_of(&self, variables: &[usize]) -> Vec<usize> {
        let (of_sites, count) = (sites::coordinates_of(variables), self.parameter_count());
        match self.family {
            Family::Logistic
            | Family::NegativeLogistic
            | Family::AsymmetricLogistic
            | Family::BrownResnick => (0..count).collect(),
            Family::Dirichlet => variables.to_vec(),
            Family::HuslerReiss => of_sites.collect(),
            Family::ExtremalT => of_sites.chain([count - 1]).collect(),
        }
    }

    /// Exchangeable models from weak dependence to strong, of which the best starts the search.
    pub(super) fn starts(&self) -> [Vec<f64>; 5] {
        let dimension = self.dimension;
        [-2.0, -1.0, 0.0, 1.0, 2.0].map(|strength: f64| {
            let edge = 1.2 * libm::exp(-0.6 * strength);
            let regular_simplex = sites::regular_simplex(dimension, edge);
            match self.family {
                Family::Logistic => vec![strength],
                Family::NegativeLogistic => vec![strength - 4.0],
                Family::Dirichlet => vec![0.5 + 1.5 * strength; dimension],
                Family::HuslerReiss => regular_simplex.collect(),
                Family::ExtremalT => regular_simplex.chain([0.0]).collect(),
                Family::AsymmetricLogistic => vec![strength, -1.5, -1.5],
                Family::BrownResnick => vec![2.0 * libm::log(edge), 3.0],
            }
        })
    }
}
