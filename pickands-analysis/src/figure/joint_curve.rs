//! The joint return curve of two columns, over the data.

use super::canvas::{Canvas, Key, Mark, Position, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart, Ticks, log_ticks, ticks};
use super::palette::{BLUE, INK, PALE_VERMILION, VERMILION};
use super::picture::Figure;

const CURVE: Stroke = Stroke::new(VERMILION, 2.4);

const DESIGN: Mark = Mark { colour: INK, corners: -4, is_filled: true };

/// What is drawn, all in one kind of coordinates.
pub struct Subject {
    pub curve: Vec<Position>,
    /// The outline of the band; empty if there is none.
    pub band: Vec<Position>,
    pub design: Option<Position>,
    pub rows: Vec<Position>,
}

pub fn in_units(names: [&str; 2], subject: &Subject, subtitle: &str) -> Figure {
    draw(names, subject, subtitle, |axis| ticks(axis.low, axis.high, 7))
}

/// For levels that have no values, only return periods.
pub fn in_periods(names: [&str; 2], unit: &str, subject: &Subject, subtitle: &str) -> Figure {
    let logarithms = |points: &[Position]| {
        let all = points.iter().map(|(x, y)| (x.log10(), y.log10()));
        Vec::from_iter(all.filter(|(x, y)| x.is_finite() && y.is_finite()))
    };
    let [curve, band, rows] =
        [&subject.curve, &subject.band, &subject.rows].map(|all| logarithms(all));
    let subject =
        Subject { curve, band, design: logarithms(subject.design.as_slice()).pop(), rows };
    let labels = names.map(|name| format!("{name}: return period ({unit}s)"));
    draw([&labels[0], &labels[1]], &subject, subtitle, log_ticks)
}

fn draw(labels: [&str; 2], subject: &Subject, subtitle: &str, ticks: fn(Axis) -> Ticks) -> Figure {
    let Subject { curve, band, design, rows } = subject;
    let axis = |label, part: fn(&Position) -> f64| {
        let values = || curve.iter().chain(rows).chain(band).map(part);
        let (low, high) =
            (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
        let room = 0.04 * (high - low).max(1e-9);
        Axis { low: low - room, high: high + room, label }
    };
    let (x, y) = (axis(labels[0], |point| point.0), axis(labels[1], |point| point.1));
    let mut canvas = Canvas::new(WIDTH, "Joint return curve", subtitle);
    let chart = Chart::with_ticks(&mut canvas, (TOP, 420.0), (x, ticks(x)), (y, ticks(y)));
    let placed =
        |points: &[Position]| Vec::from_iter(points.iter().map(|&(x, y)| chart.position(x, y)));
    let (mut legend, shade) = (vec![(Key::Line(CURVE), "curve")], PALE_VERMILION);
    if !band.is_empty() {
        canvas.area(&[placed(band)], shade);
        legend.push((Key::Area(shade), "its confidence band"));
    }
    canvas.cloud(&placed(rows), (24.0 / (rows.len() as f64).powf(0.3)).clamp(1.6, 3.5), BLUE);
    canvas.line(&placed(curve), CURVE);
    if let &Some((x, y)) = design {
        canvas.mark(chart.position(x, y), 4.5, DESIGN, None);
        legend.push((Key::Mark(DESIGN), "most likely point"));
    }
    legend.extend((!rows.is_empty()).then_some((Key::Mark(Mark::disc(BLUE)), "observed")));
    let bottom = canvas.legend(chart.bottom(), &legend);
    let caption = "Take any point on the curve: both of its levels are passed together once in the period \
                   stated. Rows beyond the curve as a whole are more frequent than that, since each \
                   needs to pass only one of its points.";
    canvas.finish(bottom, caption.into())
}
