//! Eigenvectors of small symmetric matrices, by Jacobi's rotations.
//!
//! Unlike the QR algorithm, these keep the digits of small eigenvalues when a matrix is nearly
//! diagonal, on which the augmented Lagrangian's last steps depend.

use alloc::{vec, vec::Vec};

use num_traits::Float;

const MAX_SWEEPS: usize = 30;

pub struct Eigen {
    pub values: Vec<f64>,
    /// A unit vector for each value, one after another.
    vectors: Vec<f64>,
}

impl Eigen {
    /// Of the matrix whose entry (i, j), for i <= j, is `entry(i, j)`.
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let (mut a, mut vectors) = (vec![0.0; size * size], vec![0.0; size * size]);
        for j in 0..size {
            vectors[j * size + j] = 1.0;
            for i in 0..=j {
                a[j * size + i] = entry(i, j);
                a[i * size + j] = a[j * size + i];
            }
        }
        for _ in 0..MAX_SWEEPS {
            let mut is_diagonal = true;
            for (p, q) in (0..size).flat_map(|q| (0..q).map(move |p| (p, q))) {
                let (first, beside, second) = (a[p * size + p], a[q * size + p], a[q * size + q]);
                if !(beside.abs() > f64::EPSILON * first.abs().min(second.abs())) {
                    continue;
                }
                is_diagonal = false;
                let ratio = (second - first) / (2.0 * beside);
                let tan = ratio.signum() / (ratio.abs() + Float::sqrt(1.0 + ratio * ratio));
                let cos = Float::sqrt(1.0 + tan * tan).recip();
                let turn = |x: f64, y: f64| (cos * (x - tan * y), cos * (tan * x + y));
                for k in 0..size {
                    let (at_p, at_q) = (p * size + k, q * size + k);
                    (vectors[at_p], vectors[at_q]) = turn(vectors[at_p], vectors[at_q]);
                    if k != p && k != q {
                        (a[at_p], a[at_q]) = turn(a[at_p], a[at_q]);
                        (a[k * size + p], a[k * size + q]) = (a[at_p], a[at_q]);
                    }
                }
                (a[p * size + p], a[q * size + q]) = (first - tan * beside, second + tan * beside);
                (a[q * size + p], a[p * size + q]) = (0.0, 0.0);
            }
            if is_diagonal {
                break;
            }
        }
        Self { values: a.into_iter().step_by(size + 1).collect(), vectors }
    }

    pub fn vector(&self, index: usize) -> &[f64] {
        &self.vectors[index * self.values.len()..][..self.values.len()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_second_difference_matrix_has_its_known_eigenpairs() {
        let entry = |i: usize, j: usize| [2.0, -1.0, 0.0][i.abs_diff(j).min(2)];
        let eigen = Eigen::new(5, entry);
        for k in 1..=5 {
            let angle = f64::from(k) * core::f64::consts::PI / 6.0;
            let is_it = |value: &f64| (value - 2.0 + 2.0 * Float::cos(angle)).abs() < 1e-14;
            let vector = eigen.vector(eigen.values.iter().position(is_it).unwrap());
            let along: f64 =
                (1..).zip(vector).map(|(i, v)| v * Float::sin(f64::from(i) * angle)).sum();
            assert!((along * along - 3.0).abs() < 1e-13);
        }
    }
}
