//! Theta of each pair against its distance, raw and projected.

use pickands::pairs::{DistanceClass, Pair, PairTheta};

use super::Figure;
use super::canvas::{Canvas, Font, Key, Mark, Position, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart};
use super::palette::{BLUE, INK, MUTED, VERMILION};

const PANEL: f64 = 220.0;
const MEDIAN: Stroke = Stroke::new(INK, 2.0);

pub fn draw(pairs: &[Pair], classes: &[DistanceClass], subtitle: &str) -> Figure {
    let located = || pairs.iter().filter_map(|pair| pair.distance_km.zip(pair.theta.as_ref().ok()));
    let farthest = located().map(|(km, _)| km).fold(1e-3, f64::max);
    let (low, high) = located()
        .fold((1.0, 2.0), |(low, high), (_, theta)| (theta.pilot.min(low), theta.pilot.max(high)));
    let radius = (30.0 / (located().count() as f64).powf(0.35)).clamp(1.2, 4.0);

    let mut canvas = Canvas::new(WIDTH, "Extremal coefficient against distance", subtitle);
    let mut panel = |top: f64, label: &str, across: &str, colour, of: fn(&PairTheta) -> f64| {
        let x = Axis { low: 0.0, high: 1.03 * farthest, label: across };
        let y = Axis { low, high: high + 0.09 * (high - low), label };
        let chart = Chart::draw(&mut canvas, (top, PANEL), x, y);
        let places: Vec<Position> =
            located().map(|(km, theta)| chart.position(km, of(theta))).collect();
        canvas.cloud(&places, radius, colour);
        let bound = [0.0, x.high].map(|km| chart.position(km, 2.0));
        canvas.line(&bound, Stroke::new(MUTED, 1.0).dashed("5 3"));
        let note = Font::new(13.0).coloured(MUTED).haloed();
        canvas.text((bound[0].0 + 6.0, bound[0].1 - 9.0), "independence", note);
        chart
    };
    let raw = panel(TOP, "theta, raw", "", VERMILION, |theta| theta.pilot);
    let fit = panel(raw.bottom() - 24.0, "theta, projected", "distance (km)", BLUE, |theta| {
        theta.fit.estimate
    });
    let middle = |class: &DistanceClass| {
        fit.position(class.from_km.midpoint(class.to_km.min(farthest)), class.median)
    };
    canvas.line(&classes.iter().map(middle).collect::<Vec<_>>(), MEDIAN);

    let legend = [
        (Key::Mark(Mark::disc(VERMILION)), "pilot"),
        (Key::Mark(Mark::disc(BLUE)), "fit"),
        (Key::Line(MEDIAN), "median by distance"),
    ];
    let bottom = canvas.legend(fit.bottom(), &legend);
    let caption = "Each dot is a pair of stations. Theta is 1 when their extremes always come \
                   together, and 2 when they are independent. The raw pilot (above) can leave \
                   that range; its projection (below) cannot.";
    canvas.finish(bottom, caption.into())
}
