//! Projections on the cones in which the multipliers of blocks lie.

use alloc::{vec, vec::Vec};
use core::f64::consts::SQRT_2;

use pickands_core::internal::dot;

use crate::dense::{largest, packed, positions};
use crate::eigen::Eigen;

#[derive(Clone, Copy)]
pub enum DualCone {
    /// Packed semi-definite matrices of this size, times sqrt 2 beside the diagonal.
    Semidefinite(usize),
    /// The first entry is at least the size of each other: the dual of one row's dominance.
    Dominance,
}

impl DualCone {
    pub fn project(self, w: &[f64]) -> Vec<f64> {
        match self {
            Self::Semidefinite(size) => {
                let eigen = decompose(size, w);
                let mut nearest = vec![0.0; w.len()];
                for (k, &value) in
                    eigen.values.iter().enumerate().filter(|(_, value)| **value > 0.0)
                {
                    let v = eigen.vector(k);
                    for (entry, (i, j)) in nearest.iter_mut().zip(positions(size)) {
                        *entry += value * v[i] * v[j] * stretch(i, j);
                    }
                }
                nearest
            }
            Self::Dominance => {
                let level = level(w);
                let mut nearest: Vec<f64> = w.iter().map(|w| w.max(-level).min(level)).collect();
                nearest[0] = level;
                nearest
            }
        }
    }

    /// Visits weights c and vectors v whose c v v' add up to the projection's derivative at `w`.
    pub fn for_each_direction(self, w: &[f64], mut visit: impl FnMut(f64, &[f64])) {
        match self {
            Self::Semidefinite(size) => {
                let eigen = decompose(size, w);
                for (a, b) in positions(size) {
                    let (first, second) = (eigen.values[a], eigen.values[b]);
                    let (high, low) = (first.max(second), first.min(second));
                    if high > 0.0 {
                        visit(high / (high - low.min(0.0)), &product_of(&eigen, a, b));
                    }
                }
            }
            Self::Dominance => {
                let level = level(w);
                if !(level > 0.0) {
                    return;
                }
                let mut clipped: Vec<f64> =
                    w.iter().map(|w| if w.abs() > level { w.signum() } else { 0.0 }).collect();
                clipped[0] = 1.0;
                visit(dot(&clipped, &clipped).recip(), &clipped);
                for free in (1..w.len()).filter(|&j| clipped[j] == 0.0) {
                    let mut unit = vec![0.0; w.len()];
                    unit[free] = 1.0;
                    visit(1.0, &unit);
                }
            }
        }
    }
}

/// The projection near one point. A semi-definite block is turned to that point's eigenvectors,
/// so that a tiny move is not lost in the rounding of a new decomposition.
pub struct Near {
    cone: DualCone,
    axes: Option<Eigen>,
    centre: Vec<f64>,
    nearest: Vec<f64>,
}

impl Near {
    pub fn new(cone: DualCone, w: &[f64]) -> Self {
        let (axes, centre) = match cone {
            DualCone::Semidefinite(size) => {
                let eigen = decompose(size, w);
                let diagonal = |(i, j)| if i == j { eigen.values[i] } else { 0.0 };
                let centre = positions(size).map(diagonal).collect();
                (Some(eigen), centre)
            }
            DualCone::Dominance => (None, w.to_vec()),
        };
        Self { cone, axes, nearest: cone.project(&centre), centre }
    }

    /// The projection of the point moved by `shift`.
    pub fn project(&self, shift: &[f64]) -> Vec<f64> {
        let moved = self.moved(&self.turned(shift, false));
        self.turned(&self.cone.project(&moved), true)
    }

    /// How much the projection's squared length grows when the point moves by `shift`.
    pub fn growth(&self, shift: &[f64]) -> f64 {
        let shift = self.turned(shift, false);
        let moved = self.moved(&shift);
        let (before, after) = (&self.nearest, self.cone.project(&moved));
        // The trapezoid rule, and what it misses where the projection is not linear.
        let missed = dot(&self.centre, &after) - dot(&moved, before);
        let noise = 16.0 * f64::EPSILON * largest(&moved) * largest(before).max(largest(&after));
        dot(&shift, before) + dot(&shift, &after) + if missed.abs() <= noise { 0.0 } else { missed }
    }

    fn moved(&self, shift: &[f64]) -> Vec<f64> {
        self.centre.iter().zip(shift).map(|(centre, shift)| centre + shift).collect()
    }

    /// Q'WQ, or going back Q W Q'.
    fn turned(&self, w: &[f64], is_back: bool) -> Vec<f64> {
        let Some(axes) = &self.axes else { return w.to_vec() };
        let size = axes.values.len();
        let q = |i: usize, a: usize| if is_back { axes.vector(i)[a] } else { axes.vector(a)[i] };
        let mut half = vec![0.0; size * size];
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            let entry = w[packed(i, j)] / stretch(i, j);
            (0..size).for_each(|b| half[b * size + i] += entry * q(j, b));
        }
        let entry =
            |(a, b)| stretch(a, b) * (0..size).map(|i| q(i, a) * half[b * size + i]).sum::<f64>();
        positions(size).map(entry).collect()
    }
}

/// What a packed entry is multiplied by, so that the trace of a product is a plain dot product.
pub fn stretch(i: usize, j: usize) -> f64 {
    if i == j { 1.0 } else { SQRT_2 }
}

fn decompose(size: usize, w: &[f64]) -> Eigen {
    Eigen::new(size, |i, j| w[packed(i, j)] / stretch(i, j))
}

/// The symmetric product of two eigenvectors, of unit length.
fn product_of(eigen: &Eigen, a: usize, b: usize) -> Vec<f64> {
    let (u, v) = (eigen.vector(a), eigen.vector(b));
    let entry =
        |(i, j): (usize, usize)| (u[i] * v[j] + u[j] * v[i]) / 2.0 * stretch(i, j) * stretch(a, b);
    positions(u.len()).map(entry).collect()
}

/// The first entry of the projection on [`DualCone::Dominance`], to which the others are clipped.
fn level(w: &[f64]) -> f64 {
    let mut sizes: Vec<f64> = w[1..].iter().map(|w| w.abs()).collect();
    sizes.sort_unstable_by(|a, b| b.total_cmp(a));
    let (mut sum, mut count) = (w[0], 1.0);
    for size in sizes {
        if size > sum / count {
            (sum, count) = (sum + size, count + 1.0);
        }
    }
    (sum / count).max(0.0)
}
