//! The rows predicted beside those observed, level by level.

use pickands::risk::{BackTest, Risk};

use super::canvas::{Canvas, Key, Mark, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart, log_ticks};
use super::palette::{BLUE, INK, VERMILION};
use super::picture::Figure;

/// A logarithmic axis has no 0, so smaller counts than this are drawn here.
const FLOOR: f64 = 0.2;

/// It shows any column, and at least `count` of them, which is called `event`. `length` is that of one
/// `row`, in `unit`s.
pub fn draw(
    (risk, count, event): (&Risk, usize, &str),
    asked: Option<&BackTest>,
    rows: f64,
    row: &str,
    length: f64,
    unit: &str,
) -> Figure {
    let across = |test: &BackTest| {
        (length * test.return_periods.iter().copied().fold(f64::INFINITY, f64::min)).log10()
    };
    let up = |count: f64| count.max(FLOOR).log10();
    let (asked, rungs) = (asked.filter(|test| across(test).is_finite()), &risk.back_test[1..]);
    let places = || {
        rungs
            .iter()
            .chain(asked)
            .map(across)
            .chain([(2.0 * length).log10(), (4.0 * length).log10()])
    };
    let (low, high) =
        (places().fold(f64::INFINITY, f64::min), places().fold(f64::NEG_INFINITY, f64::max));
    let labels =
        [format!("each column's return period ({unit}s)"), format!("{row}s in the record")];
    let x = Axis {
        low: low - 0.06 * (high - low),
        high: high + 0.06 * (high - low),
        label: &labels[0],
    };
    let y = Axis { low: up(0.0) - 0.12, high: up(rows) + 0.1, label: &labels[1] };
    let mut up_ticks = log_ticks(y);
    up_ticks.retain(|tick| tick.0 > up(FLOOR * 2.0));
    up_ticks.push((up(0.0), "0".into()));
    let subtitle = format!("Predicted and observed, in {rows} {row}s");
    let mut canvas = Canvas::new(WIDTH, "Back-test", &subtitle);
    let chart = Chart::with_ticks(&mut canvas, (TOP, 320.0), (x, log_ticks(x)), (y, up_ticks));
    let mut legend = Vec::new();
    for (index, colour, name) in [(0, BLUE, "any"), (count - 1, VERMILION, event)] {
        let at = |test: &BackTest, count: f64| chart.position(across(test), up(count));
        let (line, dot) = (
            Stroke::new(colour, 2.0),
            Mark { colour, corners: if index == 0 { 0 } else { 4 }, is_filled: false },
        );
        canvas
            .line(&Vec::from_iter(rungs.iter().map(|test| at(test, test.predicted[index]))), line);
        if let Some(test) = asked {
            // The limits of storms are none for a count of rows.
            if let (Some((lower, upper)), None) = (risk.at_least[index].limits, &risk.storms) {
                canvas.line(
                    &[lower, upper].map(|chance| at(test, rows * chance)),
                    Stroke::new(INK, 1.6),
                );
            }
            let (centre, height) = at(test, test.predicted[index]);
            canvas.line(&[(centre - 9.0, height), (centre + 9.0, height)], Stroke::new(INK, 2.4));
        }
        for test in rungs.iter().chain(asked) {
            canvas.mark(
                at(test, test.passed.as_ref().unwrap_or(&test.observed)[index]),
                3.6,
                dot,
                None,
            );
        }
        legend.extend([
            (Key::Line(line), format!("{name}, predicted")),
            (Key::Mark(dot), format!("{name}, observed")),
        ]);
    }
    if asked.is_some() {
        let label = "predicted at the levels asked, with any interval";
        legend.push((Key::Line(Stroke::new(INK, 2.4)), label.into()));
    }
    let bottom = canvas.legend(chart.bottom(), &legend);
    let caption = format!(
        "The {row}s in which any column, and {event} columns, exceed their own thresholds. Marks near the lines \
         mean that the method describes this record. It is a check on the data that were fitted, and \
         counts below ten scatter widely by chance."
    );
    canvas.finish(bottom, caption)
}
