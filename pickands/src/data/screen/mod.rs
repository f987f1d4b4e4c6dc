//! Looks in the data for what breaks the method's assumptions.

pub(crate) mod negative;
pub(crate) mod ties;

use crate::law::misfit;
use crate::limits::SHORT_RECORD;
use crate::{Diagnostic, Sample};

const MANY_DROPPED: f64 = 0.2;

pub(crate) fn sample(sample: &Sample, names: &[String], focus: Option<f64>) -> Vec<Diagnostic> {
    let (rows, dropped, dimension) = (sample.rows(), sample.dropped(), sample.dimension());
    let mut found = Vec::new();
    if rows < SHORT_RECORD {
        found.push(Diagnostic::ShortRecord { rows });
    }
    if dropped as f64 > MANY_DROPPED * (rows + dropped) as f64 {
        found.push(Diagnostic::ManyDropped { dropped, rows: rows + dropped });
    }
    let tied = ties::heavily_tied(sample, focus).zip(names).filter(|(is_tied, _)| *is_tied);
    found.extend(ties::diagnostic(tied.map(|(_, name)| name.clone()).collect()));
    if rows < 2 * dimension {
        found.push(Diagnostic::FewRows { rows, dimension });
    }
    let misfits = (0..dimension).map(|column| misfit::of_column(sample, column, dimension));
    found.extend(misfit::diagnostics(misfits, sample.margins(), names));
    found.extend(negative::in_sample(sample, names));
    found
}
