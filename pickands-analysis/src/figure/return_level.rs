//! Levels against their return periods: a fitted distribution, over the data.

use super::canvas::{Canvas, Key, Mark, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart, log_ticks, ticks};
use super::palette::{BLUE, INK, PALE_BLUE, VERMILION};
use super::picture::Figure;

const LAW: Stroke = Stroke::new(INK, 2.0);
const ASKED: Mark = Mark { colour: VERMILION, corners: -4, is_filled: true };

/// A probability of exceedance, and the level that has it.
pub type Point = (f64, f64);

pub struct Subject<'a> {
    pub name: &'a str,
    pub law: &'a str,
    /// The data are `values` times this.
    pub sign: f64,
    pub values: &'a [f64],
    /// A peak fills so many of the values, and gets one dot.
    pub window: usize,
    /// From the likeliest level.
    pub fitted: Vec<Point>,
    /// The outline of its confidence band; empty if there is none.
    pub band: Vec<Point>,
    pub asked: Option<Point>,
}

/// `length` is that of one row, in `unit`s.
pub fn draw(subject: &Subject, length: f64, unit: &str) -> Figure {
    let rows = subject.values.len() as f64;
    let shown = |points: &[Point]| {
        let all = points.iter().map(|&(chance, value)| ((length / chance).log10(), value));
        Vec::from_iter(all.filter(|(x, y)| x.is_finite() && y.is_finite()))
    };
    let (law, asked) = (shown(&subject.fitted), shown(subject.asked.as_slice()).pop());
    let mut descending = subject.values.to_vec();
    descending.sort_unstable_by(|a, b| b.total_cmp(a));
    let observed = (1..)
        .zip(descending)
        .skip(subject.window - 1)
        .step_by(subject.window)
        .map(|(rank, value)| (f64::from(rank) / (rows + 1.0), subject.sign * value));
    let likeliest = subject.fitted.first().map_or(0.5, |point| point.0);
    let observed = shown(&Vec::from_iter(observed.take_while(|point| point.0 <= likeliest)));
    let points = || law.iter().chain(&observed).chain(&asked);
    let low = points().map(|point| point.0).fold(f64::INFINITY, f64::min);
    let high = points().map(|point| point.0).fold(low + 0.1, f64::max) + 0.03;
    let heights = || points().map(|point| point.1);
    let (least, most) =
        (heights().fold(f64::INFINITY, f64::min), heights().fold(f64::NEG_INFINITY, f64::max));
    // The band may be far wider than all else, and is then cut.
    let reach = 0.35 * (most - least);
    let cut = |(x, y): Point| (x.clamp(low, high), y.clamp(least - reach, most + reach));
    let band: Vec<Point> = shown(&subject.band).into_iter().map(cut).collect();
    let (least, most) = band
        .iter()
        .fold((least, most), |(least, most), point| (least.min(point.1), most.max(point.1)));
    let (label, room) = (format!("return period ({unit}s)"), 0.05 * (most - least).max(1e-9));
    let x = Axis { low: low - 0.02 * (high - low), high, label: &label };
    let y = Axis { low: least - room, high: most + room, label: subject.name };

    let mut canvas = Canvas::new(
        WIDTH,
        &format!("Return levels of {}", subject.name),
        &format!("The fitted {}, over the data", subject.law),
    );
    let chart = Chart::with_ticks(
        &mut canvas,
        (TOP, 230.0),
        (x, log_ticks(x)),
        (y, ticks(y.low, y.high, 6)),
    );
    let placed =
        |points: &[(f64, f64)]| Vec::from_iter(points.iter().map(|&(x, y)| chart.position(x, y)));
    if !band.is_empty() {
        canvas.area(&[placed(&band)], PALE_BLUE);
    }
    canvas.line(&placed(&law), LAW);
    canvas.cloud(&placed(&observed), 3.0, BLUE);
    let mut legend = vec![(Key::Mark(Mark::disc(BLUE)), "observed"), (Key::Line(LAW), "fitted")];
    legend.extend((!band.is_empty()).then_some((Key::Area(PALE_BLUE), "confidence band")));
    if let Some((x, y)) = asked {
        canvas.mark(chart.position(x, y), 4.5, ASKED, None);
        legend.push((Key::Mark(ASKED), "level asked"));
    }
    let bottom = canvas.legend(chart.bottom(), &legend);
    let caption = "Each dot is one of the record's extremes, at the return period that its rank gives. The \
                   last few scatter widely by chance. To their right the law is an extrapolation.";
    canvas.finish(bottom, caption.into())
}
