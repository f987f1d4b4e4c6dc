//! What a figure of a dependence function shows.

use pickands::{Band, DependenceFunction, Points};

use super::canvas::Stroke;
use super::palette::{BLUE, GREEN, VERMILION};
use crate::error::Result;

pub(super) const MAIN: Stroke = Stroke::new(BLUE, 2.4);
pub(super) const PILOT: Stroke = Stroke::new(VERMILION, 1.4).dashed("5 3");
pub(super) const OVERLAY: Stroke = Stroke::new(GREEN, 2.0).dashed("9 3 2 3");

/// A function and its name in a legend.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    pub label: &'a str,
    pub function: &'a dyn DependenceFunction,
}

/// What to draw. All the layers have one weight for each column.
pub struct Subject<'a> {
    pub columns: &'a [String],
    pub subtitle: String,
    pub main: Layer<'a>,
    pub pilot: Option<Layer<'a>>,
    pub overlay: Option<Layer<'a>>,
    /// A label, and limits at [`curve_points`]. Only two columns have room for a band.
    pub band: Option<(String, Band)>,
}

/// The points at which the curve of two columns is drawn.
pub fn curve_points() -> Result<Points> {
    const STEPS: u16 = 200;
    Ok(Points::from_weights(2, (0..=STEPS).map(|step| [STEPS - step, step].map(f64::from)))?)
}
