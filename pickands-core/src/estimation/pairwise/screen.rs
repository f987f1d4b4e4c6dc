//! Lower bounds on each degree's residual, which rule most degrees out with no solve.

use alloc::{vec, vec::Vec};
use core::array::from_fn;

use super::convex::{Line, STEPS};
use crate::estimation::candidate::Candidate;
use crate::simd::vector::{add_scaled, dot};

#[derive(Debug)]
pub(super) struct Screen {
    /// Orthonormal polynomials of degree 2, 3, ... that are 0 at both ends.
    polynomials: Vec<Line>,
    /// For each candidate, its degree and its lowest member.
    floors: Vec<(usize, Line)>,
}

impl Screen {
    /// For Bernstein sieves of rising degree, on the default design.
    pub fn new(candidates: &[Candidate<f64>]) -> Self {
        let floor = |candidate: &Candidate<f64>| {
            let degree = candidate.sieve.coefficient_count() - 1;
            let lowest: Vec<f64> =
                (0..=degree).map(|at| at.max(degree - at) as f64 / degree as f64).collect();
            let (mut basis, mut floor) = (vec![0.0; degree + 1], [0.0; STEPS + 1]);
            for (w, floor) in candidate.design.iter().zip(&mut floor) {
                candidate.sieve.basis_unchecked(w, &mut basis);
                *floor = dot(&basis, &lowest);
            }
            (degree, floor)
        };
        let floors: Vec<_> = candidates.iter().map(floor).collect();
        let x: Line = from_fn(|step| 2.0 * step as f64 / STEPS as f64 - 1.0);
        let (mut polynomials, mut next) = (Vec::<Line>::new(), x.map(|x| 1.0 - x * x));
        for _ in 1..floors.last().map_or(0, |floor| floor.0) {
            for earlier in polynomials.iter().chain(&polynomials) {
                let overlap = dot(earlier, &next);
                add_scaled(&mut next, -overlap, earlier);
            }
            let length = libm::sqrt(dot(&next, &next));
            polynomials.push(next.map(|value| value / length));
            next = from_fn(|step| x[step] * next[step]);
        }
        Self { polynomials, floors }
    }

    /// For each candidate in turn, a sum of squared residuals that none of its members beats.
    pub fn bounds<'a>(&'a self, values: &'a Line) -> impl Iterator<Item = f64> + 'a {
        let depths = values.map(|value| value - 1.0);
        let (mut unconstrained, mut used) = (dot(&depths, &depths), 0);
        self.floors.iter().map(move |(degree, floor)| {
            for polynomial in &self.polynomials[used..degree - 1] {
                let part = dot(polynomial, &depths);
                unconstrained -= part * part;
            }
            used = degree - 1;
            let outside: Line = from_fn(|at| values[at].max(floor[at]).min(1.0) - values[at]);
            unconstrained.max(dot(&outside, &outside))
        })
    }
}
