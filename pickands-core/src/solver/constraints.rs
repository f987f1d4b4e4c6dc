use alloc::{vec, vec::Vec};

use super::{block::Block, row::Row};
use crate::{Error, Real, limits};

/// The feasible set of a [`Problem`](super::Problem): bounds, equalities, inequalities and
/// small matrix blocks.
///
/// ```
/// use pickands_core::solver::{Constraints, Row};
///
/// let mut constraints = Constraints::new(2)?;
/// constraints.bound(0, 0.0, 1.0)?;
/// constraints.add_inequality(Row::new([(0, 3.0), (1, 4.0)], 5.0))?;
/// assert_eq!(constraints.most_violated(&[0.0, 0.0]).map(|worst| worst.distance), Some(1.0));
/// assert!(constraints.most_violated(&[1.0, 1.0]).is_none());
/// # Ok::<(), pickands_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Constraints<T: Real = f64> {
    lower: Vec<T>,
    upper: Vec<T>,
    equalities: Vec<Row<T>>,
    inequalities: Vec<Row<T>>,
    blocks: Vec<Block<T>>,
    interior_point: Option<Vec<T>>,
}

/// Which constraint a row comes from, with its index among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Source {
    /// A variable's lower bound.
    Lower(usize),
    /// A variable's upper bound.
    Upper(usize),
    /// An equality.
    Equality(usize),
    /// An inequality.
    Inequality(usize),
    /// A block.
    Block(usize),
}

/// A linear inequality that every feasible point meets, and a given point does not.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Violation<T: Real = f64> {
    /// Where it comes from.
    pub source: Source,
    /// The inequality.
    pub row: Row<T>,
    /// The Euclidean distance from the point to the half-space.
    pub distance: T,
}

impl<T: Real> Constraints<T> {
    /// No constraints on `variables` variables.
    ///
    /// # Errors
    /// Unless there are from 1 to [`limits::MAX_COEFFICIENTS`].
    pub fn new(variables: usize) -> Result<Self, Error> {
        limits::check(
            "coefficients",
            Some(variables),
            limits::MAX_COEFFICIENTS,
            "use a smaller sieve",
        )?;
        Error::check_range("the number of variables", 0.0, variables > 0, "1 or more")?;
        Ok(Self {
            lower: vec![T::neg_infinity(); variables],
            upper: vec![T::infinity(); variables],
            equalities: Vec::new(),
            inequalities: Vec::new(),
            blocks: Vec::new(),
            interior_point: None,
        })
    }

    /// Narrows a variable's range to within `lower` and `upper`. Equal ends fix it, and an
    /// infinite end is no bound.
    ///
    /// # Errors
    /// If there is no such variable, or no finite value is left.
    pub fn bound(&mut self, variable: usize, lower: T, upper: T) -> Result<(), Error> {
        self.check_variable(variable)?;
        Error::check_range("a lower bound", lower, lower < T::infinity(), "below infinity")?;
        Error::check_range(
            "an upper bound",
            upper,
            upper > T::neg_infinity(),
            "above minus infinity",
        )?;
        let (lower, upper) = (lower.max(self.lower[variable]), upper.min(self.upper[variable]));
        Error::check_range("a lower bound", lower, lower <= upper, "at most the upper bound")?;
        (self.lower[variable], self.upper[variable]) = (lower, upper);
        Ok(())
    }

    /// Requires `a'x = bound`.
    ///
    /// # Errors
    /// If the row names no variable of this set, or is not finite.
    pub fn add_equality(&mut self, row: Row<T>) -> Result<(), Error> {
        self.check_row(&row)?;
        self.equalities.push(row);
        Ok(())
    }

    /// Requires `a'x >= bound`.
    ///
    /// # Errors
    /// As for [`add_equality`](Self::add_equality).
    pub fn add_inequality(&mut self, row: Row<T>) -> Result<(), Error> {
        self.check_row(&row)?;
        self.inequalities.push(row);
        Ok(())
    }

    /// Requires a block to lie in its cone.
    ///
    /// # Errors
    /// As for [`add_equality`](Self::add_equality).
    pub fn add_block(&mut self, block: Block<T>) -> Result<(), Error> {
        block.entries().iter().try_for_each(|entry| self.check_row(entry))?;
        self.blocks.push(block);
        Ok(())
    }

    /// Names a point that meets the equalities and fixed variables, and all else with room to
    /// spare. It is optional: solvers may start from it, and a projection uses it to make a
    /// solution feasible to rounding.
    ///
    /// # Errors
    /// If it has the wrong length or is not finite.
    pub fn set_interior_point(&mut self, point: Vec<T>) -> Result<(), Error> {
        Error::check_length("coordinates", self.variables(), point.len())?;
        point
            .iter()
            .try_for_each(|&x| Error::check_range("a coordinate", x, x.is_finite(), "finite"))?;
        self.interior_point = Some(point);
        Ok(())
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.lower.len()
    }

