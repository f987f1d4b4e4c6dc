//! The maximum of a likelihood, and which parameters it leaves at an edge.
//!
//! The search runs over free coordinates. A parameter is a sine of its own, so that an end of its
//! range is reached at a finite point. The entries of a matrix come from sites, so that it is valid.

use std::cell::{Ref, RefCell};

use libm::{asin, exp, log, sin};

use super::expansion::Expansion;
use super::layout::Layout;
use super::surface::Surface;
use crate::Error;
use crate::family::kind::Family;
use crate::family::sites;
use crate::family::trust_region::{Matrix, Objective, minimise};

/// In log likelihood, for each row of each pair.
const LEAST_PROMISE: f64 = 1e-13;
/// In log likelihood, for each pair.
const LEAST_GAIN: f64 = 1e-6;
/// A parameter is at an end of its range if moving it there costs less log likelihood than this.
const EDGE_COST: f64 = 1e-4;
const COORDINATE_STEP: f64 = 1e-5;

pub(super) struct Maximum {
    pub working: Vec<f64>,
    /// Of the log likelihood there.
    pub expansion: Expansion,
    /// For each parameter, whether it is at an end of its own range.
    pub is_at_end: Vec<bool>,
    /// Whether a matrix is singular, which puts all its entries at the edge.
    pub is_singular: bool,
    pub converged: bool,
}

pub(super) fn maximise(surface: &Surface) -> Result<Maximum, Error> {
    let search = Search { surface, map: Map(&surface.layout), latest: RefCell::default() };
    let mut best: Option<Maximum> = None;
    for start in surface.layout.starts(surface.rough_theta()) {
        let (x, converged) = minimise(&search, search.map.coordinates(&start))?;
        let found = search.at(&x)?;
        if best
            .as_ref()
            .is_none_or(|best| found.expansion.value > best.expansion.value + LEAST_GAIN)
        {
            best = Some(Maximum {
                working: found.working.clone(),
                expansion: found.expansion.clone(),
                is_at_end: Vec::new(),
                is_singular: sites::are_flat(&x[..search.map.site_count()]),
                converged,
            });
        }
    }
    let mut best = best.expect("every family has a start");
    if !best.expansion.is_finite() {
        return Err(crate::Refusal::NoFiniteLikelihood.into());
    }
    find_ends(surface, &mut best, search.map.site_count() == 0)?;
    Ok(best)
}

/// Towards some ends the likelihood only levels off, so the search stops short of them.
fn find_ends(surface: &Surface, found: &mut Maximum, may_move: bool) -> Result<(), Error> {
    let before = found.working.clone();
    for (place, parameter) in surface.layout.parameters.iter().enumerate() {
        let (own, bend, [low, high]) =
            (before[place], found.expansion.hessian[place][place], parameter.ends);
        let mut reached = None;
        for end in if own - low < high - own { [low, high] } else { [high, low] } {
            let is_beyond = (end == high && own >= high) || (end == low && own <= low);
            let may_be_near = -bend * (end - own) * (end - own) < 1.0;
            if is_beyond || (may_be_near && surface.gain(&found.working, place, end)? > -EDGE_COST)
            {
                reached = Some(end);
                break;
            }
        }
        found.is_at_end.push(reached.is_some());
        found.working[place] = reached.filter(|_| may_move).unwrap_or(own);
    }
    if found.working != before {
        found.expansion = surface.expand(&found.working)?;
    }
    Ok(())
}

/// From free coordinates to working parameters, of which there are as many.
struct Map<'a>(&'a Layout<'a>);

