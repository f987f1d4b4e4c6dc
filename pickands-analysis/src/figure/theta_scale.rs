//! The colours of a pair's theta.

use super::canvas::{Canvas, Font, Position};
use super::palette::{MUTED, sequential};

pub const COLOURS: usize = 20;

pub fn class(theta: f64) -> usize {
    (((theta - 1.0) * COLOURS as f64) as usize).min(COLOURS - 1)
}

pub fn colour(class: usize) -> String {
    sequential(class as f64 / (COLOURS - 1) as f64)
}

pub fn colour_bar(canvas: &mut Canvas, (left, top): Position, width: f64) -> f64 {
    let step = width / COLOURS as f64;
    for class in 0..COLOURS {
        canvas.boxes(&[(left + step * class as f64, top)], (step, 14.0), &colour(class));
    }
    let font = Font::new(13.0).centred();
    for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
        canvas.text((left + share * width, top + 26.0), &(1.0 + share).to_string(), font);
    }
    canvas.text((left, top + 43.0), "complete dependence", font.coloured(MUTED));
    canvas.text((left + width, top + 43.0), "independence", font.coloured(MUTED));
    top + 50.0
}
