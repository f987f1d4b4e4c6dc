//! A study's cells as text and CSV.

use std::io::{self, Write};

use pickands::study::{Cell, Measure, Report};

use crate::answer::Words;
use crate::csv::Writer;
use crate::text::Grid;

type Label = (&'static str, fn(&Cell) -> String);
type Figure = (&'static str, fn(&Cell) -> Option<f64>);

const LABELS: [Label; 13] = [
    ("model", |cell| cell.labels.model.clone()),
    ("dimension", |cell| cell.labels.dimension.to_string()),
    ("n", |cell| cell.labels.n.to_string()),
    ("estimator", |cell| cell.labels.estimator.clone()),
    ("pilot", |cell| cell.labels.pilot.clone()),
    ("margins", |cell| cell.labels.margins.clone()),
    ("ties", |cell| cell.labels.ties.clone()),
    ("sieve", |cell| cell.labels.sieve.clone()),
    ("degree", |cell| or_blank(cell.labels.degree)),
    ("smoothing", |cell| or_blank(cell.labels.smoothing)),
    ("grid", |cell| or_blank(cell.labels.grid)),
    ("solver", |cell| cell.labels.solver.clone()),
    ("band", |cell| or_blank(cell.labels.band.as_ref())),
];

const FIGURES: [Figure; 9] = [
    ("value", |cell| cell.value),
    ("standard_error", |cell| cell.standard_error),
    ("paper", |cell| cell.paper),
    ("mise", |cell| cell.mise),
    ("pilot_mise", |cell| cell.pilot_mise),
    ("points_held", |cell| cell.points_held),
    ("width", |cell| cell.width),
    ("failed", |cell| Some(cell.failed as f64)),
    ("failed_resamples", |cell| Some(cell.failed_resamples as f64)),
];

/// In CSV, the solver's labels and figures follow all the others.
const SOLVER_LABELS: [Label; 4] = [
    ("tolerance", |cell| or_blank(cell.labels.tolerance.map(|tolerance| format!("{tolerance:e}")))),
    ("max_iterations", |cell| or_blank(cell.labels.max_iterations)),
    ("time_limit", |cell| or_blank(cell.labels.time_limit)),
    ("sieves_used", sieves_used),
];

const SOLVER_FIGURES: [Figure; 2] =
    [("iterations", |cell| cell.iterations), ("residual", |cell| cell.residual)];

/// Such as `bernstein:4 x7 spectral x3`.
fn sieves_used(cell: &Cell) -> String {
    let each = cell.sieves_used.iter().map(|used| {
        let degree = or_blank(used.degree.map(|degree| format!(":{degree}")));
        format!("{}{degree} x{}", used.sieve, used.replicates)
    });
    each.collect::<Vec<_>>().join(" ")
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub fn write_csv(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut csv = Writer::new(out);
    let parts = [(&LABELS[..], &FIGURES[..]), (&SOLVER_LABELS, &SOLVER_FIGURES)];
    csv.text_row(parts.iter().flat_map(|(labels, figures)| {
        labels.iter().map(|label| label.0).chain(figures.iter().map(|figure| figure.0))
    }))?;
    for cell in &report.cells {
        for (labels, figures) in parts {
            labels.iter().try_for_each(|(_, label)| csv.text(&label(cell)))?;
            figures
                .iter()
                .try_for_each(|(_, figure)| csv.number(figure(cell).unwrap_or(f64::NAN)))?;
        }
        csv.end_row()?;
    }
    Ok(())
}

/// A line for each cell. Labels that all cells share stand once, above the table.
pub fn words(report: &Report) -> Words {
    let (mut shared, mut columns) = (Vec::new(), Vec::new());
    // The estimator names the pilot already.
    for (name, label) in LABELS
        .iter()
        .chain(&SOLVER_LABELS)
        .filter(|(name, _)| !["pilot", "sieves_used"].contains(name))
    {
        let values: Vec<String> = report.cells.iter().map(label).collect();
        if values.iter().any(|value| *value != values[0]) {
            columns.push((*name, values));
        } else if values.first().is_some_and(|value| !value.is_empty()) {
            shared.push(format!("{} {}", name.replace('_', " "), values[0]));
        }
    }
    let label_count = columns.len();
    for (name, figure) in FIGURES.into_iter().chain(SOLVER_FIGURES) {
        let show = |value: f64| match (name, report.measure) {
            ("failed" | "failed_resamples", _) => value.to_string(),
            ("iterations", _) => format!("{value:.1}"),
            ("residual", _) => format!("{value:.0e}"),
            ("mise" | "pilot_mise", _) | (_, Measure::Mise) => format!("{value:.2e}"),
            ("width", _) => format!("{value:.3}"),
            _ => format!("{value:.2}"),
        };
        let is_idle =
            |cell| figure(cell).is_none_or(|value| name.starts_with("failed") && value == 0.0);
        let is_repeat = report.measure == Measure::Mise && name.ends_with("mise");
        if !is_repeat && !report.cells.iter().all(is_idle) {
            columns.push((
                name,
                report.cells.iter().map(|cell| figure(cell).map_or("-".into(), show)).collect(),
            ));
        }
    }
    // Only a choice from the data can make the sieves other than the labels say.
    let is_chosen = |cell: &Cell| {
        cell.labels.degree.is_none()
            && cell
                .sieves_used
                .iter()
                .any(|used| used.degree.is_some() || used.sieve != cell.labels.sieve)
    };
    let mut word_columns: Vec<usize> = (0..label_count).collect();
    if report.cells.iter().any(is_chosen) {
        word_columns.push(columns.len());
        columns.push(("sieves_used", report.cells.iter().map(sieves_used).collect()));
    }
    let title: String = match report.measure {
        Measure::Mise => "Mean integrated squared error".into(),
        Measure::Improvement => "Percentage by which the projection lowers the pilot's MISE".into(),
        _ => format!(
            "Percentage of samples in which limits at level {} hold the whole truth",
            report.level
        ),
    };
    let mut grid =
        Grid::new(columns.iter().map(|(name, _)| name.replace('_', " "))).words_in(word_columns);
    (0..report.cells.len())
        .for_each(|row| grid.push(columns.iter().map(|(_, values)| &values[row])));
    Words {
        headline: format!(
            "{title}, from {} simulated samples a cell\n{}",
            report.replicates,
            shared.join(", ")
        ),
        title,
        sections: vec![(String::new(), grid)],
        ..Words::default()
    }
}
