//! Simulated blocks of a spectral mixture, given that some column passes its level.
//!
//! Only the events that pass a level are drawn, so a long return period costs no accuracy. An atom
//! v with mass m gives them at the rate m |z v|, in the norm of exponent 1/s. Within an atom the
//! law is logistic: an event of size t, with density proportional to t^(-s-1), passes in column i
//! with chance 1 - exp(-t (z_i v_i)^(1/s)), independently of the other columns.

use rand::distr::weighted::WeightedIndex;
use rand::{Rng, RngExt};
use rand_distr::{Exp1, Gamma};

use crate::{Error, SpectralMixture};

pub(super) struct Exceedances {
    smoothing: f64,
    total_rate: f64,
    /// The chance that a block has an event.
    any: f64,
    atoms: Vec<Atom>,
    choice: WeightedIndex<f64>,
    first_passage: Gamma<f64>,
}

struct Atom {
    /// Without smoothing, z v over its largest entry; with it, their powers, scaled to sum 1.
    shares: Vec<f64>,
    /// The columns, from the largest share.
    descending: Vec<usize>,
    first_column: WeightedIndex<f64>,
}

impl Exceedances {
    /// Some entry of `z` must be positive.
    pub fn new(mixture: &SpectralMixture, z: &[f64]) -> Result<Self, Error> {
        let unusable = |error: &dyn std::fmt::Display| {
            Error::Invalid(format!("these levels cannot be simulated: {error}"))
        };
        let smoothing = mixture.smoothing();
        let (mut atoms, mut rates) = (Vec::new(), Vec::new());
        for (atom, mass) in mixture.atoms().iter().zip(mixture.masses()) {
            let mut shares: Vec<f64> = atom.iter().zip(z).map(|(v, z)| v * z).collect();
            let mut norm = shares.iter().copied().fold(0.0, f64::max);
            if norm == 0.0 {
                continue;
            }
            shares.iter_mut().for_each(|share| *share /= norm);
            if smoothing > 0.0 {
                shares.iter_mut().for_each(|share| *share = share.powf(smoothing.recip()));
                let total: f64 = shares.iter().sum();
                shares.iter_mut().for_each(|share| *share /= total);
                norm *= total.powf(smoothing);
            }
            let first_column = WeightedIndex::new(&shares).map_err(|error| unusable(&error))?;
            let mut descending: Vec<usize> = (0..shares.len()).collect();
            descending.sort_by(|&a, &b| shares[b].total_cmp(&shares[a]));
            atoms.push(Atom { shares, descending, first_column });
            rates.push(mass * norm);
        }
        let total_rate: f64 = rates.iter().sum();
        Ok(Self {
            smoothing,
            total_rate,
            any: -(-total_rate).exp_m1(),
            atoms,
            choice: WeightedIndex::new(&rates).map_err(|error| unusable(&error))?,
            first_passage: Gamma::new(1.0 - smoothing, 1.0).map_err(|error| unusable(&error))?,
        })
    }

    /// Marks the columns that pass in one block that has at least one event.
    pub fn mark_block(&self, rng: &mut impl Rng, passed: &mut [bool]) {
        // The block lasts `total_rate`, and its first event is drawn within it.
        let mut time = -(-rng.random::<f64>() * self.any).ln_1p();
        loop {
            self.mark_event(rng, passed);
            time += rng.sample::<f64, _>(Exp1);
            if time >= self.total_rate {
                return;
            }
        }
    }

    fn mark_event(&self, rng: &mut impl Rng, passed: &mut [bool]) {
        let atom = &self.atoms[rng.sample(&self.choice)];
        let uniform: f64 = rng.random();
        if self.smoothing == 0.0 {
            let reached = atom.descending.iter().take_while(|&&at| atom.shares[at] > uniform);
            reached.for_each(|&at| passed[at] = true);
            return;
        }
        // The size at which the first column passes is gamma, and the event's is a Pareto multiple.
        passed[rng.sample(&atom.first_column)] = true;
        let excess = rng.sample(self.first_passage) * (uniform.powf(-self.smoothing.recip()) - 1.0);
        for (passed, share) in passed.iter_mut().zip(&atom.shares) {
            *passed = *passed || excess * share > rng.sample::<f64, _>(Exp1);
        }
    }
}
