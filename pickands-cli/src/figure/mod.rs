//! Figures, as SVG. A [`Canvas`] takes shapes and text, and a [`Chart`] puts axes on one.

pub mod canvas;
pub mod chart;
mod contour;
mod curve;
pub mod dependence;
pub mod matrix;
pub mod palette;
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
