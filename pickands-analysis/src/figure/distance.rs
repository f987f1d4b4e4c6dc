//! Theta of each pair against its distance, raw and projected.

use std::collections::BTreeMap;

use pickands::DependenceFunction;
use pickands::models::{Model, ModelSpec};
use pickands::pairs::{Density, DistanceClass, Pair};

use super::Figure;
use super::canvas::{Canvas, Font, Key, Mark, Position, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart};
use super::palette::{BLUE, GREEN, INK, MUTED, VERMILION, pale};
use crate::text::significant;

const PANEL: f64 = 220.0;
const MEDIAN: Stroke = Stroke::new(INK, 2.0);
const MODEL: Stroke = Stroke::new(GREEN, 3.0);
/// The most steps of distance in a density, and its shades.
const BARS: f64 = 100.0;
const SHADES: usize = 8;
const CURVE_STEPS: u16 = 120;

/// The variogram of a Brown-Resnick model, which gives theta at any distance.
#[derive(Clone, Copy, Debug)]
pub struct Variogram {
    range_km: f64,
    smoothness: f64,
}

impl Variogram {
    /// `None` for any other family.
    pub fn of(spec: &ModelSpec) -> Option<Self> {
        let number = |name| spec.parameter(name)?.first().copied();
        Some(Self { range_km: number("range_km")?, smoothness: number("smoothness")? })
    }

    fn theta(self, km: f64) -> f64 {
        let gamma = (km / self.range_km).powf(self.smoothness).min(f64::MAX);
        Model::husler_reiss(&[[0.0, gamma], [gamma, 0.0]])
            .map_or(1.0, |pair| pair.extremal_coefficient())
    }

    fn label(self) -> String {
        format!(
            "Brown-Resnick: range {} km, smoothness {:.2}",
            significant(self.range_km, 3),
            self.smoothness
        )
    }
}

/// The pairs themselves or, where they are too many for dots, counts of their pilots and fits.
#[derive(Clone, Copy)]
pub enum Scatter<'a> {
    Pairs(&'a [Pair]),
    Counts(&'a [Density; 2]),
}

impl Scatter<'_> {
    /// Distances with the pilot's theta, on side 0, or the fit's.
    fn points(self, side: usize) -> Vec<Position> {
        let of_pair = |pair: &Pair| {
            let theta = pair.theta.as_ref().ok()?;
            Some((pair.distance_km?, [theta.pilot, theta.fit.estimate][side]))
        };
        match self {
            Self::Pairs(pairs) => pairs.iter().filter_map(of_pair).collect(),
            Self::Counts(counts) => counts[side].cells().map(|cell| (cell.0, cell.1)).collect(),
        }
    }

    fn draw(self, canvas: &mut Canvas, chart: &Chart, side: usize, colour: &str) {
        let Self::Counts(counts) = self else {
            let places: Vec<_> =
                self.points(side).iter().map(|at| chart.position(at.0, at.1)).collect();
            let radius = (30.0 / (places.len() as f64).powf(0.35)).clamp(1.2, 4.0);
            return canvas.cloud(&places, radius, colour);
        };
        let (step_km, up) = counts[side].cell();
        let across = step_km * (counts[side].farthest_km() / step_km / BARS).ceil();
        let mut merged: BTreeMap<[i64; 2], f64> = BTreeMap::new();
        for (km, theta, count) in counts[side].cells() {
            let cell = [((km + step_km / 2.0) / across) as i64, (theta / up).round() as i64];
            *merged.entry(cell).or_default() += f64::from(count);
        }
        let most = merged.values().fold(2.0, |most, count| count.max(most));
        let mut by_shade = [const { Vec::new() }; SHADES];
        for ([x, y], count) in merged {
            let shade = ((count.ln() / most.ln() * SHADES as f64) as usize).min(SHADES - 1);
            by_shade[shade].push(chart.position(x as f64 * across, (y + 1) as f64 * up));
        }
        let (origin, corner) = (chart.position(0.0, 0.0), chart.position(across, up));
        for (shade, corners) in by_shade.iter().enumerate().filter(|it| !it.1.is_empty()) {
            let fill = pale(colour, (shade + 1) as f64 / SHADES as f64);
            canvas.boxes(corners, (corner.0 - origin.0, origin.1 - corner.1), &fill);
        }
    }
}

pub fn draw(
    scatter: Scatter,
    classes: &[DistanceClass],
    model: Option<Variogram>,
    subtitle: &str,
) -> Figure {
    let pilots = scatter.points(0);
    let farthest = pilots.iter().map(|at| at.0).fold(1e-3, f64::max);
    let (low, high) =
        pilots.iter().fold((1.0, 2.0), |(low, high), at| (at.1.min(low), at.1.max(high)));

    let mut canvas = Canvas::new(WIDTH, "Extremal coefficient against distance", subtitle);
    let mut panel = |top: f64, label: &str, across: &str, colour, side| {
        let x = Axis { low: 0.0, high: 1.03 * farthest, label: across };
        let y = Axis { low, high: high + 0.09 * (high - low), label };
        let chart = Chart::draw(&mut canvas, (top, PANEL), x, y);
        scatter.draw(&mut canvas, &chart, side, colour);
        if let Some(model) = model {
            // Steps are finest near 0, where the curve is steepest.
            let km = (0..=CURVE_STEPS)
                .map(|step| farthest * (f64::from(step) / f64::from(CURVE_STEPS)).powi(3));
            canvas
                .line(&km.map(|km| chart.position(km, model.theta(km))).collect::<Vec<_>>(), MODEL);
        }
        let bound = [0.0, x.high].map(|km| chart.position(km, 2.0));
        canvas.line(&bound, Stroke::new(MUTED, 1.0).dashed("5 3"));
        let note = Font::new(13.0).coloured(MUTED).haloed();
        canvas.text((bound[0].0 + 6.0, bound[0].1 - 9.0), "independence", note);
        chart
    };
    let raw = panel(TOP, "theta, raw", "", VERMILION, 0);
    let fit = panel(raw.bottom() - 24.0, "theta, projected", "distance (km)", BLUE, 1);
    let middle = |class: &DistanceClass| {
        fit.position(class.from_km.midpoint(class.to_km.min(farthest)), class.median)
    };
    canvas.line(&classes.iter().map(middle).collect::<Vec<_>>(), MEDIAN);

    let label = model.map(Variogram::label);
    let mut legend = vec![
        (Key::Mark(Mark::disc(VERMILION)), "pilot"),
        (Key::Mark(Mark::disc(BLUE)), "fit"),
        (Key::Line(MEDIAN), "median by distance"),
    ];
    legend.extend(label.as_deref().map(|label| (Key::Line(MODEL), label)));
    let bottom = canvas.legend(fit.bottom(), &legend);
    let shown = match scatter {
        Scatter::Pairs(_) => "Each dot is a pair of stations.",
        Scatter::Counts(_) => "Deeper cells hold more pairs of stations, on a logarithmic scale.",
    };
    let caption = format!(
        "{shown} Theta is 1 when their extremes always come together, and 2 when they are \
         independent. The raw pilot (above) can leave that range; its projection (below) cannot."
    );
    canvas.finish(bottom, caption)
}
