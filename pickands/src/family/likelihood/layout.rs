//! A family's parameters on the scales where its likelihood is nearly quadratic.
//!
//! A pair's model depends on one to three *local* parameters, each a linear function of the
//! family's *working* ones. For extremal-t the first is ln gamma, with
//! gamma = 4 (nu + 1) (1 - corr) / (1 + corr), so that nu can change while the strength stays.

use libm::{exp, log};

use crate::data::upper_triangle::pairs;
use crate::family::candidate::{Candidate, asymmetric_pair};
use crate::family::kind::Family;
use crate::models::{Model, ModelError};

const LOGISTIC: [f64; 2] = [1e-4, 1.0];
/// Lower, a narrow ridge through one row could outweigh all the others.
const ASYMMETRIC: [f64; 2] = [0.02, 1.0];
const WEIGHT: [f64; 2] = [1e-3, 1.0];
const THETA: [f64; 2] = [0.02, 1e4];
const SHAPE: [f64; 2] = [1e-4, 1e4];
const VARIOGRAM: [f64; 2] = [1e-6, 400.0];
const DEGREES: [f64; 2] = [0.05, 1e3];
const SMOOTHNESS: [f64; 2] = [0.05, 2.0];

pub(super) struct Layout<'a> {
    pub candidate: Candidate<'a>,
    pub parameters: Vec<Parameter>,
    pub pairs: Vec<Pair>,
}

pub(super) struct Parameter {
    /// The name of the model's own parameter that it stands for.
    pub name: &'static str,
    /// The columns that it belongs to; none if to all.
    pub columns: Vec<usize>,
    /// On the working scale.
    pub ends: [f64; 2],
}

pub(super) struct Pair {
    pub columns: [usize; 2],
    /// For each local parameter, the working ones in it and their coefficients.
    pub links: Vec<Vec<(usize, f64)>>,
}

/// A scale on which an estimate's error is nearly normal.
#[derive(Clone, Copy)]
pub(super) enum Scale {
    Plain,
    Log,
    Fisher,
}

impl Scale {
    pub fn to(self, value: f64) -> f64 {
        match self {
            Self::Plain => value,
            Self::Log => log(value),
            Self::Fisher => libm::atanh(value),
        }
    }

    /// The change in `value` for a unit on this scale.
    pub fn stretch(self, value: f64) -> f64 {
        match self {
            Self::Plain => 1.0,
            Self::Log => value,
            Self::Fisher => (1.0 - value) * (1.0 + value),
        }
    }

    pub fn back(self, value: f64) -> f64 {
        match self {
            Self::Plain => value,
            Self::Log => exp(value),
            Self::Fisher => libm::tanh(value),
        }
    }
}

impl Pair {
    pub fn local(&self, working: &[f64]) -> Vec<f64> {
        let sum = |links: &Vec<(usize, f64)>| links.iter().map(|&(j, by)| by * working[j]).sum();
        self.links.iter().map(sum).collect()
    }

    pub fn depends_on(&self, parameter: usize) -> bool {
        self.links.iter().flatten().any(|link| link.0 == parameter)
    }
}

fn correlation(log_variogram: f64, log_degrees: f64) -> f64 {
    let ratio = exp(log_variogram) / (4.0 * (exp(log_degrees) + 1.0));
    (1.0 - ratio) / (1.0 + ratio)
}

impl<'a> Layout<'a> {
    pub fn new(candidate: Candidate<'a>) -> Self {
        let (family, dimension) = (candidate.family, candidate.dimension);
        let plain =
            |name, columns: &[usize], ends| Parameter { name, columns: columns.into(), ends };
        let logged = |name, columns: &[usize], ends: [f64; 2]| plain(name, columns, ends.map(log));
        let of_pairs = |name| pairs(dimension).map(move |pair| logged(name, &pair, VARIOGRAM));
        let parameters: Vec<Parameter> = match family {
            Family::Logistic => vec![logged("alpha", &[], LOGISTIC)],
            Family::NegativeLogistic => vec![logged("theta", &[], THETA)],
            Family::Dirichlet => (0..dimension).map(|i| logged("alpha", &[i], SHAPE)).collect(),
            Family::HuslerReiss => of_pairs("gamma").collect(),
            Family::ExtremalT => of_pairs("corr").chain([logged("nu", &[], DEGREES)]).collect(),
            Family::AsymmetricLogistic => {
                let weight = |i| plain("weights", &[i], WEIGHT);
                vec![logged("alpha", &[], ASYMMETRIC), weight(0), weight(1)]
            }
            Family::BrownResnick => {
                vec![logged("range_km", &[], VARIOGRAM), plain("smoothness", &[], SMOOTHNESS)]
            }
        };
        let same = |places: &[usize]| places.iter().map(|&place| vec![(place, 1.0)]).collect();
        let pair = |(place, columns): (usize, [usize; 2])| {
            let links = match family {
                Family::Logistic | Family::NegativeLogistic => same(&[0]),
                Family::Dirichlet => same(&columns),
                Family::HuslerReiss => same(&[place]),
                Family::ExtremalT => same(&[place, parameters.len() - 1]),
                Family::AsymmetricLogistic => same(&[0, 1, 2]),
                Family::BrownResnick => {
                    vec![vec![(0, 1.0), (1, candidate.network().log_distance(columns))]]
                }
            };
            Pair { columns, links }
        };
        let pairs = pairs(dimension).enumerate().map(pair).collect();
        Self { candidate, parameters, pairs }
    }

