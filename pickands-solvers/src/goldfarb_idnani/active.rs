//! The active set and its factors. With N the active normals, J'N = [R; 0] and J J' = D^-1.

use alloc::{vec, vec::Vec};

use pickands_core::Real;
use pickands_core::internal::{add_columns, add_scaled, add_to_columns, dot, dot_columns};
use pickands_core::solver::{Budget, Stop};

use super::factor::Factor;
use super::oracle::Cut;
use crate::dense::{Columns, Triangle, largest, norm};
use crate::sparse::product;

pub enum Enforced {
    Holds,
    /// The active rows do not allow it. [`ActiveSet::settle`] must follow.
    RuledOut,
    Stopped(Stop),
}

pub struct ActiveSet<'a, T> {
    pub x: Vec<T>,
    pub cuts: Vec<Cut<T>>,
    pub multipliers: Vec<T>,
    /// The number of rows added and dropped so far.
    pub steps: usize,
    factor: &'a Factor<T>,
    linear_term: &'a [T],
    j: Columns<T>,
    r: Triangle<T>,
    /// J' times the entering normal.
    image: Vec<T>,
    /// The change of x, and minus that of the multipliers, for each unit of the entering one.
    primal_step: Vec<T>,
    dual_step: Vec<T>,
}

impl<'a, T: Real> ActiveSet<'a, T> {
    pub fn new(factor: &'a Factor<T>, linear_term: &'a [T]) -> Self {
        let size = factor.inverse.count();
        let padded = vec![T::zero(); factor.inverse.stride()];
        Self {
            x: padded.clone(),
            cuts: Vec::new(),
            multipliers: Vec::new(),
            steps: 0,
            factor,
            linear_term,
            j: factor.inverse.widened(size),
            r: Triangle::with_capacity(size),
            image: vec![T::zero(); size],
            primal_step: padded,
            dual_step: vec![T::zero(); size],
        }
    }

    /// Makes a row active without moving, unless it depends on those that are.
    /// [`settle`](Self::settle) must follow.
    pub fn impose(&mut self, cut: Cut<T>) {
        self.aim_at(&cut);
        if self.freedom().is_some() {
            self.push(cut, T::zero());
        }
    }

    /// Moves to the minimiser on the active rows, which also clears the rounding that steps have
    /// gathered, and drops rows until no multiplier has the wrong sign.
    pub fn settle(&mut self) {
        self.correct();
        loop {
            self.correct();
            let mut worst = (None, T::zero());
            for (place, (cut, &multiplier)) in self.cuts.iter().zip(&self.multipliers).enumerate() {
                if multiplier < worst.1 && !cut.is_equality() {
                    worst = (Some(place), multiplier);
                }
            }
            match worst.0 {
                Some(place) if -worst.1 > T::epsilon() * norm(self.linear_term) => {
                    self.drop_row(place)
                }
                _ => break,
            }
        }
        for (cut, multiplier) in self.cuts.iter().zip(&mut self.multipliers) {
            if !cut.is_equality() {
                *multiplier = multiplier.max(T::zero());
            }
        }
    }

    /// One Newton step for the problem with the active rows as equalities.
    fn correct(&mut self) {
        let (size, active) = (self.image.len(), self.cuts.len());
        let gradient = &mut self.primal_step;
        self.factor.gradient(&self.x, self.linear_term, gradient);
        for (cut, &multiplier) in self.cuts.iter().zip(&self.multipliers) {
            cut.terms.iter().for_each(|&(i, a)| gradient[i] -= multiplier * a);
        }
        // Where D is flat, chasing a gradient that is only rounding would throw x far off.
        let terms = largest(self.linear_term).max(largest(&self.multipliers));
        if largest(gradient) <= T::of(32.0) * T::epsilon() * terms {
            gradient.fill(T::zero());
        }
        dot_columns(&mut self.image, self.j.span(0..size), gradient);
        let step = &mut self.dual_step;
        step.iter_mut().zip(&self.cuts).for_each(|(step, cut)| *step = -cut.slack(&self.x));
        self.r.solve_transposed(step);
        (active..size).for_each(|i| step[i] = -self.image[i]);
        add_columns(&mut self.x, self.j.span(0..size), step);
        add_scaled(&mut step[..active], T::one(), &self.image);
        self.r.solve(step);
        add_scaled(&mut self.multipliers, T::one(), step);
    }

