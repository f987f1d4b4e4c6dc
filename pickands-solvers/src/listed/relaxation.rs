//! Cuts in place of semi-definite blocks.
//!
//! If S is semi-definite then so is U'SU, for any U. With one column that is a linear row, and
//! with two a second-order cone. The multiplier Y of such a cut gives the block U Y U'.

use alloc::{vec, vec::Vec};

use pickands_core::solver::{Block, Cone, Constraints, Multipliers, Row};
use pickands_core::{Error, Real};

use super::solver::Cones;
use crate::dense::{largest, packed, positions};
use crate::eigen::Eigen;

/// A cut is dropped when it has borne less than this share of its block's multiplier
const SLIGHT_SHARE: f64 = 1e-4;
/// for this many rounds in which the block was missed.
const IDLE_ROUNDS: usize = 2;

struct Cut {
    /// The columns of U.
    axes: Vec<Vec<f64>>,
    /// The trace of its latest multiplier.
    weight: f64,
    idle: usize,
}

pub struct Relaxation<'a, T: Real> {
    whole: &'a Constraints<T>,
    /// The number of columns of a cut.
    width: usize,
    /// For each block its cuts, or none if the solver takes it as it is.
    cuts: Vec<Option<Vec<Cut>>>,
}

impl Cut {
    fn new(axes: &[&[f64]]) -> Self {
        Self { axes: axes.iter().map(|axis| axis.to_vec()).collect(), weight: 0.0, idle: 0 }
    }

    /// Entry (i, j) of the symmetric product of two of the axes.
    fn product(&self, (a, b): (usize, usize), (i, j): (usize, usize)) -> f64 {
        let (u, v) = (&self.axes[a], &self.axes[b]);
        (u[i] * v[j] + u[j] * v[i]) / 2.0
    }
}

impl<'a, T: Real> Relaxation<'a, T> {
    /// Starts from the principal minors that the solver can take.
    pub fn new(whole: &'a Constraints<T>, cones: Cones) -> Self {
        let width = match cones {
            Cones::Linear => 1,
            Cones::SecondOrder => 2,
            Cones::Semidefinite => usize::MAX,
        };
        let first_cuts = |size: usize| {
            let axis = |i: usize, j: usize, sign: f64| -> Vec<f64> {
                (0..size).map(|k| f64::from(k == i) + sign * f64::from(k == j)).collect()
            };
            let cuts = positions(size).flat_map(|(i, j)| match (width, i == j) {
                (1, true) => vec![Cut::new(&[&axis(i, j, 0.0)])],
                (1, false) => [1.0, -1.0].map(|sign| Cut::new(&[&axis(i, j, sign)])).into(),
                (_, true) => Vec::new(),
                (_, false) => vec![Cut::new(&[&axis(i, i, 0.0), &axis(j, j, 0.0)])],
            });
            cuts.collect()
        };
        let cuts = whole.blocks().iter().map(|block| {
            (block.cone() == Cone::Semidefinite && block.size() > width)
                .then(|| first_cuts(block.size()))
        });
        Self { whole, width, cuts: cuts.collect() }
    }

    /// The constraints in `f64`, with each block's cuts in its place.
    pub fn constraints(&self) -> Result<Constraints, Error> {
        let whole = self.whole;
        let mut relaxed = Constraints::new(whole.variables())?;
        for (i, (lower, upper)) in whole.lower().iter().zip(whole.upper()).enumerate() {
            relaxed.bound(i, lower.as_f64(), upper.as_f64())?;
        }
        let widened = |row: &Row<T>| Row::new(weighted(row, 1.0), row.bound().as_f64());
        whole.equalities().iter().try_for_each(|row| relaxed.add_equality(widened(row)))?;
        whole.inequalities().iter().try_for_each(|row| relaxed.add_inequality(widened(row)))?;
        for (block, cuts) in whole.blocks().iter().zip(&self.cuts) {
            let Some(cuts) = cuts else {
                let entry = |i, j| weighted(&block.entries()[packed(i, j)], 1.0);
                relaxed.add_block(Block::new(block.size(), block.cone(), entry)?)?;
                continue;
            };
            for cut in cuts {
                relaxed.add_block(Block::new(cut.axes.len(), Cone::Semidefinite, |a, b| {
                    positions(block.size()).zip(block.entries()).flat_map(move |((i, j), entry)| {
                        weighted(entry, cut.product((a, b), (i, j)) * twice_beside(i, j))
                    })
                })?)?;
            }
        }
        Ok(relaxed)
    }

