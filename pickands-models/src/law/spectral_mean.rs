//! Means of the largest and the least w_i W_i, where W is a function of a Gaussian vector.

use alloc::{vec, vec::Vec};

use libm::log;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::extremal_functions::ExtremalFunctions;
use super::sums::support;
use super::variates::uniform;
use crate::numeric::elliptical::{Elliptical, HalfSpace};
use crate::numeric::probability::{MAX_PRECISE_EVENTS, error_bound, probability};

/// Above this, the lattice rule's error grows past that of simulation, and it cannot measure it.
const MAX_LATTICE_VARIABLES: usize = 16;
/// Simulation goes on until this share of the value is four standard errors.
const SIMULATION_ERROR: f64 = 5e-3;
const DRAWS_PER_ROUND: usize = 256;
const LEAST_ROUNDS: f64 = 64.0;

/// An extremal function Y whose coordinates each rise with one normal or Student variable.
pub(super) trait Gaussian: ExtremalFunctions {
    fn law(&self) -> Elliptical;

    /// The event ln Y <= `log_ratio` at `variable`.
    fn stays_below(&self, anchor: usize, variable: usize, log_ratio: f64) -> HalfSpace;

    /// An event on which the law is conditioned, and its chance.
    fn condition(&self, _anchor: usize) -> Option<(HalfSpace, f64)> {
        None
    }

    /// The weights of the shared numbers in a variable's Gaussian value.
    fn loadings(&self, variable: usize) -> &[f64];

    /// Y at `variable`, from that value.
    fn height(&self, anchor: usize, variable: usize, gaussian: f64, shared: &[f64]) -> f64;
}

/// A(w), as the sum over anchors of w_j times the chance that j is the largest.
pub(super) fn of_largest(model: &impl Gaussian, w: &[f64]) -> f64 {
    let variables = support(w);
    if variables.len() > MAX_LATTICE_VARIABLES {
        return by_simulation(model, w, &variables);
    }
    let term = |&anchor: &usize| {
        let (region, chance) = region(model, w, &variables, anchor, |event| event);
        w[anchor] * (probability(&model.law(), region) / chance)
    };
    variables.iter().map(term).sum()
}

/// A bound on the relative error of [`of_largest`].
pub(super) fn relative_error(model: &impl Gaussian, variables: usize) -> f64 {
    let events = variables - usize::from(model.condition(0).is_none());
    match variables {
        _ if events <= MAX_PRECISE_EVENTS => 1e-10,
        ..=10 => 1e-3,
        _ => SIMULATION_ERROR,
    }
}

/// E min z_i W_i over `variables`, and a bound on its error.
pub(super) fn of_least(model: &impl Gaussian, z: &[f64], variables: &[usize]) -> [f64; 2] {
    variables.iter().fold([0.0; 2], |[mean, error], &anchor| {
        let (region, chance) = region(model, z, variables, anchor, HalfSpace::complement);
        let error = error + z[anchor] * (error_bound(&model.law(), &region) / chance);
        [mean + z[anchor] * (probability(&model.law(), region) / chance), error]
    })
}

/// The events that compare each other variable with the anchor, and the chance to divide by.
fn region(
    model: &impl Gaussian,
    w: &[f64],
    variables: &[usize],
    anchor: usize,
    side: fn(HalfSpace) -> HalfSpace,
) -> (Vec<HalfSpace>, f64) {
    let compare = |&i: &usize| side(model.stays_below(anchor, i, log(w[anchor]) - log(w[i])));
    let (condition, chance) = model.condition(anchor).unzip();
    let others = variables.iter().filter(|&&i| i != anchor);
    (others.map(compare).chain(condition).collect(), chance.unwrap_or(1.0))
}

/// With anchor j chosen with chance w_j, A(w) is the mean of max w_i Y_i over sum w_i Y_i. That
/// ratio is between 1/d and 1, which bounds its relative variance by d/4, and so the rounds.
fn by_simulation(model: &impl Gaussian, w: &[f64], variables: &[usize]) -> f64 {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut shared = vec![0.0; model.shared_len()];
    let (mut rounds, mut mean, mut squares) = (0.0, 0.0, 0.0);
    loop {
        // Anchors are spread evenly within a round, which takes their variance out.
        let (offset, mut place, mut passed, mut total) = (uniform(&mut rng), 0, 0.0, 0.0);
        for draw in 0..DRAWS_PER_ROUND {
            let target = (draw as f64 + offset) / DRAWS_PER_ROUND as f64;
            while place + 1 < variables.len() && passed + w[variables[place]] < target {
                passed += w[variables[place]];
                place += 1;
            }
            let anchor = variables[place];
            model.draw_shared(anchor, &mut rng, &mut shared);
            let (mut largest, mut sum) = (w[anchor], w[anchor]);
            for &i in variables.iter().filter(|&&i| i != anchor) {
                let loadings = model.loadings(i);
                let gaussian = pickands_core::internal::dot(loadings, &shared[..loadings.len()]);
                let term = w[i] * model.height(anchor, i, gaussian, &shared).min(1e300);
                (largest, sum) = (largest.max(term), sum + term);
            }
            total += largest / sum;
        }
        let step = total / DRAWS_PER_ROUND as f64 - mean;
        rounds += 1.0;
        mean += step / rounds;
        squares += step * step * (1.0 - rounds.recip());
        let allowed = SIMULATION_ERROR / 4.0 * mean;
        if rounds >= LEAST_ROUNDS && !(squares / (rounds * (rounds - 1.0)) > allowed * allowed) {
            return mean;
        }
    }
}
