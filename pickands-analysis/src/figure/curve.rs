//! Two columns: the curve of A in its triangle of bounds.

use pickands::values_in_parallel;

use super::Figure;
use super::canvas::{Canvas, Font, Key, Position, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart};
use super::palette::{MUTED, PALE_BLUE};
use super::subject::{MAIN, OVERLAY, PILOT, Subject, curve_points};
use crate::error::Result;

const BOUNDS: Stroke = Stroke::new(MUTED, 1.0);

pub fn draw(subject: &Subject) -> Result<Figure> {
    let points = curve_points()?;
    let mut curves = Vec::new();
    for (layer, stroke) in
        [(Some(subject.main), MAIN), (subject.pilot, PILOT), (subject.overlay, OVERLAY)]
    {
        if let Some(layer) = layer {
            curves.push((layer.label, stroke, values_in_parallel(layer.function, &points)?));
        }
    }
    // A pilot, or its band, may leave the bounds.
    let limits = subject.band.iter().flat_map(|(_, band)| band.lower.iter().chain(&band.upper));
    let values = curves.iter().flat_map(|(.., values)| values).chain(limits);
    let (low, high) = values.fold((0.5, 1.0), |(low, high), &a| (a.min(low), a.max(high)));

    let name = |at: usize| Font::new(14.0).shorten(&subject.columns[at], 170.0);
    let label = format!("weight on {}; the rest is on {}", name(1), name(0));
    let mut canvas = Canvas::new(WIDTH, "Pickands dependence function", &subject.subtitle);
    let x = Axis { low: 0.0, high: 1.0, label: &label };
    let chart =
        Chart::draw(&mut canvas, (TOP, 330.0), x, Axis { low, high: high + 0.035, label: "A" });
    let trace = |values: &[f64]| -> Vec<Position> {
        points.iter().zip(values).map(|(w, &a)| chart.position(w[1], a)).collect()
    };

    let mut legend: Vec<(Key, &str)> =
        curves.iter().map(|&(label, stroke, _)| (Key::Line(stroke), label)).collect();
    if let Some((label, band)) = &subject.band {
        let mut edge = trace(&band.lower);
        edge.extend(trace(&band.upper).into_iter().rev());
        canvas.area(&[edge], PALE_BLUE);
        legend.insert(1, (Key::Area(PALE_BLUE), label));
    }
    let corners = [(0.0, 1.0), (0.5, 0.5), (1.0, 1.0), (0.0, 1.0)];
    canvas.line(&corners.map(|(w, a)| chart.position(w, a)), BOUNDS);
    for (_, stroke, values) in curves.iter().rev() {
        canvas.line(&trace(values), *stroke);
    }
    let note = Font::new(13.0).coloured(MUTED).haloed();
    let (top, tip) = (chart.position(0.5, 1.0), chart.position(0.5, 0.5));
    canvas.text((top.0, top.1 - 11.0), "independence", note.centred());
    canvas.text((tip.0 + 26.0, tip.1 - 11.0), "complete dependence", note);

    let bottom = canvas.legend(chart.bottom(), &legend);
    let caption = "A lies in the triangle. Along its top the extremes of the two columns are \
                   independent; the deeper the curve hangs, the more they come together. Theta is \
                   twice its height at the middle.";
    Ok(canvas.finish(bottom, caption.into()))
}
