//! What the making of a fit gave cause to report.

use super::record::{FitRecord, SieveRecord};
use crate::diagnostic::{Resampled, SieveLimit, SkippedCheck};
use crate::solver::{SolverError, Status};
use crate::{BandKind, Diagnostic, Error, Estimate};

pub(super) fn about_fit(
    record: &FitRecord,
    estimate: &Estimate,
    band: Option<BandKind>,
) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    if record.adequacy.is_some_and(|adequacy| !adequacy.adequate) {
        let limit = match record.sieve {
            SieveRecord::Bernstein { degree, .. }
            | SieveRecord::BernsteinDominance { degree, .. } => SieveLimit::Degree(degree),
            SieveRecord::Spectral { smoothing, .. } => SieveLimit::Smoothing(smoothing),
            _ => SieveLimit::Basis,
        };
        found.push(Diagnostic::InadequateSieve { limit });
    }
    if let Some(SolverError::Unsupported { solver, .. }) = estimate.0.solver_refusal() {
        found.push(Diagnostic::SolverLimitsSieve { solver: (*solver).into() });
    }
    let solution = estimate.projection().map(|projection| &projection.solution);
    if let Some(solution) = solution.filter(|solution| solution.status != Status::Optimal) {
        let (solver, residual) = (solution.solver.into(), solution.residuals.largest());
        found.push(Diagnostic::ReducedAccuracy { solver, residual });
    }
    if let Some(made) = &record.band {
        let tails = if band == Some(BandKind::Simultaneous) { 1 } else { 2 };
        let counts = (made.failed, made.replicates);
        found.extend(Diagnostic::about_replicates(Resampled::Band, counts, record.level, tails));
    }
    found.extend(record.max_stability.iter().flat_map(|test| test.diagnostics_at(record.focus)));
    found
}

/// A check that cannot take this sample becomes a diagnostic, so that it does not cost the user the
/// fit.
pub(super) fn unless_refused<T>(
    outcome: Result<Option<T>, Error>,
    check: SkippedCheck,
    found: &mut Vec<Diagnostic>,
) -> Result<Option<T>, Error> {
    match outcome {
        Err(reason) if reason.is_bad_input() => {
            found.push(Diagnostic::CheckSkipped { check, reason });
            Ok(None)
        }
        other => other,
    }
}
