//! The rows of the listed form, and what each stands for.

use alloc::{vec, vec::Vec};
use core::f64::consts::SQRT_2;

use super::block::{Block, Cone, packed, positions};
use super::{constraints::Constraints, kkt::Multipliers, row::Row};
use crate::{Real, solver_error::SolverError};

/// Up to this size a dominance block is listed by its facets, and needs no more variables.
const FACETS_UP_TO: usize = 3;

/// Where a [`Listed`](super::Listed) problem has its bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Bounds {
    /// In `lower` and `upper`.
    Apart,
    /// Among the rows, for a solver that knows no bounds. `lower` and `upper` are infinite.
    AsRows,
}

/// The set in which some consecutive rows of a [`Listed`](super::Listed) problem must lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum ListedCone {
    /// This many rows are 0.
    Zero(usize),
    /// This many rows are not negative.
    NonNegative(usize),
    /// Of this many rows, the first is at least the Euclidean length of the others.
    SecondOrder(usize),
    /// A positive semi-definite matrix of this size. Its rows are the upper triangle, column by
    /// column, times the square root of 2 beside the diagonal.
    Semidefinite(usize),
}

enum Meaning {
    Equality(usize),
    Inequality(usize),
    /// A variable and its sign.
    Bound(usize, f64),
    /// A block, and the weights of some entries (i, j).
    Entries(usize, Vec<(usize, usize, f64)>),
}

/// Rows whose slacks lie in the cones.
pub(super) struct Listing {
    pub rows: Vec<Row>,
    pub cones: Vec<ListedCone>,
    pub variables: usize,
    meanings: Vec<Meaning>,
}

impl Listing {
    pub fn new<T: Real>(constraints: &Constraints<T>, bounds: Bounds) -> Self {
        let variables = constraints.variables();
        let mut listing =
            Self { rows: Vec::new(), cones: Vec::new(), variables, meanings: Vec::new() };
        let ranges = (0..variables)
            .filter(|_| bounds == Bounds::AsRows)
            .map(|i| (i, constraints.lower()[i].as_f64(), constraints.upper()[i].as_f64()));
        let blocks = constraints.blocks().iter().enumerate();
        let is_curved = |block: &Block<T>| block.cone() == Cone::Semidefinite && block.size() > 1;

        for (index, row) in constraints.equalities().iter().enumerate() {
            listing.push_row(Meaning::Equality(index), row);
        }
        for (i, value, _) in ranges.clone().filter(|(_, lower, upper)| lower == upper) {
            listing.push_bound(i, 1.0, value);
        }
        let zeros = listing.rows.len();

        for (index, row) in constraints.inequalities().iter().enumerate() {
            listing.push_row(Meaning::Inequality(index), row);
        }
        for (i, lower, upper) in ranges.filter(|(_, lower, upper)| lower < upper) {
            listing.push_bound(i, 1.0, lower);
            listing.push_bound(i, -1.0, upper);
        }
        for (index, block) in blocks.clone().filter(|(_, block)| !is_curved(block)) {
            if block.size() <= FACETS_UP_TO {
                listing.push_facets(index, block);
            } else {
                listing.push_lifted(index, block);
            }
        }
        let signs = listing.rows.len() - zeros;
        listing.cones.extend((zeros > 0).then_some(ListedCone::Zero(zeros)));
        listing.cones.extend((signs > 0).then_some(ListedCone::NonNegative(signs)));

        let curved = blocks.filter(|(_, block)| is_curved(block));
        for (index, block) in curved.clone().filter(|(_, block)| block.size() == 2) {
            for sign in [1.0, -1.0] {
                listing.push_entries(index, block, vec![(0, 0, 1.0), (1, 1, sign)], None);
            }
            listing.push_entries(index, block, vec![(0, 1, 2.0)], None);
            listing.cones.push(ListedCone::SecondOrder(3));
        }
        for (index, block) in curved.filter(|(_, block)| block.size() > 2) {
            for (i, j) in positions(block.size()) {
                let weight = if i == j { 1.0 } else { SQRT_2 };
                listing.push_entries(index, block, vec![(i, j, weight)], None);
            }
            listing.cones.push(ListedCone::Semidefinite(block.size()));
        }
        listing
    }

