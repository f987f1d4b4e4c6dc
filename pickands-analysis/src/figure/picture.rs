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
}
