//! A problem in the form that the general solvers share.

use alloc::{sync::Arc, vec, vec::Vec};
use core::ops::Range;

use pickands_core::Real;
use pickands_core::solver::{Block, Candidate, Cone, Multipliers, Problem, Row, SolverError};

use crate::dense::{Columns, hypot, largest, packed, packed_length};
use crate::sparse::{SparseRows, scaled};

/// The constraint that a linear row stands for.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Lower(usize),
    Upper(usize),
    Equality(usize),
    Inequality(usize),
    /// Dominance in one row of a block; bit j of `added` is set if entry j is added, not taken.
    Facet {
        block: usize,
        row: usize,
        added: usize,
    },
}

/// Linear constraints on the free variables, each divided by its length.
#[derive(Debug)]
pub struct UnitRows<W> {
    pub rows: SparseRows<W>,
    pub origins: Vec<(Origin, W)>,
}

/// A block that is not listed as linear rows.
#[derive(Clone, Debug)]
pub struct Shape<W> {
    pub index: usize,
    pub size: usize,
    pub cone: Cone,
    /// Its rows in [`Reduced::entries`].
    pub entries: Range<usize>,
    /// What they were divided by.
    pub length: W,
}

/// A [`Problem`] without its fixed variables, scaled to unit rows and unit curvature, in the
/// working precision `W`.
#[derive(Debug)]
pub struct Reduced<T: Real, W> {
    pub problem: Arc<Problem<T>>,
    /// The variables that are not fixed.
    pub free: Vec<usize>,
    /// Each variable's place among the free ones.
    pub places: Vec<Option<usize>>,
    /// What the objective was divided by.
    pub curvature: W,
    pub equalities: UnitRows<W>,
    pub inequalities: UnitRows<W>,
    pub blocks: Vec<Shape<W>>,
    pub entries: SparseRows<W>,
    /// The values of the fixed variables, and 0 for the others.
    fixed: Vec<T>,
    fixed_gradient: Vec<T>,
    /// Whether a row without free variables fails.
    is_contradictory: bool,
}

pub fn cast<T: Real, W: Real>(value: T) -> W {
    W::of(value.as_f64())
}

impl<T: Real, W: Real> Reduced<T, W> {
    /// Blocks of size 1, and dominance blocks up to size `listed`, become linear rows.
    pub fn new(problem: Arc<Problem<T>>, listed: usize) -> Self {
        let constraints = problem.constraints();
        let (lower, upper) = (constraints.lower(), constraints.upper());
        let free: Vec<usize> = (0..lower.len()).filter(|&i| lower[i] < upper[i]).collect();
        let (mut places, mut fixed) = (vec![None; lower.len()], lower.to_vec());
        for (place, &i) in free.iter().enumerate() {
            (places[i], fixed[i]) = (Some(place), T::zero());
        }
        let curvature = largest(problem.hessian_diagonal());
        let no_rows = || UnitRows { rows: SparseRows::new(), origins: Vec::new() };
        let mut reduced = Self {
            problem: Arc::clone(&problem),
            free: free.clone(),
            places,
            curvature: if curvature > T::zero() { cast(curvature) } else { W::one() },
            equalities: no_rows(),
            inequalities: no_rows(),
            blocks: Vec::new(),
            entries: SparseRows::new(),
            fixed_gradient: problem.hessian_times(&fixed),
            fixed,
            is_contradictory: false,
        };
        for i in free {
            if lower[i].is_finite() {
                reduced.add_row(Origin::Lower(i), &[(i, T::one())], lower[i]);
            }
            if upper[i].is_finite() {
                reduced.add_row(Origin::Upper(i), &[(i, -T::one())], -upper[i]);
            }
        }
        for (index, row) in constraints.equalities().iter().enumerate() {
            reduced.add_row(Origin::Equality(index), row.terms(), row.bound());
        }
        for (index, row) in constraints.inequalities().iter().enumerate() {
            reduced.add_row(Origin::Inequality(index), row.terms(), row.bound());
        }
        for (index, block) in constraints.blocks().iter().enumerate() {
            let limit = if block.cone() == Cone::DiagonallyDominant { listed } else { 1 };
            if block.size() <= limit {
                reduced.add_facets(index, block);
            } else {
                reduced.add_block(index, block);
            }
        }
        reduced
    }

    fn free_terms(&self, terms: &[(usize, T)]) -> Vec<(usize, W)> {
        terms.iter().filter_map(|&(i, a)| Some((self.places[i]?, cast(a)))).collect()
    }

    fn fixed_part(&self, terms: &[(usize, T)]) -> W {
        terms.iter().map(|&(i, a)| cast::<T, W>(a) * cast(self.fixed[i])).sum()
    }

    fn add_row(&mut self, origin: Origin, terms: &[(usize, T)], bound: T) {
        let is_equality = matches!(origin, Origin::Equality(_));
        let (free, offset) = (self.free_terms(terms), self.fixed_part(terms) - cast(bound));
        let length = free.iter().fold(W::zero(), |length, term| hypot(length, term.1));
        if length > W::zero() {
            let kind = if is_equality { &mut self.equalities } else { &mut self.inequalities };
            kind.rows.push(scaled(&free, length.recip()), offset / length);
            kind.origins.push((origin, length));
        } else {
            let size: T = terms.iter().map(|&(i, a)| (a * self.fixed[i]).abs()).sum();
            let violation = if is_equality { offset.abs() } else { -offset };
            self.is_contradictory |= violation > cast(T::of(16.0) * T::epsilon() * size);
        }
    }

