//! Probabilities of many events by Genz's separation of variables, on a fixed Kronecker lattice.

use alloc::{vec, vec::Vec};

use libm::{exp, log1p, sqrt};
use nalgebra::DMatrix;

use super::elliptical::{Elliptical, HalfSpace};
use super::factor::dot;
use super::special::{normal_cdf, normal_quantile};

/// Points times the squared number of events, so that a value of A costs about the same at any
/// moderate dimension.
const BUDGET: usize = 3_000_000;
const LEAST_POINTS: usize = 512;
const MOST_POINTS: usize = 65_536;

/// The events come rarest first. Its chance is exact, and the lattice gives that of the others
/// given it.
pub(super) fn probability(law: &Elliptical, region: &[HalfSpace]) -> f64 {
    let size = region.len();
    let rarest = law.cdf(region[0].bound);
    if rarest < 1e-250 {
        return 0.0;
    }
    let directions =
        DMatrix::from_fn(region[0].direction.len(), size, |i, k| region[k].direction[i]);
    let factor = directions.qr().unpack_r();
    let primes = (2_u32..).filter(|&n| (2..=n.isqrt()).all(|divisor| n % divisor != 0));
    let steps: Vec<f64> = primes.take(size).map(|prime| sqrt(f64::from(prime))).collect();
    let mut normals = vec![0.0; size];
    let (mut inside, mut total) = (0.0, 0.0);
    for point in 0..(BUDGET / (size * size)).clamp(LEAST_POINTS, MOST_POINTS) {
        let coordinate = |axis: usize| {
            let turns = (point as f64 + 0.5) * steps[axis];
            (2.0 * (turns - (turns as u64) as f64) - 1.0).abs().clamp(1e-16, 1.0 - 1e-16)
        };
        let Some((scale, mut weight)) = radial_point(law, region[0].bound, coordinate(0)) else {
            continue;
        };
        for (i, loadings) in factor.as_slice().chunks_exact(size).enumerate() {
            let room = scale * region[i].bound - dot(&loadings[..i], &normals);
            let chance = normal_cdf(room / loadings[i].max(1e-150));
            weight *= chance;
            if i == 0 {
                total += weight;
            }
            if i + 1 == size || weight == 0.0 {
                break;
            }
            normals[i] = normal_quantile((coordinate(i + 1) * chance).max(1e-300));
        }
        inside += weight;
    }
    rarest * (inside / total)
}

/// The chi factor by which a Student law scales the bounds, and its weight up to a constant.
///
/// A cubed normal stands in for the chi-squared quantile, and the weight makes that exact. The
/// factor is also shrunk to the sizes at which a rare first event happens.
fn radial_point(law: &Elliptical, least_bound: f64, coordinate: f64) -> Option<(f64, f64)> {
    let Elliptical::Student(student) = law else { return Some((1.0, 1.0)) };
    let level = student.degrees() / 2.0 - 1.0 / 3.0;
    let y = normal_quantile(coordinate) / sqrt(9.0 * level);
    if y <= -1.0 {
        return None;
    }
    let depth = least_bound.min(0.0) * least_bound.min(0.0);
    let square = 2.0 * level * (1.0 + y) * (1.0 + y) * (1.0 + y) / (student.degrees() + depth);
    let correction = 3.0 * level * (log1p(y) - y + y * y / 2.0 - y * y * y / 3.0);
    let tilt = square * depth / 2.0;
    (tilt < 700.0).then(|| (sqrt(square), exp(correction + tilt)))
}
