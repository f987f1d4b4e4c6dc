//! What the commands that hold a fit share: its saved form and its figure.

use pickands::record::FitRecord;
use pickands::{Fit, FitOptions, Progress};
use pickands_tables::Dialect;

use crate::answer::json::Cautions;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::figure::{Figure, Layer, Subject, curve_points};
use crate::fit_words;
use crate::groups::Source;
use crate::text::percent;

/// The fit's record, with these diagnostics in place of its own.
pub fn record_with(fit: &Fit, diagnostics: &[Diagnostic], dialect: &dyn Dialect) -> FitRecord {
    let mut record = fit.record().clone();
    Cautions { warnings: record.warnings, diagnostics: record.diagnostics } =
        Cautions::new(diagnostics, dialect);
    record
}

/// The figure of a fit that was made with `options`.
pub fn draw(
    fit: &Fit,
    options: &FitOptions,
    overlay: Option<&Source>,
    progress: &dyn Progress,
) -> Result<Figure> {
    let (record, estimate) = (fit.record(), fit.estimate());
    let band = match options.band_options().filter(|_| record.columns.len() == 2) {
        Some(band) => {
            let label = format!("{} {} band", percent(band.level), band.kind.name());
            Some((label, estimate.band(&curve_points()?, &band, progress)?))
        }
        None => None,
    };
    let pilot_label = format!("{} pilot", record.pilot);
    let pilot = Layer { label: &pilot_label, function: estimate.pilot() };
    let is_projected = estimate.projection().is_some();
    let subject = Subject {
        columns: &record.columns,
        subtitle: match record.columns.len() {
            ..=3 => format!("{}, from {} rows", fit_words::theta(record), record.rows.used),
            count => format!("All {count} together: {}", fit_words::theta(record)),
        },
        main: if is_projected { Layer { label: "fit", function: estimate } } else { pilot },
        pilot: is_projected.then_some(pilot),
        overlay: overlay.map(Source::layer),
        band,
    };
    subject.draw()
}