    fn push_row<T: Real>(&mut self, meaning: Meaning, row: &Row<T>) {
        let terms = row.terms().iter().map(|&(i, a)| (i, a.as_f64()));
        self.rows.push(Row::new(terms, row.bound().as_f64()));
        self.meanings.push(meaning);
    }

    fn push_bound(&mut self, variable: usize, sign: f64, bound: f64) {
        if bound.is_finite() {
            self.push_row(
                Meaning::Bound(variable, sign),
                &Row::new([(variable, sign)], sign * bound),
            );
        }
    }

    fn push_entries<T: Real>(
        &mut self,
        index: usize,
        block: &Block<T>,
        weights: Vec<(usize, usize, f64)>,
        added: impl IntoIterator<Item = (usize, f64)>,
    ) {
        let terms = weights.iter().flat_map(|&(i, j, weight)| {
            let entry = block.entries()[packed(i, j)].terms();
            entry.iter().map(move |&(variable, a)| (variable, weight * a.as_f64()))
        });
        self.rows.push(Row::new(terms.chain(added), 0.0));
        self.meanings.push(Meaning::Entries(index, weights));
    }

    fn push_facets<T: Real>(&mut self, index: usize, block: &Block<T>) {
        let size = block.size();
        for i in 0..size {
            for added in (0..1usize << size).filter(|added| added >> i & 1 == 1) {
                let sign = |j: usize| if added >> j & 1 == 1 { 1.0 } else { -1.0 };
                self.push_entries(index, block, (0..size).map(|j| (i, j, sign(j))).collect(), None);
            }
        }
    }

    /// With a new variable t_ij >= |S_ij| for each entry beside the diagonal.
    fn push_lifted<T: Real>(&mut self, index: usize, block: &Block<T>) {
        let (size, first) = (block.size(), self.variables);
        let own = |i: usize, j: usize| first + packed(i, j) - i.max(j);
        for (i, j) in positions(size) {
            if i == j {
                let beside = (0..size).filter(|&k| k != i).map(|k| (own(i, k), -1.0));
                self.push_entries(index, block, vec![(i, i, 1.0)], beside);
            } else {
                for sign in [1.0, -1.0] {
                    self.push_entries(index, block, vec![(i, j, sign)], [(own(i, j), 1.0)]);
                }
            }
        }
        self.variables += size * (size - 1) / 2;
    }
}

impl<T: Real> Multipliers<T> {
    /// The multipliers of `constraints`, from those of their [`Listed`](super::Listed) form: one
    /// for each row and then, if the bounds are [apart](Bounds::Apart), one for each variable.
    ///
    /// # Errors
    /// If there are too many or too few.
    pub fn from_listed(
        constraints: &Constraints<T>,
        bounds: Bounds,
        listed: &[f64],
    ) -> Result<Self, SolverError> {
        let Listing { meanings, variables, .. } = Listing::new(constraints, bounds);
        let expected = meanings.len() + if bounds == Bounds::Apart { variables } else { 0 };
        if listed.len() != expected {
            return Err(SolverError::WrongLength {
                what: "multipliers",
                expected,
                found: listed.len(),
            });
        }
        let mut all = Self::zeros(constraints);
        all.bounds.iter_mut().zip(&listed[meanings.len()..]).for_each(|(own, &w)| *own = T::of(w));
        for (meaning, &z) in meanings.iter().zip(listed) {
            match *meaning {
                Meaning::Equality(index) => all.equalities[index] = T::of(z),
                Meaning::Inequality(index) => all.inequalities[index] = T::of(z),
                Meaning::Bound(variable, sign) => all.bounds[variable] += T::of(sign * z),
                Meaning::Entries(block, ref weights) => {
                    for &(i, j, weight) in weights {
                        let share = if i == j { weight } else { weight / 2.0 };
                        all.blocks[block][packed(i, j)] += T::of(share * z);
                    }
                }
            }
        }
        Ok(all)
    }
}
