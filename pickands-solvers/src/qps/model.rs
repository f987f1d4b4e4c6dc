//! What a file says, and the problem that it makes.

use alloc::{collections::BTreeMap, string::String, sync::Arc, vec, vec::Vec};

use pickands_core::solver::{Constraints, Problem, Row};

use super::error::{Fault, ReadError, shown};
use crate::instance::Instance;
use crate::reduced::Reduced;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Free,
    Equal,
    AtLeast,
    AtMost,
}

/// A value and the line that gives it.
pub type Placed = (f64, usize);

pub struct NamedRow<'a> {
    pub name: &'a [u8],
    pub sense: Sense,
    pub terms: BTreeMap<usize, f64>,
    pub side: Option<Placed>,
    pub range: Option<Placed>,
}

pub struct Column<'a> {
    pub name: &'a [u8],
    /// `None` is the default: 0, or no bound if the upper one is negative.
    pub lower: Option<f64>,
    pub upper: f64,
    /// The line of its last bound.
    pub line: usize,
}

#[derive(Default)]
pub struct Model<'a> {
    pub name: &'a [u8],
    pub is_maximised: bool,
    pub objective: Option<usize>,
    pub rows: Vec<NamedRow<'a>>,
    pub columns: Vec<Column<'a>>,
    /// Entries of the Hessian, each with whether it stands for its mirror image too.
    pub squares: Vec<(usize, usize, Placed, bool)>,
}

impl Model<'_> {
    /// `end` is the line of `ENDATA`.
    pub fn build(&self, end: usize) -> Result<Instance, ReadError> {
        let no_column = || Fault::Expected("at least one column before ENDATA").at(end);
        let mut constraints = Constraints::new(self.columns.len()).map_err(|_| no_column())?;
        for (index, column) in self.columns.iter().enumerate() {
            let default = if column.upper < 0.0 { f64::NEG_INFINITY } else { 0.0 };
            constraints
                .bound(index, column.lower.unwrap_or(default), column.upper)
                .map_err(|_| Fault::NoValue(shown(column.name)).at(column.line))?;
        }
        self.rows.iter().try_for_each(|row| row.add_to(&mut constraints))?;

        let sign = if self.is_maximised { -1.0 } else { 1.0 };
        let (mut target, mut constant) = (vec![0.0; self.columns.len()], 0.0);
        if let Some(objective) = self.objective.map(|index| &self.rows[index]) {
            objective.terms.iter().for_each(|(&column, cost)| target[column] = -sign * cost);
            constant = objective.side.map_or(0.0, |(side, _)| -sign * side);
        }
        let problem = Problem::quadratic(self.hessian(sign)?, constraints)
            .map_err(|_| Fault::Expected("a finite, symmetric objective before ENDATA").at(end))?;
        let problem = Arc::new(problem);
        if let Some(column) =
            Reduced::<f64, f64>::new(Arc::clone(&problem), 1).first_concave_variable()
        {
            let lines = self.squares.iter().filter(|(i, j, ..)| *i.max(j) == column);
            let line = lines.map(|(_, _, (_, line), _)| *line).max().unwrap_or(end);
            return Err(Fault::NotConvex(shown(self.columns[column].name)).at(line));
        }
        let name = String::from_utf8_lossy(self.name).into_owned();
        Ok(Instance { name, problem, target, constant, is_maximised: self.is_maximised })
    }

    fn hessian(&self, sign: f64) -> Result<Vec<f64>, ReadError> {
        let size = self.columns.len();
        let names = |i: usize, j: usize| (shown(self.columns[i].name), shown(self.columns[j].name));
        let (mut hessian, mut is_given) = (vec![0.0; size * size], vec![false; size * size]);
        for &(i, j, (value, line), is_mirrored) in &self.squares {
            let places = [i * size + j, if is_mirrored { j * size + i } else { i * size + j }];
            if places.iter().any(|&place| is_given[place]) {
                let (first, second) = names(i, j);
                return Err(Fault::RepeatedEntry(first, second).at(line));
            }
            places
                .into_iter()
                .for_each(|place| (hessian[place], is_given[place]) = (sign * value, true));
        }
        for &(i, j, (value, line), _) in &self.squares {
            // A writer may round the two halves apart.
            if !((hessian[j * size + i] - sign * value).abs() <= 1e-12 * value.abs()) {
                let (first, second) = names(i, j);
                return Err(Fault::Asymmetric(first, second).at(line));
            }
            hessian[j * size + i] = hessian[i * size + j];
        }
        Ok(hessian)
    }
}

impl NamedRow<'_> {
    fn add_to(&self, constraints: &mut Constraints) -> Result<(), ReadError> {
        let (side, line) = self.side.unwrap_or((0.0, 0));
        let range = self.range.map(|(range, _)| range);
        let width = range.map_or(f64::INFINITY, f64::abs);
        let beyond = |width: f64| if width.is_finite() { side + width } else { width };
        let (lower, upper) = match self.sense {
            Sense::Free => return Ok(()),
            Sense::AtLeast => (side, beyond(width)),
            Sense::AtMost => (beyond(-width), side),
            Sense::Equal => {
                let other = beyond(range.unwrap_or(0.0));
                (side.min(other), side.max(other))
            }
        };
        let row = |sign: f64, bound: f64| {
            Row::new(self.terms.iter().map(|(&column, a)| (column, sign * a)), sign * bound)
        };
        let added = if lower == upper {
            constraints.add_equality(row(1.0, lower))
        } else {
            let ends = [(1.0, lower), (-1.0, upper)].into_iter();
            ends.filter(|(sign, bound)| sign * bound != f64::NEG_INFINITY)
                .try_for_each(|(sign, bound)| constraints.add_inequality(row(sign, bound)))
        };
        added.map_err(|_| Fault::NoValue(shown(self.name)).at(line))
    }
}
