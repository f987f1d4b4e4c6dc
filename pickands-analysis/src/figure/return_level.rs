//! One column's levels against their return periods: its fitted law, over the record.

use pickands::risk::ColumnLevel;

use super::canvas::{Canvas, Key, Mark, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart, log_ticks, ticks};
use super::palette::{BLUE, INK, VERMILION};
use super::picture::Figure;

const LAW: Stroke = Stroke::new(INK, 2.0);
const ASKED: Mark = Mark { colour: VERMILION, corners: -4, is_filled: true };
const STEPS: u32 = 80;

pub struct Subject<'a> {
    pub name: &'a str,
    pub law: &'a str,
    /// The data are `values` times this.
    pub sign: f64,
    pub values: &'a [f64],
    /// The level that is passed with a chance.
    pub level: &'a dyn Fn(f64) -> f64,
    /// The largest chance to draw.
    pub most_likely: f64,
    pub asked: ColumnLevel,
}

/// `length` is that of one row, in `unit`s.
pub fn draw(subject: &Subject, length: f64, unit: &str) -> Figure {
    let rows = subject.values.len() as f64;
    let across = |chance: f64| (length / chance).log10();
    let mut descending = subject.values.to_vec();
    descending.sort_unstable_by(|a, b| b.total_cmp(a));
    let observed = (1..)
        .zip(descending)
        .map(|(rank, value)| (f64::from(rank) / (rows + 1.0), subject.sign * value));
    let observed: Vec<(f64, f64)> = observed
        .take_while(|point| point.0 <= subject.most_likely)
        .map(|(chance, value)| (across(chance), value))
        .collect();
    let asked = subject
        .asked
        .value
        .map(|value| (across(subject.asked.probability), value))
        .filter(|point| point.0.is_finite());
    let low = across(subject.most_likely).min(asked.map_or(f64::INFINITY, |point| point.0));
    let high = across(0.25 / rows).max(asked.map_or(low, |point| point.0 + 0.1));
    let steps = (0..=STEPS).map(|step| low + (high - low) * f64::from(step) / f64::from(STEPS));
    let mut law: Vec<(f64, f64)> =
        steps.map(|at| (at, (subject.level)(length / 10f64.powf(at)))).collect();
    law.retain(|point| point.1.is_finite());
    let heights = || law.iter().chain(&observed).chain(&asked).map(|point| point.1);
    let (least, most) =
        (heights().fold(f64::INFINITY, f64::min), heights().fold(f64::NEG_INFINITY, f64::max));
    let (label, room) = (format!("return period ({unit}s)"), 0.05 * (most - least).max(1e-9));
    let x = Axis { low: low - 0.02 * (high - low), high, label: &label };
    let y = Axis { low: least - room, high: most + room, label: subject.name };

    let mut canvas = Canvas::new(
        WIDTH,
        &format!("Return levels of {}", subject.name),
        &format!("The fitted {}, over the record", subject.law),
    );
    let chart = Chart::with_ticks(
        &mut canvas,
        (TOP, 230.0),
        (x, log_ticks(x)),
        (y, ticks(y.low, y.high, 6)),
    );
    let placed =
        |points: &[(f64, f64)]| Vec::from_iter(points.iter().map(|&(x, y)| chart.position(x, y)));
    canvas.line(&placed(&law), LAW);
    canvas.cloud(&placed(&observed), 3.0, BLUE);
    let mut legend = vec![(Key::Mark(Mark::disc(BLUE)), "record"), (Key::Line(LAW), "fitted law")];
    if let Some((x, y)) = asked {
        canvas.mark(chart.position(x, y), 4.5, ASKED, None);
        legend.push((Key::Mark(ASKED), "level asked"));
    }
    let bottom = canvas.legend(chart.bottom(), &legend);
    let caption = "Each dot is one of the record's extremes, at the return period that its rank gives. The \
                   last few scatter widely by chance. To their right the law is an extrapolation.";
    canvas.finish(bottom, caption.into())
}
