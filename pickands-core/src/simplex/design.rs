//! The points at which a function is fitted when its sieve has no lattice of its own.

use alloc::{vec, vec::Vec};

use super::points::{Points, sobol, spread_evenly};
use crate::{Error, Real, limits};

/// The design holds the centre of every pair.
pub const MAX_DIMENSION: usize = 200;
const INTERIOR_POINTS: usize = 1_024;
const FACE_POINTS: usize = 512;

pub fn default_design<T: Real>(dimension: usize) -> Result<Points<T>, Error> {
    match check_dimension(dimension)? {
        2 => Points::lattice(2, 100),
        3 => Points::lattice(3, 24),
        _ => {
            let mut design = Points::quasi_random(dimension, INTERIOR_POINTS, 0)?;
            (0..FACE_POINTS).try_for_each(|index| design.push(&face_point(dimension, index)))?;
            design.push_pair_centres()?;
            design.append(&Points::centre(dimension)?)?;
            Ok(design)
        }
    }
}

pub fn check_dimension(dimension: usize) -> Result<usize, Error> {
    limits::check_dimension(dimension)?;
    let remedy = "fit fewer columns at once, or work by pairs or clusters";
    limits::check("columns for one fit", Some(dimension), MAX_DIMENSION, remedy)
}

/// A point spread evenly on a proper face whose size is log-uniform.
fn face_point<T: Real>(dimension: usize, index: usize) -> Vec<T> {
    let size = (2.0 * libm::pow(dimension as f64 / 2.0, sobol(index, 0, 1))) as usize;
    let mut variables: Vec<(f64, usize)> =
        (0..dimension).map(|i| (sobol(index, i + 1, 1), i)).collect();
    variables.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut on_face = vec![T::zero(); size.clamp(2, dimension - 1)];
    spread_evenly(index, 2, &mut on_face);
    let mut w = vec![T::zero(); dimension];
    for (&(_, variable), weight) in variables.iter().zip(on_face) {
        w[variable] = weight;
    }
    w
}