    fn add_facets(&mut self, index: usize, block: &Block<T>) {
        let size = block.size();
        for row in 0..size {
            for added in (0..1 << size).filter(|added| added >> row & 1 == 1) {
                let terms = (0..size).flat_map(|j| {
                    scaled(block.entries()[packed(row, j)].terms(), facet_sign(added, j))
                });
                let origin = Origin::Facet { block: index, row, added };
                self.add_row(origin, Row::new(terms, T::zero()).terms(), T::zero());
            }
        }
    }

    fn add_block(&mut self, index: usize, block: &Block<T>) {
        let coefficients = block.entries().iter().flat_map(Row::terms);
        let length: W = cast(coefficients.fold(T::zero(), |most, term| most.max(term.1.abs())));
        if length == W::zero() {
            return;
        }
        let first = self.entries.len();
        for entry in block.entries() {
            let (free, offset) = (self.free_terms(entry.terms()), self.fixed_part(entry.terms()));
            self.entries.push(scaled(&free, length.recip()), offset / length);
        }
        let (size, cone) = (block.size(), block.cone());
        let entries = first..first + packed_length(size);
        self.blocks.push(Shape { index, size, cone, entries, length });
    }

    /// The free part of the interior point, if there is one.
    pub fn interior_point(&self) -> Option<Vec<W>> {
        self.problem.constraints().interior_point().map(|point| self.free_part(point))
    }

    pub fn free_part(&self, x: &[T]) -> Vec<W> {
        self.free.iter().map(|&i| cast(x[i])).collect()
    }

    /// The scaled D on the free variables.
    pub fn hessian(&self) -> Columns<W> {
        let (whole, size) = (self.problem.hessian(), self.free.len());
        let mut hessian = Columns::zeros(size, size);
        for (place, &j) in self.free.iter().enumerate() {
            for (entry, &i) in hessian.column_mut(place).iter_mut().zip(&self.free) {
                *entry = cast::<T, W>(whole[j * self.places.len() + i]) / self.curvature;
            }
        }
        hessian
    }

    /// Fails if D has an eigenvalue that is negative by more than rounding.
    pub fn check_convexity(&self) -> Result<(), SolverError> {
        self.first_concave_variable().map_or(Ok(()), |_| Err(SolverError::NotConvex))
    }

    /// The first variable with which the leading part of D is no longer semi-definite.
    pub fn first_concave_variable(&self) -> Option<usize> {
        if self.problem.design().is_some() {
            return None;
        }
        let mut shifted = self.hessian();
        let shift: W = cast(T::of_count(16 * self.free.len()) * T::epsilon());
        (0..self.free.len()).for_each(|j| shifted.column_mut(j)[j] += shift);
        // The factorisation ends at the first pivot that is not positive, and leaves it in place.
        shifted.cholesky();
        (0..self.free.len()).find(|&j| !(shifted.column(j)[j] > W::zero())).map(|j| self.free[j])
    }

    /// The scaled linear term a, for the free variables.
    pub fn linear_term(&self, target: &[T]) -> Result<Vec<W>, SolverError> {
        let whole = self.problem.linear_term(target)?;
        if self.is_contradictory {
            return Err(SolverError::Infeasible);
        }
        let entry = |i: usize| cast::<T, W>(whole[i]) - cast(self.fixed_gradient[i]);
        Ok(self.free.iter().map(|&i| entry(i) / self.curvature).collect())
    }

    pub fn no_multipliers(&self) -> Multipliers<T> {
        Multipliers::zeros(self.problem.constraints())
    }

    /// Adds the multiplier of a unit row to that of the constraint it stands for.
    pub fn credit(&self, all: &mut Multipliers<T>, (origin, length): (Origin, W), multiplier: W) {
        let multiplier: T = cast(multiplier * self.curvature / length);
        match origin {
            Origin::Lower(i) => all.bounds[i] += multiplier,
            Origin::Upper(i) => all.bounds[i] -= multiplier,
            Origin::Equality(index) => all.equalities[index] += multiplier,
            Origin::Inequality(index) => all.inequalities[index] += multiplier,
            Origin::Facet { block, row, added } => {
                for j in 0..self.problem.constraints().blocks()[block].size() {
                    let share = if j == row { multiplier } else { multiplier / T::of(2.0) };
                    all.blocks[block][packed(row, j)] += share * facet_sign(added, j);
                }
            }
        }
    }

    /// Adds `weight` times entry (i, j) of a block to the combination that its multiplier makes.
    pub fn credit_entry(
        &self,
        all: &mut Multipliers<T>,
        shape: &Shape<W>,
        (i, j): (usize, usize),
        weight: W,
    ) {
        let share = if i == j { weight } else { weight / W::of(2.0) };
        all.blocks[shape.index][packed(i, j)] += cast(share * self.curvature / shape.length);
    }

    /// Puts the fixed variables back.
    pub fn candidate(
        &self,
        solver: &'static str,
        free_values: &[W],
        multipliers: Multipliers<T>,
        iterations: usize,
    ) -> Candidate<T> {
        let mut x = self.fixed.clone();
        self.free.iter().zip(free_values).for_each(|(&i, &value)| x[i] = cast(value));
        Candidate::new(solver, x, multipliers, iterations)
    }
}

fn facet_sign<T: Real>(added: usize, j: usize) -> T {
    if added >> j & 1 == 1 { T::one() } else { -T::one() }
}
