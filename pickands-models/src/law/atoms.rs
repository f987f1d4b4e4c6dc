//! Finite spectral measures, plain or smoothed: max-linear models and nonparametric fits.

use alloc::{vec, vec::Vec};
use core::f64::consts::LN_2;

use libm::{exp, log};
use pickands_core::internal::{Derivatives, PairPoint};
use rand::{Rng, RngExt};
use rand_distr::weighted::WeightedAliasIndex;

use super::interface::Law;
use super::set_rates::{ForEachSet, SetRates};
use super::sums::logistic_norm;
use super::variates::{LogGamma, exponential};

/// No generator of 64 bits gives an exponential variate whose logarithm is below this.
const LEAST_LOG_EXPONENTIAL: f64 = -50.0;

/// A(w) = sum_k L_s(B_k w), where L_s is the logistic norm and B_k the loadings of atom k.
///
/// Rows are drawn by extremal functions, which here means by choosing an atom for each anchor.
#[derive(Clone, Debug)]
pub(crate) struct Atoms {
    /// One atom after another.
    loadings: Vec<f64>,
    smoothing: f64,
    anchors: Vec<Anchor>,
    /// With smoothing only.
    log_loadings: Vec<f64>,
    anchor_noise: LogGamma,
}

#[derive(Clone, Debug)]
struct Anchor {
    table: WeightedAliasIndex<f64>,
    candidates: Vec<Candidate>,
}

#[derive(Clone, Copy, Debug)]
struct Candidate {
    atom: u32,
    /// The variable before the anchor on which the atom loads most: the likeliest to reject it.
    rival: u32,
}

impl Anchor {
    #[inline]
    fn choose(&self, rng: &mut dyn Rng) -> (usize, usize) {
        let Candidate { atom, rival } = self.candidates[rng.sample(&self.table)];
        (atom as usize, rival as usize)
    }
}

impl Atoms {
    /// Each variable's loadings sum to 1, and the smoothing is in [0, 1).
    pub(crate) fn new(dimension: usize, loadings: Vec<f64>, smoothing: f64) -> Self {
        let mut rivals = vec![0; loadings.len() / dimension];
        let anchor = |variable: usize| {
            let (mut chances, mut candidates) = (Vec::new(), Vec::new());
            for (k, (atom, rival)) in loadings.chunks_exact(dimension).zip(&mut rivals).enumerate()
            {
                if atom[variable] > 0.0 {
                    chances.push(atom[variable]);
                    candidates.push(Candidate { atom: k as u32, rival: *rival as u32 });
                }
                if atom[variable] >= atom[*rival] {
                    *rival = variable;
                }
            }
            Anchor { table: WeightedAliasIndex::new(chances).expect("they sum to 1"), candidates }
        };
        let anchors = (0..dimension).map(anchor).collect();
        let log_loadings =
            if smoothing > 0.0 { loadings.iter().map(|&b| log(b)).collect() } else { Vec::new() };
        let anchor_noise = LogGamma::new(1.0 - smoothing);
        Self { loadings, smoothing, anchors, log_loadings, anchor_noise }
    }

    pub(crate) fn rates(&self, z: &[f64]) -> SetRates {
        let mut rates = SetRates::none(z.len());
        for atom in self.loadings.chunks_exact(z.len()) {
            rates.add_logistic(self.smoothing, atom.iter().zip(z).map(|(b, z)| b * z).enumerate());
        }
        rates
    }

    fn draw_plain(&self, rng: &mut dyn Rng, z: &mut [f64]) {
        let dimension = z.len();
        z.fill(0.0);
        for (j, anchor) in self.anchors.iter().enumerate() {
            let mut arrival = exponential(rng);
            while arrival * z[j] < 1.0 {
                let (k, rival) = anchor.choose(rng);
                let atom = &self.loadings[k * dimension..][..dimension];
                let size = (arrival * atom[j]).recip().min(f64::MAX);
                let is_rejected = j > 0
                    && (size * atom[rival] >= z[rival] || reaches_any(size, &atom[..j], &z[..j]));
                if !is_rejected {
                    for (value, &loading) in z[j..].iter_mut().zip(&atom[j..]) {
                        let height = size * loading;
                        *value = if height > *value { height } else { *value };
                    }
                    break;
                }
                arrival += exponential(rng);
            }
        }
    }

