//! Axes, and the map from data to pixels.

use super::canvas::{Canvas, Font, MARGIN, Position, Stroke};
use super::palette::{GRID, MUTED};

/// The values that an axis spans, which must differ, and what they are.
#[derive(Debug, Clone, Copy)]
pub struct Axis<'a> {
    pub low: f64,
    pub high: f64,
    pub label: &'a str,
}

/// Places on an axis, with their labels.
pub type Ticks = Vec<(f64, String)>;

/// A plotting area that spans the canvas.
#[derive(Debug, Clone, Copy)]
pub struct Chart {
    origin: Position,
    top_right: Position,
    lowest: Position,
    pixels_per_unit: Position,
}

impl Chart {
    const LEFT: f64 = MARGIN + 56.0;

    /// The width of the area.
    pub fn width(canvas: &Canvas) -> f64 {
        canvas.width() - MARGIN - 12.0 - Self::LEFT
    }

    /// Draws the grid, ticks and labels of an area that runs `height` pixels down from `top`.
    pub fn draw(canvas: &mut Canvas, place: (f64, f64), x: Axis, y: Axis) -> Self {
        Self::with_ticks(canvas, place, (x, ticks(x.low, x.high, 7)), (y, ticks(y.low, y.high, 7)))
    }

    /// The same with ticks of the caller's choice.
    pub fn with_ticks(
        canvas: &mut Canvas,
        (top, height): (f64, f64),
        (x, x_ticks): (Axis, Ticks),
        (y, y_ticks): (Axis, Ticks),
    ) -> Self {
        let (left, right) = (Self::LEFT, Self::LEFT + Self::width(canvas));
        let bottom = top + 6.0 + height;
        let chart = Self {
            origin: (left, bottom),
            top_right: (right, bottom - height),
            lowest: (x.low, y.low),
            pixels_per_unit: ((right - left) / (x.high - x.low), height / (y.high - y.low)),
        };
        let (grid, font) = (Stroke::new(GRID, 1.0), Font::new(13.0).coloured(MUTED));
        for (value, label) in x_ticks {
            let (foot, head) = (chart.position(value, y.low), chart.position(value, y.high));
            canvas.line(&[foot, head], grid);
            canvas.text((foot.0, bottom + 14.0), &label, font.centred());
        }
        for (value, label) in y_ticks {
            let (start, end) = (chart.position(x.low, value), chart.position(x.high, value));
            canvas.line(&[start, end], grid);
            canvas.text((left - 8.0, start.1), &label, font.flush_right());
        }
        let font = Font::new(14.0).centred();
        let (across, up) = (font.shorten(x.label, right - left), font.shorten(y.label, height));
        canvas.text(((left + right) / 2.0, bottom + 38.0), &across, font);
        canvas.text((MARGIN + 6.0, bottom - height / 2.0), &up, font.upright());
        chart
    }

    /// Where a pair of values falls on the canvas.
    pub fn position(&self, x: f64, y: f64) -> Position {
        (
            self.origin.0 + (x - self.lowest.0) * self.pixels_per_unit.0,
            self.origin.1 - (y - self.lowest.1) * self.pixels_per_unit.1,
        )
    }

    /// Whether a place on the canvas is in the area.
    pub fn holds(&self, (x, y): Position) -> bool {
        (self.origin.0..=self.top_right.0).contains(&x)
            && (self.top_right.1..=self.origin.1).contains(&y)
    }

    /// The y below the axis and its label.
    pub fn bottom(&self) -> f64 {
        self.origin.1 + 56.0
    }
}

/// Round values from `low` to `high`, at most `steps` steps in all, with their labels.
pub fn ticks(low: f64, high: f64, steps: usize) -> Vec<(f64, String)> {
    let least = (high - low) / steps as f64;
    if !(least > 0.0 && least.is_finite()) {
        return Vec::new();
    }
    let unit = 10f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0].map(|times| times * unit).into_iter().find(|&step| step >= least);
    let step = step.unwrap_or(10.0 * unit);
    let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
    let multiples = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
    multiples.map(|times| times as f64 * step).map(|at| (at, format!("{at:.decimals$}"))).collect()
}

/// Round values for an axis that spans their logarithms to base 10.
pub fn log_ticks(axis: Axis) -> Ticks {
    let decades = axis.high - axis.low;
    let multiples: &[f64] = if decades > 3.5 {
        &[1.0]
    } else if decades > 2.2 {
        &[1.0, 3.0]
    } else {
        &[1.0, 2.0, 5.0]
    };
    let powers =
        (axis.low.floor() as i32..=axis.high.ceil() as i32).step_by((decades / 8.0) as usize + 1);
    let values =
        powers.flat_map(|power| multiples.iter().map(move |times| times * 10f64.powi(power)));
    let inside = values.filter(|value| (axis.low..=axis.high).contains(&value.log10()));
    inside.map(|value| (value.log10(), crate::text::significant(value, 1))).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn ticks_are_round_and_inside() {
        let labels = |low, high| -> Vec<String> {
            super::ticks(low, high, 6).into_iter().map(|(_, label)| label).collect()
        };
        assert_eq!(labels(0.5, 1.0), ["0.5", "0.6", "0.7", "0.8", "0.9", "1.0"]);
        assert_eq!(labels(-130.0, 870.0), ["0", "200", "400", "600", "800"]);
        assert!(labels(1.0, 1.0).is_empty());
    }
}