    /// The multipliers of the whole, from those of [`constraints`](Self::constraints).
    pub fn gather(&mut self, relaxed: Multipliers) -> Multipliers<T> {
        let narrowed = |values: &[f64]| values.iter().map(|&value| T::of(value)).collect();
        let mut all = Multipliers::zeros(self.whole);
        all.bounds = narrowed(&relaxed.bounds);
        all.equalities = narrowed(&relaxed.equalities);
        all.inequalities = narrowed(&relaxed.inequalities);
        let mut duals = relaxed.blocks.into_iter();
        for ((block, cuts), own) in
            self.whole.blocks().iter().zip(&mut self.cuts).zip(&mut all.blocks)
        {
            let Some(cuts) = cuts else {
                *own = narrowed(&duals.next().unwrap_or_default());
                continue;
            };
            let mut sum = vec![0.0; own.len()];
            for (cut, dual) in cuts.iter_mut().zip(&mut duals) {
                cut.weight = (0..cut.axes.len()).map(|a| dual[packed(a, a)]).sum();
                for ((a, b), y) in positions(cut.axes.len()).zip(dual) {
                    for (z, place) in sum.iter_mut().zip(positions(block.size())) {
                        *z += y * twice_beside(a, b) * cut.product((a, b), place);
                    }
                }
            }
            *own = narrowed(&sum);
        }
        all
    }

    /// Cuts `x` off from each block that it misses by more than `tolerance`, relatively. False if
    /// there is none.
    pub fn cut_off(&mut self, x: &[f64], tolerance: f64) -> bool {
        let mut has_cut = false;
        for (block, cuts) in self.whole.blocks().iter().zip(&mut self.cuts) {
            let Some(cuts) = cuts else { continue };
            let entry =
                |i, j| weighted(&block.entries()[packed(i, j)], 1.0).map(|(v, a)| a * x[v]).sum();
            let eigen = Eigen::new(block.size(), entry);
            let depth = -eigen.values.iter().copied().fold(0.0, f64::min);
            let length = block.entries().iter().map(Row::norm).fold(T::zero(), T::max).as_f64();
            if !(depth > tolerance * length * largest(x).max(1.0)) {
                continue;
            }
            has_cut = true;
            let total: f64 = cuts.iter().map(|cut| cut.weight).sum();
            cuts.retain_mut(|cut| {
                cut.idle = if cut.weight < SLIGHT_SHARE * total { cut.idle + 1 } else { 0 };
                cut.idle < IDLE_ROUNDS
            });
            // An eigenvalue as near to 0 as the worst is far from it may be the next to pass it.
            let is_low = |k: usize| eigen.values[k] < 2.0 * depth;
            for (a, b) in positions(block.size()).filter(|&(a, b)| is_low(a) || is_low(b)) {
                match (self.width, a == b) {
                    (1, true) => cuts.push(Cut::new(&[eigen.vector(a)])),
                    (2, false) => cuts.push(Cut::new(&[eigen.vector(a), eigen.vector(b)])),
                    _ => {}
                }
            }
        }
        has_cut
    }
}

fn weighted<T: Real>(row: &Row<T>, weight: f64) -> impl Iterator<Item = (usize, f64)> {
    row.terms().iter().map(move |&(variable, a)| (variable, weight * a.as_f64()))
}

/// How often a packed entry stands in its symmetric matrix.
fn twice_beside(i: usize, j: usize) -> f64 {
    if i == j { 1.0 } else { 2.0 }
}
