//! Theta of each pair against its distance, raw and projected.

use pickands::DependenceFunction;
use pickands::models::{Model, ModelSpec};
use pickands::pairs::{DistanceClass, Pair, PairTheta};

use super::Figure;
use super::canvas::{Canvas, Font, Key, Mark, Position, Stroke, TOP, WIDTH};
use super::chart::{Axis, Chart};
use super::palette::{BLUE, GREEN, INK, MUTED, VERMILION};
use crate::text::significant;

const PANEL: f64 = 220.0;
const MEDIAN: Stroke = Stroke::new(INK, 2.0);
const MODEL: Stroke = Stroke::new(GREEN, 3.0);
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

pub fn draw(
    pairs: &[Pair],
    classes: &[DistanceClass],
    model: Option<Variogram>,
    subtitle: &str,
) -> Figure {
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
    let raw = panel(TOP, "theta, raw", "", VERMILION, |theta| theta.pilot);
    let fit = panel(raw.bottom() - 24.0, "theta, projected", "distance (km)", BLUE, |theta| {
        theta.fit.estimate
    });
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
    let caption = "Each dot is a pair of stations. Theta is 1 when their extremes always come \
                   together, and 2 when they are independent. The raw pilot (above) can leave \
                   that range; its projection (below) cannot.";
    canvas.finish(bottom, caption.into())
}
