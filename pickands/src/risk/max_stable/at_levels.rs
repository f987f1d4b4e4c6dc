//! The spectral projection of a pilot that is closest where some levels need it.
//!
//! The chance that at least r columns pass depends on A only at the levels' own point, and at its
//! shadow on each face of the simplex. An even design has few points there, and on a record that is
//! not max-stable its other points, which stand for other levels, pull the fit away.

use super::distribution::rates;
use crate::risk::levels::ColumnLevel;
use crate::runtime::random::{self, Purpose};
use crate::{DependenceFunction, Error, Estimate, Method, Points, SpectralSieve};

/// Up to this many columns every face is used. Above it they are drawn, from every size.
pub(super) const ALL_FACES_UP_TO: usize = 9;
const DRAWN_FACES: usize = 512;
/// Points that keep the rest of the function near the pilot, where there is no lattice.
const OTHER_POINTS: usize = 256;
/// The faces together count this many times as much as those.
const EMPHASIS: f64 = 10.0;

/// The points and faces that are drawn take the columns in this `order`.
pub(super) fn project(
    estimate: Estimate,
    method: &Method,
    levels: &[ColumnLevel],
    order: &[usize],
) -> Result<Estimate, Error> {
    let dimension = estimate.dimension();
    let mut design = match method.grid {
        Some(grid) => Points::lattice(dimension, grid)?,
        None if dimension <= 3 => SpectralSieve::design_for(dimension)?,
        None => in_order(Points::quasi_random(dimension, OTHER_POINTS, 0)?, order)?,
    };
    let (mut atoms, others) = (SpectralSieve::atoms_for(estimate.sample())?, design.len());
    let z = rates(levels);
    // A level that is never passed still has an upper limit, so its column must stay in the fit.
    let floor = z.iter().copied().fold(0.0, f64::max) * 1e-12;
    let z: Vec<f64> = z.iter().map(|&z| if floor > 0.0 { z.max(floor) } else { 1.0 }).collect();
    let is_even = z.iter().all(|&each| each == z[0]);
    for face in faces(dimension) {
        let on_face = |weight: fn(f64) -> f64| {
            let mut point = vec![0.0; dimension];
            face.iter().for_each(|&at| point[order[at]] = weight(z[order[at]]));
            point
        };
        design.push(&on_face(|z| z))?;
        // An event at this angle passes all the levels of its face, or none. Even ones are there already.
        if !is_even || dimension > 8 {
            atoms.push(&on_face(f64::recip))?;
        }
    }
    let mut weights = vec![1.0; others];
    weights.resize(design.len(), EMPHASIS * others as f64 / (design.len() - others) as f64);
    if dimension > ALL_FACES_UP_TO {
        // The whole simplex comes last, and alone gives the chance of any.
        weights[design.len() - 1] = EMPHASIS * others as f64;
    }
    Ok(estimate.0.projected_at(&atoms, (design, weights), method.solver())?.into())
}

fn in_order(points: Points, order: &[usize]) -> Result<Points, Error> {
    if order.is_sorted() {
        return Ok(points);
    }
    let moved = |weights: &[f64]| {
        let mut point = vec![0.0; order.len()];
        order.iter().zip(weights).for_each(|(&column, &weight)| point[column] = weight);
        point
    };
    Ok(Points::from_weights(order.len(), points.iter().map(moved))?)
}

/// Sets of two or more columns, ending with all of them.
fn faces(dimension: usize) -> Vec<Vec<usize>> {
    if dimension <= ALL_FACES_UP_TO {
        let sets = (1..1_usize << dimension).filter(|set| set.count_ones() > 1);
        return sets
            .map(|set| (0..dimension).filter(|column| set >> column & 1 == 1).collect())
            .collect();
    }
    let mut rng = random::stream(0, Purpose::Subsample, 3);
    let drawn = (0..DRAWN_FACES).map(|index| {
        let size = 2.0 * (dimension as f64 / 2.0).powf(index as f64 / DRAWN_FACES as f64);
        random::choose(&mut rng, dimension, size as usize)
    });
    drawn.chain([(0..dimension).collect()]).collect()
}
