//! Mehrotra's predictor and corrector along the central path.

use alloc::vec::Vec;

use pickands_core::internal::{add_scaled, dot};
use pickands_core::solver::{Budget, Stop};

use super::cones::Scaling;
use super::form::Form;
use super::newton::Newton;
use super::point::{Point, approach};
use crate::dense::{largest, positions};

/// The duality gap to reach, as a share of the objective's size. Fitted values are then within
/// its square root.
const GAP: f64 = 2e-14;
const SLIGHT_PULL: f64 = 1e-6;
const PRIMAL_RESIDUAL: f64 = 1e-12;
const DUAL_RESIDUAL: f64 = 1e-10;
/// The gap at the start, as a share of what the gradient there could gain.
const FIRST_GAP: f64 = 0.01;
/// Lifted blocks allow only short first steps from so small a gap.
const FIRST_GAP_IF_LIFTED: f64 = 0.1;
/// Any nearer to an earlier solution, the rows that bound it cut the first steps short.
const WARM_SHARE: f64 = 0.45;
/// The shares of a corrector that are tried.
const CORRECTOR_SHARES: [f64; 6] = [1.0, 0.85, 0.7, 0.55, 0.4, 0.25];
/// From this many variables a factorisation is worth many correctors, which allow bolder aims.
const DEAR_FACTORISATION: usize = 200;
/// From this many variables the first factorisations are in single precision: for at most so many
/// steps, until the errors are within this factor of the tolerances, or a weight is this large.
const ROUGH_FROM: usize = 100;
const ROUGH_STEPS: usize = 16;
const ROUGH_ERROR: f64 = 1e4;
const ROUGH_WEIGHT: f64 = 1e6;
/// Within this factor of the tolerances, rounding may be what stops progress.
const NEARLY: f64 = 1e3;
/// No feasible point within this many times the problem's size counts as none at all.
const FAR: f64 = 1e8;

pub enum Ending {
    /// The tolerances are met, or rounding allows no more progress.
    Finished,
    Infeasible,
    /// With the last point.
    Stopped(Stop, Point),
}

pub struct Path<'a> {
    form: &'a Form,
    linear_term: &'a [f64],
    scaling: Scaling<'a>,
    newton: Newton<'a>,
    point: Point,
    step: Point,
    spare: Point,
    /// Dv - a - A'y.
    gradient: Vec<f64>,
    /// G v + h - s.
    slack_residual: Vec<f64>,
    equality_residual: Vec<f64>,
    aim: Vec<f64>,
    spare_aim: Vec<f64>,
}

impl<'a> Path<'a> {
    pub fn new(form: &'a Form, linear_term: &'a [f64]) -> Self {
        let point = Point::zeros(form);
        Self {
            form,
            linear_term,
            scaling: Scaling::new(form),
            newton: Newton::new(form),
            gradient: point.v.clone(),
            slack_residual: point.s.clone(),
            equality_residual: point.y.clone(),
            aim: point.s.clone(),
            spare_aim: point.s.clone(),
            step: point.clone(),
            spare: point.clone(),
            point,
        }
    }

    /// The best point met, the number of steps taken, and why they ended. `is_enough` may end them
    /// early, given a point and an estimate of its largest residual.
    pub fn follow(
        mut self,
        near: Option<&[f64]>,
        budget: &Budget,
        is_enough: &mut dyn FnMut(&Point, f64) -> bool,
    ) -> (Point, usize, Ending) {
        if !((near.is_some() && self.start_inside(near)) || self.start_inside(None)) {
            self.start_anywhere();
        }
        let (mut best, mut least_error, mut idle) = (self.point.clone(), f64::INFINITY, 0);
        let mut iteration = 0;
        loop {
            let (error, residual) = self.measure();
            if is_enough(&self.point, residual) {
                return (self.point, iteration, Ending::Finished);
            }
            idle = if error < 0.9 * least_error { 0 } else { idle + 1 };
            if error < least_error {
                least_error = error;
                best.copy_from(&self.point);
            }
            if error <= 1.0 || (least_error <= NEARLY && idle >= 2) {
                return (best, iteration, Ending::Finished);
            }
            if self.is_refuted() {
                return (best, iteration, Ending::Infeasible);
            }
            if let Some(stop) = budget.stop(iteration) {
                return (best, iteration, Ending::Stopped(stop, self.point));
            }
            if !self.advance(iteration < ROUGH_STEPS && error > ROUGH_ERROR) {
                return (best, iteration, Ending::Finished);
            }
            iteration += 1;
        }
    }

