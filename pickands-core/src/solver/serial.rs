//! Serde for the types that are valid by construction. Each is read through its constructor.

use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::block::{Block, Cone, packed};
use super::{constraints::Constraints, design_matrix::DesignMatrix, problem::Problem};
use super::{row::Row, stopping::Stopping};
use crate::{Error, Real};

/// Serde for `$own` by way of `$plain`, which has `of` and `build`.
macro_rules! by_way_of {
    ($own:ident $(<$t:ident>)?, $plain:ident) => {
        impl<$($t: Real + Serialize)?> Serialize for $own<$($t)?> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $plain::of(self).serialize(serializer)
            }
        }

        impl<'de, $($t: Real + Deserialize<'de>)?> Deserialize<'de> for $own<$($t)?> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $plain::deserialize(deserializer)?.build().map_err(de::Error::custom)
            }
        }
    };
}

by_way_of!(Block<T>, PlainBlock);
by_way_of!(Constraints<T>, PlainConstraints);
by_way_of!(DesignMatrix<T>, PlainDesign);
by_way_of!(Problem<T>, PlainProblem);
by_way_of!(Stopping, PlainStopping);

#[derive(Serialize, Deserialize)]
struct PlainBlock<T: Real> {
    size: usize,
    cone: Cone,
    entries: Vec<Vec<(usize, T)>>,
}

impl<T: Real> PlainBlock<T> {
    fn of(block: &Block<T>) -> Self {
        let entries = block.entries().iter().map(|entry| entry.terms().to_vec()).collect();
        Self { size: block.size(), cone: block.cone(), entries }
    }

    fn build(self) -> Result<Block<T>, Error> {
        let entry = |i, j| self.entries.get(packed(i, j)).into_iter().flatten().copied();
        let block = Block::new(self.size, self.cone, entry)?;
        Error::check_length("entries of a block", block.entries().len(), self.entries.len())?;
        Ok(block)
    }
}

#[derive(Serialize, Deserialize)]
struct PlainConstraints<T: Real> {
    #[serde(with = "super::open_ends::lower")]
    lower: Vec<T>,
    #[serde(with = "super::open_ends::upper")]
    upper: Vec<T>,
    equalities: Vec<Row<T>>,
    inequalities: Vec<Row<T>>,
    blocks: Vec<Block<T>>,
    interior_point: Option<Vec<T>>,
}

impl<T: Real> PlainConstraints<T> {
    fn of(constraints: &Constraints<T>) -> Self {
        Self {
            lower: constraints.lower().to_vec(),
            upper: constraints.upper().to_vec(),
            equalities: constraints.equalities().to_vec(),
            inequalities: constraints.inequalities().to_vec(),
            blocks: constraints.blocks().to_vec(),
            interior_point: constraints.interior_point().map(<[T]>::to_vec),
        }
    }

    fn build(self) -> Result<Constraints<T>, Error> {
        let mut constraints = Constraints::new(self.lower.len())?;
        Error::check_length("upper bounds", self.lower.len(), self.upper.len())?;
        for (variable, (lower, upper)) in self.lower.into_iter().zip(self.upper).enumerate() {
            constraints.bound(variable, lower, upper)?;
        }
        self.equalities.into_iter().try_for_each(|row| constraints.add_equality(row))?;
        self.inequalities.into_iter().try_for_each(|row| constraints.add_inequality(row))?;
        self.blocks.into_iter().try_for_each(|block| constraints.add_block(block))?;
        self.interior_point.map_or(Ok(()), |point| constraints.set_interior_point(point))?;
        Ok(constraints)
    }
}

#[derive(Serialize, Deserialize)]
struct PlainDesign<T> {
    rows: usize,
    columns: usize,
    column_major: Vec<T>,
}

impl<T: Real> PlainDesign<T> {
    fn of(design: &DesignMatrix<T>) -> Self {
        Self {
            rows: design.rows(),
            columns: design.columns(),
            column_major: design.to_column_major(),
        }
    }

    fn build(self) -> Result<DesignMatrix<T>, Error> {
        let Self { rows, columns, column_major } = self;
        DesignMatrix::<T>::check_size(rows, columns)?;
        Error::check_length("entries of the design", rows * columns, column_major.len())?;
        DesignMatrix::from_fn(rows, columns, |i, row| {
            row.iter_mut()
                .zip(column_major[i..].iter().step_by(rows))
                .for_each(|(to, &from)| *to = from);
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum PlainProblem<T: Real> {
    LeastSquares { design: DesignMatrix<T>, constraints: Constraints<T> },
    Quadratic { hessian: Vec<T>, constraints: Constraints<T> },
}

impl<T: Real> PlainProblem<T> {
    fn of(problem: &Problem<T>) -> Self {
        let constraints = problem.constraints().clone();
        match problem.design() {
            Some(design) => Self::LeastSquares { design: design.clone(), constraints },
            None => Self::Quadratic { hessian: problem.hessian(), constraints },
        }
    }

    fn build(self) -> Result<Problem<T>, Error> {
        match self {
            Self::LeastSquares { design, constraints } => {
                Problem::least_squares(design, constraints)
            }
            Self::Quadratic { hessian, constraints } => Problem::quadratic(hessian, constraints),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct PlainStopping {
    tolerance: Option<f64>,
    max_iterations: Option<usize>,
    time_limit: Option<core::time::Duration>,
}

impl PlainStopping {
    fn of(stopping: &Stopping) -> Self {
        Self {
            tolerance: stopping.tolerance(),
            max_iterations: stopping.max_iterations(),
            time_limit: stopping.time_limit(),
        }
    }

    fn build(self) -> Result<Stopping, Error> {
        let mut stopping = Stopping::default();
        if let Some(tolerance) = self.tolerance {
            stopping = stopping.with_tolerance(tolerance)?;
        }
        if let Some(max_iterations) = self.max_iterations {
            stopping = stopping.with_max_iterations(max_iterations);
        }
        match self.time_limit {
            None => Ok(stopping),
            #[cfg(feature = "std")]
            Some(time_limit) => Ok(stopping.with_time_limit(time_limit)),
            #[cfg(not(feature = "std"))]
            Some(_) => Err(Error::Unsupported("a time limit needs the feature `std`".into())),
        }
    }
}
