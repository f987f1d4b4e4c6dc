//! From a sample to a point estimate.

mod choice;
mod estimate;
mod method;

use std::sync::{Arc, OnceLock};

pub use choice::Adequacy;
pub(crate) use choice::smoothing_ladder;
pub use estimate::Estimate;
pub(crate) use estimate::Projected;
pub use method::{Method, SieveChoice};

use crate::solver::ProjectionSolver;
use crate::{BernsteinSieve, CoreError, Error, Points, Projector, Sample, Sieve, SpectralSieve};

const DEGREES: [usize; 10] = [2, 3, 4, 6, 8, 11, 16, 23, 32, 45];
/// A walk over degrees stops before a solve takes more than a few seconds.
const AFFORDABLE_COEFFICIENTS: usize = 1_800;

/// A [`Method`] made ready for one dimension. What does not depend on the data is prepared once,
/// and shared by every estimate, replicate and thread.
///
/// ```
/// use pickands::{DependenceFunction, Estimator, Margins, Method, Sample, SieveChoice, Ties};
///
/// let mut method = Method::default();
/// method.sieve = SieveChoice::Bernstein { degree: Some(2) };
/// let estimator = Estimator::new(&method, 2)?;
///
/// let rising: Vec<[f64; 2]> = (0..50).map(|row| [f64::from(row); 2]).collect();
/// let estimate = estimator.estimate(&Sample::from_rows(&rising, Margins::Ranks, Ties::Average)?)?;
/// // No quadratic gets nearer to complete dependence than 1 - w1 w2.
/// assert!((estimate.extremal_coefficient() - 1.5).abs() < 1e-6);
/// # Ok::<(), pickands::Error>(())
/// ```
#[derive(Debug)]
pub struct Estimator {
    method: Method,
    dimension: usize,
    /// The sieves that need no data, smoothest first.
    candidates: Vec<Candidate>,
    /// The design of the spectral candidates, if there are any.
    spectral_design: Option<Points>,
}

struct Candidate {
    sieve: Arc<dyn Sieve>,
    design: Points,
    projector: OnceLock<Result<Arc<Projector>, CoreError>>,
}

impl Estimator {
    /// Checks the method's sizes. Matrices are built when they are first needed.
    ///
    /// # Errors
    /// If a degree, smoothing or grid is out of range, or past the [`limits`](crate::limits).
    pub fn new(method: &Method, dimension: usize) -> Result<Self, Error> {
        Points::<f64>::new(dimension)?;
        let bernstein =
            |degree| Candidate::bernstein(BernsteinSieve::new(dimension, degree)?, method.grid);
        let dominance = |degree| {
            Candidate::bernstein(BernsteinSieve::dominance(dimension, degree)?, method.grid)
        };
        let candidates = match &method.sieve {
            SieveChoice::Auto if dimension <= 3 => {
                let highest = if dimension == 2 { 45 } else { 16 };
                DEGREES
                    .into_iter()
                    .filter(|&degree| degree <= highest)
                    .map_while(|degree| bernstein(degree).ok())
                    .collect()
            }
            SieveChoice::Bernstein { degree } => affordable(*degree, bernstein)?,
            SieveChoice::BernsteinDominance { degree } => affordable(*degree, dominance)?,
            SieveChoice::Custom(sieve) => {
                let design = method.grid.map_or_else(
                    || sieve.default_design(),
                    |grid| Points::lattice(dimension, grid),
                )?;
                vec![Candidate { sieve: Arc::clone(sieve), design, projector: OnceLock::new() }]
            }
            SieveChoice::Auto | SieveChoice::Spectral { .. } | SieveChoice::None => Vec::new(),
        };
        let spectral_design = match method.sieve {
            SieveChoice::Auto => Some(spectral_design(dimension, 0.0, method.grid)?),
            SieveChoice::Spectral { smoothing } => {
                Some(spectral_design(dimension, smoothing.unwrap_or(0.0), method.grid)?)
            }
            _ => None,
        };
        Ok(Self { method: method.clone(), dimension, candidates, spectral_design })
    }

    /// Computes the pilot and projects it.
    ///
    /// # Errors
    /// If the sample has another dimension, the pilot refuses it, or the solver fails.
    pub fn estimate(&self, sample: &Sample) -> Result<Estimate, Error> {
        if sample.dimension() != self.dimension {
            return Err(CoreError::WrongLength {
                what: "columns",
                expected: self.dimension,
                found: sample.dimension(),
            }
            .into());
        }
        let mut estimate = Estimate::of_pilot(&self.method.pilot, sample)?;
        estimate.projected = choice::project(self, &estimate)?;
        Ok(estimate)
    }
}

impl Candidate {
    fn bernstein(sieve: BernsteinSieve, grid: Option<usize>) -> Result<Self, CoreError> {
        let design = sieve.lattice(grid.unwrap_or(sieve.default_resolution()))?;
        Ok(Self { sieve: Arc::new(sieve), design, projector: OnceLock::new() })
    }

    fn projector(&self, solver: &dyn ProjectionSolver) -> Result<Arc<Projector>, CoreError> {
        let build = || {
            Projector::with_design(Arc::clone(&self.sieve), self.design.clone(), solver)
                .map(Arc::new)
        };
        self.projector.get_or_init(build).clone()
    }
}

impl std::fmt::Debug for Candidate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} with {} coefficients", self.sieve.name(), self.sieve.coefficient_count())
    }
}

fn affordable(
    degree: Option<usize>,
    build: impl Fn(usize) -> Result<Candidate, CoreError>,
) -> Result<Vec<Candidate>, CoreError> {
    let mut candidates = vec![build(degree.unwrap_or(DEGREES[0]))?];
    if degree.is_none() {
        let higher = DEGREES[1..].iter().map_while(|&degree| build(degree).ok());
        candidates.extend(higher.take_while(|candidate| {
            candidate.sieve.coefficient_count() <= AFFORDABLE_COEFFICIENTS
        }));
    }
    Ok(candidates)
}

fn spectral_design(dimension: usize, smoothing: f64, grid: Option<usize>) -> Result<Points, Error> {
    let smallest = SpectralSieve::new(&Points::centre(dimension)?, smoothing)?;
    match grid {
        Some(1) => Err(crate::Refusal::GridOfVertices.into()),
        Some(grid) => Ok(Points::lattice(dimension, grid)?),
        None => Ok(smallest.default_design()?),
    }
}
