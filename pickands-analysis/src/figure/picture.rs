//! What drawing gives.

/// A finished picture.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Figure {
    /// One `svg` element, with no script, identifiers or outside references.
    pub svg: String,
    /// Its natural width in pixels.
    pub width: f64,
    /// What it shows and how to read it, as plain text.
    pub caption: String,
    pub(super) height: f64,
}

impl Figure {
    /// One picture, with `below` under this one.
    pub(crate) fn above(self, below: Self) -> Self {
        let (width, height) = (self.width.max(below.width), self.height + below.height);
        let svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n{}\n<g transform=\"translate(0 {})\">\n{}\n</g>\n</svg>",
            self.svg, self.height, below.svg
        );
        Self { svg, width, height, caption: format!("{} {}", self.caption, below.caption) }
    }
}