impl Map<'_> {
    /// The leading coordinates that place sites.
    fn site_count(&self) -> usize {
        let has_matrix = matches!(self.0.candidate.family, Family::HuslerReiss | Family::ExtremalT);
        if has_matrix && self.0.pairs.len() > 1 { self.0.pairs.len() } else { 0 }
    }

    fn middle_and_radius(&self, place: usize) -> (f64, f64) {
        let [low, high] = self.0.parameters[place].ends;
        ((low + high) / 2.0, (high - low) / 2.0)
    }

    fn parameter(&self, place: usize, x: &[f64]) -> f64 {
        if place >= self.site_count() {
            let ((middle, radius), [low, high]) =
                (self.middle_and_radius(place), self.0.parameters[place].ends);
            return (middle + radius * sin(x[place] / radius)).clamp(low, high);
        }
        let [i, k] = self.0.pairs[place].columns;
        if self.0.candidate.family == Family::HuslerReiss {
            return log(sites::variogram(x, i, k));
        }
        let nu = exp(self.parameter(x.len() - 1, x));
        let corr = sites::correlation(x, nu, i, k).max(-1.0 + 1e-9);
        log(4.0 * (nu + 1.0) * (1.0 - corr) / (1.0 + corr))
    }

    fn involved(&self, place: usize) -> Vec<usize> {
        if place >= self.site_count() {
            return vec![place];
        }
        let shared = self.site_count()..self.0.parameters.len();
        sites::coordinates_of(&self.0.pairs[place].columns).chain(shared).collect()
    }

    /// For a start whose matrix has equal entries.
    fn coordinates(&self, start: &[f64]) -> Vec<f64> {
        let edge = exp(start[0] / 2.0);
        let of_sites =
            sites::regular_simplex(self.0.candidate.dimension, edge).take(self.site_count());
        let own = (self.site_count()..start.len()).map(|place| {
            let (middle, radius) = self.middle_and_radius(place);
            radius * asin(((start[place] - middle) / radius).clamp(-0.999, 0.999))
        });
        of_sites.chain(own).collect()
    }
}

struct Search<'a> {
    surface: &'a Surface<'a>,
    map: Map<'a>,
    latest: RefCell<Point>,
}

#[derive(Default)]
struct Point {
    x: Vec<f64>,
    working: Vec<f64>,
    /// Of the log likelihood, in the working parameters.
    expansion: Expansion,
    /// Of its negative, in the free coordinates.
    cost: Expansion,
}

impl Search<'_> {
    fn at(&self, x: &[f64]) -> Result<Ref<'_, Point>, Error> {
        if self.latest.borrow().x != x {
            self.latest.replace(self.evaluate(x)?);
        }
        Ok(self.latest.borrow())
    }

    fn evaluate(&self, x: &[f64]) -> Result<Point, Error> {
        let maps = (0..x.len()).map(|place| {
            let (involved, map) =
                (self.map.involved(place), |x: &[f64]| Ok(self.map.parameter(place, x)));
            Ok((Expansion::of(map, x, &involved, COORDINATE_STEP)?, involved))
        });
        let maps = maps.collect::<Result<Vec<_>, Error>>()?;
        let working: Vec<f64> = maps.iter().map(|(map, _)| map.value).collect();
        let expansion = self.surface.expand(&working)?;
        let mut cost = Expansion::zero(x.len());
        cost.value = if expansion.is_finite() { -expansion.value } else { f64::MAX };
        for (j, (map, involved)) in maps.iter().enumerate().filter(|_| expansion.is_finite()) {
            // Row j of the Hessian times the Jacobian.
            let mut pulled = vec![0.0; x.len()];
            for ((other, involved), bend) in maps.iter().zip(&expansion.hessian[j]) {
                involved
                    .iter()
                    .zip(&other.gradient)
                    .for_each(|(&k, slope)| pulled[k] += bend * slope);
            }
            for ((&i, slope), bends) in involved.iter().zip(&map.gradient).zip(&map.hessian) {
                cost.gradient[i] -= expansion.gradient[j] * slope;
                let row = &mut cost.hessian[i];
                row.iter_mut().zip(&pulled).for_each(|(entry, pulled)| *entry -= slope * pulled);
                involved
                    .iter()
                    .zip(bends)
                    .for_each(|(&k, bend)| row[k] -= expansion.gradient[j] * bend);
            }
        }
        Ok(Point { x: x.to_vec(), working, expansion, cost })
    }
}

impl Objective for Search<'_> {
    const STEP_ACCURACY: f64 = 1e-10;

    fn cost(&self, x: &[f64]) -> Result<f64, Error> {
        Ok(self.at(x)?.cost.value)
    }

    fn gradient(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(self.at(x)?.cost.gradient.clone())
    }

    fn hessian(&self, x: &[f64]) -> Result<Matrix, Error> {
        Ok(self.at(x)?.cost.hessian.clone())
    }

    /// No coordinate's own Newton step promises a gain. Each term adds its share of rounding.
    fn is_flat(&self, gradient: &[f64], hessian: &Matrix) -> bool {
        let terms = self.surface.layout.pairs.len() * self.surface.columns.rows();
        let allowed = LEAST_PROMISE * terms as f64;
        let is_flat =
            |(i, slope): (usize, &f64)| slope * slope <= allowed * hessian[i][i].max(1e-6);
        gradient.iter().enumerate().all(is_flat)
    }

    fn least_gain(&self, _cost: f64) -> f64 {
        LEAST_GAIN * self.surface.layout.pairs.len() as f64
    }
}
