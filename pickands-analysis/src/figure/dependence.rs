//! The figure of a dependence function, whose kind depends on the dimension.

use super::subject::Subject;
use super::{Figure, curve, matrix, triangle};
use crate::error::Result;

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