    /// Starts at the interior point, or on the way from there to a point `near` the optimum, with
    /// multipliers that put it at the centre of the cones.
    fn start_inside(&mut self, near: Option<&[f64]>) -> bool {
        let Some(inside) = &self.form.interior_point else { return false };
        self.point.v.copy_from_slice(inside);
        if let Some(near) = near {
            approach(&mut self.point.v, near, WARM_SHARE);
        }
        self.form.rows.values(&self.point.v, &mut self.point.s);
        if !self.scaling.update(&self.point.s, &self.point.z) {
            return false;
        }
        self.measure();
        let pull: f64 = self.gradient.iter().map(|entry| entry.abs()).sum();
        let share = if self.form.lifted.is_empty() { FIRST_GAP } else { FIRST_GAP_IF_LIFTED };
        let mu =
            share * pull.max(1e-6) * largest(inside).max(1.0) / self.form.degree().max(1) as f64;
        self.point
            .z
            .iter_mut()
            .zip(&self.scaling.inverse)
            .for_each(|(z, inverse)| *z = mu * inverse);
        true
    }

    /// Takes a whole Newton step from the cones' identity, and moves well inside them from there.
    fn start_anywhere(&mut self) {
        self.point.v.fill(0.0);
        set_identity(self.form, &mut self.point.s, 1.0);
        set_identity(self.form, &mut self.point.z, 1.0);
        self.measure();
        if self.factorise(false) {
            self.aim.fill(0.0);
            self.find_step();
            self.point.add(1.0, &self.step);
            for part in [&mut self.point.s, &mut self.point.z] {
                let size = largest(part).max(1.0);
                set_identity(self.form, part, size);
            }
        }
    }

    /// Updates the residuals. Returns the largest ratio of an error to its tolerance, and an
    /// estimate of the largest residual of the optimality conditions.
    fn measure(&mut self) -> (f64, f64) {
        let (form, Point { v, y, s, z }) = (self.form, &self.point);
        self.gradient.fill(0.0);
        form.hessian.add_symmetric_product(v, &mut self.gradient);
        let length = largest(&v[..form.free]).max(1.0);
        let slope = largest(&self.gradient).max(largest(self.linear_term)).max(1.0);
        let size = dot(&self.gradient, v).max(dot(self.linear_term, v).abs()).max(1e-3);
        add_scaled(&mut self.gradient, -1.0, self.linear_term);

        let pull = &mut self.spare.v;
        pull.fill(0.0);
        form.equalities.add_transposed(y, pull);
        add_scaled(&mut self.gradient, -1.0, pull);
        pull.fill(0.0);
        form.rows.add_transposed(z, pull);
        add_scaled(pull, -1.0, &self.gradient);

        form.rows.values(v, &mut self.slack_residual);
        add_scaled(&mut self.slack_residual, -1.0, s);
        form.equalities.values(v, &mut self.equality_residual);
        let primal = largest(&self.slack_residual).max(largest(&self.equality_residual)) / length;
        // Where no constraint pulls, the fit is exact but for the gap, so that is closed further.
        let gap = dot(s, z) / size / (largest(z) / SLIGHT_PULL).clamp(1e-3, 1.0);
        if !(gap + size).is_finite() {
            return (f64::INFINITY, f64::INFINITY);
        }
        let dual = largest(pull) / slope;
        let product = dot(s, z) / form.degree().max(1) as f64 / slope / length;
        (
            (gap / GAP).max(primal / PRIMAL_RESIDUAL).max(dual / DUAL_RESIDUAL),
            product.max(primal).max(dual),
        )
    }

    /// Whether the multipliers combine the constraints into one that nothing meets.
    fn is_refuted(&mut self) -> bool {
        let (form, Point { y, z, .. }) = (self.form, &self.point);
        let (offsets, equality_offsets) = (form.rows.offsets(), form.equalities.offsets());
        let shortfall = -dot(offsets, z) - dot(equality_offsets, y);
        let size = largest(offsets).max(largest(equality_offsets));
        if !(shortfall > 1e-10 * size * largest(z).max(largest(y))) {
            return false;
        }
        let combined = &mut self.spare.v;
        combined.fill(0.0);
        form.rows.add_transposed(z, combined);
        form.equalities.add_transposed(y, combined);
        largest(combined) * size.max(1.0) * FAR < shortfall
    }

    fn factorise(&mut self, is_early: bool) -> bool {
        let is_inside = self.scaling.update(&self.point.s, &self.point.z);
        let (form, weights) = (self.form, &self.scaling.weights);
        // Later steps put right what a rough one leaves, but only from a start that is feasible.
        let may_be_rough = is_early
            && form.free >= ROUGH_FROM
            && form.interior_point.is_some()
            && form.equalities.len() == 0
            && largest(weights) < ROUGH_WEIGHT;
        is_inside && self.newton.factorise(weights, may_be_rough)
    }