    /// The nearest local point from which a `step` either way leaves the model valid.
    pub fn with_room(&self, local: &[f64], step: f64) -> Vec<f64> {
        let has_ceilings =
            matches!(self.candidate.family, Family::Logistic | Family::AsymmetricLogistic);
        let ceiling =
            |place: usize| if has_ceilings { self.parameters[place].ends[1] } else { f64::MAX };
        local.iter().enumerate().map(|(place, value)| value.min(ceiling(place) - step)).collect()
    }

    pub fn pair_model(&self, local: &[f64]) -> Result<Model, ModelError> {
        let first = exp(local[0]);
        match self.candidate.family {
            Family::Logistic => Model::logistic(2, first.min(1.0)),
            Family::NegativeLogistic => Model::negative_logistic(2, first),
            Family::Dirichlet => Model::dirichlet(&[first, exp(local[1])]),
            Family::HuslerReiss | Family::BrownResnick => {
                Model::husler_reiss(&[[0.0, first], [first, 0.0]])
            }
            Family::ExtremalT => {
                let corr = correlation(local[0], local[1]);
                Model::extremal_t(&[[1.0, corr], [corr, 1.0]], exp(local[1]))
            }
            Family::AsymmetricLogistic => {
                asymmetric_pair(first.min(1.0), [local[1].min(1.0), local[2].min(1.0)])
            }
        }
    }

    /// The model's own parameter in this place, and the scale for its interval.
    pub fn natural(&self, place: usize, working: &[f64]) -> (f64, Scale) {
        let (own, last) = (working[place], working.len() - 1);
        match (self.candidate.family, place) {
            (Family::ExtremalT, _) if place < last => {
                (correlation(own, working[last]), Scale::Fisher)
            }
            (Family::BrownResnick, 0) => {
                (self.candidate.network().range_km(own, working[1]), Scale::Log)
            }
            (Family::BrownResnick | Family::AsymmetricLogistic, 1..) => (own, Scale::Plain),
            _ => (exp(own), Scale::Log),
        }
    }

    /// The values that the model allows for that parameter.
    pub fn allowed(&self, place: usize) -> [f64; 2] {
        match (self.candidate.family, place) {
            (Family::Logistic | Family::AsymmetricLogistic, _) => [0.0, 1.0],
            (Family::BrownResnick, 1) => [0.0, 2.0],
            _ => [-1.0, f64::MAX],
        }
    }

    pub fn model(&self, working: &[f64]) -> Result<Model, ModelError> {
        let dimension = self.candidate.dimension;
        let own: Vec<f64> =
            (0..working.len()).map(|place| self.natural(place, working).0).collect();
        let matrix = |diagonal: f64| {
            let mut rows = vec![vec![diagonal; dimension]; dimension];
            for ([i, k], &entry) in pairs(dimension).zip(&own) {
                (rows[i][k], rows[k][i]) = (entry, entry);
            }
            rows
        };
        match self.candidate.family {
            Family::Logistic => Model::logistic(dimension, own[0]),
            Family::NegativeLogistic => Model::negative_logistic(dimension, own[0]),
            Family::Dirichlet => Model::dirichlet(&own),
            Family::HuslerReiss => Model::husler_reiss(&matrix(0.0)),
            Family::ExtremalT => Model::extremal_t(&matrix(1.0), own[own.len() - 1]),
            Family::AsymmetricLogistic => asymmetric_pair(own[0], [own[1], own[2]]),
            Family::BrownResnick => self.candidate.network().model(working[0], working[1]),
        }
    }

    /// Members whose pairs have roughly this theta, from which to search.
    pub fn starts(&self, theta: f64) -> Vec<Vec<f64>> {
        let (theta, count) = (theta.clamp(1.02, 1.9), self.parameters.len());
        let log_alpha = log(libm::log2(theta));
        // The logistic curve stands in for the normal one in theta = 2 Phi(sqrt(gamma) / 2).
        let log_variogram = 2.0 * log(2.0 * log(theta / (2.0 - theta)) / 1.65);
        let log_shape = log(((theta - 1.0).powi(-2) - 1.0) / std::f64::consts::PI);
        match self.candidate.family {
            Family::Logistic => vec![vec![log_alpha]],
            Family::NegativeLogistic => vec![vec![-log(-libm::log2(2.0 - theta))]],
            Family::Dirichlet => vec![vec![log_shape; count]],
            Family::HuslerReiss => vec![vec![log_variogram; count]],
            Family::ExtremalT => vec![[vec![log_variogram; count - 1], vec![log(4.0)]].concat()],
            Family::BrownResnick => vec![vec![log_variogram, 0.8]],
            Family::AsymmetricLogistic => {
                // Its likelihood may have a peak on either side of symmetry.
                let (sharper, weight) = (log_alpha - 0.5, (2.3 - theta).min(0.8));
                vec![
                    vec![log_alpha, 0.95, 0.95],
                    vec![sharper, weight, 0.95],
                    vec![sharper, 0.95, weight],
                ]
            }
        }
    }
}
