//! The automatic choice of a sieve: the smoothest candidate that follows the pilot about as
//! closely as any Pickands function can.

use alloc::vec::Vec;

use super::candidate::Candidate;
use super::estimate::Estimate;
use super::reference_fit::{Design, Projected, Reference, ReferenceFit};
use super::workers::{self, Workers};
use crate::solver::{ProjectionSolver, SolverError};
use crate::{DependenceFunction, Error, Points, Projector, Real, SpectralSieve};

const SMOOTHING_SHARES: [f64; 3] = [0.85, 0.5, 0.25];
const LEAST_SMOOTHING: f64 = 0.02;

/// Projects the estimate on the first adequate one of `candidates`, and then of the spectral sieves
/// on `spectral`; or else on the last. `solver` is the user's own, if there is one.
pub(super) fn choose<T: Real>(
    estimate: &mut Estimate<T>,
    candidates: &[Candidate<T>],
    spectral: Option<Design<T>>,
    own_solver: Option<&dyn ProjectionSolver<T>>,
) -> Result<(), Error> {
    let solver = own_solver.unwrap_or(&*estimate.tools.solver);
    let mut search = Search { latest: None, refusal: None };
    let mut kept: Option<ReferenceFit<T>> = None;
    let mut is_settled = false;
    for candidate in candidates {
        let reference_fit = match kept.take() {
            Some(reference_fit) if reference_fit.design.points == candidate.design => reference_fit,
            _ => estimate.reference_fit(Design::even(candidate.design.clone()))?,
        };
        is_settled = search.accepts(kept.insert(reference_fit), candidate.projector(solver))?;
        if is_settled {
            break;
        }
    }
    if let Some(design) = spectral.filter(|_| !is_settled) {
        let reference_fit = match kept {
            Some(reference_fit) if reference_fit.design == design => reference_fit,
            _ => estimate.reference_fit(design)?,
        };
        let atoms = SpectralSieve::atoms_for(estimate.sample())?;
        for smoothing in smoothing_ladder(&*estimate.tools.workers, estimate.pilot())? {
            if smoothing == T::zero() && own_solver.is_none() {
                search.latest = Some(reference_fit.with_adequacy(reference_fit.unsmoothed.clone()));
            } else if search
                .accepts(&reference_fit, reference_fit.design.spectral(&atoms, smoothing, solver))?
            {
                break;
            }
        }
    }
    if let (None, Some(refusal)) = (&search.latest, &search.refusal) {
        return Err(refusal.clone().into());
    }
    (estimate.projected, estimate.refusal) = (search.latest, search.refusal);
    Ok(())
}

struct Search<T: Real> {
    latest: Option<Projected<T>>,
    refusal: Option<SolverError>,
}

impl<T: Real> Search<T> {
    /// A candidate that the solver does not take is passed over.
    fn accepts(
        &mut self,
        reference_fit: &ReferenceFit<T>,
        projector: Result<Projector<T>, Error>,
    ) -> Result<bool, Error> {
        if let Err(Error::Solver(refusal @ SolverError::Unsupported { .. })) = projector {
            self.refusal.get_or_insert(refusal);
            return Ok(false);
        }
        let projected = reference_fit.with_adequacy(Projected::new(
            projector?,
            &reference_fit.design,
            &reference_fit.values,
        )?);
        let reference = self.latest.insert(projected).reference;
        Ok(matches!(reference, Reference::Known(adequacy) if adequacy.adequate))
    }
}

/// The smoothings worth trying, falling to 0. With smoothing s no pair's theta is below 2^s.
pub fn smoothing_ladder<T: Real>(
    workers: &dyn Workers,
    function: &dyn DependenceFunction<T>,
) -> Result<Vec<T>, Error> {
    let mut centres = Points::new(function.dimension())?;
    centres.push_pair_centres()?;
    let values = workers::values(workers, function, &centres)?;
    let most = (T::of(2.0) * values.into_iter().fold(T::one(), T::min)).max(T::one()).log2();
    let shares = SMOOTHING_SHARES.into_iter().map(|share| T::of(share) * most);
    Ok(shares.filter(|&smoothing| smoothing >= T::of(LEAST_SMOOTHING)).chain([T::zero()]).collect())
}
