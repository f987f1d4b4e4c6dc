//! Free coordinates for each family: every real vector stands for a valid model.
//!
//! Husler-Reiss and extremal-t place variable i at a site with i coordinates, the first at the
//! origin. Squared distances are the variogram. For correlations the sites are projected on a
//! sphere that grows with nu, so that nu can change while the strength of dependence stays.

use super::kind::Family;
use crate::models::{Model, ModelError};

/// Keep matrices definite when sites coincide or line up.
const LEAST_VARIOGRAM: f64 = 1e-6;
const LARGEST_CORRELATION: f64 = 1.0 - 1e-9;

/// The ends of the search for each positive parameter.
const LOGISTIC_ODDS: [f64; 2] = [1e-6, 1e6];
const THETA: [f64; 2] = [1e-2, 1e6];
const SHAPE: [f64; 2] = [1e-4, 1e4];
const DEGREES: [f64; 2] = [1e-2, 1e3];

/// Rises smoothly through the range, as the exponential does near its geometric middle.
fn within([low, high]: [f64; 2], coordinate: f64) -> f64 {
    let radius = libm::log(high / low) / 2.0;
    (low * high).sqrt() * libm::exp(radius * libm::tanh(coordinate / radius))
}

fn site(coordinates: &[f64], variable: usize) -> &[f64] {
    &coordinates[variable * variable.saturating_sub(1) / 2..][..variable]
}

fn squared_distance(first: &[f64], second: &[f64]) -> f64 {
    let at = |site: &[f64], axis: usize| site.get(axis).copied().unwrap_or(0.0);
    let gaps = (0..first.len().max(second.len())).map(|axis| at(first, axis) - at(second, axis));
    gaps.map(|gap| gap * gap).sum()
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

impl Family {
    /// The margin on `variables` of the model at these coordinates.
    pub(super) fn model_at(self, x: &[f64], variables: &[usize]) -> Result<Model, ModelError> {
        let apart = |i, k| squared_distance(site(x, i), site(x, k));
        match self {
            Self::Logistic => {
                Model::logistic(variables.len(), 1.0 / (1.0 + within(LOGISTIC_ODDS, x[0])))
            }
            Self::NegativeLogistic => {
                Model::negative_logistic(variables.len(), within(THETA, x[0]))
            }
            Self::Dirichlet => Model::dirichlet(
                &variables.iter().map(|&i| within(SHAPE, x[i])).collect::<Vec<_>>(),
            ),
            Self::HuslerReiss => {
                Model::husler_reiss(&matrix(variables, 0.0, |i, k| apart(i, k) + LEAST_VARIOGRAM))
            }
            Self::ExtremalT => {
                let nu = within(DEGREES, x[x.len() - 1]);
                let size = 4.0 * (nu + 1.0);
                let stretch = |i| size + apart(0, i);
                let corr = |i, k| 1.0 - 2.0 * size * apart(i, k) / (stretch(i) * stretch(k));
                Model::extremal_t(
                    &matrix(variables, 1.0, |i, k| LARGEST_CORRELATION * corr(i, k)),
                    nu,
                )
            }
        }
    }

    /// The coordinates on which the margin on `variables` depends.
    pub(super) fn coordinates_of(self, variables: &[usize], count: usize) -> Vec<usize> {
        let of_sites =
            variables.iter().flat_map(|&i| (0..i).map(move |axis| i * (i - 1) / 2 + axis));
        match self {
            Self::Logistic | Self::NegativeLogistic => vec![0],
            Self::Dirichlet => variables.to_vec(),
            Self::HuslerReiss => of_sites.collect(),
            Self::ExtremalT => of_sites.chain([count - 1]).collect(),
        }
    }

    /// Exchangeable models from weak dependence to strong, of which the best starts the search.
    pub(super) fn starts(self, dimension: usize) -> [Vec<f64>; 5] {
        [-2.0, -1.0, 0.0, 1.0, 2.0].map(|strength: f64| {
            let edge = 1.2 * libm::exp(-0.6 * strength);
            let regular_simplex = (1..dimension).flat_map(|i| {
                (1..=i).map(move |axis| {
                    let height = if axis == i { axis + 1 } else { 1 };
                    edge * height as f64 / ((2 * axis * (axis + 1)) as f64).sqrt()
                })
            });
            match self {
                Self::Logistic => vec![strength],
                Self::NegativeLogistic => vec![strength - 4.0],
                Self::Dirichlet => vec![0.5 + 1.5 * strength; dimension],
                Self::HuslerReiss => regular_simplex.collect(),
                Self::ExtremalT => regular_simplex.chain([0.0]).collect(),
            }
        })
    }
}
