//! Chi and eta against the threshold that they are measured at.

use pickands::Rung;

use super::canvas::{Canvas, Font, Key, Mark, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart, log_ticks, ticks};
use super::palette::{BLUE, MUTED, PALE_BLUE, PALE_VERMILION, VERMILION};
use super::picture::Figure;
use crate::text::percent;

/// `None` with fewer than two thresholds above the lowest, at which chi is 1 by definition.
pub fn draw(rungs: &[Rung], columns: usize, level: f64) -> Option<Figure> {
    let rungs = rungs.get(1..).filter(|rungs| rungs.len() > 1)?;
    let (first, last) = (rungs[0].focus.log10(), rungs[rungs.len() - 1].focus.log10());
    let room = 0.04 * (last - first);
    let x = Axis {
        low: first - room,
        high: last + room,
        label: "the threshold's return period (rows)",
    };
    let y = Axis { low: -0.02, high: 1.22, label: "coefficient" };
    let mut canvas = Canvas::new(
        WIDTH,
        "Chi and eta by threshold",
        &format!("For all {columns} columns together"),
    );
    let chart = Chart::with_ticks(
        &mut canvas,
        (TOP, 280.0),
        (x, log_ticks(x)),
        (y, ticks(y.low, y.high, 7)),
    );
    let parts = [
        (
            Vec::from_iter(rungs.iter().filter_map(|rung| rung.eta)),
            VERMILION,
            PALE_VERMILION,
            "eta",
        ),
        (Vec::from_iter(rungs.iter().filter_map(|rung| rung.chi)), BLUE, PALE_BLUE, "chi"),
    ];
    let at = |step: usize, value: f64| chart.position(rungs[step].focus.log10(), value.min(y.high));
    for (found, _, shade, _) in &parts {
        let lower = found.iter().enumerate().map(|(step, one)| at(step, one.lower));
        let upper = found.iter().enumerate().rev().map(|(step, one)| at(step, one.upper));
        canvas.area(&[Vec::from_iter(lower.chain(upper))], shade);
    }
    for (value, label) in
        [(1.0, "eta under asymptotic dependence"), (1.0 / columns as f64, "eta under independence")]
    {
        let ends = [x.low, x.high].map(|across| chart.position(across, value));
        canvas.line(&ends, Stroke::new(MUTED, 1.0).dashed("5 3"));
        canvas.text(
            (ends[0].0 + 6.0, ends[0].1 - 9.0),
            label,
            Font::new(13.0).coloured(MUTED).haloed(),
        );
    }
    let mut legend = Vec::new();
    for (found, colour, _, name) in &parts {
        let points =
            Vec::from_iter(found.iter().enumerate().map(|(step, one)| at(step, one.estimate)));
        canvas.line(&points, Stroke::new(colour, 2.0));
        points.into_iter().for_each(|point| canvas.mark(point, 3.0, Mark::disc(colour), None));
        legend.push((
            Key::Mark(Mark::disc(colour)),
            format!("{name}, with its {} interval", percent(level)),
        ));
    }
    let bottom = canvas.legend(chart.bottom(), &legend);
    let caption = "Chi is the probability that all columns exceed their thresholds, given that one does. \
                   Under asymptotic dependence it levels off above 0, and eta goes to 1. Under asymptotic \
                   independence chi falls towards 0, and eta stays below 1.";
    Some(canvas.finish(bottom, caption.into()))
}
