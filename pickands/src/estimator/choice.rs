//! The automatic choice of a sieve: the smoothest candidate that follows the pilot about as
//! closely as any Pickands function can.

use std::sync::{Arc, LazyLock};

use super::estimate::Projected;
use super::{Estimate, Estimator, SieveChoice};
use crate::solver::{ProjectionSolver, Solver, SolverError};
use crate::{
    CoreError, DependenceFunction, Error, Points, Projector, SpectralSieve, values_in_parallel,
};

/// The share of the pilot's variance that smoothness may cost.
const ALLOWANCE: f64 = 0.1;
const SMOOTHING_SHARES: [f64; 3] = [0.85, 0.5, 0.25];
const LEAST_SMOOTHING: f64 = 0.02;

/// For two columns, an atom at each design point gives every Pickands function's values there, so
/// the rows' angles add nothing and one prepared problem serves all samples.
static ON_A_LINE: LazyLock<Result<Arc<Projector>, CoreError>> = LazyLock::new(|| {
    let design = SpectralSieve::design_for(2)?;
    spectral_projector(&design, 0.0, &design, &Solver::Auto)
});

/// Whether a fit can express the data: its mean squared residual should be at most r0 + 0.1 V.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Adequacy {
    /// r0: the mean squared residual of the unsmoothed spectral fit on the same design.
    pub reference_residual: f64,
    /// V: the pilot's variance, averaged over the simplex.
    pub pilot_variance: f64,
    /// Whether the fit meets the rule.
    pub adequate: bool,
}

/// The pilot and its unsmoothed spectral fit on one design.
pub(super) struct Yardstick {
    values: Vec<f64>,
    variance: f64,
    unsmoothed: Projected,
}

impl Yardstick {
    pub fn new(estimate: &Estimate, design: &Points) -> Result<Self, Error> {
        let projector = match (design.dimension() == 2).then(|| &*ON_A_LINE) {
            Some(Ok(shared)) if shared.design() == design => Arc::clone(shared),
            _ => {
                let atoms = SpectralSieve::atoms_for(estimate.sample())?;
                spectral_projector(&atoms, 0.0, design, &Solver::Auto)?
            }
        };
        let values = values_in_parallel(estimate.pilot(), design)?;
        let unsmoothed = Projected::new(projector, &values)?;
        Ok(Self { values, variance: estimate.spread()?.mean_variance, unsmoothed })
    }

    pub fn judge(&self, residual: f64) -> Adequacy {
        let reference_residual = self.unsmoothed.projection.mean_squared_residual;
        let adequate = residual <= reference_residual + ALLOWANCE * self.variance;
        Adequacy { reference_residual, pilot_variance: self.variance, adequate }
    }

    fn design(&self) -> &Points {
        self.unsmoothed.projector.design()
    }

    fn judged(&self, projected: Projected) -> Projected {
        Projected {
            adequacy: Some(self.judge(projected.projection.mean_squared_residual)),
            ..projected
        }
    }
}

pub(super) fn project(
    estimator: &Estimator,
    estimate: &Estimate,
) -> Result<Option<Projected>, Error> {
    let projector =
        match (&estimator.method.sieve, &estimator.spectral_design, &estimator.candidates[..]) {
            (choice, ..) if choice.is_automatic() => return choose(estimator, estimate),
            (SieveChoice::Spectral { smoothing: Some(smoothing) }, Some(design), _) => {
                spectral_projector(
                    &SpectralSieve::atoms_for(estimate.sample())?,
                    *smoothing,
                    design,
                    estimator.method.solver(),
                )?
            }
            (_, _, [only]) => only.projector(estimator.method.solver())?,
            _ => return Ok(None),
        };
    let values = values_in_parallel(estimate.pilot(), projector.design())?;
    Ok(Some(Projected::new(projector, &values)?))
}

fn choose(estimator: &Estimator, estimate: &Estimate) -> Result<Option<Projected>, Error> {
    let mut search = Search::default();
    let mut kept: Option<Yardstick> = None;
    let on_design = |kept: Option<Yardstick>, design: &Points| match kept {
        Some(yardstick) if yardstick.design() == design => Ok(yardstick),
        _ => Yardstick::new(estimate, design),
    };
    for candidate in &estimator.candidates {
        let yardstick = on_design(kept.take(), &candidate.design)?;
        if search.accepts(&yardstick, candidate.projector(estimator.method.solver()))? {
            return search.finish();
        }
        kept = Some(yardstick);
    }
    if let Some(design) = &estimator.spectral_design {
        let yardstick = on_design(kept, design)?;
        let atoms = SpectralSieve::atoms_for(estimate.sample())?;
        for smoothing in smoothing_ladder(estimate.pilot())? {
            if smoothing == 0.0 && estimator.method.solver.is_none() {
                return Ok(Some(yardstick.judged(yardstick.unsmoothed.clone())));
            }
            if search.accepts(
                &yardstick,
                spectral_projector(&atoms, smoothing, design, estimator.method.solver()),
            )? {
                break;
            }
        }
    }
    search.finish()
}

#[derive(Default)]
struct Search {
    latest: Option<Projected>,
    refusal: Option<CoreError>,
}

impl Search {
    /// A candidate that the user's solver does not take is passed over.
    fn accepts(
        &mut self,
        yardstick: &Yardstick,
        projector: Result<Arc<Projector>, CoreError>,
    ) -> Result<bool, Error> {
        if let Err(refusal @ CoreError::Solver(SolverError::Unsupported { .. })) = projector {
            self.refusal.get_or_insert(refusal);
            return Ok(false);
        }
        let projected = yardstick.judged(Projected::new(projector?, &yardstick.values)?);
        Ok(self.latest.insert(projected).adequacy.is_some_and(|adequacy| adequacy.adequate))
    }

    fn finish(self) -> Result<Option<Projected>, Error> {
        match (self.latest, self.refusal) {
            (None, Some(refusal)) => Err(refusal.into()),
            (latest, _) => Ok(latest),
        }
    }
}

/// The smoothings worth trying, falling to 0. With smoothing s no pair's theta is below 2^s.
pub(crate) fn smoothing_ladder(function: &dyn DependenceFunction) -> Result<Vec<f64>, Error> {
    let dimension = function.dimension();
    let pairs = (1..dimension).flat_map(|second| (0..second).map(move |first| (first, second)));
    let centre = |(first, second)| {
        (0..dimension).map(|i| f64::from(i == first || i == second)).collect::<Vec<_>>()
    };
    let values =
        values_in_parallel(function, &Points::from_weights(dimension, pairs.map(centre))?)?;
    let most = (2.0 * values.into_iter().fold(1.0, f64::min)).max(1.0).log2();
    let shares = SMOOTHING_SHARES.into_iter().map(|share| share * most);
    Ok(shares.filter(|&smoothing| smoothing >= LEAST_SMOOTHING).chain([0.0]).collect())
}

fn spectral_projector(
    atoms: &Points,
    smoothing: f64,
    design: &Points,
    solver: &dyn ProjectionSolver,
) -> Result<Arc<Projector>, CoreError> {
    Projector::with_design(Arc::new(SpectralSieve::new(atoms, smoothing)?), design.clone(), solver)
        .map(Arc::new)
}
