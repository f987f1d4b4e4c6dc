//! How the thetas of many pairs are spread.

use pickands::pairs::Density;

use super::Figure;
use super::canvas::{Canvas, TOP, WIDTH};
use super::chart::{Axis, Chart};
use super::palette::BLUE;

const BARS_IN_A_UNIT: f64 = 50.0;

pub fn draw(thetas: &Density, subtitle: &str) -> Figure {
    // A bar holds its upper edge, so that independence falls in the last one below 2.
    let bar = |theta: f64| ((theta - 1e-6) * BARS_IN_A_UNIT).max(0.0) as usize;
    let bar = |theta: f64| if theta == 1.0 { bar(theta) + 1 } else { bar(theta) };
    let (first, last) = thetas.cells().fold((bar(1.0), bar(2.0)), |(first, last), cell| {
        (first.min(bar(cell.1)), last.max(bar(cell.1)))
    });
    let mut counts = vec![0.0; last + 1];
    thetas.cells().for_each(|(_, theta, count)| counts[bar(theta)] += f64::from(count));
    let total: f64 = counts.iter().sum();
    let percent = |count: f64| 100.0 * count / total;
    let edge = |bar: usize| bar as f64 / BARS_IN_A_UNIT;

    let mut canvas = Canvas::new(WIDTH, "Extremal coefficients of the pairs", subtitle);
    let x = Axis { low: edge(first), high: edge(last + 1), label: "theta" };
    let highest = percent(counts.iter().copied().fold(0.0, f64::max));
    let y = Axis { low: 0.0, high: 1.05 * highest, label: "share of the pairs (%)" };
    let chart = Chart::draw(&mut canvas, (TOP, 260.0), x, y);
    let outline = |at: usize| {
        let (left, right, height) = (edge(at), edge(at + 1), percent(counts[at]));
        [(left, 0.0), (left, height), (right, height), (right, 0.0)]
            .map(|(x, y)| chart.position(x, y))
    };
    canvas.area(&(first..=last).map(outline).collect::<Vec<_>>(), BLUE);
    let caption = "The share of the pairs at each theta, from 1 (their extremes always come \
                   together) to 2 (they are independent).";
    canvas.finish(chart.bottom(), caption.into())
}