    /// False if no step can be taken.
    fn advance(&mut self, is_early: bool) -> bool {
        if !self.factorise(is_early) {
            return false;
        }
        self.aim.fill(0.0);
        self.find_step();
        let reach = self.reach().min(1.0);
        let (Point { s, z, .. }, Point { s: ds, z: dz, .. }) = (&self.point, &self.step);
        let gap = dot(s, z);
        let predicted = gap + reach * (dot(s, dz) + dot(z, ds) + reach * dot(ds, dz));
        // Curved cones punish a point that strays from the path, so they get more care.
        let (power, most_centring, correctors, boldest) = match self.form.free {
            _ if !self.form.semidefinite.is_empty() => (2, 1.0, 0, 0.99),
            ..DEAR_FACTORISATION => (3, 1.0, 2, 0.999),
            size => (3, 0.1, 3 + size / 512, 0.999),
        };
        let centring = (predicted / gap).clamp(0.0, 1.0).powi(power).min(most_centring);
        let mu = centring * gap / self.form.degree() as f64;
        self.scaling.aim(mu, ds, dz, &mut self.aim);
        self.find_step();
        let mut reach = self.reach();
        for _ in 0..correctors {
            match self.recentre(mu, reach) {
                Some(further) => reach = further,
                None => break,
            }
        }
        let fraction = 0.9 + (boldest - 0.9) * reach.min(1.0);
        let length = (fraction * reach).min(1.0);
        self.point.add(length, &self.step);
        length > 1e-10
    }

    /// Gondzio's corrector: steers the products that a longer step would leave far from `mu`.
    /// As Colombo and Gondzio do, it takes the share of that correction which goes furthest.
    /// Returns the new reach, or leaves the step as it was if that is no longer.
    fn recentre(&mut self, mu: f64, reach: f64) -> Option<f64> {
        if reach > 0.9 {
            return None;
        }
        self.spare_aim.copy_from_slice(&self.aim);
        let trial = (1.5 * reach + 0.2).min(1.0);
        let (Point { s, z, .. }, Point { s: ds, z: dz, .. }) = (&self.point, &self.step);
        for (i, aim) in self.aim.iter_mut().enumerate() {
            let product = (s[i] + trial * ds[i]) * (z[i] + trial * dz[i]);
            let change = (product.max(0.1 * mu).min(10.0 * mu) - product).max(-10.0 * mu);
            *aim += change * self.scaling.inverse[i];
        }
        core::mem::swap(&mut self.step, &mut self.spare);
        self.find_step();
        let (mut further, mut chosen) = (0.0, 1.0);
        for share in CORRECTOR_SHARES {
            let (old, new) = (&self.spare, &self.step);
            let reach = blended_reach(&self.point.s, &old.s, &new.s, share, 1.1);
            let reach = blended_reach(&self.point.z, &old.z, &new.z, share, reach);
            // The reach is quasi-concave in the share.
            if reach <= further {
                break;
            }
            (further, chosen) = (reach, share);
        }
        if further < 1.01 * reach {
            core::mem::swap(&mut self.step, &mut self.spare);
            return None;
        }
        if chosen < 1.0 {
            self.step.approach(&self.spare, 1.0 - chosen);
            approach(&mut self.aim, &self.spare_aim, 1.0 - chosen);
        }
        Some(further)
    }

    fn find_step(&mut self) {
        let Point { v: dv, y: dy, s: ds, z: dz } = &mut self.step;
        self.scaling.multiplier_step(&self.aim, &self.point.z, &self.slack_residual, dz);
        add_scaled(dz, 1.0, &self.point.z);
        dv.iter_mut().zip(&self.gradient).for_each(|(dv, gradient)| *dv = -gradient);
        self.form.rows.add_transposed(dz, dv);
        self.newton.solve(&self.equality_residual, dv, dy);
        self.newton.slack_step(dv, &self.slack_residual, ds);
        self.scaling.multiplier_step(&self.aim, &self.point.z, ds, dz);
        self.scaling.give_way(dz, ds);
    }

    /// How far the step can go within the cones, up to a little past its end.
    fn reach(&mut self) -> f64 {
        let reach = self.scaling.reach(&self.point.s, &self.step.s, 1.1);
        self.scaling.reach(&self.point.z, &self.step.z, reach)
    }
}

/// The longest step up to `limit` that keeps `x` positive, along `old` moved a share towards `new`.
fn blended_reach(x: &[f64], old: &[f64], new: &[f64], share: f64, mut limit: f64) -> f64 {
    for ((x, old), new) in x.iter().zip(old).zip(new) {
        let change = old + share * (new - old);
        if x + limit * change < 0.0 {
            limit = -x / change;
        }
    }
    limit
}

fn set_identity(form: &Form, x: &mut [f64], size: f64) {
    x.fill(size);
    for block in &form.semidefinite {
        let entries = x[block.rows.clone()].iter_mut().zip(positions(block.size));
        entries.filter(|(_, (i, j))| i != j).for_each(|(entry, _)| *entry = 0.0);
    }
}
