//! The sieves that need no data, each with its problem prepared when it is first needed.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use once_cell::race::OnceBox;

use super::method::SieveChoice;
use crate::solver::ProjectionSolver;
use crate::{BernsteinSieve, Error, Points, Projector, Real, Sieve};

const DEGREES: [usize; 10] = [2, 3, 4, 6, 8, 11, 16, 23, 32, 45];
/// A walk over degrees stops before a solve takes more than a few seconds.
const AFFORDABLE_COEFFICIENTS: usize = 1_800;

pub(super) struct Candidate<T: Real> {
    pub sieve: Arc<dyn Sieve<T>>,
    pub design: Points<T>,
    /// Threads that need it at once each prepare it, and none waits. One that waited could hold up
    /// the very tasks that a solver's own threads are waiting for.
    projector: OnceBox<Result<Projector<T>, Error>>,
}

impl<T: Real> Candidate<T> {
    pub fn new(sieve: Arc<dyn Sieve<T>>, design: Points<T>) -> Self {
        Self { sieve, design, projector: OnceBox::new() }
    }

    /// Smoothest first.
    pub fn all(
        choice: &SieveChoice<T>,
        dimension: usize,
        grid: Option<usize>,
    ) -> Result<Vec<Self>, Error> {
        let on_lattice = |sieve: BernsteinSieve| {
            let design = sieve.lattice(grid.unwrap_or(sieve.default_resolution()))?;
            Ok(Self::new(Arc::new(sieve), design))
        };
        let bernstein = |degree| on_lattice(BernsteinSieve::new(dimension, degree)?);
        let dominance = |degree| on_lattice(BernsteinSieve::dominance(dimension, degree)?);
        Ok(match choice {
            SieveChoice::Auto if dimension <= 3 => {
                let degrees = DEGREES.into_iter().filter(|&degree| dimension == 2 || degree <= 16);
                degrees.map_while(|degree| bernstein(degree).ok()).collect()
            }
            SieveChoice::Bernstein(degree) => Self::affordable(*degree, bernstein)?,
            SieveChoice::BernsteinDominance(degree) => Self::affordable(*degree, dominance)?,
            SieveChoice::Custom(sieve) => {
                let design = grid.map_or_else(
                    || sieve.default_design(),
                    |grid| Points::lattice(dimension, grid),
                )?;
                vec![Self::new(Arc::clone(sieve), design)]
            }
            SieveChoice::Auto | SieveChoice::Spectral(_) | SieveChoice::None => Vec::new(),
        })
    }

    fn affordable(
        degree: Option<usize>,
        build: impl Fn(usize) -> Result<Self, Error>,
    ) -> Result<Vec<Self>, Error> {
        let mut candidates = vec![build(degree.unwrap_or(DEGREES[0]))?];
        if degree.is_none() {
            let higher = DEGREES[1..].iter().map_while(|&degree| build(degree).ok());
            candidates.extend(
                higher.take_while(|next| next.sieve.coefficient_count() <= AFFORDABLE_COEFFICIENTS),
            );
        }
        Ok(candidates)
    }

    pub fn projector(&self, solver: &dyn ProjectionSolver<T>) -> Result<Projector<T>, Error> {
        self.prepared(solver).clone()
    }

    pub fn prepared(&self, solver: &dyn ProjectionSolver<T>) -> &Result<Projector<T>, Error> {
        self.projector.get_or_init(|| {
            Box::new(Projector::with_design(Arc::clone(&self.sieve), self.design.clone(), solver))
        })
    }
}
