//! What a user should know before trusting a fit, in plain words.

use super::record::{FitRecord, SieveRecord};
use crate::solver::Status;
use crate::{Error, Sample};

pub(crate) const FEW_ROWS: usize = 30;
const MANY_DROPPED: f64 = 0.2;
/// One value in this share of a column, or this few distinct values, moves the ranks a lot.
const HEAVY_TIE: f64 = 0.2;
const FEW_DISTINCT: usize = 10;
const NAMES_LISTED: usize = 5;

pub(crate) fn about_sample(sample: &Sample, columns: &[String]) -> Vec<String> {
    let (rows, dropped) = (sample.rows(), sample.dropped());
    let mut warnings = Vec::new();
    if rows < FEW_ROWS {
        warnings.push(format!("only {rows} rows were used: the estimate is rough, and intervals may hold the truth less often than they say"));
    }
    if dropped as f64 > MANY_DROPPED * (rows + dropped) as f64 {
        warnings.push(format!(
            "{dropped} of {} rows were dropped for a missing value; leaving out the columns with most gaps would keep more",
            rows + dropped
        ));
    }
    let tied = heavily_tied(sample).zip(columns).filter(|(is_tied, _)| *is_tied);
    warnings.extend(about_ties(&tied.map(|(_, name)| name.as_str()).collect::<Vec<_>>()));
    warnings
}

/// The warning for these heavily tied columns, if there are any.
pub(crate) fn about_ties(tied: &[&str]) -> Option<String> {
    let more = match tied.len().saturating_sub(NAMES_LISTED) {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
    (!tied.is_empty()).then(|| {
        format!(
            "many values are tied in {}{more}, which biases the estimate; see whether random ties change it, or use longer blocks",
            tied[..tied.len().min(NAMES_LISTED)].join(", ")
        )
    })
}

pub(crate) fn heavily_tied(sample: &Sample) -> impl Iterator<Item = bool> {
    sample
        .observations()
        .zip(sample.ascending_rows())
        .map(|(values, rows)| is_heavily_tied(values, rows))
}

fn is_heavily_tied(values: &[f64], ascending: &[u32]) -> bool {
    let runs = ascending.chunk_by(|&a, &b| values[a as usize] == values[b as usize]);
    let (distinct, longest) =
        runs.fold((0, 0), |(count, longest), run| (count + 1, run.len().max(longest)));
    longest > 2
        && (longest as f64 > HEAVY_TIE * values.len() as f64
            || distinct < FEW_DISTINCT.min(values.len() / 2))
}

pub(super) fn about_fit(record: &FitRecord) -> Vec<String> {
    let mut warnings = Vec::new();
    if record.adequacy.is_some_and(|adequacy| !adequacy.adequate) {
        let (what, remedy) = match &record.sieve {
            SieveRecord::Bernstein { degree, .. }
            | SieveRecord::BernsteinDominance { degree, .. } => {
                (format!("degree {degree}"), "a higher degree")
            }
            SieveRecord::Spectral { smoothing, .. } => {
                (format!("smoothing {smoothing}"), "less smoothing")
            }
            _ => ("this sieve".into(), "a richer one"),
        };
        warnings.push(format!(
            "{what} cannot express the data: the fit stays further from the pilot than noise explains, and may understate \
             the dependence. Use the automatic sieve, or {remedy}"
        ));
    }
    if let Some(solver) =
        record.solver.as_ref().filter(|solver| solver.status != Status::Optimal.name())
    {
        warnings.push(format!(
            "the {} solver reached only reduced accuracy (residual {:.1e})",
            solver.name, solver.residual
        ));
    }
    let band = record.band.as_ref().map(|band| ("band", band.failed, band.replicates));
    let test =
        record.max_stability.map(|test| ("test of max-stability", test.failed, test.replicates));
    for (what, failed, replicates) in
        band.into_iter().chain(test).filter(|(_, failed, _)| *failed > 0)
    {
        warnings.push(format!(
            "{failed} of {replicates} replicates failed; the {what} rests on the others"
        ));
    }
    warnings.extend(record.max_stability.and_then(|test| test.warning()));
    warnings
}

/// A check that cannot take this sample becomes a warning, so that it does not cost the user the fit.
pub(super) fn unless_refused<T>(
    outcome: Result<Option<T>, Error>,
    check: &str,
    warnings: &mut Vec<String>,
) -> Result<Option<T>, Error> {
    match outcome {
        Err(error) if error.is_bad_input() => {
            warnings.push(format!("{check} was skipped: {error}"));
            Ok(None)
        }
        other => other,
    }
}