    /// A function's height at variable i is size B_i / E_i^s. `z` holds logarithms until the end.
    fn draw_smoothed(&self, rng: &mut dyn Rng, z: &mut [f64]) {
        let dimension = z.len();
        z.fill(f64::NEG_INFINITY);
        for (j, anchor) in self.anchors.iter().enumerate() {
            let last_arrival = exp(-z[j]);
            let mut arrival = exponential(rng);
            while arrival < last_arrival {
                let (k, rival) = anchor.choose(rng);
                let atom = &self.log_loadings[k * dimension..][..dimension];
                let top = -log(arrival);
                let size = top - atom[j] + self.smoothing * self.anchor_noise.draw(rng);
                let mut passes = |i: usize| self.height_above(size + atom[i], z[i], rng).is_some();
                if j == 0 || !(passes(rival) || (0..j).any(|i| i != rival && passes(i))) {
                    z[j] = top;
                    for (value, loading) in z.iter_mut().zip(atom).skip(j + 1) {
                        *value = self.height_above(size + loading, *value, rng).unwrap_or(*value);
                    }
                    break;
                }
                arrival += exponential(rng);
            }
        }
        z.iter_mut().for_each(|value| *value = exp(*value));
    }

    /// `centre - s ln E` for a fresh exponential E, if that is above `floor`. Mostly it is not,
    /// and a bound shows so without the logarithm.
    #[inline]
    fn height_above(&self, centre: f64, floor: f64, rng: &mut dyn Rng) -> Option<f64> {
        let height = |log_noise: f64| centre - self.smoothing * log_noise;
        if height(LEAST_LOG_EXPONENTIAL) <= floor {
            return None;
        }
        let noise = exponential(rng);
        if height(log_lower_bound(noise)) <= floor {
            return None;
        }
        Some(height(log(noise))).filter(|&height| height > floor)
    }
}

/// The bits of a float trace the chords of log2, which lie below it.
#[inline]
fn log_lower_bound(x: f64) -> f64 {
    ((x.to_bits() >> 32) as f64 / (1 << 20) as f64 - 1023.0) * LN_2
}

/// Blocks without branches, so that the comparisons are vectorised.
#[inline]
fn reaches_any(size: f64, loadings: &[f64], z: &[f64]) -> bool {
    let reaches = |(loadings, z): (&[f64], &[f64])| {
        loadings.iter().zip(z).fold(false, |any, (loading, &z)| any | (size * loading >= z))
    };
    let ((blocks, rest), (z_blocks, z_rest)) = (loadings.as_chunks::<8>(), z.as_chunks::<8>());
    reaches((rest, z_rest)) || blocks.iter().zip(z_blocks).any(|(block, z)| reaches((block, z)))
}

impl Law for Atoms {
    fn value(&self, w: &[f64]) -> f64 {
        let term =
            |atom: &[f64]| logistic_norm(self.smoothing, atom.iter().zip(w).map(|(b, w)| b * w));
        self.loadings.chunks_exact(w.len()).map(term).sum()
    }

    fn pair_derivatives(&self, at: PairPoint) -> Derivatives {
        let term = |&atom: &[f64; 2]| Derivatives::of_logistic(at, self.smoothing, atom);
        self.loadings.as_chunks().0.iter().map(term).fold(Derivatives::ZERO, Derivatives::plus)
    }

    fn set_rates(&self, z: &[f64], _: ForEachSet<'_>) -> SetRates {
        self.rates(z)
    }

    fn draw(&self, rng: &mut dyn Rng, z: &mut [f64], _: &mut Vec<f64>) {
        if self.smoothing > 0.0 { self.draw_smoothed(rng, z) } else { self.draw_plain(rng, z) }
    }
}
