//! The axes of a map, and where places fall on it.

use pickands::Location;

use super::canvas::{Canvas, Position, TOP};
use super::cells::Cells;
use super::chart::{Axis, Chart};

/// The least and greatest height of the map, as shares of its width.
const SHAPES: (f64, f64) = (0.5, 1.1);

pub struct MapAxes {
    pub chart: Chart,
    /// Each place on the canvas.
    pub at: Vec<Position>,
    /// If the places are a grid, or too many for marks.
    pub cells: Option<Cells>,
}

impl MapAxes {
    pub fn draw(canvas: &mut Canvas, places: &[Location]) -> Self {
        let is_planar = places.iter().all(|place| place.is_planar());
        let east: Vec<f64> = places.iter().map(|place| place.longitude()).collect();
        let east = if is_planar { east } else { unbroken(east) };
        let north: Vec<f64> = places.iter().map(|place| place.latitude()).collect();
        let chart = frame(canvas, &east, &north, is_planar);
        let at: Vec<Position> =
            east.iter().zip(&north).map(|(&x, &y)| chart.position(x, y)).collect();
        Self { chart, cells: Cells::of(&at), at }
    }
}

/// Axes on which a kilometre is as long across as up, at the middle latitude.
fn frame(canvas: &mut Canvas, east: &[f64], north: &[f64], is_planar: bool) -> Chart {
    let padded = |values: &[f64]| {
        let (low, high) = range(values);
        (low.midpoint(high), (1.2 * (high - low)).max(0.01))
    };
    let ((x, across), (y, up)) = (padded(east), padded(north));
    let (squeeze, labels) = match is_planar {
        true => (1.0, ["x (km)", "y (km)"]),
        false => (
            y.to_radians().cos().max(0.05),
            ["longitude (degrees east)", "latitude (degrees north)"],
        ),
    };
    let width = Chart::width(canvas);
    let shape = (up / (across * squeeze)).clamp(SHAPES.0, SHAPES.1);
    let up = up.max(shape * across * squeeze);
    let axis = |middle: f64, span: f64, label| Axis {
        low: middle - span / 2.0,
        high: middle + span / 2.0,
        label,
    };
    let x = axis(x, up / shape / squeeze, labels[0]);
    Chart::draw(canvas, (TOP, shape * width), x, axis(y, up, labels[1]))
}

fn range(values: &[f64]) -> (f64, f64) {
    values
        .iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &x| (x.min(low), x.max(high)))
}

/// Longitudes from 0 to 360 if that keeps stations on both sides of the date line together.
fn unbroken(longitudes: Vec<f64>) -> Vec<f64> {
    let turned: Vec<f64> = longitudes.iter().map(|east| east.rem_euclid(360.0)).collect();
    let [(low, high), (turned_low, turned_high)] = [range(&longitudes), range(&turned)];
    if turned_high - turned_low < high - low - 1.0 { turned } else { longitudes }
}

#[cfg(test)]
mod tests {
    #[test]
    fn neighbours_stay_together_across_both_meridians() {
        assert_eq!(super::unbroken(vec![178.0, -179.0]), [178.0, 181.0]);
        assert_eq!(super::unbroken(vec![-4.0, 7.0]), [-4.0, 7.0]);
        assert_eq!(super::unbroken(vec![-100.0, -90.0]), [-100.0, -90.0]);
    }
}
