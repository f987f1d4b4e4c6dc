use alloc::{vec, vec::Vec};

use crate::simd::vector::{add_scaled, max_scaled, raise};
use crate::{Error, Points, Real, limits};

/// The functions w -> (sum_i (w_i v_i)^(1/s))^s, one for each atom v.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct AtomKernel<T: Real> {
    pub atoms: Points<T>,
    pub smoothing: T,
    /// For each variable, every atom's (v_i / max v)^(1/s); at s = 0, v_i itself.
    powers: Vec<T>,
    largest: Vec<T>,
}

impl<T: Real> AtomKernel<T> {
    pub fn new(atoms: Points<T>, smoothing: T) -> Result<Self, Error> {
        let is_valid = smoothing >= T::zero() && smoothing < T::one();
        Error::check_range("the smoothing", smoothing, is_valid, "in [0, 1)")?;
        let count =
            limits::check("atoms", Some(atoms.len()), limits::MAX_COEFFICIENTS, "use fewer atoms")?;
        Error::check_range("the number of atoms", 0.0, count > 0, "1 or more")?;
        let largest: Vec<T> = atoms.iter().map(largest_of).collect();
        let mut powers = vec![T::zero(); atoms.as_flat().len()];
        for (j, atom) in atoms.iter().enumerate() {
            for (i, &v) in atom.iter().enumerate() {
                powers[i * count + j] =
                    if smoothing == T::zero() { v } else { power(v / largest[j], smoothing) };
            }
        }
        Ok(Self { atoms, smoothing, powers, largest })
    }

    /// Each function's value at `w`.
    pub fn evaluate(&self, w: &[T], out: &mut [T]) {
        out.fill(T::zero());
        let support = w
            .iter()
            .zip(self.powers.chunks_exact(self.atoms.len()))
            .filter(|(w, _)| **w > T::zero());
        if self.smoothing == T::zero() {
            support.for_each(|(&weight, powers)| max_scaled(out, weight, powers));
            return;
        }
        let top = largest_of(w);
        support.for_each(|(&weight, powers)| {
            add_scaled(out, power(weight / top, self.smoothing), powers)
        });
        // Weights and atoms were scaled apart, so a sum is lost when their large entries miss each other.
        let trusted = smallest_power::<T>() / T::epsilon() / T::epsilon().sqrt();
        let lost: Vec<usize> = (0..out.len()).filter(|&j| out[j] < trusted).collect();
        raise(out, self.smoothing);
        for (value, &largest) in out.iter_mut().zip(&self.largest) {
            *value *= top * largest;
        }
        let face: Vec<usize> = if lost.is_empty() {
            Vec::new()
        } else {
            (0..w.len()).filter(|&i| w[i] > T::zero()).collect()
        };
        for j in lost {
            let atom = &self.atoms.as_flat()[j * w.len()..][..w.len()];
            out[j] = scaled_norm(face.iter().map(|&i| w[i] * atom[i]), self.smoothing);
        }
    }
}

fn largest_of<T: Real>(values: &[T]) -> T {
    values.iter().fold(T::zero(), |most, &value| if value > most { value } else { most })
}

/// Products of two such powers are still normal numbers; subnormal ones are very slow.
fn smallest_power<T: Real>() -> T {
    T::min_positive_value().sqrt()
}

fn power<T: Real>(ratio: T, smoothing: T) -> T {
    let power =
        if ratio == T::one() || ratio == T::zero() { ratio } else { ratio.powf(smoothing.recip()) };
    if power < smallest_power() { T::zero() } else { power }
}

/// The plain twin of the kernel for s > 0, scaled by the largest product so that it cannot underflow.
fn scaled_norm<T: Real>(products: impl Iterator<Item = T> + Clone, smoothing: T) -> T {
    let top = products.clone().fold(T::zero(), T::max);
    if top == T::zero() {
        return top;
    }
    top * products.map(|product| power(product / top, smoothing)).sum::<T>().powf(smoothing)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kernel_matches_its_twin<T: Real>() {
        let mut atoms = Points::<T>::lattice(3, 7).unwrap();
        atoms.append(&Points::quasi_random(3, 30, 1).unwrap()).unwrap();
        let mut values = vec![T::zero(); atoms.len()];
        for smoothing in [0.001, 0.02, 0.3, 0.95].map(T::of) {
            let kernel = AtomKernel::new(atoms.clone(), smoothing).unwrap();
            for w in &atoms {
                kernel.evaluate(w, &mut values);
                for (atom, &value) in atoms.iter().zip(&values) {
                    let expected = scaled_norm(w.iter().zip(atom).map(|(&w, &v)| w * v), smoothing);
                    assert!((value - expected).abs() <= T::of(32.0) * T::epsilon() * expected);
                }
            }
        }
    }

    #[test]
    fn kernel_matches_its_twin_in_both_precisions() {
        kernel_matches_its_twin::<f32>();
        kernel_matches_its_twin::<f64>();
    }
}
