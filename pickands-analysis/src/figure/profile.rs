//! The performance profile of some solvers.

use pickands::solver::comparison::Profile;

use super::Figure;
use super::canvas::{Canvas, Key, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart, ticks};
use super::palette::CATEGORIES;

const HEIGHT: f64 = 300.0;
const DASHES: [&str; 3] = ["7 3", "2 3", "9 3 2 3"];
/// The pixels between lines that are at one level, which would otherwise hide each other.
const APART: f64 = 1.2;

pub fn draw(profile: &Profile) -> Figure {
    let plural = if profile.problems == 1 { "" } else { "s" };
    let subtitle =
        format!("{} problem{plural}; higher and further left is better", profile.problems);
    let mut canvas = Canvas::new(WIDTH, "Performance profile", &subtitle);
    let slowest = profile.ratios.iter().flat_map(|(_, ratios)| ratios).copied().fold(2.0, f64::max);
    let high = 1.06 * slowest.log10();
    let x = Axis { low: 0.0, high, label: "time, as a multiple of the fastest solver's" };
    let y = Axis { low: -4.0, high: 104.0, label: "problems solved (%)" };
    let chart = Chart::with_ticks(
        &mut canvas,
        (TOP, HEIGHT),
        (x, multiples(high)),
        (y, ticks(y.low, y.high, 7)),
    );

    let (mut legend, count) = (Vec::new(), profile.ratios.len());
    for (name, ratios) in &profile.ratios {
        if ratios.is_empty() {
            continue;
        }
        let shift =
            APART.min(18.0 / count as f64) * (legend.len() as f64 - (count - 1) as f64 / 2.0);
        let at = |x: f64, solved: usize| {
            let (x, y) = chart.position(x, 100.0 * solved as f64 / profile.problems as f64);
            (x, y + shift)
        };
        let steps = ratios
            .iter()
            .enumerate()
            .flat_map(|(before, ratio)| [at(ratio.log10(), before), at(ratio.log10(), before + 1)]);
        let points: Vec<_> =
            [at(0.0, 0)].into_iter().chain(steps).chain([at(high, ratios.len())]).collect();
        let solid = Stroke::new(CATEGORIES[legend.len() % CATEGORIES.len()], 2.0);
        let round = (legend.len() / CATEGORIES.len()).checked_sub(1);
        let stroke = round.map_or(solid, |round| solid.dashed(DASHES[round % DASHES.len()]));
        canvas.line(&points, stroke);
        legend.push((Key::Line(stroke), name));
    }
    let bottom = canvas.legend(chart.bottom(), &legend);
    let mut caption = "Each line is the share of the problems that a solver solved within a multiple of the fastest \
                       solver's time. At the left edge it is how often that solver was the fastest, and at the right \
                       how often it solved the problem at all. Lines at one level are drawn a little apart."
        .to_owned();
    if legend.len() < count {
        caption += " A solver that solved none has no line.";
    }
    canvas.finish(bottom, caption)
}

/// Round multiples whose logarithms are up to `high`, with their labels.
fn multiples(high: f64) -> Vec<(f64, String)> {
    let leading: &[u64] = if high <= 3.0 { &[1, 2, 5] } else { &[1] };
    let all = (0..13).flat_map(|power| leading.iter().map(move |first| (first, power)));
    let label = |first: u64, power: u32| {
        if power < 5 { (first * 10u64.pow(power)).to_string() } else { format!("{first}e{power}") }
    };
    all.map(|(&first, power)| ((first as f64).log10() + f64::from(power), label(first, power)))
        .filter(|(at, _)| *at <= high)
        .collect()
}
