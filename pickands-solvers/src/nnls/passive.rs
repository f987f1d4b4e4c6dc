use alloc::{vec, vec::Vec};

use pickands_core::Real;
use pickands_core::internal::{add_columns, add_scaled, dot, dot_columns};

use crate::dense::{Columns, Triangle, norm};

const FIRST_CAPACITY: usize = 64;

/// The columns with positive coefficients, their thin QR factors, and the least-squares fit of a
/// target by them.
pub struct PassiveSet<T> {
    pub members: Vec<usize>,
    pub coefficients: Vec<T>,
    /// The part of the target that is orthogonal to Q.
    pub residual: Vec<T>,
    q: Columns<T>,
    r: Triangle<T>,
    /// Q' times the target.
    coordinates: Vec<T>,
    scratch: Vec<T>,
}

impl<T: Real> PassiveSet<T> {
    pub fn new(target: &[T]) -> Self {
        let q = Columns::zeros(target.len(), FIRST_CAPACITY);
        let mut residual = target.to_vec();
        residual.resize(q.stride(), T::zero());
        Self {
            members: Vec::new(),
            coefficients: Vec::new(),
            residual,
            q,
            r: Triangle::with_capacity(FIRST_CAPACITY),
            coordinates: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// Takes in a padded column, unless it depends on the members or would get no positive
    /// coefficient.
    pub fn admit(&mut self, index: usize, column: &[T]) -> bool {
        let (size, stride) = (self.members.len(), self.q.stride());
        if size == self.q.count() {
            self.q = self.q.widened(2 * size);
        }
        let (basis, new) = self.q.span_mut(0..size + 1).split_at_mut(size * stride);
        new.copy_from_slice(column);
        let mut above = vec![T::zero(); size];
        for _ in 0..2 {
            orthogonalise(basis, new, &mut above, &mut self.scratch);
        }
        let length = norm(new);
        let coordinate = dot(new, &self.residual) / length;
        if !(length > T::of(32.0) * T::epsilon() * norm(column) && coordinate > T::zero()) {
            return false;
        }
        let inverse = length.recip();
        new.iter_mut().for_each(|entry| *entry *= inverse);
        add_scaled(&mut self.residual, -coordinate, new);
        self.r.push(&above, length);
        self.coordinates.push(coordinate);
        self.coefficients.push(T::zero());
        self.members.push(index);
        true
    }

    /// Clears the residual of what lies in the span of Q: rounding, or a change of the target.
    pub fn refresh(&mut self) {
        let basis = self.q.span(0..self.members.len());
        orthogonalise(basis, &mut self.residual, &mut self.coordinates, &mut self.scratch);
    }

    /// Moves to the least-squares coefficients, letting go of each member that reaches 0 on the
    /// way.
    pub fn settle(&mut self) {
        loop {
            self.scratch.clone_from(&self.coordinates);
            self.r.solve(&mut self.scratch);
            let mut blocking = None;
            for (place, (&now, &goal)) in self.coefficients.iter().zip(&self.scratch).enumerate() {
                let step = if now > T::zero() { now / (now - goal) } else { T::zero() };
                if goal <= T::zero() && blocking.is_none_or(|(_, least)| step < least) {
                    blocking = Some((place, step));
                }
            }
            let Some((place, step)) = blocking else {
                return self.coefficients.clone_from(&self.scratch);
            };
            for (now, &goal) in self.coefficients.iter_mut().zip(&self.scratch) {
                *now += step * (goal - *now);
            }
            self.release(place);
        }
    }

    fn release(&mut self, place: usize) {
        self.r.remove(place, |i, cos, sin| {
            self.q.rotate(i, cos, sin);
            let (a, b) = (self.coordinates[i], self.coordinates[i + 1]);
            (self.coordinates[i], self.coordinates[i + 1]) = (cos * a + sin * b, cos * b - sin * a);
        });
        self.members.remove(place);
        self.coefficients.remove(place);
        let last = self.members.len();
        add_scaled(&mut self.residual, self.coordinates[last], self.q.column(last));
        self.coordinates.truncate(last);
    }
}

/// One pass of classical Gram-Schmidt, which adds what it takes from `x` to `coordinates`.
fn orthogonalise<T: Real>(basis: &[T], x: &mut [T], coordinates: &mut [T], scratch: &mut Vec<T>) {
    scratch.resize(coordinates.len(), T::zero());
    dot_columns(scratch, basis, x);
    for (coordinate, part) in coordinates.iter_mut().zip(scratch.iter_mut()) {
        *coordinate += *part;
        *part = -*part;
    }
    add_columns(x, basis, scratch);
}
