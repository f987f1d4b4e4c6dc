//! The figure of a dependence function, whose kind depends on the dimension.

use pickands::{Band, DependenceFunction, Points};

use super::canvas::Stroke;
use super::palette::{BLUE, GREEN, VERMILION};
use super::{Figure, curve, matrix, triangle};
use crate::Result;
use crate::arguments::Source;

pub(super) const MAIN: Stroke = Stroke::new(BLUE, 2.4);
pub(super) const PILOT: Stroke = Stroke::new(VERMILION, 1.4).dashed("5 3");
pub(super) const OVERLAY: Stroke = Stroke::new(GREEN, 2.0).dashed("9 3 2 3");

/// A function and its name in a legend.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    pub label: &'a str,
    pub function: &'a dyn DependenceFunction,
}

impl<'a> Layer<'a> {
    pub fn of(source: &'a Source) -> Self {
        Self { label: &source.label, function: source.function() }
    }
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

impl Subject<'_> {
    /// A curve for two columns, contours for three, and a matrix of pairs for more.
    pub fn draw(&self) -> Result<Figure> {
        match self.columns.len() {
            2 => curve::draw(self),
            3 => triangle::draw(self),
            _ => self.pairs(),
        }
    }

    fn pairs(&self) -> Result<Figure> {
        let mut coefficients = pickands::pairwise_coefficients(self.main.function)?;
        let Some(overlay) = self.overlay else {
            return Ok(matrix::draw(self.columns, &coefficients, &self.subtitle));
        };
        let others = pickands::pairwise_coefficients(overlay.function)?;
        for (at, (row, other)) in coefficients.iter_mut().zip(others).enumerate() {
            row[at..].copy_from_slice(&other[at..]);
        }
        let subtitle = format!("Below the diagonal: {}. Above: {}", self.main.label, overlay.label);
        Ok(matrix::draw_in_order(self.columns, &coefficients, &subtitle))
    }
}
