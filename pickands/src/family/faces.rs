//! The points at which functions are compared.

use std::ops::Range;

use crate::runtime::parallel;
use crate::{DependenceFunction, Error, Points};

/// Up to this dimension every triple of variables is used.
const MAX_DIMENSION_WITH_TRIPLES: usize = 8;
/// Past about this many, pairs are thinned.
const MAX_PAIRS: usize = 2_000;

pub(super) struct Faces {
    pub dimension: usize,
    pub all: Vec<Face>,
}

pub(super) struct Face {
    pub variables: Vec<usize>,
    /// Points inside the face, with one weight for each of its variables.
    pub points: Points,
    /// Where its values are among those of all faces.
    pub places: Range<usize>,
}

impl Faces {
    pub fn new(dimension: usize) -> Result<Self, Error> {
        Points::<f64>::new(dimension)?;
        let mut faces = Self { dimension, all: Vec::new() };
        let on_edge = interior(2, if dimension == 2 { 24 } else { 8 })?;
        // Pairs at evenly spread lags round a circle use every variable equally often.
        let most = dimension / 2;
        let lags = most.min(MAX_PAIRS / dimension).max(1);
        for lag in (0..lags).map(|step| 1 + step * most / lags) {
            for first in 0..if 2 * lag == dimension { lag } else { dimension } {
                faces.push(vec![first, (first + lag) % dimension], &on_edge);
            }
        }
        if dimension <= MAX_DIMENSION_WITH_TRIPLES {
            let inside = interior(3, if dimension == 3 { 8 } else { 3 })?;
            for (k, l) in (0..dimension).flat_map(|l| (0..l).map(move |k| (k, l))) {
                (0..k).for_each(|i| faces.push(vec![i, k, l], &inside));
            }
        }
        Ok(faces)
    }

    fn push(&mut self, variables: Vec<usize>, points: &Points) {
        let start = self.all.last().map_or(0, |face| face.places.end);
        self.all.push(Face {
            variables,
            points: points.clone(),
            places: start..start + points.len(),
        });
    }

    /// The function at every point, face after face.
    pub fn values(&self, function: &dyn DependenceFunction) -> Result<Vec<f64>, Error> {
        let on_face = |index: usize| {
            let face = &self.all[index];
            let embed = |point: &[f64]| {
                let mut w = vec![0.0; self.dimension];
                face.variables.iter().zip(point).for_each(|(&i, &weight)| w[i] = weight);
                w
            };
            function.values(&Points::from_weights(self.dimension, face.points.iter().map(embed))?)
        };
        let parts: Result<Vec<_>, _> = parallel::map(self.all.len(), on_face).into_iter().collect();
        let values = parts?.concat();
        // The bound keeps squares and their sums finite.
        match values.iter().find(|value| !(value.abs() < 1e6)) {
            Some(value) => Err(Error::Invalid(format!("{value} cannot be an estimate of A"))),
            None => Ok(values),
        }
    }
}

/// The distance by which families are fitted: the root mean square difference between two
/// functions on the faces of two and three variables.
///
/// # Errors
/// If their dimensions differ, or a value is not finite.
pub fn distance_between(
    first: &dyn DependenceFunction,
    second: &dyn DependenceFunction,
) -> Result<f64, Error> {
    let faces = Faces::new(first.dimension())?;
    Ok(mean_square(&faces.values(first)?, &faces.values(second)?).sqrt())
}

fn interior(dimension: usize, resolution: usize) -> Result<Points, Error> {
    let lattice = Points::lattice(dimension, resolution)?;
    Ok(Points::from_weights(dimension, lattice.iter().filter(|w| !w.contains(&0.0)))?)
}

pub(super) fn mean_square(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| (a - b) * (a - b)).sum::<f64>() / first.len() as f64
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn each_pair_is_used_once_until_pairs_are_thinned() {
        for (dimension, expected) in [(2, 1), (3, 3), (4, 6), (7, 21), (63, 1953), (100, 2000)] {
            let faces = Faces::new(dimension).unwrap().all;
            let pairs = faces.iter().filter(|face| face.variables.len() == 2);
            let distinct: BTreeSet<BTreeSet<_>> =
                pairs.clone().map(|face| face.variables.iter().collect()).collect();
            assert_eq!((pairs.count(), distinct.len()), (expected, expected));
        }
    }
}
