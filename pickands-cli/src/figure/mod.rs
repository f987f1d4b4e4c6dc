//! Figures, as SVG. A canvas takes shapes and text, and a chart puts axes on one.

mod canvas;
mod chart;
mod contour;
mod curve;
pub mod dependence;
pub mod distance;
mod font;
pub mod map;
pub mod matrix;
mod palette;
mod triangle;

use crate::Result;
use crate::output::Target;

/// A finished picture.
#[derive(Debug, Clone)]
pub struct Figure {
    /// One `svg` element, with no script, identifiers or outside references.
    pub svg: String,
    /// Its natural width in pixels.
    pub width: f64,
    /// What it shows and how to read it, as plain text.
    pub caption: String,
}

impl Figure {
    /// Writes it as an SVG file.
    pub fn save(&self, target: &Target) -> Result<()> {
        target.write(|out| writeln!(out, "{}", self.svg))
    }
}
