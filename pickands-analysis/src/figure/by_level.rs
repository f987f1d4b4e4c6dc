//! Theta against the level that it is measured at.

use pickands::Rung;

use super::canvas::{Canvas, Font, Key, Mark, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart, log_ticks, ticks};
use super::palette::{BLUE, MUTED, PALE_BLUE, VERMILION};
use super::picture::Figure;
use crate::text::percent;

const THETA: Stroke = Stroke::new(BLUE, 2.0);
const FOCUS: Stroke = Stroke::new(VERMILION, 1.6).dashed("6 4");

/// `None` without rungs.
pub fn draw(rungs: &[Rung], columns: usize, level: f64, focus: Option<f64>) -> Option<Figure> {
    let last = rungs.last()?.focus.max(focus.unwrap_or(1.0)).max(2.0).log10();
    let low = rungs.iter().map(|rung| rung.theta.lower).fold(f64::INFINITY, f64::min);
    let high = rungs.iter().map(|rung| rung.theta.upper).fold(low + 0.1, f64::max);
    let x =
        Axis { low: -0.06 * last, high: 1.06 * last, label: "level, passed once in so many rows" };
    let y =
        Axis { low: low - 0.08 * (high - low), high: high + 0.08 * (high - low), label: "theta" };
    let subtitle = format!("From 1 (always together) to {columns} (independent)");
    let mut canvas = Canvas::new(WIDTH, "Theta by level", &subtitle);
    let chart = Chart::with_ticks(
        &mut canvas,
        (TOP, 260.0),
        (x, log_ticks(x)),
        (y, ticks(y.low, y.high, 7)),
    );
    let at = |rung: &Rung, theta: f64| chart.position(rung.focus.log10(), theta);
    for rung in rungs {
        canvas.line(
            &[at(rung, rung.theta.lower), at(rung, rung.theta.upper)],
            Stroke::new(PALE_BLUE, 9.0),
        );
    }
    if (y.low..y.high).contains(&(columns as f64)) {
        let bound = [x.low, x.high].map(|across| chart.position(across, columns as f64));
        canvas.line(&bound, Stroke::new(MUTED, 1.0).dashed("5 3"));
        canvas.text(
            (bound[0].0 + 6.0, bound[0].1 - 9.0),
            "independence",
            Font::new(13.0).coloured(MUTED).haloed(),
        );
    }
    let mut legend = vec![
        (Key::Mark(Mark::disc(BLUE)), "focused pilot".to_owned()),
        (Key::Area(PALE_BLUE), format!("{} interval", percent(level))),
    ];
    if let Some(focus) = focus {
        canvas.line(&[y.low, y.high].map(|theta| chart.position(focus.log10(), theta)), FOCUS);
        legend.push((Key::Line(FOCUS), "focus of the fit".into()));
    }
    let points: Vec<_> = rungs.iter().map(|rung| at(rung, rung.theta.estimate)).collect();
    canvas.line(&points, THETA);
    points.into_iter().for_each(|point| canvas.mark(point, 3.5, Mark::disc(BLUE), None));
    let bottom = canvas.legend(chart.bottom(), &legend);
    let caption = "Theta, measured on ever larger values. It is flat if the data are max-stable. If it \
                   climbs, the largest values come together less often than ordinary ones do, and a \
                   theta from all rows overstates the joint risk.";
    Some(canvas.finish(bottom, caption.into()))
}
