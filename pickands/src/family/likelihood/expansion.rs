//! Second-order expansions by central differences.

use crate::Error;
use crate::family::trust_region::Matrix;

#[derive(Clone, Default)]
pub(super) struct Expansion {
    pub value: f64,
    pub gradient: Vec<f64>,
    pub hessian: Matrix,
}

impl Expansion {
    pub fn zero(size: usize) -> Self {
        Self { value: 0.0, gradient: vec![0.0; size], hessian: vec![vec![0.0; size]; size] }
    }

    /// That of `function` at `point`, in the coordinates listed.
    pub fn of(
        function: impl Fn(&[f64]) -> Result<f64, Error>,
        point: &[f64],
        coordinates: &[usize],
        step: f64,
    ) -> Result<Self, Error> {
        let mut found = Self { value: function(point)?, ..Self::zero(coordinates.len()) };
        let mut moved = point.to_vec();
        // The odd and even parts of the change when these coordinates move together.
        let mut parts = |together: &[usize]| -> Result<[f64; 2], Error> {
            let mut at = |shift: f64| {
                together.iter().for_each(|&i| moved[i] = point[i] + shift);
                let value = function(&moved);
                together.iter().for_each(|&i| moved[i] = point[i]);
                value.map(|value| value - found.value)
            };
            let (above, below) = (at(step)?, at(-step)?);
            Ok([(above - below) / (2.0 * step), (above + below) / (step * step)])
        };
        for (a, &first) in coordinates.iter().enumerate() {
            [found.gradient[a], found.hessian[a][a]] = parts(&[first])?;
            for (b, &second) in coordinates[..a].iter().enumerate() {
                let along_both = parts(&[first, second])?[1];
                let mixed = (along_both - found.hessian[a][a] - found.hessian[b][b]) / 2.0;
                (found.hessian[a][b], found.hessian[b][a]) = (mixed, mixed);
            }
        }
        Ok(found)
    }

    /// The same quadratic, expanded about a point `shift` away.
    pub fn moved(mut self, shift: &[f64]) -> Self {
        for ((slope, row), along) in self.gradient.iter_mut().zip(&self.hessian).zip(shift) {
            let change: f64 = row.iter().zip(shift).map(|(bend, shift)| bend * shift).sum();
            self.value += along * (*slope + change / 2.0);
            *slope += change;
        }
        self
    }

    pub fn is_finite(&self) -> bool {
        let mut derivatives = self.gradient.iter().chain(self.hessian.iter().flatten());
        self.value.is_finite() && derivatives.all(|entry| entry.is_finite())
    }
}