    /// Raises the multiplier of a violated row until it holds, dropping each row whose multiplier
    /// reaches 0 on the way.
    pub fn enforce(&mut self, cut: Cut<T>, budget: &Budget) -> Enforced {
        self.aim_at(&cut);
        let mut multiplier = T::zero();
        loop {
            let active = self.cuts.len();
            self.dual_step[..active].copy_from_slice(&self.image[..active]);
            self.r.solve(&mut self.dual_step);
            let freedom = self.freedom();
            let mut length = freedom
                .map_or(T::infinity(), |square| (-cut.slack(&self.x) / square).max(T::zero()));
            let mut blocking = None;
            for (place, (&rate, &held)) in self.dual_step.iter().zip(&self.multipliers).enumerate()
            {
                if rate > T::zero() && held < length * rate && !self.cuts[place].is_equality() {
                    (length, blocking) = (held.max(T::zero()) / rate, Some(place));
                }
            }
            if !length.is_finite() {
                return Enforced::RuledOut;
            }
            if let Some(stop) = budget.stop(self.steps) {
                return Enforced::Stopped(stop);
            }
            if freedom.is_some() {
                add_scaled(&mut self.x, length, &self.primal_step);
            }
            add_scaled(&mut self.multipliers, -length, &self.dual_step);
            multiplier += length;
            let Some(place) = blocking else {
                self.push(cut, multiplier);
                return Enforced::Holds;
            };
            self.drop_row(place);
            add_scaled(&mut self.primal_step, self.image[active - 1], self.j.column(active - 1));
        }
    }

    fn aim_at(&mut self, cut: &Cut<T>) {
        let (size, active) = (self.image.len(), self.cuts.len());
        for (entry, column) in
            self.image.iter_mut().zip(self.j.span(0..size).chunks_exact(self.j.stride()))
        {
            *entry = product(&cut.terms, column);
        }
        self.primal_step.fill(T::zero());
        add_columns(&mut self.primal_step, self.j.span(active..size), &self.image[active..]);
    }

    /// The squared length of the entering normal outside the span of the active ones, if that is
    /// more than rounding.
    fn freedom(&self) -> Option<T> {
        let outside = &self.image[self.cuts.len()..];
        let square = dot(outside, outside);
        let noise = T::epsilon().powf(T::of(1.5));
        (square > noise * dot(&self.image, &self.image)).then_some(square)
    }

    /// Reflects the free columns of J so that just the first meets the entering normal.
    fn push(&mut self, cut: Cut<T>, multiplier: T) {
        let (size, active) = (self.image.len(), self.cuts.len());
        let (above, outside) = self.image.split_at_mut(active);
        let length = norm(outside).copysign(outside[0]);
        outside[0] += length;
        add_scaled(&mut self.primal_step, length, self.j.column(active));
        let scale = -(length * outside[0]).recip();
        outside.iter_mut().for_each(|entry| *entry *= scale);
        add_to_columns(self.j.span_mut(active..size), &self.primal_step, outside);
        self.r.push(above, -length);
        self.cuts.push(cut);
        self.multipliers.push(multiplier);
        self.steps += 1;
    }

    fn drop_row(&mut self, place: usize) {
        self.r.remove(place, |i, cos, sin| {
            self.j.rotate(i, cos, sin);
            let (a, b) = (self.image[i], self.image[i + 1]);
            (self.image[i], self.image[i + 1]) = (cos * a + sin * b, cos * b - sin * a);
        });
        self.cuts.remove(place);
        self.multipliers.remove(place);
        self.steps += 1;
    }
}