    /// Each variable's lower bound.
    pub fn lower(&self) -> &[T] {
        &self.lower
    }

    /// Each variable's upper bound.
    pub fn upper(&self) -> &[T] {
        &self.upper
    }

    /// The equalities.
    pub fn equalities(&self) -> &[Row<T>] {
        &self.equalities
    }

    /// The inequalities, apart from bounds and blocks.
    pub fn inequalities(&self) -> &[Row<T>] {
        &self.inequalities
    }

    /// The blocks.
    pub fn blocks(&self) -> &[Block<T>] {
        &self.blocks
    }

    /// The interior point, if one was named.
    pub fn interior_point(&self) -> Option<&[T]> {
        self.interior_point.as_deref()
    }

    /// The row that `x` is furthest from meeting, or `None` if it is feasible. A block's rows are
    /// never listed: a semi-definite one gives the cut of its least eigenvector.
    ///
    /// A point that is too short or not finite is infinitely far from its first bad bound.
    pub fn most_violated(&self, x: &[T]) -> Option<Violation<T>> {
        if let Some(i) = (0..self.variables()).find(|&i| !x.get(i).is_some_and(|x| x.is_finite())) {
            let row = Row::new([(i, T::one())], self.lower[i]);
            return Some(Violation { source: Source::Lower(i), row, distance: T::infinity() });
        }
        let mut worst: Option<Violation<T>> = None;
        self.for_each_violated(x, |source, row, slack| {
            let distance = -slack / row.norm();
            if worst.as_ref().is_none_or(|worst| distance > worst.distance) {
                worst = Some(Violation { source, row, distance });
            }
        });
        worst
    }

    /// Clips `x` to its bounds, then moves it towards the interior point just far enough to meet
    /// the inequalities and blocks to rounding.
    pub(crate) fn pull_inside(&self, x: &mut [T]) {
        let clip = |x: &mut [T]| {
            for ((x, &lower), &upper) in x.iter_mut().zip(&self.lower).zip(&self.upper) {
                *x = x.max(lower).min(upper);
            }
        };
        clip(x);
        let Some(interior) = self.interior_point() else { return };
        let rounding =
            T::of(4.0) * T::epsilon() * x.iter().fold(T::zero(), |largest, x| largest.max(x.abs()));
        let mut step = T::zero();
        self.for_each_violated(x, |source, row, slack| {
            let room = match source {
                Source::Equality(_) => return,
                _ if -slack <= rounding * row.norm() => return,
                Source::Block(index) => self.blocks[index].weakest(interior).0,
                _ => row.slack(interior),
            };
            if room > T::zero() {
                step = step.max(slack / (slack - room));
            }
        });
        x.iter_mut().zip(interior).for_each(|(x, &inside)| *x += step * (inside - *x));
        clip(x);
    }

    fn for_each_violated(&self, x: &[T], mut visit: impl FnMut(Source, Row<T>, T)) {
        for (i, ((&x, &lower), &upper)) in x.iter().zip(&self.lower).zip(&self.upper).enumerate() {
            if x < lower {
                visit(Source::Lower(i), Row::new([(i, T::one())], lower), x - lower);
            } else if x > upper {
                visit(Source::Upper(i), Row::new([(i, -T::one())], -upper), upper - x);
            }
        }
        for (index, row) in self.equalities.iter().enumerate() {
            let slack = row.slack(x);
            if slack != T::zero() {
                let sign = -slack.signum();
                let facing =
                    Row::new(row.terms().iter().map(|&(i, a)| (i, sign * a)), sign * row.bound());
                visit(Source::Equality(index), facing, -slack.abs());
            }
        }
        for (index, row) in self.inequalities.iter().enumerate() {
            let slack = row.slack(x);
            if slack < T::zero() {
                visit(Source::Inequality(index), row.clone(), slack);
            }
        }
        for (index, block) in self.blocks.iter().enumerate() {
            let (slack, dual) = block.weakest(x);
            if slack < T::zero() {
                visit(Source::Block(index), block.row(&dual), slack);
            }
        }
    }

    fn check_variable(&self, variable: usize) -> Result<(), Error> {
        Error::check_range(
            "a variable's index",
            variable as f64,
            variable < self.variables(),
            "below the number of variables",
        )
    }

    fn check_row(&self, row: &Row<T>) -> Result<(), Error> {
        for &(variable, coefficient) in row.terms() {
            self.check_variable(variable)?;
            Error::check_range(
                "a row's coefficient",
                coefficient,
                coefficient.is_finite(),
                "finite",
            )?;
        }
        Error::check_range("a row's bound", row.bound(), row.bound().is_finite(), "finite")
    }
}
