//! The largest inputs that are accepted. Each is checked before memory is taken for it.

pub use pickands_core::limits::*;

/// Columns of a table whose pairs or clusters are found.
pub const MAX_COLUMNS: usize = 100_000;
/// Pairs that are fitted.
pub const MAX_PAIRS: usize = 100_000_000;
/// Pairs that are held at once.
pub const MAX_KEPT_PAIRS: usize = 5_000_000;
/// Replicates of a band, a test, or one cell of a study.
pub const MAX_REPLICATES: usize = 100_000;
/// Cases of a study.
pub const MAX_STUDY_CASES: usize = 10_000;
/// Cells of a study times its replicates.
pub const MAX_STUDY_RESULTS: usize = 5_000_000;
/// Variables of a model in a study.
pub const MAX_STUDY_DIMENSION: usize = 100;
/// Columns of a test of exchangeability or independence.
pub const MAX_TESTED_COLUMNS: usize = 200;
/// Blocks simulated for one joint risk.
pub const MAX_DRAWS: usize = 100_000_000;

/// With fewer rows than this an estimate is rough.
pub(crate) const SHORT_RECORD: usize = 30;

/// Refuses a number of replicates that is too small to give a quantile, or too large to hold
/// with `width` numbers kept for each.
pub(crate) fn check_replicates(
    replicates: usize,
    least: usize,
    width: usize,
) -> Result<(), crate::Error> {
    if replicates < least {
        return Err(crate::Error::Invalid(format!(
            "at least {least} replicates are needed, not {replicates}"
        )));
    }
    check("replicates", Some(replicates), MAX_REPLICATES, "use fewer replicates")?;
    check(
        "numbers to keep for the replicates",
        replicates.checked_mul(width),
        MAX_MATRIX_ENTRIES,
        "use fewer replicates or points",
    )?;
    Ok(())
}
